//! A plan from a table of horizontal segments.
//!
//! Each segment is taken from its own start, so a table that states every start says each joint
//! twice. That shows the unit of the directions, and radii that have the wrong sign.

use std::f64::consts::{FRAC_PI_2, PI};

use glam::DVec2;

use super::faults::RowFaults;
use super::layout_table::{KIND, identity, read_table};
use super::plan_radii::{END_RADIUS, KINDS, RADIUS, START_RADIUS, TURN, radii};
use super::segments::{LENGTH, SegmentRow, segment_rows};
use crate::error::{Hint, Result};
use crate::geometry::PlanPoint;
use crate::model::{
    HorizontalAlignment, HorizontalKind, HorizontalSegment, KINK, MILLIMETRE, Unit,
};
use crate::report::Report;
use crate::sheets::options::SheetOptions;
use crate::sheets::read::{NAME, Number, Quantity, Row, SERIAL, Table, TableField, TableSchema};
use crate::sheets::sheet::Sheet;
use crate::warning::WarningCode;

const X: TableField = TableField::length("start_x start_point_x x start_easting easting east e");
const Y: TableField = TableField::length("start_y start_point_y y start_northing northing north n");
/// Counter-clockwise from the x axis.
const DIRECTION: TableField = TableField::new(Quantity::Angle, "start_direction direction");
/// Clockwise from the y axis.
const BEARING: TableField = TableField::new(
    Quantity::Angle,
    "bearing start_bearing azimuth start_azimuth",
);
const GRAVITY: TableField =
    TableField::length("gravity_center_line_height gravity_centre_line_height");

const SCHEMA: TableSchema = TableSchema {
    fields: &[
        KIND,
        NAME,
        X,
        Y,
        DIRECTION,
        BEARING,
        LENGTH,
        START_RADIUS,
        END_RADIUS,
        RADIUS,
        TURN,
        GRAVITY,
        SERIAL,
    ],
    required: &[&[KIND], &[X], &[Y], &[DIRECTION, BEARING], &[LENGTH]],
};

/// The sizes of the units that directions may be in: the radian, the degree and the gon.
const ANGLE_UNITS: [f64; 3] = [1.0, PI / 180.0, PI / 200.0];

/// The gap for each metre of a segment that rounding its direction to 0.01° can leave.
const ROUNDED_DIRECTION: f64 = 1e-4;

/// The sign of a radius is blamed for a gap if the opposite sign makes it this many times smaller.
const MIRROR_GAIN: f64 = 20.0;

/// How far the end of a segment is from the start of the next.
struct JointMiss {
    /// In metres.
    gap: f64,
    /// In radians.
    kink: f64,
}

pub(super) fn read(
    sheet: Sheet<'_>,
    options: &SheetOptions,
    report: &mut Report,
) -> Result<HorizontalAlignment> {
    let table = read_table(sheet, &SCHEMA, options, report)?;
    let rows = segment_rows(&table)?;
    let angle_unit = match &options.angle_unit {
        Some(unit) => unit.factor,
        None => infer_angle_unit(&table, &rows, report)?,
    };
    let segments = read_segments(&rows, angle_unit)?;
    warn_of_gaps(&rows, &segments, report);
    Ok(HorizontalAlignment::new(segments))
}

