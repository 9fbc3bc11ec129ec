//! A profile from a table of vertical segments.
//!
//! The length and the two gradients define a segment. A radius is only checked against them.

use super::faults::RowFaults;
use super::layout_table::{KIND, identity, read_table};
use super::segments::{LENGTH, START_DISTANCE, START_STATION, SegmentRow, segment_rows};
use super::stations::PlanStations;
use crate::error::Result;
use crate::geometry::Profile;
use crate::model::{
    MILLIMETRE, VerticalAlignment, VerticalKind as Kind, VerticalSegment, profile_joints,
};
use crate::report::Report;
use crate::sheets::options::SheetOptions;
use crate::sheets::read::{NAME, Quantity, Row, SERIAL, TableField, TableSchema};
use crate::sheets::sheet::Sheet;
use crate::warning::WarningCode;

const HEIGHT: TableField =
    TableField::length("start_height height start_elevation elevation start_level level z");
const START_GRADIENT: TableField = TableField::new(
    Quantity::Gradient,
    "start_gradient gradient start_grade grade slope g1",
);
const END_GRADIENT: TableField = TableField::new(Quantity::Gradient, "end_gradient end_grade g2");
const RADIUS: TableField = TableField::length("radius radius_of_curvature r");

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
        SERIAL,
    ],
    required: &[&[KIND], &[LENGTH], &[HEIGHT], &[START_GRADIENT]],
};

pub(super) const PARABOLA: (Kind, &str) = (Kind::ParabolicArc, "parabola parabolic_arc parabolic");
pub(super) const CIRCLE: (Kind, &str) = (Kind::CircularArc, "circle circular_arc circular arc");

const KINDS: [(Kind, &str); 4] = [
    (
        Kind::ConstantGradient,
        "gradient constant_gradient line straight grade tangent",
    ),
    PARABOLA,
    CIRCLE,
    (Kind::Clothoid, "clothoid"),
];

/// Hardly a road is steeper, so a larger plain number is more likely a percentage.
const STEEP: f64 = 0.2;

/// Rounded gradients and lengths leave a radius in doubt by this share.
pub(super) const RADIUS_SLACK: f64 = 0.02;

pub(super) fn read(
    sheet: Sheet<'_>,
    stations: &PlanStations,
    options: &SheetOptions,
    report: &mut Report,
) -> Result<VerticalAlignment> {
    let table = read_table(sheet, &SCHEMA, options, report)?;
    let rows = segment_rows(&table)?;
    let mut profile = VerticalAlignment::default();
    let mut other_radii = RowFaults::default();
    for source in &rows {
        let segment = read_segment(source, &profile.segments, stations, report)?;
        if let Some(radius) = radius_unlike_stated(source.row, &segment)? {
            let fault = format!("has a radius of {}", table.length_text(radius));
            other_radii.push(source.row, fault);
        }
        profile.segments.push(segment);
    }
    let prepared = profile
        .prepare()
        .map_err(|error| table.error(error.message()))?;
    warn_of_gaps(&rows, &prepared, report);
    other_radii.warn(
        WarningCode::VerticalRadius,
        "vertical radii do not fit the lengths and gradients",
        "the lengths and gradients are used",
        report,
    );
    let (from, to) = prepared.range();
    stations.check_reach(&table, from..to, WarningCode::ProfileReach, report)?;
    Ok(profile)
}

/// Where the row leaves its start empty, the segment continues those `before` it.
fn read_segment(
    source: &SegmentRow<'_>,
    before: &[VerticalSegment],
    stations: &PlanStations,
    report: &mut Report,
) -> Result<VerticalSegment> {
    let SegmentRow { row, length, .. } = *source;
    let previous = before.last();
    let kind = source.kind(&KINDS)?;
    let distance = source.start(stations, previous.map(VerticalSegment::end_distance))?;
    let reached = previous.map(|previous| previous.gradients()[1]);
    let start = gradient(row, START_GRADIENT, report)?.or(reached);
    let start = row.need(START_GRADIENT, start)?;
    let end = end_gradient(source, kind, start, report)?;
    let height = match row.metres(HEIGHT)? {
        None if previous.is_some() => continued_height(before, kind, length, end)
            .map_err(|error| row.locate(HEIGHT, error))?,
        given => given,
    };
    let height = row.need(HEIGHT, height)?;
    Ok(VerticalSegment {
        identity: identity(row),
        ..VerticalSegment::new(kind, distance, length, height, [start, end])
    })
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
        if end.is_some_and(|end| (end - start).abs() * source.length > MILLIMETRE) {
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

/// The size of the segment's radius, if the row states another. Signs are not compared: programs
/// disagree on them, and the gradients settle the matter.
fn radius_unlike_stated(row: Row<'_>, segment: &VerticalSegment) -> Result<Option<f64>> {
    let (Some(stated), Some(own)) = (row.radius(RADIUS)?, segment.radius()) else {
        return Ok(None);
    };
    let differs = stated != 0.0 && ((own / stated).abs() - 1.0).abs() > RADIUS_SLACK;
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
