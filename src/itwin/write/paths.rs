//! Plans and profiles as IModelJson curves, in the forms that survive storage in an iModel.

use std::f64::consts::{FRAC_PI_2, PI};

use glam::{DAffine2, DVec2};
use serde_json::{Value, json};

use crate::error::Result;
use crate::geometry::{
    Law, Plan, PlanSegment, PlanShape, Profile, ProfileSegment, ProfileShape, fit_plan, fit_profile,
};
use crate::model::reciprocal;

/// iTwin cuts a sweep off at a full turn, and integrates a spiral in 16 steps however far it turns.
const MAX_TURN: f64 = 1.5 * PI;

/// A curve that strays less than this from its chord, in metres and in radians, is a line. Its centre would be too far
/// off for the digits of a number, and a spiral's length is stored as its turn.
const FLAT: f64 = 1e-7;

/// An inflection nearer to an end than this, in metres, is at that end.
const SLIVER: f64 = 1e-6;

/// A vertical circle of a larger radius is within a micrometre of a parabola for a kilometre.
const LARGEST_VERTICAL_RADIUS: f64 = 1e7;

/// The share of the tolerance for one layout. A point has the errors of plan and profile, and of the length so far.
const FIT_SHARE: f64 = 0.5;

/// A long stroke is cut into line strings of this size, so that a viewer can cull them one by one.
const LINE_STRING_POINTS: usize = 4096;

#[derive(Default)]
pub(super) struct Path {
    pub(super) curves: Vec<Value>,
    /// What each approximated segment is.
    pub(super) approximated: Vec<&'static str>,
}

fn xyz(point: DVec2) -> [f64; 3] {
    [point.x + 0.0, point.y + 0.0, 0.0]
}

fn line(from: DVec2, to: DVec2) -> Value {
    json!({"lineSegment": [xyz(from), xyz(to)]})
}

/// The arc that leaves `start` along the unit `tangent`, and turns by the angle `turn`.
fn arc(start: DVec2, tangent: DVec2, radius: f64, turn: f64) -> Value {
    let to_centre = tangent.perp() * radius;
    json!({"arc": {
        "center": xyz(start + to_centre),
        "vectorX": xyz(-to_centre),
        "vectorY": xyz(tangent * radius.abs()),
        "sweepStartEnd": [0.0, turn.abs().to_degrees()],
    }})
}

fn spiral(kind: &str, segment: &PlanSegment, curvatures: [f64; 2]) -> Value {
    json!({"transitionSpiral": {
        "type": kind,
        "origin": xyz(segment.start),
        "startBearing": DVec2::from_angle(segment.direction).to_angle().to_degrees(),
        "startRadius": reciprocal(curvatures[0]),
        "endRadius": reciprocal(curvatures[1]),
        "length": segment.length,
    }})
}

/// `from` and `to` with the place of no curvature between them, if there is one.
fn split_at_inflection(from: f64, inflection: f64, to: f64) -> Vec<[f64; 2]> {
    match from + SLIVER < inflection && inflection < to - SLIVER {
        true => vec![[from, inflection], [inflection, to]],
        false => vec![[from, to]],
    }
}

impl Path {
    /// A line, an arc or a clothoid. Storage corrupts a spiral whose radii have opposite signs.
    fn add_linear(&mut self, segment: &PlanSegment, start: f64, end: f64) -> Result<()> {
        let length = segment.length;
        for [from, to] in split_at_inflection(0.0, length * start / (start - end), length) {
            let curvature = |s: f64| {
                if s == length {
                    end
                } else {
                    start + (end - start) * s / length
                }
            };
            let side = curvature(from.midpoint(to));
            let greatest = curvature(from).abs().max(curvature(to).abs());
            let one_sided = |s: f64| {
                Some(curvature(s))
                    .filter(|k| k * side > 0.0 && k.abs() > 1e-12 * greatest)
                    .unwrap_or(0.0)
            };
            let count = (greatest * (to - from) / MAX_TURN).ceil().max(1.0);
            let joint = |n: usize| {
                if n as f64 == count {
                    to
                } else {
                    from + (to - from) * n as f64 / count
                }
            };
            for (a, b) in (0..count as usize).map(|n| (joint(n), joint(n + 1))) {
                let (first, turn) = (segment.at(a)?, greatest * (b - a));
                let piece = PlanSegment {
                    start: first.position,
                    direction: first.direction(),
                    length: b - a,
                    ..*segment
                };
                self.curves.push(match () {
                    _ if turn * (piece.length / 8.0).max(1.0) < FLAT => {
                        line(first.position, segment.at(b)?.position)
                    }
                    _ if start == end => arc(first.position, first.tangent, 1.0 / start, turn),
                    _ => spiral("clothoid", &piece, [one_sided(a), one_sided(b)]),
                });
            }
        }
        Ok(())
    }

    /// iTwin's `JapaneseCubic` is y = x³/(6RL) from 0 to L, and its active interval picks any stretch in either sense.
    fn add_cubic(&mut self, segment: &PlanSegment, coefficient: f64, from: f64) -> Result<()> {
        let shape = PlanShape::Cubic {
            coefficient,
            from: 0.0,
        };
        let from_vertex = |s: f64| {
            PlanSegment {
                start: DVec2::ZERO,
                direction: 0.0,
                length: s.abs(),
                shape,
            }
            .end()
        };
        for [a, b] in split_at_inflection(from, 0.0, from + segment.length) {
            // The half before the vertex is the half after it, turned round and travelled backwards.
            let sense = a.midpoint(b).signum();
            let (first, local, last) = (segment.at(a - from)?, from_vertex(a)?, from_vertex(b)?);
            let x_axis = (first.tangent * sense).rotate(local.tangent * DVec2::new(1.0, -1.0));
            let length = local.position.x.max(last.position.x);
            self.curves.push(json!({"transitionSpiral": {
                "type": "JapaneseCubic",
                "origin": xyz(first.position - x_axis.rotate(local.position)),
                "xyVectors": [xyz(x_axis), xyz(x_axis.perp())],
                "startRadius": 0.0,
                "endRadius": 1.0 / (6.0 * coefficient * length),
                "length": length,
                "activeFractionInterval": [local.position.x / length, last.position.x / length],
            }}));
        }
        Ok(())
    }

