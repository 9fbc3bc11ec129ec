//! A plan as IModelJson curves, in the forms that survive storage in an iModel.
//!
//! An iModel accepts any geometry in silence, but drops a Viennese bend, corrupts a spiral whose
//! radii have opposite signs, and keeps a spiral's turn in place of its length. Lines, arcs,
//! clothoids and cubics are cut into parts that avoid all this. Any other transition that does not
//! avoid it is approximated by clothoids.

use std::f64::consts::{FRAC_PI_2, PI};

use glam::{DAffine2, DVec2};
use serde_json::{Value, json};

use super::curves::{self, FIT_SHARE, WrittenPath, xyz};
use crate::error::Result;
use crate::geometry::{Law, Plan, PlanSegment, PlanShape, fit_plan};

/// iTwin cuts a sweep off at a full turn, and integrates a spiral in 16 steps however far it turns.
const MAX_TURN: f64 = 1.5 * PI;

/// A curve that strays less than this from its chord, in metres and in radians, is a line. Its
/// centre would be too far off for the digits of a number, and its turn would not give its length.
const FLAT: f64 = 1e-7;

/// An inflection nearer to an end than this, in metres, is at that end.
const SLIVER: f64 = 1e-6;

/// A curvature below this share of a clothoid's greatest is the rounding of 0.
const NO_CURVATURE: f64 = 1e-12;

/// The plan, moved by `placement`.
pub(super) fn write(plan: &Plan, placement: DAffine2, tolerance: f64) -> Result<WrittenPath> {
    let mut path = WrittenPath::default();
    let turn = placement.matrix2.x_axis.to_angle();
    for segment in plan.segments() {
        let segment = &PlanSegment {
            start: placement.transform_point2(segment.start),
            direction: segment.direction + turn,
            ..*segment
        };
        path.curves.extend(match storable_form(segment) {
            StorableForm::Linear { start, end } => {
                LinearSegment::new(segment, start, end).curves()?
            }
            StorableForm::Spiral { kind, curvatures } => {
                vec![curves::spiral(kind, segment, curvatures)]
            }
            StorableForm::Cubic { coefficient, from } => cubics(segment, coefficient, from)?,
            StorableForm::Approximation { of } => {
                path.approximated.push(of);
                approximation(segment, tolerance)?
            }
        });
    }
    Ok(path)
}

/// How a segment is written.
enum StorableForm {
    /// As lines, arcs or clothoids between these curvatures.
    Linear { start: f64, end: f64 },
    /// As one spiral of another type.
    Spiral {
        kind: &'static str,
        curvatures: [f64; 2],
    },
    /// As one or two cubics. The fields are those of [`PlanShape::Cubic`].
    Cubic { coefficient: f64, from: f64 },
    /// By clothoids, with the words for what iTwin lacks.
    Approximation { of: &'static str },
}

fn storable_form(segment: &PlanSegment) -> StorableForm {
    match segment.shape {
        PlanShape::Curvature {
            law, start, end, ..
        } => form_of_law(law, [start, end], segment.length),
        PlanShape::Cubic { coefficient, from } => {
            // A cubic's length is stored as its nominal turn too.
            let reach = from.abs().max((from + segment.length).abs());
            let turn = 3.0 * coefficient.abs() * reach * reach;
            if (FLAT..FRAC_PI_2).contains(&turn) {
                StorableForm::Cubic { coefficient, from }
            } else {
                let of = "cubic so flat or so steep";
                StorableForm::Approximation { of }
            }
        }
    }
}

fn form_of_law(law: Law, curvatures: [f64; 2], length: f64) -> StorableForm {
    let [start, end] = curvatures;
    let approximation = |of| StorableForm::Approximation { of };
    let kind = match law {
        Law::Viennese => return approximation("Viennese bend"),
        Law::Constant => return StorableForm::Linear { start, end: start },
        Law::Bloss if start != end => "bloss",
        Law::Helmert if start != end => "biquadratic",
        Law::Cosine if start != end => "cosine",
        Law::Sine if start != end => "sine",
        _ => return StorableForm::Linear { start, end },
    };
    if start * end < 0.0 {
        approximation("transition through an inflection but the clothoid")
    } else if (FLAT..MAX_TURN).contains(&(start.abs().max(end.abs()) * length)) {
        StorableForm::Spiral { kind, curvatures }
    } else {
        approximation("transition that turns so little or so far")
    }
}

/// Clothoids that follow the segment.
fn approximation(segment: &PlanSegment, tolerance: f64) -> Result<Vec<Value>> {
    let plan = Plan::new(&[*segment])?;
    let curve = |along| {
        let point = plan.at(along);
        (point.position, point.tangent)
    };
    let mut curves = Vec::new();
    for (segment, _) in &fit_plan(curve, &[0.0, segment.length], FIT_SHARE * tolerance)? {
        if let PlanShape::Curvature { start, end, .. } = segment.shape {
            curves.extend(LinearSegment::new(segment, start, end).curves()?);
        }
    }
    Ok(curves)
}

/// The stretch between `from` and `to`, as two if the `inflection` lies within it.
fn split_at_inflection(from: f64, inflection: f64, to: f64) -> Vec<[f64; 2]> {
    if from + SLIVER < inflection && inflection < to - SLIVER {
        vec![[from, inflection], [inflection, to]]
    } else {
        vec![[from, to]]
    }
}

/// A line, an arc or a clothoid, with its curvature at either end.
struct LinearSegment<'a> {
    segment: &'a PlanSegment,
    start: f64,
    end: f64,
}

