//! A cant layout from a table of segments, with the height of each rail at their ends.

use std::ops::Range;

use super::faults::RowFaults;
use super::layout_table::{KIND, identity, read_table};
use super::segments::{LENGTH, START_DISTANCE, START_STATION, SegmentRow, law_names, segment_rows};
use super::stations::PlanStations;
use crate::error::Result;
use crate::model::{CantAlignment, CantKind as Kind, CantSegment, MILLIMETRE};
use crate::report::Report;
use crate::sheets::options::SheetOptions;
use crate::sheets::read::{NAME, Row, SERIAL, TableField, TableSchema};
use crate::sheets::sheet::Sheet;
use crate::warning::WarningCode;

const START_LEFT: TableField = TableField::length("start_left start_cant_left cant_left left");
const END_LEFT: TableField = TableField::length("end_left end_cant_left");
const START_RIGHT: TableField = TableField::length("start_right start_cant_right cant_right right");
const END_RIGHT: TableField = TableField::length("end_right end_cant_right");

const SCHEMA: TableSchema = TableSchema {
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
    (Kind::Helmert, law_names::HELMERT),
    (Kind::Bloss, law_names::BLOSS),
    (Kind::Cosine, law_names::COSINE),
    (Kind::Sine, law_names::SINE),
    (Kind::VienneseBend, law_names::VIENNESE_BEND),
];

pub(super) fn read(
    sheet: Sheet<'_>,
    rail_head_distance: f64,
    stations: &PlanStations,
    options: &SheetOptions,
    report: &mut Report,
) -> Result<CantAlignment> {
    let table = read_table(sheet, &SCHEMA, options, report)?;
    let rows = segment_rows(&table)?;
    let mut segments = Vec::new();
    for source in &rows {
        let segment = read_segment(source, segments.last(), stations)?;
        check_possible(source.row, &segment, rail_head_distance)?;
        segments.push(segment);
    }
    warn_of_gaps(&rows, &segments, report);
    stations.check_reach(&table, reach(&segments), WarningCode::CantReach, report)?;
    Ok(CantAlignment::new(rail_head_distance, segments))
}

fn read_segment(
    source: &SegmentRow<'_>,
    previous: Option<&CantSegment>,
    stations: &PlanStations,
) -> Result<CantSegment> {
    let kind = source.kind(&KINDS)?;
    let left = rail_heights(source, kind, [START_LEFT, END_LEFT])?;
    let right = rail_heights(source, kind, [START_RIGHT, END_RIGHT])?;
    let distance = source.start(stations, previous.map(CantSegment::end_distance))?;
    Ok(CantSegment {
        identity: identity(source.row),
        ..CantSegment::new(kind, distance, source.length, left, right)
    })
}

/// One rail's heights at the start and the end. A transition with no end of its own ends as the
/// next row starts.
fn rail_heights(
    source: &SegmentRow<'_>,
    kind: Kind,
    [start_field, end_field]: [TableField; 2],
) -> Result<[f64; 2]> {
    let row = source.row;
    let start = row.need_metres(start_field)?;
    let end = row.metres(end_field)?;
    if kind == Kind::Constant {
        if end.is_some_and(|end| end != start) {
            return Err(row.error(end_field, "constant cant ends as it starts"));
        }
        return Ok([start; 2]);
    }
    let end = match (end, source.next) {
        (None, Some(next)) => next.metres(start_field)?,
        _ => end,
    };
    Ok([start, row.need(end_field, end)?])
}

/// Refuses a cant that would stand the track on end, as millimetres do when read as metres.
fn check_possible(row: Row<'_>, segment: &CantSegment, rail_head_distance: f64) -> Result<()> {
    if segment.greatest_cant() >= rail_head_distance {
        let cant = row.table.length_text(segment.greatest_cant());
        let rails = row.table.length_text(rail_head_distance);
        let error = row.fault(format!(
            "a cant of {cant} is impossible between rails {rails} apart"
        ));
        return Err(error.advise("for millimetres, say so in the header, as in 'start_left (mm)'"));
    }
    Ok(())
}

fn warn_of_gaps(rows: &[SegmentRow<'_>], segments: &[CantSegment], report: &mut Report) {
    let mut gaps = RowFaults::default();
    for (SegmentRow { row, .. }, [segment, next]) in rows.iter().zip(segments.array_windows()) {
        let along = (next.start_distance - segment.end_distance()).abs();
        let left_step = (next.start_left - segment.left()[1]).abs();
        let right_step = (next.start_right - segment.right()[1]).abs();
        let step = left_step.max(right_step);
        if along.max(step) > MILLIMETRE {
            let [along, step] = [along, step].map(|metres| row.table.length_text(metres));
            let fault = format!("misses the next start by {along} along and {step} in height");
            gaps.push(*row, fault);
        }
    }
    gaps.warn(
        WarningCode::CantGap,
        "cant segments do not meet",
        "each segment is taken from its own start",
        report,
    );
}

/// The distances that the segments cover, in whatever order they come.
fn reach(segments: &[CantSegment]) -> Range<f64> {
    let starts = segments.iter().map(|segment| segment.start_distance);
    let ends = segments.iter().map(CantSegment::end_distance);
    starts.fold(f64::INFINITY, f64::min)..ends.fold(f64::NEG_INFINITY, f64::max)
}
