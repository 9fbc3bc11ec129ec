//! The horizontal segment that has the shape of one curve segment.
//!
//! A spiral is known by its curvature and not by its entity: each law is tried in turn, and the
//! first that the curvature follows gives the kind. A polynomial is exact if it is a cubic
//! parabola. Anything else is fitted.

use glam::{DVec2, DVec3};

use super::fit::{FittedCurve, LayoutSegments};
use super::polynomial::{PolynomialCurve, only_term, parameter_at};
use super::reading::SegmentReading;
use super::stretch::ParentStretch;
use crate::error::{Error, Result};
use crate::geometry::{
    Law, PlanSegment, PlanShape, gravity_height_of_sway, integrate, solve_rising, sway_share,
};
use crate::ifc::import::records::{CurveSegmentRecord, ParentShape, SpiralTerms};
use crate::ifc::units::FileUnits;
use crate::ifc::vocabulary::SegmentKind;
use crate::model::{HorizontalKind, HorizontalSegment};

/// The laws that one spiral can follow, the plainest first. Helmert's takes two spirals.
const LAWS: [Law; 6] = [
    Law::Constant,
    Law::Linear,
    Law::Bloss,
    Law::Cosine,
    Law::Sine,
    Law::Viennese,
];

/// A curvature that moves the end of a segment by less than this, in metres, makes no other shape.
/// Files round their terms.
const SAME_SHAPE: f64 = 1e-7;

/// How many times slighter than that a curvature must be, to be rounded to 0.
const ROUNDING_MARGIN: f64 = 1e2;

/// The points at which a curvature is held against a law. They are more than a spiral has terms.
const LAW_SAMPLES: u8 = 12;

/// The halves of a Helmert curve differ in length by less than this, in metres.
const SAME_LENGTH: f64 = 1e-9;

/// The first half of a Helmert curve ends this near the second, in metres.
const HALVES_MEET: f64 = 1e-4;

/// An end is straight but for rounding if its curvature times the length squared is below this, in
/// metres.
const STRAIGHT_END: f64 = 1e-5;

/// The least growth of x with the parameter, for a polynomial that is a function of x.
const LEAST_STEP: f64 = 1e-9;

/// The radians that a spiral may turn and still be fitted. Each point takes a quadrature.
const MAX_TURNING: f64 = 50.0;

/// The intervals at whose ends the turning of a spiral is estimated.
const TURNING_SAMPLES: u8 = 32;

/// The segments with the shape of a stretch, over which the cant's lean changes by `lean_change`.
pub(super) fn shape(
    segment: &CurveSegmentRecord,
    stretch: &ParentStretch,
    lean_change: f64,
) -> Result<LayoutSegments<HorizontalSegment>> {
    match &segment.parent.shape {
        ParentShape::Spiral(spiral) => match lawful_spiral(segment, spiral, stretch, lean_change) {
            Some(exact) => Ok(LayoutSegments::exact(exact)),
            None => fit_spiral(segment, spiral, stretch),
        },
        ParentShape::Polynomial { x, y } => {
            let curve = PolynomialCurve { x, y };
            match cubic_parabola(segment, curve, stretch) {
                Some(exact) => Ok(LayoutSegments::exact(exact)),
                None => fit_polynomial(segment, curve, stretch),
            }
        }
    }
}

/// A segment of this shape at the placement of `segment`.
fn placed(segment: &CurveSegmentRecord, length: f64, shape: PlanShape) -> HorizontalSegment {
    HorizontalSegment::from_plan(&PlanSegment {
        start: segment.start_point(),
        direction: segment.start_direction(),
        length,
        shape,
    })
}

fn with_law(
    segment: &CurveSegmentRecord,
    law: Law,
    length: f64,
    [start, end]: [f64; 2],
) -> HorizontalSegment {
    placed(
        segment,
        length,
        PlanShape::Curvature {
            law,
            start,
            end,
            sway: 0.0,
        },
    )
}

/// How a curvature follows a law.
struct LawFit {
    /// The curvatures at the start and the end.
    ends: [f64; 2],
    /// What a Viennese bend adds to its curvature for the change of cant.
    sway: f64,
}

