//! Rules for how the design segments of a layout meet, in plan, in profile and in cant.
//!
//! A radius with the wrong sign causes a gap, a kink and a jump of curvature at once. It is
//! reported once, as `radius-sign`, and the other rules pass over that joint.

use std::fmt::Display;

use crate::check::breaches::Breaches;
use crate::check::evaluated::{EvaluatedModel, SegmentRef};
use crate::error::Error;
use crate::geometry::Plan;
use crate::model::{
    CantSegment, HorizontalKind, HorizontalSegment, Joint, LayoutKind, MILLIMETRE, VerticalKind,
    VerticalSegment, plan_joints, profile_joints,
};

/// Half a millimetre in a metre, in radians or as a gradient. The rounding of directions and
/// gradients stays well below it.
const KINK: f64 = 5e-4;

/// The curvature of a radius of 100 km, which is as good as straight.
pub(super) const STRAIGHT: f64 = 1e-5;

/// Curvatures that differ by less than this share are the same. A cubic parabola misses its radius
/// by about as much.
const SAME_CURVATURE: f64 = 0.05;

/// Cant is designed in whole millimetres and rounded to them, so a step of one is no gap.
const CANT_GAP: f64 = 1.5 * MILLIMETRE;

/// A segment has the wrong sign if its mirror image ends this many times nearer to the next.
const CLEARLY_NEARER: f64 = 20.0;

/// A joint with the two segments that meet there.
struct SegmentJoint<'a, S> {
    joint: Joint,
    earlier: &'a S,
    later: &'a S,
    /// The later segment, at which a breach is reported.
    place: SegmentRef<'a>,
}

/// `radius-sign`: no segment would meet the next only by turning the other way.
pub(super) fn radius_sign(model: &EvaluatedModel<'_>, breaches: &mut Breaches) {
    let mut mirrored = Vec::new();
    for at in joints_in_plan(model).filter(SegmentJoint::follows_wrong_sign) {
        mirrored.push((at.joint.gap, move || {
            let turns_left = at.earlier.curvatures().iter().sum::<f64>() > 0.0;
            let (stated, meant) = if turns_left {
                ("left", "right")
            } else {
                ("right", "left")
            };
            let gap = model.length(at.joint.gap);
            let fault = format!(
                "turns {stated} and misses the next by {gap}; turning {meant}, it would meet it"
            );
            model.error_at(at.place.with_index(at.place.index - 1), fault)
        }));
    }
    breaches.add_largest_first(mirrored);
}

/// `plan-gap`: a horizontal segment starts where the one before ends.
pub(super) fn plan_gap(model: &EvaluatedModel<'_>, breaches: &mut Breaches) {
    let mut gaps = Vec::new();
    for at in joints_in_plan(model) {
        let gap = at.joint.gap;
        if gap > MILLIMETRE && !at.follows_wrong_sign() {
            gaps.push((gap, move || {
                let gap = model.length(gap);
                at.error(model, format_args!("{gap} from the end of the one before"))
            }));
        }
    }
    breaches.add_largest_first(gaps);
}

/// `plan-kink`: a horizontal segment starts in the direction in which the one before ends.
pub(super) fn plan_kink(model: &EvaluatedModel<'_>, breaches: &mut Breaches) {
    let mut kinks = Vec::new();
    for at in joints_in_plan(model) {
        let kink = at.joint.kink;
        if kink.abs() > KINK && !at.follows_wrong_sign() && model.is_stated(at.place) {
            kinks.push((kink, move || {
                let side = if kink > 0.0 { "left" } else { "right" };
                let degrees = kink.abs().to_degrees();
                at.error(
                    model,
                    format_args!("with a kink of {degrees:.4}° to the {side}"),
                )
            }));
        }
    }
    breaches.add_largest_first(kinks);
}