/// `angle_unit` is the size of the unit of the directions that state none.
fn read_segments(rows: &[SegmentRow<'_>], angle_unit: f64) -> Result<Vec<HorizontalSegment>> {
    let mut segments: Vec<HorizontalSegment> = Vec::with_capacity(rows.len());
    let mut reached = None;
    for source in rows {
        let row = source.row;
        let kind = source.kind(&KINDS)?;
        let start = start_point(row, reached)?;
        let direction = start_direction(row, angle_unit, reached)?;
        let radius_before = segments.last().map_or(0.0, |last| last.radii()[1]);
        let radii = radii(source, kind, radius_before)?;
        let mut segment = HorizontalSegment::new(kind, start, direction, source.length, radii);
        segment.identity = identity(row);
        if kind == HorizontalKind::VienneseBend {
            segment.gravity_center_line_height = row.size(GRAVITY)?;
        }
        let end = segment.to_plan(0.0).end();
        reached = Some(end.map_err(|error| row.locate(LENGTH, error))?);
        segments.push(segment);
    }
    Ok(segments)
}

/// The row's x and y, or with both empty, the point that the segment before has `reached`.
fn start_point(row: Row<'_>, reached: Option<PlanPoint>) -> Result<[f64; 2]> {
    match (row.metres(X)?, row.metres(Y)?, reached) {
        (None, None, Some(end)) => Ok(end.position.into()),
        (x, y, _) => Ok([row.need(X, x)?, row.need(Y, y)?]),
    }
}

/// The row's direction, or else its bearing, or else what the segment before has `reached`.
fn start_direction(row: Row<'_>, angle_unit: f64, reached: Option<PlanPoint>) -> Result<f64> {
    let bearing = row.number_in(BEARING, angle_unit)?.map(Number::si);
    let direction = row.number_in(DIRECTION, angle_unit)?.map(Number::si);
    let stated = direction.or(bearing.map(|bearing| FRAC_PI_2 - bearing));
    row.need(DIRECTION, stated.or(reached.map(|end| end.direction())))
}

/// The unit of the directions that state none: the one in which most segments end at the next
/// one's start point. A tie is refused.
fn infer_angle_unit(table: &Table, rows: &[SegmentRow<'_>], report: &mut Report) -> Result<f64> {
    let mut readings = Vec::new();
    for unit in ANGLE_UNITS {
        readings.push(read_segments(rows, unit)?);
    }
    // The unit does not matter if every direction states its own, or is 0.
    if readings[0] == readings[1] {
        return Ok(1.0);
    }
    let meetings: Vec<_> = readings
        .iter()
        .map(|plan| count_meetings(rows, plan))
        .collect();
    let Some(best) = sole_greatest(&meetings) else {
        let header = &table.header;
        let column = header.column(DIRECTION).or(header.column(BEARING));
        let error = header.error(
            column.map_or(0, |column| column.index),
            "the unit of the directions is not stated, and the points do not show it",
        );
        return Err(error.hint(Hint::StateDirectionUnit));
    };
    report.warn(WarningCode::AngleUnit, || {
        let unit = Unit::angle(ANGLE_UNITS[best]).name;
        let message = format!("the directions are read as {unit}s, since the segments then meet");
        table.error(message).hint(Hint::StateDirectionUnit)
    });
    Ok(ANGLE_UNITS[best])
}

/// The number of segments that end at a start point that the next row states.
fn count_meetings(rows: &[SegmentRow<'_>], segments: &[HorizontalSegment]) -> usize {
    let mut count = 0;
    for ([segment, next], next_source) in segments.array_windows().zip(&rows[1..]) {
        let slack = 2.0 * MILLIMETRE + ROUNDED_DIRECTION * segment.length;
        if next_source.row.text(X).is_some() && JointMiss::between(segment, next).gap <= slack {
            count += 1;
        }
    }
    count
}

/// The index of the count that is greater than all the others.
fn sole_greatest(counts: &[usize]) -> Option<usize> {
    let most = counts.iter().max()?;
    let mut greatest = (0..counts.len()).filter(|index| counts[*index] == *most);
    let first = greatest.next()?;
    greatest.next().is_none().then_some(first)
}

/// Warns of segments that do not meet. Many programs count a radius positive to the right, so the
/// gaps which that would explain get a warning of their own.
fn warn_of_gaps(rows: &[SegmentRow<'_>], segments: &[HorizontalSegment], report: &mut Report) {
    let mut wrong_signs = RowFaults::default();
    let mut gaps = RowFaults::default();
    for (SegmentRow { row, .. }, [segment, next]) in rows.iter().zip(segments.array_windows()) {
        let miss = JointMiss::between(segment, next);
        if miss.gap <= MILLIMETRE && miss.kink <= KINK {
            continue;
        }
        let (gap, kink) = (row.table.length_text(miss.gap), miss.kink.to_degrees());
        let fault = format!("misses the next start by {gap} and {kink:.3}°");
        let if_mirrored = JointMiss::between(&mirrored(segment), next);
        if if_mirrored.gap < miss.gap / MIRROR_GAIN && if_mirrored.kink <= KINK {
            wrong_signs.push(*row, fault);
        } else {
            gaps.push(*row, fault);
        }
    }
    wrong_signs.warn(
        WarningCode::RadiusSign,
        "horizontal segments do not meet, but would with the opposite sign of radius",
        "a radius is positive to the left and negative to the right; the signs are kept as they \
         are",
        report,
    );
    gaps.warn(
        WarningCode::PlanGap,
        "horizontal segments do not meet",
        "each segment is taken from its own start; with x, y and direction empty, it continues \
         the one before",
        report,
    );
}

/// The segment that turns the other way.
fn mirrored(segment: &HorizontalSegment) -> HorizontalSegment {
    let [start, end] = segment.radii();
    HorizontalSegment {
        start_radius: -start,
        end_radius: Some(-end),
        ..segment.clone()
    }
}

impl JointMiss {
    /// A segment whose end cannot be computed misses by as much as can be.
    fn between(segment: &HorizontalSegment, next: &HorizontalSegment) -> Self {
        let Ok(end) = segment.to_plan(0.0).end() else {
            return Self {
                gap: f64::INFINITY,
                kink: PI,
            };
        };
        let next_tangent = DVec2::from_angle(next.start_direction);
        Self {
            gap: end.position.distance(next.start_point.into()),
            kink: end.tangent.angle_to(next_tangent).abs(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_tie_for_first_place_leaves_no_winner() {
        assert_eq!(sole_greatest(&[1, 1, 3]), Some(2));
        assert_eq!(sole_greatest(&[3, 1, 3]), None);
        assert_eq!(sole_greatest(&[0, 0, 0]), None);
    }
}
