//! How design segments meet, in plan, in profile and in cant.

use super::cases::Cases;
use super::design::{Design, Part};
use super::outline::View;
use crate::geometry::Plan;
use crate::model::{
    Centreline, HorizontalKind, HorizontalSegment, Joint, MILLIMETRE, VerticalKind,
    VerticalSegment, plan_joints, profile_joints,
};

/// Half a millimetre in a metre, in radians or as a gradient. Rounded directions and gradients stay well below it.
const KINK: f64 = 5e-4;

/// The curvature of a radius of 100 km, which is as good as straight.
pub(super) const STRAIGHT: f64 = 1e-5;

/// Curvatures that differ by less than this share are the same. A cubic parabola misses its radius by about as much.
const SAME_CURVATURE: f64 = 0.05;

/// A joint between two segments of a layout, which is located at the later one.
struct Meeting<'a, S> {
    part: Part<'a>,
    joint: Joint,
    segments: [&'a S; 2],
}

pub(super) fn plan_gap(design: &Design<'_>, cases: &mut Cases) {
    let gaps = in_plan(design).filter(|at| at.joint.gap > MILLIMETRE && !is_mirrored(at));
    cases.add_worst(gaps.map(|at| (at.joint.gap, at)), |at| {
        starts(
            design,
            &at,
            format!(
                "{} from the end of the one before",
                design.length(at.joint.gap)
            ),
        )
    });
}

pub(super) fn plan_kink(design: &Design<'_>, cases: &mut Cases) {
    let kinks = in_plan(design)
        .filter(|at| at.joint.kink.abs() > KINK && !is_mirrored(at) && design.is_stated(at.part));
    cases.add_worst(kinks.map(|at| (at.joint.kink, at)), |at| {
        let side = if at.joint.kink > 0.0 { "left" } else { "right" };
        starts(
            design,
            &at,
            format!(
                "with a kink of {:.4}° to the {side}",
                at.joint.kink.abs().to_degrees()
            ),
        )
    });
}

/// An arc straight off a line is ordinary on a road or in a turnout, but a transition exists to avoid the jump.
pub(super) fn curvature_jump(design: &Design<'_>, cases: &mut Cases) {
    let is_transition = |s: &HorizontalSegment| {
        !matches!(s.kind, HorizontalKind::Line | HorizontalKind::CircularArc)
    };
    let jumps = in_plan(design).filter_map(|at| {
        let (before, after) = (
            at.segments[0].curvatures()[1],
            at.segments[1].curvatures()[0],
        );
        let jumps =
            (after - before).abs() > STRAIGHT.max(SAME_CURVATURE * before.abs().max(after.abs()));
        let matters = at.segments.into_iter().any(is_transition) && design.is_stated(at.part);
        let is_explained =
            is_mirrored(&at) || turns_wrongly(&at.part.line.curves.plan, at.part.index);
        (jumps && matters && !is_explained).then_some((after - before, at))
    });
    cases.add_worst(jumps, |at| {
        let [before, after] =
            [at.segments[0].radii()[1], at.segments[1].radii()[0]].map(|radius| {
                if radius == 0.0 {
                    "straight".into()
                } else {
                    design.length(radius)
                }
            });
        starts(
            design,
            &at,
            format!("with a jump of the radius from {before} to {after}, beside a transition"),
        )
    });
}

pub(super) fn radius_sign(design: &Design<'_>, cases: &mut Cases) {
    cases.add_worst(
        in_plan(design)
            .filter(is_mirrored)
            .map(|at| (at.joint.gap, at)),
        |at| {
            let is_left = at.segments[0].curvatures().iter().sum::<f64>() > 0.0;
            let [stated, meant] = if is_left {
                ["left", "right"]
            } else {
                ["right", "left"]
            };
            let gap = design.length(at.joint.gap);
            let fault = format!(
                "turns {stated} and misses the next by {gap}; turning {meant}, it would meet it"
            );
            design.at(
                Part {
                    index: at.part.index - 1,
                    ..at.part
                },
                fault,
            )
        },
    );
}

pub(super) fn profile_gap(design: &Design<'_>, cases: &mut Cases) {
    let gaps = in_profile(design)
        .into_iter()
        .filter(|at| at.joint.gap > MILLIMETRE);
    cases.add_worst(gaps.map(|at| (at.joint.gap, at)), |at| {
        let along = at.segments[1].start_distance - at.segments[0].end_distance();
        let step = (at.joint.gap.powi(2) - along.powi(2)).max(0.0).sqrt();
        let fault = match along.abs() > step {
            true => format!("{} the one before ends", before_or_after(design, along)),
            false => format!("with a step in height of {}", design.length(step)),
        };
        starts(design, &at, fault)
    });
}

