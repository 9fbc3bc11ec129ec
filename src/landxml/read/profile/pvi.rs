//! From a chain of PVIs to the segments of a profile.
//!
//! Gradients run from each PVI to the next. A curve is then laid into its corner, and cuts the two
//! gradients short.

use crate::landxml::read::tolerance::NO_LENGTH;
use crate::model::{MILLIMETRE, VerticalKind, VerticalSegment};

/// The share by which a nominal radius can be off. Real files have up to 2 %.
const NOMINAL_RADIUS: f64 = 0.25;

/// A point of vertical intersection, in metres.
#[derive(Clone, Copy)]
pub(super) struct StatedPvi {
    pub(super) distance: f64,
    pub(super) height: f64,
    pub(super) curve: Option<StatedVerticalCurve>,
}

/// The curve that rounds off a PVI.
#[derive(Clone, Copy)]
pub(super) enum StatedVerticalCurve {
    /// By its lengths in plan before and after the PVI.
    Parabola {
        length_in: f64,
        length_out: f64,
    },
    Circle(StatedCircle),
}

/// What a `CircCurve` says. Either value may be 0, for unknown.
#[derive(Clone, Copy)]
pub(super) struct StatedCircle {
    pub(super) radius: f64,
    /// Along the arc in some files, and in plan in others.
    pub(super) length: f64,
}

/// The gradients before and after a PVI. There is none past an end, or across a step in height.
pub(super) fn gradients(pvis: &[StatedPvi], index: usize) -> [Option<f64>; 2] {
    let before = index.checked_sub(1);
    [
        before.and_then(|before| gradient_from(pvis, before)),
        gradient_from(pvis, index),
    ]
}

fn gradient_from(pvis: &[StatedPvi], index: usize) -> Option<f64> {
    let [from, to] = pvis.get(index..)?.first_chunk()?;
    let run = to.distance - from.distance;
    (run > NO_LENGTH).then(|| (to.height - from.height) / run)
}

/// The segments of a chain, without those of no length.
pub(super) fn segments(pvis: &[StatedPvi]) -> Vec<VerticalSegment> {
    let mut segments = Vec::new();
    // The distance at which the curve of the PVI before ends.
    let mut reached = 0.0;
    for (index, pvi) in pvis.iter().enumerate() {
        let [before, after] = gradients(pvis, index);
        let curve = match (before, after) {
            (Some(before), Some(after)) => pvi.curve_segments([before, after]),
            _ => Vec::new(),
        };
        if let Some(gradient) = before {
            let end = curve.first().map_or(pvi.distance, |c| c.start_distance);
            segments.push(pvis[index - 1].gradient_segment(gradient, reached, end));
        }
        reached = curve.last().map_or(pvi.distance, |c| c.end_distance());
        segments.extend(curve);
    }
    segments.retain(|segment| segment.length > NO_LENGTH);
    segments
}

impl StatedPvi {
    /// A PVI with no curve.
    pub(super) fn corner(distance: f64, height: f64) -> Self {
        Self {
            distance,
            height,
            curve: None,
        }
    }

    /// The part between two distances of the gradient that leaves this PVI.
    fn gradient_segment(&self, gradient: f64, from: f64, to: f64) -> VerticalSegment {
        let height = self.height + gradient * (from - self.distance);
        let kind = VerticalKind::ConstantGradient;
        VerticalSegment::new(kind, from, to - from, height, [gradient; 2])
    }

    /// The segments of the curve between these gradients: none, one or two.
    fn curve_segments(&self, gradients: [f64; 2]) -> Vec<VerticalSegment> {
        let turn = turn(gradients);
        match self.curve {
            _ if turn == 0.0 => Vec::new(),
            None => Vec::new(),
            Some(StatedVerticalCurve::Circle(circle)) => {
                let [first, last] = gradients.map(f64::atan);
                let radius = circle.radius_between(gradients);
                let length_in = radius * (turn / 2.0).tan() * first.cos();
                let length = radius * (last.sin() - first.sin()).abs();
                vec![self.entering(VerticalKind::CircularArc, length_in, length, gradients)]
            }
            Some(StatedVerticalCurve::Parabola {
                length_in,
                length_out,
            }) => self.parabolas(length_in, length_out, gradients),
        }
    }