/// `curvature-jump`: a transition has its neighbours' curvatures at its ends. An arc straight off a
/// line is ordinary on a road or in a turnout, but a transition exists to avoid the jump.
pub(super) fn curvature_jump(model: &EvaluatedModel<'_>, breaches: &mut Breaches) {
    let mut jumps = Vec::new();
    for at in joints_in_plan(model) {
        let [_, before] = at.earlier.curvatures();
        let [after, _] = at.later.curvatures();
        let tolerance = STRAIGHT.max(SAME_CURVATURE * before.abs().max(after.abs()));
        if (after - before).abs() > tolerance
            && (is_transition(at.earlier) || is_transition(at.later))
            && model.is_stated(at.place)
            && !at.follows_wrong_sign()
            && !at.precedes_wrong_sign()
        {
            jumps.push((after - before, move || {
                let fault = format!(
                    "with a jump of the radius from {} to {}, beside a transition",
                    radius_text(model, at.earlier.radii()[1]),
                    radius_text(model, at.later.radii()[0])
                );
                at.error(model, fault)
            }));
        }
    }
    breaches.add_largest_first(jumps);
}

fn is_transition(segment: &HorizontalSegment) -> bool {
    !matches!(
        segment.kind,
        HorizontalKind::Line | HorizontalKind::CircularArc
    )
}

fn radius_text(model: &EvaluatedModel<'_>, radius: f64) -> String {
    if radius == 0.0 {
        "straight".into()
    } else {
        model.length(radius)
    }
}

/// `profile-gap`: a vertical segment starts where the one before ends.
pub(super) fn profile_gap(model: &EvaluatedModel<'_>, breaches: &mut Breaches) {
    let mut gaps = Vec::new();
    for at in joints_in_profile(model) {
        let gap = at.joint.gap;
        if gap > MILLIMETRE {
            gaps.push((gap, move || {
                let along = at.later.start_distance - at.earlier.end_distance();
                let step = (gap.powi(2) - along.powi(2)).max(0.0).sqrt();
                let fault = if along.abs() > step {
                    gap_in_distance(model, along)
                } else {
                    format!("with a step in height of {}", model.length(step))
                };
                at.error(model, fault)
            }));
        }
    }
    breaches.add_largest_first(gaps);
}

/// `profile-kink`: a vertical curve has its neighbours' gradients at its ends. Two gradients may
/// meet with no curve between them, but a curve exists to be tangent.
pub(super) fn profile_kink(model: &EvaluatedModel<'_>, breaches: &mut Breaches) {
    let is_curve = |segment: &VerticalSegment| segment.kind != VerticalKind::ConstantGradient;
    let mut kinks = Vec::new();
    for at in joints_in_profile(model) {
        if at.joint.kink.abs() > KINK
            && model.is_stated(at.place)
            && (is_curve(at.earlier) || is_curve(at.later))
        {
            kinks.push((at.joint.kink, move || {
                let fault = format!(
                    "with a jump of the gradient from {:.3}% to {:.3}%, beside a curve",
                    at.earlier.gradients()[1] * 100.0,
                    at.later.start_gradient * 100.0
                );
                at.error(model, fault)
            }));
        }
    }
    breaches.add_largest_first(kinks);
}

/// `cant-gap`: a cant segment starts at the distance and rail heights at which the one before ends.
pub(super) fn cant_gap(model: &EvaluatedModel<'_>, breaches: &mut Breaches) {
    let mut gaps = Vec::new();
    for line in model.centrelines() {
        let pairs = line
            .alignment
            .cant
            .iter()
            .flat_map(|cant| cant.segments.windows(2));
        for (pair, index) in pairs.zip(1..) {
            let (earlier, later) = (&pair[0], &pair[1]);
            let along = later.start_distance - earlier.end_distance();
            let step = larger_rail_step(earlier, later);
            let gap = along.abs().max(step);
            if gap > CANT_GAP {
                gaps.push((gap, move || {
                    let fault = if along.abs() > step {
                        gap_in_distance(model, along)
                    } else {
                        format!("with a step of {} in a rail", model.length(step))
                    };
                    let place = SegmentRef::new(line, LayoutKind::Cant, index);
                    error_at_start(model, place, later.start_distance, fault)
                }));
            }
        }
    }
    breaches.add_largest_first(gaps);
}