/// Two gradients may meet with no curve between them, but a curve exists to be tangent.
pub(super) fn profile_kink(design: &Design<'_>, cases: &mut Cases) {
    let is_curve = |segment: &VerticalSegment| segment.kind != VerticalKind::ConstantGradient;
    let kinks = in_profile(design)
        .into_iter()
        .filter(|at| at.joint.kink.abs() > KINK && design.is_stated(at.part));
    cases.add_worst(
        kinks
            .filter(|at| at.segments.into_iter().any(is_curve))
            .map(|at| (at.joint.kink, at)),
        |at| {
            let [before, after] = [at.segments[0].gradients()[1], at.segments[1].start_gradient]
                .map(|ratio| ratio * 100.0);
            starts(
                design,
                &at,
                format!(
                    "with a jump of the gradient from {before:.3}% to {after:.3}%, beside a curve"
                ),
            )
        },
    );
}

pub(super) fn cant_gap(design: &Design<'_>, cases: &mut Cases) {
    let mut gaps = Vec::new();
    for line in design.network.centrelines() {
        for (pair, index) in line
            .alignment
            .cant
            .iter()
            .flat_map(|cant| cant.segments.windows(2))
            .zip(1..)
        {
            let along = pair[1].start_distance - pair[0].end_distance();
            let steps = [
                pair[1].start_left - pair[0].left()[1],
                pair[1].start_right - pair[0].right()[1],
            ];
            let step = steps[0].abs().max(steps[1].abs());
            // Cant is designed in whole millimetres, and rounded to them.
            if along.abs().max(step) > 1.5 * MILLIMETRE {
                let part = Part::new(line, View::Cant, index);
                gaps.push((
                    along.abs().max(step),
                    (part, pair[1].start_distance, along, step),
                ));
            }
        }
    }
    cases.add_worst(gaps, |(part, distance, along, step)| {
        let fault = match along.abs() > step {
            true => format!("{} the one before ends", before_or_after(design, along)),
            false => format!("with a step of {} in a rail", design.length(step)),
        };
        design.at(
            part,
            format_args!("starts at distance {}, {fault}", design.length(distance)),
        )
    });
}

fn in_plan<'a>(
    design: &Design<'a>,
) -> impl Iterator<Item = Meeting<'a, HorizontalSegment>> + use<'a> {
    design.plan_owners().flat_map(|line| {
        let segments = line
            .alignment
            .horizontal
            .as_ref()
            .map_or(&[][..], |layout| &layout.segments);
        plan_joints(&line.curves.plan)
            .map(move |joint| meeting(line, View::Horizontal, 0, segments, joint))
    })
}

fn in_profile<'a>(design: &Design<'a>) -> Vec<Meeting<'a, VerticalSegment>> {
    let mut all = Vec::new();
    for line in design.network.centrelines() {
        for (layout, variant) in line.alignment.verticals().zip(0..) {
            let profile = layout.prepare().ok();
            let joints = profile.iter().flat_map(profile_joints);
            all.extend(
                joints.map(|joint| meeting(line, View::Vertical, variant, &layout.segments, joint)),
            );
        }
    }
    all
}

fn meeting<'a, S>(
    line: &'a Centreline<'a>,
    view: View,
    variant: usize,
    all: &'a [S],
    joint: Joint,
) -> Meeting<'a, S> {
    let index = joint.segment;
    Meeting {
        part: Part {
            line,
            view,
            variant,
            index,
        },
        joint,
        segments: [&all[index - 1], &all[index]],
    }
}

/// Whether the earlier segment has the wrong sign, which explains every other fault of the joint.
fn is_mirrored(at: &Meeting<'_, HorizontalSegment>) -> bool {
    turns_wrongly(&at.part.line.curves.plan, at.part.index - 1)
}

/// Whether a segment plainly misses the next, and would meet it if it turned the other way.
fn turns_wrongly(plan: &Plan, index: usize) -> bool {
    /// The mirror image has to be this many times nearer.
    const CLEARLY: f64 = 20.0;
    let Some([segment, next]) = plan.segments().get(index..index + 2) else {
        return false;
    };
    let (end, across) = (
        plan.at_segment(index, segment.length).position,
        plan.at_segment(index, 0.0).tangent.perp(),
    );
    let mirrored = end - 2.0 * across * across.dot(end - segment.start);
    end.distance(next.start) > CLEARLY * MILLIMETRE.max(mirrored.distance(next.start))
}

fn starts<S>(design: &Design<'_>, at: &Meeting<'_, S>, fault: String) -> crate::error::Error {
    design.at(
        at.part,
        format_args!(
            "starts at distance {}, {fault}",
            design.length(at.joint.distance)
        ),
    )
}

fn before_or_after(design: &Design<'_>, along: f64) -> String {
    format!(
        "{} {}",
        design.length(along.abs()),
        if along > 0.0 { "after" } else { "before" }
    )
}
