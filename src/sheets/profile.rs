//! A table of vertical segments.

use super::Sheet;
use super::columns::{Field, KIND, LENGTH, NAME, Quantity, SERIAL, START_DISTANCE, START_STATION};
use super::design::{Job, identity, segment_rows};
use super::table::{Row, Schema};
use crate::error::Result;
use crate::model::{
    MILLIMETRE, VerticalAlignment, VerticalKind as Kind, VerticalSegment, profile_joints,
};
use crate::warning::WarningCode;

const HEIGHT: Field =
    Field::length("start_height height start_elevation elevation start_level level z");
const START_GRADIENT: Field = Field::new(
    Quantity::Gradient,
    "start_gradient gradient start_grade grade slope g1",
);
const END_GRADIENT: Field = Field::new(Quantity::Gradient, "end_gradient end_grade g2");
const RADIUS: Field = Field::length("radius radius_of_curvature r");

const SCHEMA: Schema = Schema {
    fields: &[
        KIND,
        NAME,
        START_DISTANCE,
        START_STATION,
        LENGTH,
        HEIGHT,
        START_GRADIENT,
        END_GRADIENT,
        RADIUS,
        SERIAL,
    ],
    required: &[&[KIND], &[LENGTH], &[HEIGHT], &[START_GRADIENT]],
};

pub(super) const KINDS: [(Kind, &str); 4] = [
    (
        Kind::ConstantGradient,
        "gradient constant_gradient line straight grade tangent",
    ),
    (Kind::ParabolicArc, "parabola parabolic_arc parabolic"),
    (Kind::CircularArc, "circle circular_arc circular arc"),
    (Kind::Clothoid, "clothoid"),
];

/// Hardly a road is steeper, so a larger plain number is more likely a percentage.
const STEEP: f64 = 0.2;

/// Rounded gradients and lengths leave a radius this much in doubt.
pub(super) const RADIUS_SLACK: f64 = 0.02;

pub(super) fn read(sheet: Sheet<'_>, job: &mut Job<'_>) -> Result<VerticalAlignment> {
    let (table, records) = job.read(sheet, &SCHEMA)?;
    let rows = segment_rows(&table, &records)?;
    let mut profile = VerticalAlignment::default();
    let mut other_radii = Vec::new();
    for (index, &(row, length)) in rows.iter().enumerate() {
        let kind = row.need(KIND, row.choice(KIND, &KINDS)?)?;
        let last = profile.segments.last();
        let distance = job.start(row, last.map_or(0.0, VerticalSegment::end_distance))?;
        let start = gradient(row, START_GRADIENT, job)?.or(last.map(|last| last.gradients()[1]));
        let start = row.need(START_GRADIENT, start)?;
        let end = match (gradient(row, END_GRADIENT, job)?, kind, rows.get(index + 1)) {
            (Some(end), Kind::ConstantGradient, _) if (end - start).abs() * length > MILLIMETRE => {
                return Err(row.error(END_GRADIENT, "a constant gradient ends as it starts"));
            }
            (_, Kind::ConstantGradient, _) => start,
            (None, _, Some((next, _))) => {
                row.need(END_GRADIENT, gradient(*next, START_GRADIENT, job)?)?
            }
            (end, ..) => row.need(END_GRADIENT, end)?,
        };
        let height = match row.metres(HEIGHT)? {
            None if last.is_some() => {
                profile
                    .append(kind, length, end)
                    .map_err(|error| row.locate(HEIGHT, error))?;
                profile
                    .segments
                    .pop()
                    .map(|continued| continued.start_height)
            }
            given => given,
        };
        let mut segment = VerticalSegment::new(
            kind,
            distance,
            length,
            row.need(HEIGHT, height)?,
            [start, end],
        );
        segment.identity = identity(row);
        // Programs disagree on the sign of a vertical radius, and the gradients settle it.
        if let (Some(given), Some(own)) = (
            row.radius(RADIUS)?.filter(|radius| *radius != 0.0),
            segment.radius(),
        ) && ((own / given).abs() - 1.0).abs() > RADIUS_SLACK
        {
            other_radii.push((
                row,
                format!("has a radius of {}", table.length_text(own.abs())),
            ));
        }
        profile.segments.push(segment);
    }
    let prepared = profile
        .prepare()
        .map_err(|error| table.error(error.message()))?;
    let apart = profile_joints(&prepared)
        .filter(|joint| joint.gap > MILLIMETRE)
        .map(|joint| {
            (
                rows[joint.segment - 1].0,
                format!("misses the next start by {}", table.length_text(joint.gap)),
            )
        });
    let advice = "each segment is taken from its own start; with distance and height empty, it continues the one before";
    job.warn_of_rows(
        WarningCode::ProfileGap,
        "vertical segments do not meet",
        advice,
        &apart.collect::<Vec<_>>(),
    );
    let what = "vertical radii do not fit the lengths and gradients";
    job.warn_of_rows(
        WarningCode::VerticalRadius,
        what,
        "the lengths and gradients are used",
        &other_radii,
    );
    let (from, to) = prepared.range();
    job.check_reach(&table, WarningCode::ProfileReach, from, to)?;
    Ok(profile)
}

fn gradient(row: Row<'_>, field: Field, job: &mut Job<'_>) -> Result<Option<f64>> {
    let Some(gradient) = row.number_in(field, 1.0)? else {
        return Ok(None);
    };
    if gradient.unit == 1.0 && gradient.value.abs() > STEEP {
        job.report.warn(WarningCode::SteepGradient, || {
            row.error(
                field,
                format_args!(
                    "a plain gradient is rise over run, so this is {:.0}%",
                    gradient.value * 100.0
                ),
            )
            .advise("for percent or per mille, write % or ‰ in the header or the cell")
        });
    }
    Ok(Some(gradient.si()))
}