fn larger_rail_step(earlier: &CantSegment, later: &CantSegment) -> f64 {
    let left = later.start_left - earlier.left()[1];
    let right = later.start_right - earlier.right()[1];
    left.abs().max(right.abs())
}

/// "2.000 m before the one before ends"
fn gap_in_distance(model: &EvaluatedModel<'_>, along: f64) -> String {
    let side = if along > 0.0 { "after" } else { "before" };
    format!("{} {side} the one before ends", model.length(along.abs()))
}

fn error_at_start(
    model: &EvaluatedModel<'_>,
    segment: SegmentRef<'_>,
    distance: f64,
    fault: impl Display,
) -> Error {
    let distance = model.length(distance);
    model.error_at(
        segment,
        format_args!("starts at distance {distance}, {fault}"),
    )
}

/// The joints of each plan. An alignment that shares its parent's plan has none of its own.
fn joints_in_plan<'a>(
    model: &EvaluatedModel<'a>,
) -> impl Iterator<Item = SegmentJoint<'a, HorizontalSegment>> + use<'a> {
    let lines = model.centrelines().iter();
    let owners = lines.filter_map(|line| Some((line, line.alignment.horizontal.as_ref()?)));
    owners.flat_map(|(line, layout)| {
        plan_joints(&line.curves.plan).map(move |joint| {
            let place = SegmentRef::new(line, LayoutKind::Horizontal, joint.segment);
            SegmentJoint::new(joint, &layout.segments, place)
        })
    })
}

/// The joints of every profile, the further ones included.
fn joints_in_profile<'a>(model: &EvaluatedModel<'a>) -> Vec<SegmentJoint<'a, VerticalSegment>> {
    let mut joints = Vec::new();
    for line in model.centrelines() {
        for (variant, layout) in line.alignment.verticals().enumerate() {
            let Ok(profile) = layout.prepare() else {
                continue;
            };
            for joint in profile_joints(&profile) {
                let place = SegmentRef::new(line, LayoutKind::Vertical, joint.segment);
                joints.push(SegmentJoint::new(
                    joint,
                    &layout.segments,
                    place.with_variant(variant),
                ));
            }
        }
    }
    joints
}

impl<'a, S> SegmentJoint<'a, S> {
    fn new(joint: Joint, segments: &'a [S], place: SegmentRef<'a>) -> Self {
        Self {
            joint,
            earlier: &segments[place.index - 1],
            later: &segments[place.index],
            place,
        }
    }

    /// `fault` completes "segment 3 starts at distance 420 m, …".
    fn error(&self, model: &EvaluatedModel<'_>, fault: impl Display) -> Error {
        error_at_start(model, self.place, self.joint.distance, fault)
    }
}

impl SegmentJoint<'_, HorizontalSegment> {
    /// Whether the radius of the earlier segment has the wrong sign.
    fn follows_wrong_sign(&self) -> bool {
        has_wrong_sign(&self.place.line.curves.plan, self.place.index - 1)
    }

    /// Whether the radius of the later segment has the wrong sign.
    fn precedes_wrong_sign(&self) -> bool {
        has_wrong_sign(&self.place.line.curves.plan, self.place.index)
    }
}

/// Whether a segment plainly misses the next, and would meet it if it turned the other way. Its end
/// would then be mirrored in the tangent at its start.
fn has_wrong_sign(plan: &Plan, index: usize) -> bool {
    let Some([segment, next]) = plan.segments().get(index..index + 2) else {
        return false;
    };
    let end = plan.at_segment(index, segment.length).position;
    let across = plan.at_segment(index, 0.0).tangent.perp();
    let mirrored = end - 2.0 * across * across.dot(end - segment.start);
    end.distance(next.start) > CLEARLY_NEARER * MILLIMETRE.max(mirrored.distance(next.start))
}
