//! A cant layout from a table of segments, with the height of each rail at their ends.

use std::ops::Range;

use super::cant_edits;
use super::cant_fields::{CANT, KINDS, LEFT, RAIL_HEADS, RIGHT};
use super::faults::RowFaults;
use super::layout_table::{KIND, identity, read_table};
use super::printed::{TABLE_UNIT, is_printed};
use super::segments::{
    END_DISTANCE, LENGTH, START_DISTANCE, START_STATION, SegmentRow, segment_rows, start_distances,
};
use super::stations::PlanStations;
use crate::error::{Error, Hint, Result};
use crate::model::{
    CantAlignment, CantKind as Kind, CantSegment, MILLIMETRE, USUAL_RAIL_HEAD_DISTANCE,
};
use crate::report::Report;
use crate::sheets::options::{SheetOptions, Side};
use crate::sheets::read::{NAME, Row, SERIAL, Table, TableField, TableSchema};
use crate::sheets::sheet::Sheet;
use crate::warning::WarningCode;

const SCHEMA: TableSchema = TableSchema {
    fields: &[
        KIND,
        NAME,
        START_DISTANCE,
        START_STATION,
        LENGTH,
        LEFT[0],
        LEFT[1],
        RIGHT[0],
        RIGHT[1],
        RAIL_HEADS,
        TABLE_UNIT,
        END_DISTANCE,
        CANT[0],
        CANT[1],
        SERIAL,
    ],
    required: &[&[KIND], &[LENGTH], &[LEFT[0]], &[RIGHT[0]]],
};

/// `rail_head_distance` is the caller's, which goes before the table's.
pub(super) fn read(
    sheet: Sheet<'_>,
    rail_head_distance: Option<f64>,
    stations: &PlanStations,
    options: &SheetOptions,
    report: &mut Report,
) -> Result<CantAlignment> {
    let table = read_table(sheet, &SCHEMA, options, report)?;
    let rail_head_distance = match rail_head_distance {
        Some(given) => given,
        None => rail_heads_of(&table, report)?,
    };
    let rows = segment_rows(&table, &[])?;
    let mut segments = read_segments(&rows, stations, report)?;
    for (source, segment) in rows.iter().zip(&segments) {
        check_possible(source.row, segment, rail_head_distance, report)?;
    }
    if is_printed(&table, &[END_DISTANCE]) {
        cant_edits::follow(&rows, &mut segments, report)?;
    }
    warn_of_gaps(&rows, &segments, report);
    stations.check_reach(&table, reach(&segments), WarningCode::CantReach, report)?;
    Ok(CantAlignment::new(rail_head_distance, segments))
}

/// The table's distance between the rail heads, or else that of standard gauge, with a warning.
fn rail_heads_of(table: &Table, report: &mut Report) -> Result<f64> {
    let mut stated = None;
    for row in Row::all(table) {
        if let Some(own) = row.size(RAIL_HEADS)?
            && *stated.get_or_insert(own) != own
        {
            return Err(row.error(RAIL_HEADS, "the rows above have another distance"));
        }
    }
    if stated.is_none() {
        report.warn(WarningCode::RailHeadDistance, || {
            Error::invalid(format_args!(
                "the rail heads are taken to be {USUAL_RAIL_HEAD_DISTANCE} m apart"
            ))
            .hint(Hint::StateRailHeadDistance)
        });
    }
    Ok(stated.unwrap_or(USUAL_RAIL_HEAD_DISTANCE))
}

fn read_segments(
    rows: &[SegmentRow<'_>],
    stations: &PlanStations,
    report: &mut Report,
) -> Result<Vec<CantSegment>> {
    let starts = start_distances(rows, stations, report)?;
    let lefts = heights_of_rail(rows, Side::Left)?;
    let rights = heights_of_rail(rows, Side::Right)?;
    let mut segments: Vec<CantSegment> = Vec::new();
    for (index, source) in rows.iter().enumerate() {
        let (kind, length) = (
            source.kind(&KINDS)?,
            source.row.need(LENGTH, source.length)?,
        );
        let continued = segments.last().map(CantSegment::end_distance);
        let distance = starts[index].or(continued).unwrap_or(0.0);
        segments.push(CantSegment {
            identity: identity(source.row),
            ..CantSegment::new(kind, distance, length, lefts[index], rights[index])
        });
    }
    Ok(segments)
}

/// The heights of one rail at the ends of each row.
fn heights_of_rail(rows: &[SegmentRow<'_>], rail: Side) -> Result<Vec<[f64; 2]>> {
    let edited = if is_printed(rows[0].row.table, &[END_DISTANCE]) {
        cant_edits::edited_heights(rows, rail)?
    } else {
        vec![None; rows.len()]
    };
    let fields = if rail == Side::Left { LEFT } else { RIGHT };
    let heights = rows
        .iter()
        .zip(edited)
        .map(|(source, edited)| match edited {
            Some(heights) => Ok(heights),
            None => rail_heights(source, source.kind(&KINDS)?, fields),
        });
    heights.collect()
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

/// Refuses a cant that would stand the track on end, as millimetres do when read as metres. Where a
/// printed table shows that its file had that cant, it is kept.
fn check_possible(
    row: Row<'_>,
    segment: &CantSegment,
    rail_head_distance: f64,
    report: &mut Report,
) -> Result<()> {
    if segment.greatest_cant() < rail_head_distance {
        return Ok(());
    }
    let cant = row.table.length_text(segment.greatest_cant());
    let rails = row.table.length_text(rail_head_distance);
    let error = row.fault(format!(
        "a cant of {cant} is impossible between rails {rails} apart"
    ));
    let error = error.advise("for millimetres, say so in the header, as in 'start_left (mm)'");
    let [start, end] = CANT.map(|field| row.metres(field));
    let printed = start?
        .into_iter()
        .chain(end?)
        .map(f64::abs)
        .fold(0.0, f64::max);
    if !is_printed(row.table, &[END_DISTANCE]) || printed < rail_head_distance {
        return Err(error);
    }
    report.warn(WarningCode::ImpossibleCant, || error);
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
