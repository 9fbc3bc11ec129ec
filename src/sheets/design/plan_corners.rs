//! The geometry of a plan of intersection points, each rounded by an arc and two transitions.

use std::f64::consts::PI;

use glam::DVec2;

use super::intersections::{CornerOverlap, FittedCorner, NO_TURN, straight_length};
use crate::error::{Error, Result};
use crate::geometry::angle_between;
use crate::model::{HorizontalKind as Kind, HorizontalSegment, KINK, MILLIMETRE};

/// A part of a curve up to this long is left out, such as the arc between transitions that meet.
const NO_LENGTH: f64 = 1e-6;

/// An intersection point, and how the straights meet there.
pub(crate) struct PlanBend {
    point: DVec2,
    /// The unit vector along the straight that leads to the point.
    entry: DVec2,
    /// The deflection in radians, positive to the left.
    pub(crate) turn: f64,
}

/// The curve at an intersection point.
#[derive(Clone, Copy)]
pub(crate) struct CornerCurve {
    /// The radius of the arc, without a sign.
    pub(crate) radius: f64,
    /// Into the arc and out of it.
    pub(crate) transitions: [CornerTransition; 2],
}

/// A transition between a straight and the arc of a [`CornerCurve`].
#[derive(Clone, Copy)]
pub(crate) struct CornerTransition {
    pub(crate) law: Kind,
    /// 0 if there is no transition.
    pub(crate) length: f64,
    /// See [`with_cubic_factor`].
    pub(crate) cubic_factor: Option<f64>,
}

/// The coefficient of a cubic that states none.
pub(crate) fn usual_cubic_coefficient(segment: &HorizontalSegment) -> f64 {
    let [start, end] = segment.curvatures();
    (end - start) / (6.0 * segment.length)
}

/// Gives a cubic `factor` times the usual coefficient. Unlike the coefficient, the factor still
/// holds when the radius or the length is edited.
pub(super) fn with_cubic_factor(
    segment: HorizontalSegment,
    factor: Option<f64>,
) -> HorizontalSegment {
    let factor = factor.filter(|_| segment.kind == Kind::Cubic);
    HorizontalSegment {
        cubic_coefficient: factor.map(|factor| factor * usual_cubic_coefficient(&segment)),
        ..segment
    }
}

/// The segments of the corners, with the straights between them.
pub(crate) fn join_plan_corners(
    points: &[DVec2],
    corners: &[FittedCorner<HorizontalSegment>],
) -> Result<Vec<HorizontalSegment>, CornerOverlap> {
    let mut segments = Vec::new();
    for (index, pair @ [from, to]) in corners.array_windows().enumerate() {
        let way = points[index + 1] - points[index];
        if let Some(length) = straight_length(pair, way.length(), index + 1)? {
            let start = (points[index] + way.normalize() * from.tangent_out).into();
            let line = HorizontalSegment::new(Kind::Line, start, way.to_angle(), length, [0.0; 2]);
            segments.push(line);
        }
        segments.extend_from_slice(&to.segments);
    }
    Ok(segments)
}

impl PlanBend {
    pub(crate) fn new(before: DVec2, point: DVec2, after: DVec2) -> Self {
        let entry = (point - before).normalize();
        let turn = angle_between(entry, (after - point).normalize());
        Self { point, entry, turn }
    }
}

impl CornerTransition {
    pub(crate) const NONE: Self = Self {
        law: Kind::Clothoid,
        length: 0.0,
        cubic_factor: None,
    };

    fn segment(&self, radii: [f64; 2]) -> HorizontalSegment {
        let segment = HorizontalSegment::new(self.law, [0.0; 2], 0.0, self.length, radii);
        with_cubic_factor(segment, self.cubic_factor)
    }

    /// The length of the arc of this `radius` that turns as far as the transition does.
    pub(crate) fn equivalent_arc(&self, radius: f64) -> Result<f64> {
        // Every law but the cubic's turns by half of what an arc as long does.
        if self.law == Kind::Cubic && self.length > 0.0 {
            Ok(self.segment([0.0, radius]).to_plan(0.0).end()?.direction() * radius)
        } else {
            Ok(self.length / 2.0)
        }
    }
}

impl CornerCurve {
    /// Builds the curve from the origin along x, and then moves it to where it touches both
    /// straights. Where the line does not turn, there is no curve.
    pub(crate) fn fit(&self, bend: &PlanBend) -> Result<FittedCorner<HorizontalSegment>> {
        let mut corner = self.fit_at_origin(bend.turn)?;
        for segment in &mut corner.segments {
            let from_point = DVec2::from(segment.start_point) - DVec2::X * corner.tangent_in;
            let tangent = DVec2::from_angle(segment.start_direction);
            segment.start_point = (bend.point + bend.entry.rotate(from_point)).into();
            segment.start_direction = bend.entry.rotate(tangent).to_angle();
        }
        Ok(corner)
    }

    /// The curve that starts at the origin along x, and makes this `turn`.
    pub(crate) fn fit_at_origin(&self, turn: f64) -> Result<FittedCorner<HorizontalSegment>> {
        if turn.abs() < NO_TURN {
            return Ok(FittedCorner::SHARP);
        }
        if PI - turn.abs() < KINK {
            let error = Error::invalid("the line turns straight back here");
            return Err(error.advise("a hairpin needs two points"));
        }
        let (segments, end) = self.draw_from_origin(turn)?;
        // The tangent at the end crosses the x axis at the intersection point.
        let tangent_out = end.y / turn.sin();
        Ok(FittedCorner {
            segments,
            tangent_in: end.x - tangent_out * turn.cos(),
            tangent_out,
        })
    }

    /// The length of the arc that makes the part of `turn` which the transitions leave. Rounding
    /// may leave it just below 0.
    pub(crate) fn arc_length(&self, turn: f64) -> Result<f64> {
        let mut arc = turn.abs() * self.radius;
        for transition in &self.transitions {
            arc -= transition.equivalent_arc(self.radius)?;
        }
        if arc < -MILLIMETRE {
            let excess = (-arc / self.radius).to_degrees();
            let message = format!("the transitions turn {excess:.3}° further than the corner does");
            return Err(Error::invalid(message).advise("shorten them, or take a larger radius"));
        }
        Ok(arc)
    }

    /// The segments, starting at the origin along x, and the point at which they end.
    fn draw_from_origin(&self, turn: f64) -> Result<(Vec<HorizontalSegment>, DVec2)> {
        let radius = self.radius.copysign(turn);
        let [entry, exit] = self.transitions;
        let arc = self.arc_length(turn)?;
        let mut segments = vec![
            entry.segment([0.0, radius]),
            HorizontalSegment::new(Kind::CircularArc, [0.0; 2], 0.0, arc, [radius; 2]),
            exit.segment([radius, 0.0]),
        ];
        segments.retain(|segment| segment.length > NO_LENGTH);
        let (mut reached, mut direction) = (DVec2::ZERO, 0.0);
        for segment in &mut segments {
            segment.start_point = reached.into();
            segment.start_direction = direction;
            let end = segment.to_plan(0.0).end()?;
            reached = end.position;
            direction = end.direction();
        }
        Ok((segments, reached))
    }
}
