//! A plan from intersection points, each rounded by an arc and perhaps two transitions.

use std::f64::consts::PI;

use glam::DVec2;

use super::faults::RowFaults;
use super::intersections::{FittedCorner, NO_TURN, RADIUS, fit_corners, straight_length};
use super::layout_table::{identity, read_table};
use super::plan_radii::TRANSITION_KINDS;
use crate::error::Result;
use crate::geometry::PlanPoint;
use crate::model::{
    HorizontalAlignment, HorizontalKind as Kind, HorizontalSegment, KINK, MILLIMETRE,
};
use crate::report::Report;
use crate::sheets::options::SheetOptions;
use crate::sheets::read::{NAME, Row, SERIAL, TableField, TableSchema, X, Y};
use crate::sheets::sheet::Sheet;
use crate::warning::WarningCode;

/// The length of both transitions.
const BOTH: TableField =
    TableField::length("transition transition_length spiral spiral_length clothoid_length ls");
const ENTRY: TableField = TableField::length(
    "transition_in transition_length_in spiral_in spiral_length_in entry_transition entry_spiral \
     length_in ls_in ls1 l_in l1",
);
const EXIT: TableField = TableField::length(
    "transition_out transition_length_out spiral_out spiral_length_out exit_transition exit_spiral \
     length_out ls_out ls2 l_out l2",
);
/// The clothoid parameter A, where A² is the radius times the length.
const ENTRY_PARAMETER: TableField = TableField::length("a_in a1");
const EXIT_PARAMETER: TableField = TableField::length("a_out a2");
const LAW: TableField = TableField::text("transition_type spiral_type type");

const CURVE_FIELDS: [TableField; 6] = [RADIUS, BOTH, ENTRY, EXIT, ENTRY_PARAMETER, EXIT_PARAMETER];

const SCHEMA: TableSchema = TableSchema {
    fields: &[
        NAME,
        X,
        Y,
        RADIUS,
        BOTH,
        ENTRY,
        EXIT,
        ENTRY_PARAMETER,
        EXIT_PARAMETER,
        LAW,
        SERIAL,
    ],
    required: &[&[X], &[Y]],
};

/// A part of a curve up to this long is left out, such as the arc between transitions that meet.
const NO_LENGTH: f64 = 1e-6;

/// An intersection point, and how the straights meet there.
struct PlanBend {
    point: DVec2,
    /// The unit vector along the straight that leads to the point.
    entry: DVec2,
    /// The deflection in radians, positive to the left.
    turn: f64,
}

/// The curve that a row asks for.
struct CornerCurve {
    /// The radius of the arc, without a sign.
    radius: f64,
    /// The lengths of the transitions into and out of the arc. Either may be 0.
    transitions: [f64; 2],
    law: Kind,
}

pub(super) fn read(
    sheet: Sheet<'_>,
    options: &SheetOptions,
    report: &mut Report,
) -> Result<HorizontalAlignment> {
    let table = read_table(sheet, &SCHEMA, options, report)?;
    let rows: Vec<_> = Row::all(&table).collect();
    let points = read_points(&rows)?;
    let mut kinks = RowFaults::default();
    let corners = fit_corners(&rows, &CURVE_FIELDS, |index| {
        let bend = PlanBend::new(points[index - 1], points[index], points[index + 1]);
        let corner = fit_corner(rows[index], &bend)?;
        if corner.segments.is_empty() && bend.turn.abs() > KINK {
            let degrees = bend.turn.abs().to_degrees();
            kinks.push(rows[index], format!("turns by {degrees:.3}°"));
        }
        Ok(corner)
    })?;
    kinks.warn(
        WarningCode::PlanKink,
        "points with no radius leave kinks",
        "give each a radius to round it",
        report,
    );
    join_corners(&rows, &points, &corners).map(HorizontalAlignment::new)
}