impl LawFit {
    /// `None` if `curvature` does not follow `law` over `length`.
    fn new(law: Law, length: f64, curvature: &dyn Fn(f64) -> f64) -> Option<Self> {
        let start = unless_rounding(curvature(0.0), length);
        let end = unless_rounding(curvature(length), length);
        let rest = |t: f64| curvature(t * length) - start - (end - start) * law.share(t);
        let sway = match law {
            Law::Viennese => unless_rounding(rest(0.25) / sway_share(0.25), length),
            _ => 0.0,
        };
        let follows = (1..=LAW_SAMPLES)
            .map(|step| f64::from(step) / f64::from(LAW_SAMPLES))
            .all(|t| is_slight(rest(t) - sway * sway_share(t), length));
        follows.then_some(Self {
            ends: [start, end],
            sway,
        })
    }
}

fn is_slight(curvature: f64, length: f64) -> bool {
    (curvature * length * length).abs() < SAME_SHAPE
}

fn unless_rounding(curvature: f64, length: f64) -> f64 {
    if is_slight(curvature * ROUNDING_MARGIN, length) {
        0.0
    } else {
        curvature
    }
}

fn lawful_spiral(
    segment: &CurveSegmentRecord,
    spiral: &SpiralTerms,
    stretch: &ParentStretch,
    lean_change: f64,
) -> Option<HorizontalSegment> {
    let length = stretch.length.abs();
    let (law, fit) = LAWS.into_iter().find_map(|law| {
        let fit = LawFit::new(law, length, &|s| stretch.curvature(spiral, s))?;
        // Only a change of cant can account for a sway.
        (fit.sway == 0.0 || lean_change != 0.0).then_some((law, fit))
    })?;
    let mut found = with_law(segment, law, length, fit.ends);
    let of_sway = (fit.sway != 0.0).then(|| gravity_height_of_sway(fit.sway, lean_change, length));
    if let Some(height) = spiral.gravity_height.or(of_sway) {
        found.kind = HorizontalKind::VienneseBend;
        found.gravity_center_line_height = Some(height);
    }
    Some(found)
}

/// The one Helmert segment that two second-order spirals make, if they do.
pub(super) fn helmert_pair(
    first: &CurveSegmentRecord,
    second: &CurveSegmentRecord,
    units: &FileUnits,
) -> Option<HorizontalSegment> {
    let (first_terms, second_terms) = (second_order_terms(first)?, second_order_terms(second)?);
    let [first_half, second_half] =
        [first, second].map(|half| SegmentReading::STANDARD.stretch(half, units));
    let half = first_half.length.abs();
    let are_halves = (second_half.length.abs() - half).abs() < SAME_LENGTH;
    if !are_halves {
        return None;
    }
    let curvature = |s: f64| {
        if s <= half {
            first_half.curvature(first_terms, s)
        } else {
            second_half.curvature(second_terms, s - half)
        }
    };
    let fit = LawFit::new(Law::Helmert, 2.0 * half, &curvature)?;
    let whole = with_law(first, Law::Helmert, 2.0 * half, fit.ends);
    let middle = whole.to_plan(0.0).at(half).ok()?.position;
    (middle.distance(second.start_point()) < HALVES_MEET).then_some(whole)
}

fn second_order_terms(segment: &CurveSegmentRecord) -> Option<&SpiralTerms> {
    match (segment.parent.entity, &segment.parent.shape) {
        ("IfcSecondOrderPolynomialSpiral", ParentShape::Spiral(terms)) => Some(terms),
        _ => None,
    }
}

/// A spiral without regard to its terms, for files from before their meaning was settled. The
/// parent's law, the length, and the place and direction of the next segment fix its shape.
pub(super) fn between_ends(segment: &CurveSegmentRecord, length: f64) -> Result<HorizontalSegment> {
    let Some((law, next)) = transition_law(segment.parent.entity).zip(segment.next) else {
        return Err(Error::invalid(
            "the spiral's terms are not the standard's, and no next segment shows its shape",
        ));
    };
    // Every law is symmetric, so the turn gives the mean of the two curvatures. What is left to
    // find is their spread about that mean.
    let heading = DVec2::from_angle(segment.start_direction());
    let mean = heading.angle_to(next.x_axis.truncate()) / length;
    let with_spread = |spread: f64| with_law(segment, law, length, [mean + spread, mean - spread]);
    let target = next.translation.truncate();
    let limit = 2.0 / length;
    let spread = solve_rising(
        |spread| miss_to_left(&with_spread(spread), target),
        0.0,
        -limit,
        limit,
    );
    let has_straight_end = (spread.abs() - mean.abs()).abs() * length * length < STRAIGHT_END;
    Ok(with_spread(if has_straight_end {
        mean.copysign(spread)
    } else {
        spread
    }))
}

