//! Finding in a plan the curves that intersection points round: an arc, with perhaps a transition
//! from the straight before and one to the straight after.
//!
//! Any other run of curves is several of those, with no straight between them.

use std::f64::consts::{PI, TAU};

use glam::DVec2;

use super::placed::{PlacedLine, PlacedSegment};
use super::segments::cubic_factor_of;
use super::vertices::{TangentVertex, check_gap, no_points};
use crate::error::Result;
use crate::geometry::angle_between;
use crate::model::{
    CornerCurve, CornerTransition, HorizontalKind as Kind, HorizontalSegment, MILLIMETRE,
};

/// A curvature that bends its segment by less, in metres, is none. Some exporters write a huge
/// radius for a straight.
const NO_BEND: f64 = 1e-5;

/// The radii of an arc and of its transition are one within this share, as exporters round them.
const SAME_RADIUS: f64 = 1e-4;

/// The tangents of a curve that turns further meet over twenty radii away, or not at all.
const LARGEST_TURN: f64 = PI * 175.0 / 180.0;

/// Such a curve is split into parts whose arcs turn by no more than this.
const PART_TURN: f64 = TAU / 3.0;

/// No ramp winds further, and each turn takes three rows.
const MOST_WINDINGS: f64 = 20.0;

/// A straight this long takes up what rounding does to the tangent lengths of its curves.
const ROOM: f64 = 1.0;

pub(super) type PlanVertex = TangentVertex<CornerCurve>;

/// What a segment can be in the curve of an intersection point. Radii have their sign.
#[derive(Clone, Copy, PartialEq)]
enum CurveRole {
    Straight,
    Entry(f64),
    Arc(f64),
    Exit(f64),
}

/// A segment with its role.
struct CurvePart {
    placed: PlacedSegment,
    role: CurveRole,
}

/// Each joint between straights and curves, the intersection point of each curve, and both ends.
pub(super) fn candidates(line: &PlacedLine<'_>, plan: &[PlacedSegment]) -> Result<Vec<PlanVertex>> {
    for [before, after] in plan.array_windows() {
        let gap = before
            .end
            .position
            .distance(after.segment.start_point.into());
        check_gap(line, after.distance, gap)?;
    }
    let mut parts = Vec::new();
    for placed in plan {
        for placed in split_at_inflection(placed)? {
            let role = role_of(line, &placed)?;
            parts.push(CurvePart { placed, role });
        }
    }
    let groups: Vec<_> = parts.chunk_by(CurvePart::runs_into).collect();
    let mut vertices = Vec::new();
    // A curve starts where the one before ends as it is drawn, so that the two fit exactly.
    let mut curve_end = None;
    for (index, group) in groups.iter().enumerate() {
        let first = &group[0].placed;
        let start = curve_end.unwrap_or(first.segment.start_point.into());
        vertices.push(TangentVertex {
            is_tight: is_tight(&groups, index.wrapping_sub(1)) || is_tight(&groups, index),
            ..PlanVertex::joint(start, first.distance)
        });
        let whole = WholeCurve::new(group);
        curve_end = whole
            .map(|whole| whole.add_points(line, start, first, &mut vertices))
            .transpose()?;
    }
    let last = &plan[plan.len() - 1];
    let end = curve_end.unwrap_or(last.end.position);
    vertices.push(PlanVertex::joint(end, last.distance + last.segment.length));
    Ok(vertices)
}

/// Whether the group at `index` is a curve that lacks a straight on either side.
fn is_tight(groups: &[&[CurvePart]], index: usize) -> bool {
    let is_roomy = |at: usize| {
        let part = groups.get(at).map(|group| &group[0]);
        part.is_some_and(|part| {
            part.role == CurveRole::Straight && part.placed.segment.length > ROOM
        })
    };
    let is_curve = groups
        .get(index)
        .is_some_and(|group| group[0].role != CurveRole::Straight);
    is_curve && !(is_roomy(index.wrapping_sub(1)) && is_roomy(index + 1))
}

/// The curvatures at a segment's ends, of which one that hardly bends it is 0.
fn curvatures_of(segment: &HorizontalSegment) -> [f64; 2] {
    let bends = |curvature: f64| curvature.abs() * segment.length.max(1.0).powi(2) > NO_BEND;
    segment
        .curvatures()
        .map(|curvature| if bends(curvature) { curvature } else { 0.0 })
}

/// A clothoid between reverse curves is two clothoids that meet where it is straight.
fn split_at_inflection(placed: &PlacedSegment) -> Result<Vec<PlacedSegment>> {
    let whole = &placed.segment;
    let [start, end] = curvatures_of(whole);
    if whole.kind != Kind::Clothoid || start * end >= 0.0 {
        return Ok(vec![placed.clone()]);
    }
    let length = whole.length * start / (start - end);
    let middle = whole.to_plan(0.0).at(length)?;
    let mut halves = [placed.clone(), placed.clone()];
    let [first, second] = &mut halves;
    first.segment.length = length;
    first.segment.end_radius = Some(0.0);
    first.end = middle;
    second.segment.start_point = middle.position.into();
    second.segment.start_direction = middle.direction();
    second.segment.start_radius = 0.0;
    second.segment.length -= length;
    second.distance += length;
    Ok(halves.into())
}

