//! A profile from a table of intersection points.

use glam::DVec2;

use super::curve_size::{CurveSize, K_VALUE};
use super::intersections::{RADIUS, fit_corners, overlap_fault};
use super::layout_table::{KIND, identity, read_table};
use super::printed::{FOREIGN_SHARE, StaleCells, TABLE_UNIT, differs, is_printed, number_of};
use super::profile_corners::{CurveProportions, gradient_between, join_profile_corners};
use super::profile_fields::{CIRCLE, PARABOLA};
use super::stations::{PlaceFields, PlanStations, SAME_PLACE};
use crate::error::Result;
use crate::model::{
    FittedCorner, MILLIMETRE, NO_TURN, VerticalAlignment, VerticalKind as Kind, VerticalSegment,
};
use crate::report::Report;
use crate::sheets::options::SheetOptions;
use crate::sheets::read::{
    DISTANCE, NAME, Quantity, Row, SERIAL, STATION, Table, TableField, TableSchema,
};
use crate::sheets::sheet::Sheet;
use crate::warning::WarningCode;

const HEIGHT: TableField = TableField::length(
    "height elevation elev level z h pvi_elevation pvi_elev pvi_height pvi_level vpi_elevation \
     vpi_elev vip_level ip_level",
);
const CURVE_LENGTH: TableField = TableField::length(
    "curve_length length vertical_curve_length lvc l profile_curve_length vc_length \
     length_of_curve",
);
/// The distance from the point before.
const SPACING: TableField = TableField::length("spacing");
const GRADIENT_IN: TableField = TableField::new(Quantity::Gradient, "gradient_in grade_in g1");
const GRADIENT_OUT: TableField = TableField::new(Quantity::Gradient, "gradient_out grade_out g2");
/// In profile, A is the difference of the gradients, which the points give.
const GRADE_CHANGE: TableField = TableField::new(
    Quantity::Ignored,
    "a a_% grade_change a_grade_change algebraic_difference",
);

const SCHEMA: TableSchema = TableSchema {
    fields: &[
        NAME,
        STATION,
        DISTANCE,
        HEIGHT,
        CURVE_LENGTH,
        RADIUS,
        K_VALUE,
        KIND,
        TABLE_UNIT,
        SPACING,
        GRADIENT_IN,
        GRADIENT_OUT,
        GRADE_CHANGE,
        SERIAL,
    ],
    required: &[&[STATION, DISTANCE], &[HEIGHT]],
};

const PLACE: PlaceFields = PlaceFields {
    distance: DISTANCE,
    station: STATION,
};

pub(super) fn read(
    sheet: Sheet<'_>,
    stations: &PlanStations,
    options: &SheetOptions,
    report: &mut Report,
) -> Result<VerticalAlignment> {
    let table = read_table(sheet, &SCHEMA, options, report)?;
    let rows: Vec<_> = Row::all(&table).collect();
    let distances = if is_printed_profile(&table) {
        stations.printed_distances(&rows, PLACE, |index| keeps_spacing(&rows, index), report)?
    } else {
        stations.distances(&rows, PLACE, report)?
    };
    let points = read_points(&rows, &distances)?;
    let mut stale = StaleCells::default();
    let corners = fit_corners(&rows, &[CURVE_LENGTH, RADIUS, K_VALUE], |index| {
        let entry = gradient_between(points[index - 1], points[index]);
        let exit = gradient_between(points[index], points[index + 1]);
        fit_corner(rows[index], points[index], [entry, exit], &mut stale)
    })?;
    let segments = join_profile_corners(&points, &corners)
        .map_err(|overlap| overlap_fault(&overlap, &rows))?;
    if is_printed_profile(&table) {
        find_stale_gradients(&rows, &points, &mut stale)?;
    }
    stale.report(report);
    let reach = points[0].x..points[points.len() - 1].x;
    stations.check_reach(&table, reach, WarningCode::ProfileReach, report)?;
    Ok(VerticalAlignment::new(segments))
}

fn is_printed_profile(table: &Table) -> bool {
    is_printed(table, &[SPACING])
}

