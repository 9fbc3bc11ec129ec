//! A profile from intersection points, each rounded by a parabola or a circle.
//!
//! A point's x is its distance and its y is its height. All lengths are measured in plan.

use glam::DVec2;

use super::intersections::{FittedCorner, NO_TURN, RADIUS, fit_corners, straight_length};
use super::layout_table::{KIND, identity, read_table};
use super::profile_segments::{CIRCLE, PARABOLA, RADIUS_SLACK};
use super::stations::PlanStations;
use crate::error::Result;
use crate::model::{MILLIMETRE, VerticalAlignment, VerticalKind as Kind, VerticalSegment};
use crate::report::Report;
use crate::sheets::options::SheetOptions;
use crate::sheets::read::{DISTANCE, NAME, Row, SERIAL, STATION, TableField, TableSchema};
use crate::sheets::sheet::Sheet;
use crate::warning::WarningCode;

const HEIGHT: TableField = TableField::length("height elevation elev level z h");
const CURVE_LENGTH: TableField =
    TableField::length("curve_length length vertical_curve_length lvc l");

const SCHEMA: TableSchema = TableSchema {
    fields: &[
        NAME,
        STATION,
        DISTANCE,
        HEIGHT,
        CURVE_LENGTH,
        RADIUS,
        KIND,
        SERIAL,
    ],
    required: &[&[STATION, DISTANCE], &[HEIGHT]],
};

/// What the kind of a vertical curve and its two gradients settle, whatever its size.
struct CurveProportions {
    length_per_radius: f64,
    /// The share of the length that lies before the intersection point.
    share_before: f64,
}

pub(super) fn read(
    sheet: Sheet<'_>,
    stations: &PlanStations,
    options: &SheetOptions,
    report: &mut Report,
) -> Result<VerticalAlignment> {
    let table = read_table(sheet, &SCHEMA, options, report)?;
    let rows: Vec<_> = Row::all(&table).collect();
    let points = read_points(&rows, stations)?;
    let corners = fit_corners(&rows, &[CURVE_LENGTH, RADIUS], |index| {
        let entry = gradient(points[index - 1], points[index]);
        let exit = gradient(points[index], points[index + 1]);
        fit_corner(rows[index], points[index], [entry, exit])
    })?;
    let segments = join_corners(&rows, &points, &corners)?;
    let reach = points[0].x..points[points.len() - 1].x;
    stations.check_reach(&table, reach, WarningCode::ProfileReach, report)?;
    Ok(VerticalAlignment::new(segments))
}

fn read_points(rows: &[Row<'_>], stations: &PlanStations) -> Result<Vec<DVec2>> {
    let mut points: Vec<DVec2> = Vec::new();
    for &row in rows {
        let distance = row.need(STATION, stations.distance(row, DISTANCE, STATION)?)?;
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

fn gradient(from: DVec2, to: DVec2) -> f64 {
    (to.y - from.y) / (to.x - from.x)
}

/// The segments of the corners, with the constant gradients between them.
fn join_corners(
    rows: &[Row<'_>],
    points: &[DVec2],
    corners: &[FittedCorner<VerticalSegment>],
) -> Result<Vec<VerticalSegment>> {
    let mut segments = Vec::new();
    for (index, pair @ [from, to]) in corners.array_windows().enumerate() {
        let (point, next) = (points[index], points[index + 1]);
        if let Some(length) = straight_length(pair, next.x - point.x, rows[index + 1])? {
            let gradient = gradient(point, next);
            let start = point + DVec2::new(1.0, gradient) * from.tangent_out;
            segments.push(VerticalSegment::new(
                Kind::ConstantGradient,
                start.x,
                length,
                start.y,
                [gradient; 2],
            ));
        }
        segments.extend_from_slice(&to.segments);
    }
    Ok(segments)
}

/// A length makes a parabola and a radius a circle, unless the row names the kind.
fn fit_corner(
    row: Row<'_>,
    point: DVec2,
    gradients @ [entry, exit]: [f64; 2],
) -> Result<FittedCorner<VerticalSegment>> {
    let length = row.size(CURVE_LENGTH)?.filter(|length| *length > 0.0);
    let radius = row.radius(RADIUS)?.map(f64::abs).filter(|size| *size > 0.0);
    let usual_kind = match (length, radius) {
        _ if (exit - entry).abs() < NO_TURN => return Ok(FittedCorner::SHARP),
        (None, None) => return Ok(FittedCorner::SHARP),
        (Some(_), _) => Kind::ParabolicArc,
        (None, Some(_)) => Kind::CircularArc,
    };
    let kind = row.choice(KIND, &[PARABOLA, CIRCLE])?.unwrap_or(usual_kind);
    let proportions = CurveProportions::new(kind, gradients);
    let by_radius = radius.map(|radius| radius * proportions.length_per_radius);
    let length = agreed_length(row, length, by_radius)?;

    let tangent_in = length * proportions.share_before;
    let (distance, height) = (point.x - tangent_in, point.y - tangent_in * entry);
    let mut segment = VerticalSegment::new(kind, distance, length, height, gradients);
    segment.identity = identity(row);
    Ok(FittedCorner {
        segments: vec![segment],
        tangent_in,
        tangent_out: length - tangent_in,
    })
}

/// The stated length of a curve, or else the length that its radius gives. The two have to agree.
fn agreed_length(row: Row<'_>, stated: Option<f64>, by_radius: Option<f64>) -> Result<f64> {
    if let (Some(stated), Some(other)) = (stated, by_radius)
        && (stated / other - 1.0).abs() > RADIUS_SLACK
    {
        let [stated, other] = [stated, other].map(|metres| row.table.length_text(metres));
        let error = row.error(
            RADIUS,
            format!("it makes a curve {other} long, not {stated}"),
        );
        return Err(error.advise("empty the radius or the length"));
    }
    Ok(stated.or(by_radius).unwrap_or_default())
}

impl CurveProportions {
    /// A circle's two tangents are equal along the slope, and a parabola's in plan.
    fn new(kind: Kind, gradients: [f64; 2]) -> Self {
        if kind == Kind::CircularArc {
            let [entry, exit] = gradients.map(f64::atan);
            Self {
                length_per_radius: (exit.sin() - entry.sin()).abs(),
                share_before: entry.cos() / (entry.cos() + exit.cos()),
            }
        } else {
            Self {
                length_per_radius: (gradients[1] - gradients[0]).abs(),
                share_before: 0.5,
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;

    #[test]
    fn a_circle_has_equal_tangents_along_the_slope() {
        // A rise of 3 in 4 has a sine of 0.6, and a tangent on it covers 0.8 of its length in plan.
        let circle = CurveProportions::new(Kind::CircularArc, [0.0, 0.75]);
        assert_abs_diff_eq!(circle.length_per_radius, 0.6, epsilon = 1e-12);
        assert_abs_diff_eq!(circle.share_before, 1.0 / 1.8, epsilon = 1e-12);
    }
}
