//! A table of cant segments.

use super::Sheet;
use super::columns::{Field, KIND, LENGTH, NAME, SERIAL, START_DISTANCE, START_STATION};
use super::design::{Job, identity, segment_rows};
use super::table::{Row, Schema};
use crate::error::Result;
use crate::model::{CantAlignment, CantKind as Kind, CantSegment, MILLIMETRE};
use crate::warning::WarningCode;

const START_LEFT: Field = Field::length("start_left start_cant_left cant_left left");
const END_LEFT: Field = Field::length("end_left end_cant_left");
const START_RIGHT: Field = Field::length("start_right start_cant_right cant_right right");
const END_RIGHT: Field = Field::length("end_right end_cant_right");

const SCHEMA: Schema = Schema {
    fields: &[
        KIND,
        NAME,
        START_DISTANCE,
        START_STATION,
        LENGTH,
        START_LEFT,
        END_LEFT,
        START_RIGHT,
        END_RIGHT,
        SERIAL,
    ],
    required: &[&[KIND], &[LENGTH], &[START_LEFT], &[START_RIGHT]],
};

const KINDS: [(Kind, &str); 7] = [
    (Kind::Constant, "constant constant_cant"),
    (Kind::Linear, "linear linear_transition ramp"),
    (
        Kind::Helmert,
        "helmert helmert_curve biquadratic biquadratic_parabola schramm",
    ),
    (Kind::Bloss, "bloss bloss_curve"),
    (Kind::Cosine, "cosine cosine_curve"),
    (Kind::Sine, "sine sine_curve"),
    (Kind::VienneseBend, "viennese_bend viennese"),
];

pub(super) fn read(
    sheet: Sheet<'_>,
    rail_head_distance: f64,
    job: &mut Job<'_>,
) -> Result<CantAlignment> {
    let (table, records) = job.read(sheet, &SCHEMA)?;
    let rows = segment_rows(&table, &records)?;
    let (mut segments, mut apart) = (Vec::<CantSegment>::new(), Vec::new());
    for (index, &(row, length)) in rows.iter().enumerate() {
        let kind = row.need(KIND, row.choice(KIND, &KINDS)?)?;
        let next = rows.get(index + 1).map(|next| next.0);
        let left = heights(row, next, kind, [START_LEFT, END_LEFT])?;
        let right = heights(row, next, kind, [START_RIGHT, END_RIGHT])?;
        let distance = job.start(row, segments.last().map_or(0.0, CantSegment::end_distance))?;
        let segment = CantSegment {
            identity: identity(row),
            ..CantSegment::new(kind, distance, length, left, right)
        };
        if segment.greatest_cant() >= rail_head_distance {
            let [cant, rails] = [segment.greatest_cant(), rail_head_distance]
                .map(|metres| table.length_text(metres));
            let error = row.fault(format_args!(
                "a cant of {cant} is impossible between rails {rails} apart"
            ));
            return Err(
                error.advise("for millimetres, say so in the header, as in 'start_left (mm)'")
            );
        }
        if let Some(last) = segments.last() {
            let along = (distance - last.end_distance()).abs();
            let step = (left[0] - last.left()[1])
                .abs()
                .max((right[0] - last.right()[1]).abs());
            if along.max(step) > MILLIMETRE {
                let [along, step] = [along, step].map(|metres| table.length_text(metres));
                apart.push((
                    rows[index - 1].0,
                    format!("misses the next start by {along} along and {step} in height"),
                ));
            }
        }
        segments.push(segment);
    }
    job.warn_of_rows(
        WarningCode::CantGap,
        "cant segments do not meet",
        "each segment is taken from its own start",
        &apart,
    );
    let from = segments
        .iter()
        .map(|segment| segment.start_distance)
        .fold(f64::INFINITY, f64::min);
    let to = segments
        .iter()
        .map(CantSegment::end_distance)
        .fold(f64::NEG_INFINITY, f64::max);
    job.check_reach(&table, WarningCode::CantReach, from, to)?;
    Ok(CantAlignment::new(rail_head_distance, segments))
}

/// One rail's heights. A transition with no end of its own ends as the next row starts.
fn heights(
    row: Row<'_>,
    next: Option<Row<'_>>,
    kind: Kind,
    [start, end]: [Field; 2],
) -> Result<[f64; 2]> {
    let first = row.need(start, row.metres(start)?)?;
    match (row.metres(end)?, kind, next) {
        (Some(last), Kind::Constant, _) if last != first => {
            Err(row.error(end, "constant cant ends as it starts"))
        }
        (_, Kind::Constant, _) => Ok([first; 2]),
        (None, _, Some(next)) => Ok([first, row.need(end, next.metres(start)?)?]),
        (last, ..) => Ok([first, row.need(end, last)?]),
    }
}