fn role_of(line: &PlacedLine<'_>, placed: &PlacedSegment) -> Result<CurveRole> {
    let segment = &placed.segment;
    if placed.lean_change != 0.0 {
        return Err(no_points(
            line,
            placed.distance,
            "a Viennese bend sways with the cant",
        ));
    }
    let [start, end] = segment.radii();
    match curvatures_of(segment) {
        [0.0, 0.0] => Ok(CurveRole::Straight),
        _ if is_same_radius(start, end) => Ok(CurveRole::Arc(start)),
        [0.0, _] => Ok(CurveRole::Entry(end)),
        [_, 0.0] => Ok(CurveRole::Exit(start)),
        _ => {
            let [start, end] = [start, end].map(|radius| line.unit.length_text(radius));
            let kind = segment.kind.label();
            let why = format!(
                "a transition ({kind}) joins the radii {start} and {end}, with no straight end"
            );
            Err(no_points(line, placed.distance, why))
        }
    }
}

fn is_same_radius(a: f64, b: f64) -> bool {
    (a - b).abs() <= SAME_RADIUS * a.abs()
}

impl CurvePart {
    /// Whether `next` belongs to the same curve.
    fn runs_into(&self, next: &Self) -> bool {
        use CurveRole::{Arc, Entry, Exit};
        let (Entry(radius) | Arc(radius), Arc(other) | Exit(other)) = (self.role, next.role) else {
            return false;
        };
        let (own, next) = (&self.placed, &next.placed.segment);
        let kink = angle_between(own.end.tangent, DVec2::from_angle(next.start_direction));
        is_same_radius(radius, other)
            && kink.abs() * own.segment.length.min(next.length) <= MILLIMETRE
    }

    fn transition(&self) -> CornerTransition {
        CornerTransition {
            law: self.placed.segment.kind,
            length: self.placed.segment.length,
            cubic_factor: cubic_factor_of(&self.placed.segment),
        }
    }
}

/// The whole of one curve, before it is given its points.
struct WholeCurve {
    curve: CornerCurve,
    /// 1 to the left, and −1 to the right.
    hand: f64,
    arc_length: f64,
    name: Option<String>,
}

impl WholeCurve {
    /// `None` for a straight. The radius and the name are the arc's, or else a transition's.
    fn new(parts: &[CurvePart]) -> Option<Self> {
        let is_arc = |part: &&CurvePart| matches!(part.role, CurveRole::Arc(_));
        let main = parts.iter().find(is_arc).unwrap_or(&parts[0]);
        let (CurveRole::Entry(radius) | CurveRole::Arc(radius) | CurveRole::Exit(radius)) =
            main.role
        else {
            return None;
        };
        let (mut transitions, mut arc_length) = ([CornerTransition::NONE; 2], 0.0);
        for part in parts {
            match part.role {
                CurveRole::Entry(_) => transitions[0] = part.transition(),
                CurveRole::Exit(_) => transitions[1] = part.transition(),
                _ => arc_length += part.placed.segment.length,
            }
        }
        Some(Self {
            curve: CornerCurve {
                radius: radius.abs(),
                transitions,
            },
            hand: radius.signum(),
            arc_length,
            name: main.placed.segment.identity.name.clone(),
        })
    }

    /// The size of the turn of `curve`, if its arc has this length.
    fn turn_of(curve: &CornerCurve, arc_length: f64) -> Result<f64> {
        let [entry, exit] = curve
            .transitions
            .map(|side| side.equivalent_arc(curve.radius));
        Ok((entry? + arc_length + exit?) / curve.radius)
    }

    /// The curves of its points, each with the length of its arc. There are several if its tangents
    /// do not meet.
    fn parts(&self) -> Result<Vec<(CornerCurve, f64)>> {
        let whole = self.curve;
        if Self::turn_of(&whole, self.arc_length)? <= LARGEST_TURN {
            return Ok(vec![(whole, self.arc_length)]);
        }
        let widest = whole.transitions[0].length.max(whole.transitions[1].length);
        let room = (PART_TURN - widest / 2.0 / whole.radius).max(PART_TURN / 4.0);
        let count = (self.arc_length / whole.radius / room).ceil().max(2.0);
        let bare = CornerCurve {
            transitions: [CornerTransition::NONE; 2],
            ..whole
        };
        let mut parts = vec![(bare, self.arc_length / count); count as usize];
        parts[0].0.transitions[0] = whole.transitions[0];
        parts[count as usize - 1].0.transitions[1] = whole.transitions[1];
        Ok(parts)
    }

    /// Adds the intersection points of the curve that leaves `start` as its `first` segment does.
    /// Returns the point at which it ends.
    fn add_points(
        &self,
        line: &PlacedLine<'_>,
        start: DVec2,
        first: &PlacedSegment,
        vertices: &mut Vec<PlanVertex>,
    ) -> Result<DVec2> {
        if self.arc_length / self.curve.radius > MOST_WINDINGS * TAU {
            let why = format!("an arc winds round more than {MOST_WINDINGS} times");
            return Err(no_points(line, first.distance, why));
        }
        let (mut reached, mut distance) = (start, first.distance);
        let mut direction = first.segment.start_direction;
        for (curve, arc_length) in self.parts()? {
            let turn = Self::turn_of(&curve, arc_length)?;
            if turn > LARGEST_TURN {
                return Err(no_points(
                    line,
                    distance,
                    "a transition turns the line right round",
                ));
            }
            let fitted = curve.fit_at_origin(turn * self.hand)?;
            let point = reached + DVec2::from_angle(direction) * fitted.tangent_in;
            if !fitted.segments.is_empty() {
                vertices.push(TangentVertex {
                    curve: Some(curve),
                    name: self.name.clone(),
                    ..PlanVertex::joint(point, distance)
                });
            }
            direction += turn * self.hand;
            reached = point + DVec2::from_angle(direction) * fitted.tangent_out;
            distance += fitted
                .segments
                .iter()
                .map(|segment| segment.length)
                .sum::<f64>();
        }
        Ok(reached)
    }
}
