//! A profile from a table of vertical segments.
//!
//! The length and the two gradients define a segment. A radius or K gives the length
//! of a curve that has none, and is otherwise only checked, unless it is the edit of a printed
//! table.

use super::curve_size::{CurveSize, K_VALUE};
use super::faults::RowFaults;
use super::intersections::RADIUS;
use super::layout_table::{KIND, identity, read_table};
use super::printed::{FOREIGN_SHARE, StaleCells, TABLE_UNIT, is_printed};
use super::profile_corners::CurveProportions;
use super::profile_edits;
use super::profile_fields::{
    END_GRADIENT, END_HEIGHT, HEIGHT, KINDS, START_GRADIENT, START_RADIUS,
};
use super::segments::{
    END_DISTANCE, LENGTH, START_DISTANCE, START_STATION, SegmentRow, segment_rows, start_distances,
};
use super::stations::PlanStations;
use crate::error::Result;
use crate::geometry::Profile;
use crate::model::{
    MILLIMETRE, VerticalAlignment, VerticalKind as Kind, VerticalSegment, profile_joints,
    reciprocal,
};
use crate::report::Report;
use crate::sheets::options::SheetOptions;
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
        HEIGHT,
        START_GRADIENT,
        END_GRADIENT,
        RADIUS,
        K_VALUE,
        START_RADIUS,
        TABLE_UNIT,
        END_DISTANCE,
        END_HEIGHT,
        SERIAL,
    ],
    required: &[&[KIND], &[LENGTH], &[HEIGHT], &[START_GRADIENT]],
};

/// Hardly a road is steeper, so a larger plain number is more likely a percentage.
const STEEP: f64 = 0.2;

/// What is known of a row from the table as a whole.
#[derive(Clone, Copy)]
struct SettledCells {
    start_distance: Option<f64>,
    /// The gradients, if the edit of a printed table has reached them.
    gradients: Option<[f64; 2]>,
}

pub(super) fn read(
    sheet: Sheet<'_>,
    stations: &PlanStations,
    options: &SheetOptions,
    report: &mut Report,
) -> Result<VerticalAlignment> {
    let table = read_table(sheet, &SCHEMA, options, report)?;
    let rows = segment_rows(&table, &[RADIUS, K_VALUE])?;
    let mut profile = VerticalAlignment::default();
    let mut stale = StaleCells::default();
    for (source, settled) in rows.iter().zip(settle(&rows, stations, report)?) {
        let segment = read_segment(source, settled, &profile.segments, &mut stale, report)?;
        profile.segments.push(segment);
    }
    if is_printed_profile(&table) {
        let as_read = prepare(&profile, &table)?;
        profile_edits::follow(&rows, &as_read, &mut profile.segments, &mut stale, report)?;
    } else {
        check_radii(&rows, &profile.segments, report)?;
    }
    stale.report(report);
    let prepared = prepare(&profile, &table)?;
    warn_of_gaps(&rows, &prepared, report);
    let (from, to) = prepared.range();
    stations.check_reach(&table, from..to, WarningCode::ProfileReach, report)?;
    Ok(profile)
}

fn is_printed_profile(table: &Table) -> bool {
    is_printed(table, &[END_DISTANCE, END_HEIGHT])
}

fn prepare(profile: &VerticalAlignment, table: &Table) -> Result<Profile> {
    profile
        .prepare()
        .map_err(|error| table.error(error.message()))
}

fn settle(
    rows: &[SegmentRow<'_>],
    stations: &PlanStations,
    report: &mut Report,
) -> Result<Vec<SettledCells>> {
    let gradients = if is_printed_profile(rows[0].row.table) {
        profile_edits::edited_gradients(rows)?
    } else {
        vec![None; rows.len()]
    };
    let both = start_distances(rows, stations, report)?
        .into_iter()
        .zip(gradients);
    let settled = both.map(|(start_distance, gradients)| SettledCells {
        start_distance,
        gradients,
    });
    Ok(settled.collect())
}

/// Where the row leaves its start empty, the segment continues those `before` it.
fn read_segment<'t>(
    source: &SegmentRow<'t>,
    settled: SettledCells,
    before: &[VerticalSegment],
    stale: &mut StaleCells<'t>,
    report: &mut Report,
) -> Result<VerticalSegment> {
    let (row, previous) = (source.row, before.last());
    let kind = source.kind(&KINDS)?;
    let continued = previous.map(VerticalSegment::end_distance);
    let distance = settled.start_distance.or(continued).unwrap_or(0.0);
    let reached = previous.map(|previous| previous.gradients()[1]);
    let start = gradient(row, START_GRADIENT, report)?.or(reached);
    let start = row.need(START_GRADIENT, start)?;
    let gradients = match settled.gradients {
        Some(edited) => gradient(row, END_GRADIENT, report).map(|_| edited)?,
        None => [start, end_gradient(source, kind, start, report)?],
    };
    let length = length_of(source, kind, gradients, stale)?;
    let height = match row.metres(HEIGHT)? {
        None if previous.is_some() => continued_height(before, kind, length, gradients[1])
            .map_err(|error| row.locate(HEIGHT, error))?,
        given => given,
    };
    let height = row.need(HEIGHT, height)?;
    let start_radius = row.radius(START_RADIUS)?.filter(|_| kind == Kind::Clothoid);
    let segment = VerticalSegment {
        kind,
        start_curvature: start_radius.map(reciprocal),
        identity: identity(row),
        ..VerticalSegment::new(kind, distance, length, height, gradients)
    };
    Ok(segment.plainest())
}

