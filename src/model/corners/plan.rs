//! The geometry of a plan of intersection points, each rounded by an arc and two transitions.

use std::f64::consts::{PI, TAU};

use glam::DVec2;

use super::corner::{CornerOverlap, FittedCorner, NO_TURN, straight_length};
use crate::error::{Error, Result};
use crate::geometry::angle_between;
use crate::model::data::{HorizontalKind as Kind, HorizontalSegment};
use crate::model::tolerance::{KINK, MILLIMETRE};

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
pub(crate) fn with_cubic_factor(
    segment: HorizontalSegment,
    factor: Option<f64>,
) -> HorizontalSegment {
    let factor = factor.filter(|_| segment.kind == Kind::Cubic);
    HorizontalSegment {
        cubic_coefficient: factor.map(|factor| factor * usual_cubic_coefficient(&segment)),
        ..segment
    }
}

/// The angle by which a segment turns to the left on its way to `end_direction`, with any full
/// turns.
pub(crate) fn turn_of(segment: &HorizontalSegment, end_direction: f64) -> f64 {
    let [start, end] = segment.curvatures();
    let by_curvature = segment.length * start.midpoint(end);
    // Only a cubic's mean curvature is not that of its ends.
    if segment.kind != Kind::Cubic {
        return by_curvature;
    }
    let turn = end_direction - segment.start_direction;
    turn - (turn / TAU).round() * TAU
}

/// The segments of the corners, with the straights between them.
pub(crate) fn join_plan_corners(
    points: &[DVec2],
    corners: &[FittedCorner<HorizontalSegment>],
) -> Result<Vec<HorizontalSegment>, CornerOverlap> {
    let mut segments = Vec::new();
    for (index, pair @ [_, to]) in corners.array_windows().enumerate() {
        let ends = [points[index], points[index + 1]];
        segments.extend(straight_between(ends, pair, index + 1)?);
        segments.extend_from_slice(&to.segments);
    }
    Ok(segments)
}

/// The straight that the `corners` at two points leave, if any. `index` is that of the second.
pub(crate) fn straight_between(
    [from, to]: [DVec2; 2],
    corners: &[FittedCorner<HorizontalSegment>; 2],
    index: usize,
) -> Result<Option<HorizontalSegment>, CornerOverlap> {
    let way = to - from;
    let length = straight_length(corners, way.length(), index)?;
    Ok(length.map(|length| {
        let start = (from + way.normalize() * corners[0].tangent_out).into();
        HorizontalSegment::new(Kind::Line, start, way.to_angle(), length, [0.0; 2])
    }))
}

impl PlanBend {
    pub(crate) fn new(before: DVec2, point: DVec2, after: DVec2) -> Self {
        let entry = (point - before).normalize();
        let turn = angle_between(entry, (after - point).normalize());
        Self { point, entry, turn }
    }

    /// Lays `segments` end to end, so that they touch both straights. Together they have to turn
    /// from the one into the other.
    pub(crate) fn round_with(
        &self,
        segments: Vec<HorizontalSegment>,
    ) -> Result<FittedCorner<HorizontalSegment>> {
        if !has_curve(self.turn)? {
            return Ok(FittedCorner::SHARP);
        }
        Ok(self.place(chain_from_origin(segments, self.turn)?))
    }

    /// Moves a corner that starts at the origin along x to where it touches both straights.
    fn place(
        &self,
        mut corner: FittedCorner<HorizontalSegment>,
    ) -> FittedCorner<HorizontalSegment> {
        for segment in &mut corner.segments {
            let from_point = DVec2::from(segment.start_point) - DVec2::X * corner.tangent_in;
            let tangent = DVec2::from_angle(segment.start_direction);
            segment.start_point = (self.point + self.entry.rotate(from_point)).into();
            segment.start_direction = self.entry.rotate(tangent).to_angle();
        }
        corner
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
        Ok(bend.place(self.fit_at_origin(bend.turn)?))
    }

    /// The curve that starts at the origin along x, and makes this `turn`.
    pub(crate) fn fit_at_origin(&self, turn: f64) -> Result<FittedCorner<HorizontalSegment>> {
        if !has_curve(turn)? {
            return Ok(FittedCorner::SHARP);
        }
        let radius = self.radius.copysign(turn);
        let [entry, exit] = self.transitions;
        let arc = self.arc_length(turn)?;
        let segments = vec![
            entry.segment([0.0, radius]),
            HorizontalSegment::new(Kind::CircularArc, [0.0; 2], 0.0, arc, [radius; 2]),
            exit.segment([radius, 0.0]),
        ];
        chain_from_origin(segments, turn)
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
}

/// Whether a corner with this `turn` has a curve. One that turns straight back is refused.
fn has_curve(turn: f64) -> Result<bool> {
    if PI - turn.abs() < KINK {
        let error = Error::invalid("the line turns straight back here");
        return Err(error.advise("a hairpin needs two points"));
    }
    Ok(turn.abs() >= NO_TURN)
}

/// The corner that `segments` make of this `turn`, end to end from the origin along x.
fn chain_from_origin(
    mut segments: Vec<HorizontalSegment>,
    turn: f64,
) -> Result<FittedCorner<HorizontalSegment>> {
    segments.retain(|segment| segment.length > NO_LENGTH);
    let (mut reached, mut direction) = (DVec2::ZERO, 0.0);
    for segment in &mut segments {
        segment.start_point = reached.into();
        segment.start_direction = direction;
        let end = segment.to_plan(0.0).end()?;
        reached = end.position;
        direction = end.direction();
    }
    // The tangent at the end crosses the x axis at the intersection point.
    let tangent_out = reached.y / turn.sin();
    Ok(FittedCorner {
        segments,
        tangent_in: reached.x - tangent_out * turn.cos(),
        tangent_out,
    })
}