/// How a stretch that does not change hand is curved.
#[derive(Clone, Copy)]
struct OneWayBend {
    /// The curvature in the middle, which gives the hand.
    middle: f64,
    /// The greatest size of the curvature.
    greatest: f64,
}

impl<'a> LinearSegment<'a> {
    fn new(segment: &'a PlanSegment, start: f64, end: f64) -> Self {
        Self {
            segment,
            start,
            end,
        }
    }

    /// Parts that each turn one way, and not too far.
    fn curves(&self) -> Result<Vec<Value>> {
        let length = self.segment.length;
        let inflection = length * self.start / (self.start - self.end);
        let mut curves = Vec::new();
        for [from, to] in split_at_inflection(0.0, inflection, length) {
            let bend = OneWayBend {
                middle: self.curvature(from.midpoint(to)),
                greatest: self.curvature(from).abs().max(self.curvature(to).abs()),
            };
            let count = (bend.greatest * (to - from) / MAX_TURN).ceil().max(1.0);
            for part in 0..count as usize {
                let ends = [part, part + 1].map(|joint| step(from, to, joint as f64, count));
                curves.push(self.part(ends, bend)?);
            }
        }
        Ok(curves)
    }

    fn curvature(&self, along: f64) -> f64 {
        step(self.start, self.end, along, self.segment.length)
    }

    fn part(&self, [from, to]: [f64; 2], bend: OneWayBend) -> Result<Value> {
        let first = self.segment.at(from)?;
        let length = to - from;
        let turn = bend.greatest * length;
        // An arc strays from its chord by an eighth of its length times its turn.
        if turn * (length / 8.0).max(1.0) < FLAT {
            return Ok(curves::line(first.position, self.segment.at(to)?.position));
        }
        if self.start == self.end {
            let radius = 1.0 / self.start;
            return Ok(curves::arc(first.position, first.tangent, radius, turn));
        }
        let part = PlanSegment {
            start: first.position,
            direction: first.direction(),
            length,
            ..*self.segment
        };
        let curvatures = [from, to].map(|along| bend.on_its_side(self.curvature(along)));
        Ok(curves::spiral("clothoid", &part, curvatures))
    }
}

impl OneWayBend {
    /// `curvature`, or 0 where rounding has left a little of either sign at an inflection.
    fn on_its_side(self, curvature: f64) -> f64 {
        if curvature * self.middle > 0.0 && curvature.abs() > NO_CURVATURE * self.greatest {
            curvature
        } else {
            0.0
        }
    }
}

/// The value at `part`/`whole` of the way from `first` to `last`, with no rounding at the end.
fn step(first: f64, last: f64, part: f64, whole: f64) -> f64 {
    if part == whole {
        last
    } else {
        first + (last - first) * part / whole
    }
}

/// A cubic that starts `from` metres past its vertex, as one spiral for each side of that vertex.
///
/// iTwin's `JapaneseCubic` is y = x³/(6RL) from 0 to L, and its active interval picks any stretch
/// of that in either sense.
fn cubics(segment: &PlanSegment, coefficient: f64, from: f64) -> Result<Vec<Value>> {
    let from_vertex = |along: f64| PlanSegment {
        start: DVec2::ZERO,
        direction: 0.0,
        length: along.abs(),
        shape: PlanShape::Cubic {
            coefficient,
            from: 0.0,
        },
    };
    let mut curves = Vec::new();
    for [first, last] in split_at_inflection(from, 0.0, from + segment.length) {
        let start = segment.at(first - from)?;
        let own_start = from_vertex(first).end()?;
        let own_end = from_vertex(last).end()?;
        // The half before the vertex is the half after it, turned round and travelled backwards.
        let sense = first.midpoint(last).signum();
        let x_axis = (start.tangent * sense).rotate(own_start.tangent * DVec2::new(1.0, -1.0));
        let length = own_start.position.x.max(own_end.position.x);
        curves.push(json!({"transitionSpiral": {
            "type": "JapaneseCubic",
            "origin": xyz(start.position - x_axis.rotate(own_start.position)),
            "xyVectors": [xyz(x_axis), xyz(x_axis.perp())],
            "startRadius": 0.0,
            "endRadius": 1.0 / (6.0 * coefficient * length),
            "length": length,
            "activeFractionInterval": [own_start.position.x / length, own_end.position.x / length],
        }}));
    }
    Ok(curves)
}