    fn add_fitted(
        &mut self,
        what: &'static str,
        segment: &PlanSegment,
        tolerance: f64,
    ) -> Result<()> {
        self.approximated.push(what);
        let plan = Plan::new(&[*segment])?;
        let curve = |s| (plan.at(s).position, plan.at(s).tangent);
        for (piece, _) in fit_plan(curve, &[0.0, segment.length], FIT_SHARE * tolerance)? {
            if let PlanShape::Curvature { start, end, .. } = piece.shape {
                self.add_linear(&piece, start, end)?;
            }
        }
        Ok(())
    }

    fn add_horizontal(&mut self, segment: &PlanSegment, tolerance: f64) -> Result<()> {
        let (law, start, end) = match segment.shape {
            PlanShape::Curvature {
                law, start, end, ..
            } => (law, start, end),
            // A cubic's length is stored as its nominal turn, which also has to be under a full one.
            PlanShape::Cubic { coefficient, from } => {
                let reach = from.abs().max((from + segment.length).abs());
                return match (FLAT..FRAC_PI_2).contains(&(3.0 * coefficient.abs() * reach * reach))
                {
                    true => self.add_cubic(segment, coefficient, from),
                    false => self.add_fitted("cubic so flat or so steep", segment, tolerance),
                };
            }
        };
        let kind = match law {
            Law::Viennese => return self.add_fitted("Viennese bend", segment, tolerance),
            Law::Constant => return self.add_linear(segment, start, start),
            Law::Bloss if start != end => "bloss",
            Law::Helmert if start != end => "biquadratic",
            Law::Cosine if start != end => "cosine",
            Law::Sine if start != end => "sine",
            _ => return self.add_linear(segment, start, end),
        };
        if start * end < 0.0 {
            return self.add_fitted(
                "transition through an inflection but the clothoid",
                segment,
                tolerance,
            );
        }
        if !(FLAT..MAX_TURN).contains(&(start.abs().max(end.abs()) * segment.length)) {
            return self.add_fitted(
                "transition that turns so little or so far",
                segment,
                tolerance,
            );
        }
        self.curves.push(spiral(kind, segment, [start, end]));
        Ok(())
    }

    /// A gradient, a circle or a parabola that ends at `end_height`.
    fn add_vertical(&mut self, segment: &ProfileSegment, end_height: f64, lift: f64) {
        let &ProfileSegment {
            start,
            length,
            height,
            start_gradient,
            end_gradient,
            shape,
        } = segment;
        let (first, last) = (
            DVec2::new(start, height + lift),
            DVec2::new(start + length, end_height + lift),
        );
        let (from, to) = (start_gradient.atan(), end_gradient.atan());
        let radius = length / (to.sin() - from.sin());
        self.curves.push(match shape {
            ProfileShape::Gradient => line(first, last),
            ProfileShape::Circle if radius.abs() < LARGEST_VERTICAL_RADIUS => {
                arc(first, DVec2::from_angle(from), radius, to - from)
            }
            _ => {
                let middle = first + DVec2::new(1.0, start_gradient) * (length / 2.0);
                let points = [first, middle, last].map(xyz);
                json!({"bcurve": {"points": points, "knots": [0, 0, 0, 1, 1, 1], "order": 3}})
            }
        });
    }
}

/// The plan, moved by `placement`.
pub(super) fn plan(plan: &Plan, placement: DAffine2, tolerance: f64) -> Result<Path> {
    let mut path = Path::default();
    for segment in plan.segments() {
        let (start, turn) = (
            placement.transform_point2(segment.start),
            placement.matrix2.x_axis.to_angle(),
        );
        path.add_horizontal(
            &PlanSegment {
                start,
                direction: segment.direction + turn,
                ..*segment
            },
            tolerance,
        )?;
    }
    Ok(path)
}

/// The profile, raised by `lift`.
pub(super) fn profile(profile: &Profile, lift: f64, tolerance: f64) -> Result<Path> {
    let mut path = Path::default();
    for (index, segment) in profile.segments().iter().enumerate() {
        let at = |distance: f64| profile.at_segment(index, distance - segment.start);
        let end = segment.start + segment.length;
        let mut pieces = vec![*segment];
        if let ProfileShape::Clothoid { .. } = segment.shape {
            path.approximated.push("clothoid in a profile");
            pieces = fit_profile(
                |d| (at(d).height, at(d).gradient),
                &[segment.start, end],
                FIT_SHARE * tolerance,
            )?;
        }
        for (number, piece) in pieces.iter().enumerate() {
            path.add_vertical(
                piece,
                pieces
                    .get(number + 1)
                    .map_or_else(|| at(end).height, |next| next.height),
                lift,
            );
        }
    }
    Ok(path)
}

/// A path of line strings through the points.
pub(super) fn stroked(points: &[[f64; 3]]) -> Value {
    let starts = (0..points.len().saturating_sub(1)).step_by(LINE_STRING_POINTS - 1);
    let strings = starts.map(
        |start| json!({"lineString": points[start..points.len().min(start + LINE_STRING_POINTS)]}),
    );
    json!({"path": strings.collect::<Vec<_>>()})
}