/// The law of the transition that has this entity as its only parent curve.
fn transition_law(parent: &str) -> Option<Law> {
    let law = HorizontalKind::from_parent_curve(parent)?.law()?;
    (!matches!(law, Law::Constant | Law::Helmert)).then_some(law)
}

/// How far a segment ends to the left of the chord to `target`, times the chord's length.
fn miss_to_left(segment: &HorizontalSegment, target: DVec2) -> f64 {
    let start = DVec2::from(segment.start_point);
    match segment.to_plan(0.0).end() {
        Ok(end) => (target - start).perp_dot(end.position - start),
        Err(_) => 0.0,
    }
}

/// The `c` of a polynomial curve that is `y = c·x³`.
pub(super) fn cubic_term(curve: PolynomialCurve<'_>) -> Option<f64> {
    let step = only_term(curve.x, 1).filter(|step| *step >= LEAST_STEP)?;
    Some(only_term(curve.y, 3)? / step.powi(3))
}

fn cubic_parabola(
    segment: &CurveSegmentRecord,
    curve: PolynomialCurve<'_>,
    stretch: &ParentStretch,
) -> Option<HorizontalSegment> {
    let shape = PlanShape::Cubic {
        coefficient: cubic_term(curve)? * stretch.hand,
        // The curve is symmetric about its origin, so backwards is forwards on the other branch.
        from: stretch.start * stretch.length.signum(),
    };
    Some(placed(segment, stretch.length.abs(), shape))
}

fn fit_spiral(
    segment: &CurveSegmentRecord,
    spiral: &SpiralTerms,
    stretch: &ParentStretch,
) -> Result<LayoutSegments<HorizontalSegment>> {
    let length = stretch.length.abs();
    let turning = (0..=TURNING_SAMPLES)
        .map(|step| length * f64::from(step) / f64::from(TURNING_SAMPLES))
        .map(|s| stretch.curvature(spiral, s).abs() * length)
        .fold(0.0, f64::max);
    if turning >= MAX_TURNING {
        return Err(Error::limit(
            "the spiral follows no known law and turns too far to be fitted",
        ));
    }
    let tangent = |s: f64| DVec2::from_angle(stretch.turn(spiral, s));
    fit_placed(
        segment,
        &|s| (integrate(tangent, 0.0, s), tangent(s)),
        length,
    )
}

fn fit_polynomial(
    segment: &CurveSegmentRecord,
    curve: PolynomialCurve<'_>,
    stretch: &ParentStretch,
) -> Result<LayoutSegments<HorizontalSegment>> {
    let [from, to] = [stretch.start, stretch.start + stretch.length]
        .map(|arc| parameter_at(&|at| curve.velocity(at).length(), arc));
    let sense = (to - from).signum();
    // Turns the stretch's first tangent onto the x axis.
    let unturn = (curve.velocity(from) * sense).normalize_or(DVec2::X) * DVec2::new(1.0, -1.0);
    let mirror = DVec2::new(1.0, stretch.hand);
    let from_origin = |onward: f64| {
        let at = from + sense * onward;
        let position = unturn.rotate(curve.point(at) - curve.point(from));
        let velocity = unturn.rotate(curve.velocity(at) * sense);
        (position * mirror, velocity * mirror)
    };
    fit_placed(segment, &from_origin, (to - from).abs())
}

/// Fits a curve that leaves the origin along the x axis, moved to the placement of `segment`. The
/// curve is given as position and derivative, for parameters from 0 to `end`.
fn fit_placed(
    segment: &CurveSegmentRecord,
    curve: &dyn Fn(f64) -> (DVec2, DVec2),
    end: f64,
) -> Result<LayoutSegments<HorizontalSegment>> {
    let heading = DVec2::from_angle(segment.start_direction());
    let moved = |at: f64| -> (DVec3, DVec3) {
        let (position, velocity) = curve(at);
        let position = segment.start_point() + heading.rotate(position);
        (position.extend(0.0), heading.rotate(velocity).extend(0.0))
    };
    Ok(LayoutSegments::fitted(
        FittedCurve::new(moved, &[0.0, end])?.horizontal(),
    ))
}