    /// One parabola if the lengths are equal, and otherwise two that meet at the PVI's distance.
    fn parabolas(
        &self,
        length_in: f64,
        length_out: f64,
        gradients: [f64; 2],
    ) -> Vec<VerticalSegment> {
        let kind = VerticalKind::ParabolicArc;
        let length = length_in + length_out;
        if length_in == length_out {
            return vec![self.entering(kind, length_in, length, gradients)];
        }
        let [before, after] = gradients;
        let middle = (before * length_in + after * length_out) / length;
        let height = self.height + (middle - before) * length_in / 2.0;
        vec![
            self.entering(kind, length_in, length_in, [before, middle]),
            VerticalSegment::new(kind, self.distance, length_out, height, [middle, after]),
        ]
    }

    /// A segment that leaves the first of the gradients `length_in` before this PVI.
    fn entering(
        &self,
        kind: VerticalKind,
        length_in: f64,
        length: f64,
        gradients: [f64; 2],
    ) -> VerticalSegment {
        let height = self.height - gradients[0] * length_in;
        VerticalSegment::new(kind, self.distance - length_in, length, height, gradients)
    }
}

impl StatedVerticalCurve {
    /// `None` if either length is 0, which leaves a corner.
    pub(super) fn parabola(length_in: f64, length_out: f64) -> Option<Self> {
        (length_in != 0.0 && length_out != 0.0).then_some(Self::Parabola {
            length_in,
            length_out,
        })
    }
}

impl StatedCircle {
    /// The radius to take between these gradients.
    ///
    /// A length that is a little off marks the curve's real ends, while the radius is a nominal
    /// one, kept from before the gradients were adjusted. Finnish rail exports have such curves. A
    /// length that is far off is some other measure, such as a tangent's, and the radius counts.
    pub(super) fn radius_between(self, gradients: [f64; 2]) -> f64 {
        let is_nominal = self.contradicts(gradients)
            && self.length_error(gradients) < NOMINAL_RADIUS * self.length;
        if self.radius == 0.0 || is_nominal {
            self.length / turn(gradients)
        } else {
            self.radius
        }
    }

    /// Whether the radius and the length give heights that are over half a millimetre apart.
    pub(super) fn contradicts(self, gradients: [f64; 2]) -> bool {
        // The middle of a curve is an eighth of its length times its turn from the PVI.
        let height_error = self.length_error(gradients) * turn(gradients) / 8.0;
        self.radius != 0.0 && self.length > 0.0 && height_error > MILLIMETRE / 2.0
    }

    /// How far the stated length is from the one that the radius gives, along the arc or in plan.
    fn length_error(self, gradients: [f64; 2]) -> f64 {
        let [first, last] = gradients.map(f64::atan);
        let along_arc = self.radius * turn(gradients);
        let in_plan = self.radius * (last.sin() - first.sin()).abs();
        f64::min(
            (self.length - along_arc).abs(),
            (self.length - in_plan).abs(),
        )
    }
}

/// The angle between two gradients.
fn turn([before, after]: [f64; 2]) -> f64 {
    (after.atan() - before.atan()).abs()
}

#[cfg(test)]
mod tests {
    use std::f64::consts::FRAC_PI_2;

    use super::*;

    #[test]
    fn a_length_overrules_a_radius_only_if_it_is_a_little_off() {
        // A quarter of a circle of radius 100 is 157.08 long, and 141.42 in plan.
        let radius = |length| {
            let radius = 100.0;
            StatedCircle { radius, length }.radius_between([1.0, -1.0])
        };
        assert_eq!(radius(100.0 * FRAC_PI_2), 100.0);
        assert_eq!(radius(100.0 * 2_f64.sqrt()), 100.0);
        assert!((radius(102.0 * FRAC_PI_2) - 102.0).abs() < 1e-9);
        assert_eq!(radius(50.0), 100.0);
    }

    #[test]
    fn a_parabola_cuts_both_gradients_short() {
        let crest = StatedPvi {
            curve: StatedVerticalCurve::parabola(20.0, 40.0),
            ..StatedPvi::corner(100.0, 2.0)
        };
        let ends = [0.0, 200.0].map(|distance| StatedPvi::corner(distance, 0.0));
        let segments = segments(&[ends[0], crest, ends[1]]);
        let starts: Vec<_> = segments.iter().map(|s| s.start_distance).collect();
        assert_eq!(starts, [0.0, 80.0, 100.0, 140.0]);
    }
}
