//! A plan from a table of horizontal segments.
//!
//! Each segment is taken from its own start, so a table that states every start says each joint
//! twice. That shows the unit of the directions, and radii that have the wrong sign.

use std::f64::consts::{FRAC_PI_2, PI};

use glam::DVec2;

use super::design_stations::{CallersStations, DesignStations, EQUATIONS, StationCell};
use super::faults::RowFaults;
use super::layout_table::{KIND, StatedPlan, identity, read_table};
use super::plan_edits;
use super::plan_fields::{
    BEARING, DIRECTION, END_BEARING, END_X, END_Y, GRAVITY, LEAN_CHANGE, X, Y, end_of, lean_change,
};
use super::plan_radii::{
    CUBIC_FACTOR, DEFLECTION, END_RADIUS, KINDS, PARAMETER, RADIUS, START_RADIUS, TURN,
    clothoid_parameter, cubic_factor, radii,
};
use super::printed::{StaleCells, TABLE_UNIT, is_printed};
use super::segments::{LENGTH, START_STATION, SegmentRow, segment_rows};
use crate::error::{Hint, Result};
use crate::geometry::PlanPoint;
use crate::model::{
    HorizontalAlignment, HorizontalKind, HorizontalSegment, KINK, MILLIMETRE, Unit, reciprocal,
    with_cubic_factor,
};
use crate::report::Report;
use crate::sheets::options::SheetOptions;
use crate::sheets::read::{NAME, Number, Row, SERIAL, Table, TableSchema};
use crate::sheets::sheet::Sheet;
use crate::warning::WarningCode;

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
        PARAMETER,
        GRAVITY,
        LEAN_CHANGE,
        CUBIC_FACTOR,
        START_STATION,
        EQUATIONS,
        TABLE_UNIT,
        DEFLECTION,
        END_X,
        END_Y,
        END_BEARING,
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
    given: CallersStations<'_>,
    options: &SheetOptions,
    report: &mut Report,
) -> Result<StatedPlan> {
    let table = read_table(sheet, &SCHEMA, options, report)?;
    let rows = segment_rows(&table, &[PARAMETER])?;
    let angle_unit = match &options.angle_unit {
        Some(unit) => unit.factor,
        None => infer_angle_unit(&table, &rows, report)?,
    };
    let mut segments = read_segments(&rows, angle_unit)?;
    if is_printed_plan(&table) {
        plan_edits::follow(&rows, &mut segments, report)?;
    } else {
        check_parameters(&rows, &segments, report)?;
    }
    let cells = station_cells(&rows, &segments);
    let stations = DesignStations::read(&table, START_STATION, &cells, given, report)?;
    warn_of_gaps(&rows, &segments, report);
    let leans = rows.iter().map(|source| lean_change(source.row));
    Ok(StatedPlan {
        layout: HorizontalAlignment::new(segments),
        stations,
        lean_changes: leans.collect::<Result<_>>()?,
    })
}

fn is_printed_plan(table: &Table) -> bool {
    is_printed(table, &[END_X, END_Y, END_BEARING])
}

/// `angle_unit` is the size of the unit of the directions that state none.
fn read_segments(rows: &[SegmentRow<'_>], angle_unit: f64) -> Result<Vec<HorizontalSegment>> {
    let edited_radii = if is_printed_plan(rows[0].row.table) {
        plan_edits::edited_radii(rows)?
    } else {
        vec![None; rows.len()]
    };
    let mut segments: Vec<HorizontalSegment> = Vec::with_capacity(rows.len());
    let mut reached = None;
    for (source, edited) in rows.iter().zip(edited_radii) {
        let row = source.row;
        let kind = source.kind(&KINDS)?;
        let start = start_point(row, reached)?;
        let direction = start_direction(row, angle_unit, reached)?;
        let radius_before = segments.last().map_or(0.0, |last| last.radii()[1]);
        let radii = edited.map_or_else(|| radii(source, kind, radius_before), Ok)?;
        let length = length_of(source, kind, radii)?;
        let mut segment = HorizontalSegment::new(kind, start, direction, length, radii);
        segment.identity = identity(row);
        if kind == HorizontalKind::VienneseBend {
            segment.kind = kind;
            segment.gravity_center_line_height = row.size(GRAVITY)?;
        }
        let segment = with_cubic_factor(segment, cubic_factor(row, CUBIC_FACTOR)?);
        reached = Some(end_of(&segment, row)?);
        segments.push(segment);
    }
    Ok(segments)
}

/// The row's length, or else that of a clothoid with the row's parameter.
fn length_of(source: &SegmentRow<'_>, kind: HorizontalKind, radii: [f64; 2]) -> Result<f64> {
    let [start, end] = radii.map(reciprocal);
    let parameter = match (source.length, kind) {
        (None, HorizontalKind::Clothoid) => source.row.metres(PARAMETER)?,
        _ => None,
    };
    let by_parameter = parameter.map(|a| a * a * (end - start).abs());
    let length = source
        .length
        .or(by_parameter.filter(|length| *length > 0.0));
    source.row.need(LENGTH, length)
}

/// Warns of clothoid parameters that do not fit the lengths and radii, which count.
fn check_parameters(
    rows: &[SegmentRow<'_>],
    segments: &[HorizontalSegment],
    report: &mut Report,
) -> Result<()> {
    let mut stale = StaleCells::default();
    for (source, segment) in rows.iter().zip(segments) {
        if let Some(parameter) = clothoid_parameter(segment) {
            stale.compare_foreign(source.row, PARAMETER, parameter)?;
        }
    }
    stale.report(report);
    Ok(())
}

fn station_cells<'t>(
    rows: &[SegmentRow<'t>],
    segments: &[HorizontalSegment],
) -> Vec<StationCell<'t>> {
    let mut cells = Vec::new();
    let mut distance = 0.0;
    for (source, segment) in rows.iter().zip(segments) {
        cells.push(StationCell {
            row: source.row,
            field: START_STATION,
            distance,
            onward: 0.0,
        });
        distance += segment.length;
    }
    cells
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
    let columns = [DIRECTION, BEARING].map(|field| table.header.column(field));
    if columns.iter().flatten().all(|column| column.unit.is_some()) {
        return Ok(1.0);
    }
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
    for ([segment, next], [source, next_source]) in
        segments.array_windows().zip(rows.array_windows())
    {
        let slack = 2.0 * MILLIMETRE + ROUNDED_DIRECTION * segment.length;
        if next_source.row.text(X).is_some()
            && JointMiss::between(source.row, segment, next).gap <= slack
        {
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
        let miss = JointMiss::between(*row, segment, next);
        if miss.gap <= MILLIMETRE && miss.kink <= KINK {
            continue;
        }
        let (gap, kink) = (row.table.length_text(miss.gap), miss.kink.to_degrees());
        let fault = format!("misses the next start by {gap} and {kink:.3}°");
        let if_mirrored = JointMiss::between(*row, &mirrored(segment), next);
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
        cubic_coefficient: segment.cubic_coefficient.map(|coefficient| -coefficient),
        ..segment.clone()
    }
}

impl JointMiss {
    /// `row` is that of `segment`. One whose end cannot be computed misses by as much as can be.
    fn between(row: Row<'_>, segment: &HorizontalSegment, next: &HorizontalSegment) -> Self {
        let Ok(end) = end_of(segment, row) else {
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