/// The row's length, or that which the radius or K of a parabola or a circle gives.
fn length_of<'t>(
    source: &SegmentRow<'t>,
    kind: Kind,
    gradients: [f64; 2],
    stale: &mut StaleCells<'t>,
) -> Result<f64> {
    let row = source.row;
    if !matches!(kind, Kind::ParabolicArc | Kind::CircularArc) || gradients[0] == gradients[1] {
        return row.need(LENGTH, source.length);
    }
    let size = CurveSize::read(row, source.length, CurveProportions::new(kind, gradients))?;
    if !is_printed_profile(row.table) {
        let length = row.need(LENGTH, size.first())?;
        size.check_foreign_k(length, stale)?;
        return Ok(length);
    }
    let length = row.need(LENGTH, size.printed(stale)?.filter(|length| *length > 0.0))?;
    size.find_stale(length, stale)?;
    Ok(length)
}

/// A curve with no end gradient of its own ends as the next row starts.
fn end_gradient(
    source: &SegmentRow<'_>,
    kind: Kind,
    start: f64,
    report: &mut Report,
) -> Result<f64> {
    let row = source.row;
    let end = gradient(row, END_GRADIENT, report)?;
    if kind == Kind::ConstantGradient {
        if end.is_some_and(|end| (end - start).abs() * source.length.unwrap_or(0.0) > MILLIMETRE) {
            return Err(row.error(END_GRADIENT, "a constant gradient ends as it starts"));
        }
        return Ok(start);
    }
    let end = match (end, source.next) {
        (None, Some(next)) => gradient(next, START_GRADIENT, report)?,
        _ => end,
    };
    row.need(END_GRADIENT, end)
}

/// The height at which a segment starts if it is appended to those `before` it.
fn continued_height(
    before: &[VerticalSegment],
    kind: Kind,
    length: f64,
    end_gradient: f64,
) -> Result<Option<f64>> {
    // Two are enough: a clothoid takes its curvature from the segment before it.
    let tail = &before[before.len().saturating_sub(2)..];
    let mut trial = VerticalAlignment::new(tail.to_vec());
    trial.append(kind, length, end_gradient)?;
    Ok(trial.segments.last().map(|segment| segment.start_height))
}

/// A gradient as rise over run, with a warning if a plain number looks like a percentage.
fn gradient(row: Row<'_>, field: TableField, report: &mut Report) -> Result<Option<f64>> {
    let Some(gradient) = row.number_in(field, 1.0)? else {
        return Ok(None);
    };
    if gradient.unit == 1.0 && gradient.value.abs() > STEEP {
        report.warn(WarningCode::SteepGradient, || {
            let percent = gradient.value * 100.0;
            let message = format!("a plain gradient is rise over run, so this is {percent:.0}%");
            row.error(field, message)
                .advise("for percent or per mille, write % or ‰ in the header or the cell")
        });
    }
    Ok(Some(gradient.si()))
}

fn check_radii(
    rows: &[SegmentRow<'_>],
    segments: &[VerticalSegment],
    report: &mut Report,
) -> Result<()> {
    let mut other_radii = RowFaults::default();
    for (&SegmentRow { row, .. }, segment) in rows.iter().zip(segments) {
        if let Some(radius) = radius_unlike_stated(row, segment)? {
            other_radii.push(
                row,
                format!("has a radius of {}", row.table.length_text(radius)),
            );
        }
    }
    other_radii.warn(
        WarningCode::VerticalRadius,
        "vertical radii do not fit the lengths and gradients",
        "the lengths and gradients are used",
        report,
    );
    Ok(())
}

/// The size of the segment's radius, if the row states another. Signs are not compared: programs
/// disagree on them, and the gradients settle the matter.
fn radius_unlike_stated(row: Row<'_>, segment: &VerticalSegment) -> Result<Option<f64>> {
    let (Some(stated), Some(own)) = (row.radius(RADIUS)?, segment.radius()) else {
        return Ok(None);
    };
    let differs = stated != 0.0 && ((own / stated).abs() - 1.0).abs() > FOREIGN_SHARE;
    Ok(differs.then_some(own.abs()))
}

fn warn_of_gaps(rows: &[SegmentRow<'_>], profile: &Profile, report: &mut Report) {
    let mut gaps = RowFaults::default();
    for joint in profile_joints(profile).filter(|joint| joint.gap > MILLIMETRE) {
        let row = rows[joint.segment - 1].row;
        let gap = row.table.length_text(joint.gap);
        gaps.push(row, format!("misses the next start by {gap}"));
    }
    gaps.warn(
        WarningCode::ProfileGap,
        "vertical segments do not meet",
        "each segment is taken from its own start; with distance and height empty, it continues \
         the one before",
        report,
    );
}