fn read_points(rows: &[Row<'_>]) -> Result<Vec<DVec2>> {
    let mut points: Vec<DVec2> = Vec::new();
    for row in rows {
        let point = DVec2::new(row.need_metres(X)?, row.need_metres(Y)?);
        if let Some(last) = points.last()
            && last.distance(point) < MILLIMETRE
        {
            return Err(row.fault("the point is the same as the one before"));
        }
        points.push(point);
    }
    Ok(points)
}

/// The segments of the corners, with the straights between them.
fn join_corners(
    rows: &[Row<'_>],
    points: &[DVec2],
    corners: &[FittedCorner<HorizontalSegment>],
) -> Result<Vec<HorizontalSegment>> {
    let mut segments = Vec::new();
    for (index, pair @ [from, to]) in corners.array_windows().enumerate() {
        let way = points[index + 1] - points[index];
        if let Some(length) = straight_length(pair, way.length(), rows[index + 1])? {
            let start = (points[index] + way.normalize() * from.tangent_out).into();
            let line = HorizontalSegment::new(Kind::Line, start, way.to_angle(), length, [0.0; 2]);
            segments.push(line);
        }
        segments.extend_from_slice(&to.segments);
    }
    Ok(segments)
}

/// Builds the row's curve from the origin along x, and then moves it to where it touches both
/// straights.
fn fit_corner(row: Row<'_>, bend: &PlanBend) -> Result<FittedCorner<HorizontalSegment>> {
    let Some(curve) = CornerCurve::read(row, bend.turn)? else {
        return Ok(FittedCorner::SHARP);
    };
    let (mut segments, end) = curve.draw_from_origin(row, bend.turn)?;
    // The tangent at the end crosses the x axis at the intersection point.
    let tangent_out = end.y / bend.turn.sin();
    let tangent_in = end.x - tangent_out * bend.turn.cos();
    for segment in &mut segments {
        let from_point = DVec2::from(segment.start_point) - DVec2::X * tangent_in;
        let tangent = DVec2::from_angle(segment.start_direction);
        segment.start_point = (bend.point + bend.entry.rotate(from_point)).into();
        segment.start_direction = bend.entry.rotate(tangent).to_angle();
    }
    Ok(FittedCorner {
        segments,
        tangent_in,
        tangent_out,
    })
}

impl PlanBend {
    fn new(before: DVec2, point: DVec2, after: DVec2) -> Self {
        let entry = (point - before).normalize();
        let exit = (after - point).normalize();
        let turn = entry.perp_dot(exit).atan2(entry.dot(exit));
        Self { point, entry, turn }
    }
}

impl CornerCurve {
    /// `None` if the row has no radius, or the line does not `turn` there.
    fn read(row: Row<'_>, turn: f64) -> Result<Option<Self>> {
        let radius = row.radius(RADIUS)?.unwrap_or(0.0).abs();
        let transitions = [
            transition_length(row, ENTRY, ENTRY_PARAMETER, radius)?,
            transition_length(row, EXIT, EXIT_PARAMETER, radius)?,
        ];
        if radius == 0.0 && transitions.iter().any(|length| *length > 0.0) {
            return Err(row.error(RADIUS, "a transition needs a radius to lead to"));
        }
        if radius == 0.0 || turn.abs() < NO_TURN {
            return Ok(None);
        }
        if PI - turn.abs() < KINK {
            let error = row.fault("the line turns straight back here");
            return Err(error.advise("a hairpin needs two points"));
        }
        let law = row.choice(LAW, TRANSITION_KINDS)?.unwrap_or(Kind::Clothoid);
        Ok(Some(Self {
            radius,
            transitions,
            law,
        }))
    }

    /// The length of the arc that makes the part of `turn` which the transitions leave.
    fn arc_length(&self, row: Row<'_>, turn: f64) -> Result<f64> {
        let mut arc = turn.abs() * self.radius;
        for length in self.transitions.into_iter().filter(|length| *length > 0.0) {
            // Every law but the cubic's turns by half of what an arc as long does.
            arc -= if self.law == Kind::Cubic {
                let radii = [0.0, self.radius];
                let cubic = HorizontalSegment::new(Kind::Cubic, [0.0; 2], 0.0, length, radii);
                end_of(&cubic, row)?.direction() * self.radius
            } else {
                length / 2.0
            };
        }
        if arc < -MILLIMETRE {
            let excess = (-arc / self.radius).to_degrees();
            let message = format!("the transitions turn {excess:.3}° further than the corner does");
            return Err(row
                .fault(message)
                .advise("shorten them, or take a larger radius"));
        }
        Ok(arc)
    }

    /// The segments, starting at the origin along x, and the point at which they end.
    fn draw_from_origin(&self, row: Row<'_>, turn: f64) -> Result<(Vec<HorizontalSegment>, DVec2)> {
        let radius = self.radius.copysign(turn);
        let [entry, exit] = self.transitions;
        let parts = [
            (self.law, entry, [0.0, radius]),
            (Kind::CircularArc, self.arc_length(row, turn)?, [radius; 2]),
            (self.law, exit, [radius, 0.0]),
        ];
        let mut segments = Vec::new();
        let (mut reached, mut direction) = (DVec2::ZERO, 0.0);
        for (kind, length, radii) in parts {
            if length > NO_LENGTH {
                let mut segment =
                    HorizontalSegment::new(kind, reached.into(), direction, length, radii);
                segment.identity = identity(row);
                let end = end_of(&segment, row)?;
                reached = end.position;
                direction = end.direction();
                segments.push(segment);
            }
        }
        Ok((segments, reached))
    }
}

/// The length of one transition: its own, or else that of its clothoid parameter, or else the
/// length that the row gives for both.
fn transition_length(
    row: Row<'_>,
    length_field: TableField,
    parameter_field: TableField,
    radius: f64,
) -> Result<f64> {
    let own = row.size(length_field)?;
    let by_parameter = row.size(parameter_field)?.map(|a| a * a / radius);
    let shared = row.size(BOTH)?;
    Ok(own.or(by_parameter).or(shared).unwrap_or(0.0))
}

fn end_of(segment: &HorizontalSegment, row: Row<'_>) -> Result<PlanPoint> {
    let end = segment.to_plan(0.0).end();
    end.map_err(|error| row.locate(RADIUS, error))
}
