//! The places at which plan, profile and cant change, under the names that engineers give them.

use crate::geometry::{
    Cant, Law, Plan, Profile, ProfileSpan, angle_between, profile_spans, solve_rising,
};
use crate::model::data::{HorizontalKind, HorizontalSegment};
use crate::model::prepared::Curves;
use crate::model::tolerance::{KINK, MILLIMETRE};

/// Radii that differ by a smaller share are one radius, rounded in two ways.
const SAME_RADIUS: f64 = 1e-6;

/// Gradients that differ by less, a millimetre in 100 m, are one gradient, rounded in two ways.
const SAME_GRADIENT: f64 = 1e-5;

/// A smaller gradient is what rounding leaves of a level.
const LEVEL: f64 = 1e-9;

/// A named place on an alignment.
#[derive(Clone, Copy)]
pub(super) struct MainPoint {
    pub(super) distance: f64,
    pub(super) name: &'static str,
}

/// The name of a place where only the cant changes.
pub(super) const CANT_CHANGE: &str = "CANT";

/// What a segment in plan is, as far as the names of its ends go.
#[derive(Clone, Copy)]
enum JointSide {
    Tangent,
    Circle { radius: f64 },
    Spiral,
}

/// The main points of the plan, then of the profile, then of the cant. Those of the profile and
/// the cant may lie beyond the plan.
pub(super) fn main_points(curves: &Curves) -> Vec<MainPoint> {
    let mut points = in_plan(&curves.plan);
    if let Some(profile) = &curves.profile {
        points.extend(in_profile(profile, curves.plan.length()));
    }
    points.extend(curves.cant.iter().flat_map(in_cant));
    points
}

fn named(distance: f64, name: &'static str) -> MainPoint {
    MainPoint { distance, name }
}

fn in_plan(plan: &Plan) -> Vec<MainPoint> {
    let segments = plan.segments();
    let travelled: Vec<_> = (0..segments.len())
        .filter(|index| segments[*index].length > 0.0)
        .collect();
    let mut points = vec![named(0.0, "START")];
    for &[before, after] in travelled.array_windows() {
        let distance = plan.start_distance(after);
        let elements = [before, after].map(|index| JointSide::of(plan, index));
        let end = plan.at_segment(before, segments[before].length);
        let start = plan.at_segment(after, 0.0);
        let is_kink = angle_between(end.tangent, start.tangent).abs() > KINK;
        let is_corner = is_kink && matches!(elements, [JointSide::Tangent, JointSide::Tangent]);
        if !is_corner {
            points.push(named(distance, plan_joint_name(elements)));
        }
        if is_kink {
            points.push(named(distance, "PI"));
        }
    }
    points.push(named(plan.length(), "END"));
    points
}

impl JointSide {
    fn of(plan: &Plan, index: usize) -> Self {
        let segment = HorizontalSegment::from_plan(&plan.segments()[index]);
        match segment.kind {
            HorizontalKind::Line => Self::Tangent,
            HorizontalKind::CircularArc => Self::Circle {
                radius: segment.start_radius,
            },
            _ => Self::Spiral,
        }
    }
}

fn plan_joint_name(elements: [JointSide; 2]) -> &'static str {
    use JointSide::{Circle, Spiral, Tangent};
    match elements {
        [Tangent, Tangent] => "POT",
        [Tangent, Circle { .. }] => "PC",
        [Tangent, Spiral] => "TS",
        [Circle { .. }, Tangent] => "PT",
        [Circle { .. }, Spiral] => "CS",
        [Spiral, Tangent] => "ST",
        [Spiral, Circle { .. }] => "SC",
        [Spiral, Spiral] => "SS",
        [Circle { radius: before }, Circle { radius: after }] => match after / before {
            ratio if ratio < 0.0 => "PRC",
            ratio if (ratio - 1.0).abs() > SAME_RADIUS => "PCC",
            _ => "POC",
        },
    }
}

fn in_profile(profile: &Profile, plan_length: f64) -> Vec<MainPoint> {
    let spans = profile_spans(profile, MILLIMETRE);
    let mut points = Vec::new();
    for stretch in spans.chunk_by(|before, after| after.from - before.to <= MILLIMETRE) {
        let (first, last) = (&stretch[0], &stretch[stretch.len() - 1]);
        if first.from > MILLIMETRE {
            points.push(named(first.from, "BVP"));
        }
        points.extend(is_curved(first).then(|| named(first.from, "BVC")));
        for [before, after] in stretch.array_windows() {
            let names = profile_joint_names(before, after).into_iter().flatten();
            points.extend(names.map(|name| named(after.from, name)));
        }
        points.extend(stretch.iter().filter_map(turning_point));
        points.extend(is_curved(last).then(|| named(last.to, "EVC")));
        if last.to < plan_length - MILLIMETRE {
            points.push(named(last.to, "EVP"));
        }
    }
    points
}

/// The change of gradient along a span, which is positive in a sag.
fn bend(span: &ProfileSpan<'_>) -> f64 {
    let [start, end] = span.gradients();
    end - start
}

fn is_curved(span: &ProfileSpan<'_>) -> bool {
    bend(span) != 0.0
}

/// What a joint is as the end of a curve, as a break of grade, and as a high or low point.
fn profile_joint_names(
    before: &ProfileSpan<'_>,
    after: &ProfileSpan<'_>,
) -> [Option<&'static str>; 3] {
    let curve = match (is_curved(before), is_curved(after)) {
        (false, false) => None,
        (false, true) => Some("BVC"),
        (true, false) => Some("EVC"),
        (true, true) if bend(before) * bend(after) < 0.0 => Some("PRVC"),
        (true, true) => Some("PCVC"),
    };
    let ([far_back, back], [ahead, far_ahead]) = (before.gradients(), after.gradients());
    let grade_break = ((ahead - back).abs() > SAME_GRADIENT).then_some("GB");
    // A curve that is level at the joint rises or falls as it does at its other end.
    let unless_level = |near: f64, far: f64| if near.abs() > LEVEL { near } else { far };
    let turn = turn_name(unless_level(back, far_back), unless_level(ahead, far_ahead));
    [curve, grade_break, turn]
}

/// The high or low point inside a vertical curve.
fn turning_point(span: &ProfileSpan<'_>) -> Option<MainPoint> {
    let [start, end] = span.gradients();
    let name = turn_name(start, end)?;
    let rising = |distance| span.at(distance).gradient * end.signum();
    Some(named(solve_rising(rising, 0.0, span.from, span.to), name))
}

/// The name of a place that has these gradients on either side, if it is a high or a low point.
fn turn_name(before: f64, after: f64) -> Option<&'static str> {
    if before > LEVEL && after < -LEVEL {
        Some("HP")
    } else if before < -LEVEL && after > LEVEL {
        Some("LP")
    } else {
        None
    }
}

/// Both ends of each ramp.
fn in_cant(cant: &Cant) -> impl Iterator<Item = MainPoint> {
    let ramps = cant
        .segments()
        .iter()
        .filter(|segment| segment.law != Law::Constant);
    ramps
        .flat_map(|ramp| [ramp.start, ramp.start + ramp.length])
        .map(|distance| named(distance, CANT_CHANGE))
}