/// Whether the distance of a row is still as far from that of a neighbour as the table says.
fn keeps_spacing(rows: &[Row<'_>], index: usize) -> Result<bool> {
    let around = &rows[index.saturating_sub(1)..rows.len().min(index + 2)];
    for [before, row] in around.array_windows() {
        if let (Some(from), Some(to)) = (before.metres(DISTANCE)?, row.metres(DISTANCE)?)
            && let Some(spacing) = row.metres(SPACING)?
            && (to - from - spacing).abs() <= SAME_PLACE
        {
            return Ok(true);
        }
    }
    Ok(false)
}

fn read_points(rows: &[Row<'_>], distances: &[Option<f64>]) -> Result<Vec<DVec2>> {
    let mut points: Vec<DVec2> = Vec::new();
    for (row, &distance) in rows.iter().zip(distances) {
        let distance = row.need(STATION, distance)?;
        if let Some(last) = points.last()
            && distance < last.x + MILLIMETRE
        {
            let error = row.fault("the point does not lie past the one before");
            return Err(error.advise("sort the rows by station"));
        }
        points.push(DVec2::new(distance, row.need_metres(HEIGHT)?));
    }
    Ok(points)
}

/// A length or K makes a parabola and a radius a circle, unless the row names the kind.
fn fit_corner<'t>(
    row: Row<'t>,
    point: DVec2,
    gradients @ [entry, exit]: [f64; 2],
    stale: &mut StaleCells<'t>,
) -> Result<FittedCorner<VerticalSegment>> {
    let stated = row.size(CURVE_LENGTH)?;
    let as_parabola = CurveSize::read(
        row,
        stated,
        CurveProportions::new(Kind::ParabolicArc, gradients),
    )?;
    if (exit - entry).abs() < NO_TURN || as_parabola.first().is_none() {
        return Ok(FittedCorner::SHARP);
    }
    let usual_kind = match [stated, as_parabola.by_radius].map(|length| length > Some(0.0)) {
        [false, true] => Kind::CircularArc,
        _ => Kind::ParabolicArc,
    };
    let kind = row.choice(KIND, &[PARABOLA, CIRCLE])?.unwrap_or(usual_kind);
    let size = CurveSize::read(row, stated, CurveProportions::new(kind, gradients))?;
    let length = if is_printed_profile(row.table) {
        printed_length(row, kind, &size, stale)?
    } else {
        let length = agreed_length(row, &size)?;
        size.check_foreign_k(length, stale)?;
        length
    };
    if length == 0.0 {
        return Ok(FittedCorner::SHARP);
    }
    let mut corner = size.proportions.fit(point, length);
    corner.segments[0].identity = identity(row);
    Ok(corner)
}

/// The length of a curve in a printed table, in which its size or a point may have been edited.
fn printed_length<'t>(
    row: Row<'t>,
    kind: Kind,
    size: &CurveSize<'t>,
    stale: &mut StaleCells<'t>,
) -> Result<f64> {
    let mut length = size.printed(stale)?.unwrap_or(0.0);
    // A circle is designed by its radius, so it keeps that when a point moves. The length is
    // unedited if it is that of the radius between the printed gradients.
    if let (Kind::CircularArc, Some(by_radius)) = (kind, size.by_radius)
        && let (Some(entry), Some(exit)) =
            (number_of(row, GRADIENT_IN)?, number_of(row, GRADIENT_OUT)?)
        && let printed = CurveProportions::new(kind, [entry.si(), exit.si()])
        && let Some(was) = CurveSize::read(row, None, printed)?.by_radius
        && !differs(row, CURVE_LENGTH, was)?
        && differs(row, CURVE_LENGTH, by_radius)?
    {
        length = by_radius;
    }
    size.find_stale(length, stale)?;
    Ok(length)
}

/// The stated length of a curve, or else the length that its radius or K gives. A length and a
/// radius have to agree.
fn agreed_length(row: Row<'_>, size: &CurveSize<'_>) -> Result<f64> {
    if let (Some(stated), Some(other)) = (size.stated, size.by_radius)
        && stated.min(other) > 0.0
        && (stated / other - 1.0).abs() > FOREIGN_SHARE
    {
        let [stated, other] = [stated, other].map(|metres| row.table.length_text(metres));
        let error = row.error(
            RADIUS,
            format!("it makes a curve {other} long, not {stated}"),
        );
        return Err(error.advise("empty the radius or the length"));
    }
    Ok(size.first().unwrap_or(0.0))
}

fn find_stale_gradients<'t>(
    rows: &[Row<'t>],
    points: &[DVec2],
    stale: &mut StaleCells<'t>,
) -> Result<()> {
    for (&[before, row], &[from, to]) in rows.array_windows().zip(points.array_windows()) {
        stale.compare(before, GRADIENT_OUT, gradient_between(from, to))?;
        stale.compare(row, GRADIENT_IN, gradient_between(from, to))?;
        stale.compare(row, SPACING, to.x - from.x)?;
    }
    Ok(())
}
