//! Follows any plane curve with lines, arcs and clothoids.

use std::f64::consts::{PI, TAU};

use glam::DVec2;

use super::fit::{SAMPLES, Sample, allowed_kink, cover};
use super::numeric::{Integrand, integrate};
use super::plan_segment::{PlanSegment, PreparedSegment};
use super::plan_shape::PlanShape;
use crate::error::Result;

/// Near half a turn between two samples, which way the curve went is a guess.
const MAX_TURN_BETWEEN_SAMPLES: f64 = 3.0;

/// From the samples' estimates, Newton's method settles in two or three steps if it does at all.
const MAX_NEWTON_STEPS: usize = 8;

/// Newton's method stops at a step this small. The error left is about its square.
const LAST_STEP: f64 = 1e-7;

/// Few segments within `tolerance` of `curve`, each with the parameter at its start. `curve` gives
/// the position and its derivative. `breaks` are the rising parameter values, both ends included,
/// where it may kink or jump.
///
/// Between breaks the segments meet in position and direction. A stretch that is a line, an arc or
/// a clothoid of under nine full turns gives just that. The error is measured at samples, so a
/// narrow feature needs breaks of its own.
pub(crate) fn fit_plan(
    curve: impl Fn(f64) -> (DVec2, DVec2),
    breaks: &[f64],
    tolerance: f64,
) -> Result<Vec<(PlanSegment, f64)>> {
    cover(curve, breaks, tolerance, simplest_fit)
}

/// The simplest of a line, an arc and a clothoid that stays within `tolerance` of the samples.
fn simplest_fit(samples: &[Sample<DVec2>; SAMPLES], tolerance: f64) -> Option<PlanSegment> {
    let shape = SampledShape::new(samples);
    if shape.length() <= tolerance {
        // The bare chord gets past a cusp, where no smooth curve fits.
        return Some(shape.segment(
            shape.chord.to_angle(),
            shape.chord.length(),
            PlanShape::arc(0.0),
        ));
    }
    if shape.is_undersampled() {
        return None;
    }
    let follows = |segment: &PlanSegment| shape.is_within(tolerance, segment);
    let line = shape.arc(0.0).filter(follows);
    line.or_else(|| shape.arc(shape.turn()).filter(follows))
        .or_else(|| shape.clothoid().filter(follows))
}

/// What the samples of a range tell of its shape.
struct SampledShape<'a> {
    samples: &'a [Sample<DVec2>; SAMPLES],
    /// The direction at the start.
    direction: f64,
    /// From the first sample to the last.
    chord: DVec2,
    /// The angle turned since the start.
    turns: [f64; SAMPLES],
    /// The arc length since the start, taking the curve as an arc between samples.
    lengths: [f64; SAMPLES],
}

impl<'a> SampledShape<'a> {
    fn new(samples: &'a [Sample<DVec2>; SAMPLES]) -> Self {
        let (mut turns, mut lengths) = ([0.0; SAMPLES], [0.0; SAMPLES]);
        for (index, pair) in samples.windows(2).enumerate() {
            let turn = angle_between(pair[0].derivative, pair[1].derivative);
            turns[index + 1] = turns[index] + turn;
            lengths[index + 1] =
                lengths[index] + pair[0].value.distance(pair[1].value) / chord_share(turn);
        }
        let chord = samples[SAMPLES - 1].value - samples[0].value;
        Self {
            samples,
            direction: samples[0].derivative.to_angle(),
            chord,
            turns,
            lengths,
        }
    }

    fn turn(&self) -> f64 {
        self.turns[SAMPLES - 1]
    }

    fn length(&self) -> f64 {
        self.lengths[SAMPLES - 1]
    }

    /// Whether the curve turns too far between two samples to tell which way it went.
    fn is_undersampled(&self) -> bool {
        self.turns
            .windows(2)
            .any(|pair| (pair[1] - pair[0]).abs() > MAX_TURN_BETWEEN_SAMPLES)
    }

    /// A segment that starts at the first sample.
    fn segment(&self, direction: f64, length: f64, shape: PlanShape) -> PlanSegment {
        PlanSegment {
            start: self.samples[0].value,
            direction,
            length,
            shape,
        }
    }

    /// The line or arc between the two ends that turns by `turn`, if its tangents there are the
    /// curve's.
    fn arc(&self, turn: f64) -> Option<PlanSegment> {
        // The chord is the most exact guide, until the arc nearly closes.
        let (swing, length) = if turn.abs() < 1.5 * PI {
            let swing = angle_between(DVec2::from_angle(self.direction + turn / 2.0), self.chord);
            (swing, self.chord.length() / chord_share(turn))
        } else {
            (0.0, self.length())
        };
        let kink = swing.abs().max((swing + turn - self.turn()).abs());
        let is_smooth = length > 0.0 && kink <= allowed_kink(length, self.samples[0].value.size());
        is_smooth.then(|| {
            self.segment(
                self.direction + swing,
                length,
                PlanShape::arc(turn / length),
            )
        })
    }

    /// The clothoid with the curve's points and tangents at both ends. Its angle is turn·t +
    /// bulge·(t² − t).
    fn clothoid(&self) -> Option<PlanSegment> {
        let (turn, mut length) = (self.turn(), self.length());
        let t = self.lengths[SAMPLES / 2] / length;
        let mut bulge = (self.turns[SAMPLES / 2] - turn * t) / (t * t - t);
        for _ in 0..MAX_NEWTON_STEPS {
            let is_plausible = length > 0.0 && bulge.abs() <= 2.0 * turn.abs() + 4.0 * TAU;
            if !is_plausible {
                break;
            }
            let tangent =
                |t: f64| DVec2::from_angle(self.direction + t * (turn + bulge * (t - 1.0)));
            let by_length = integrate(tangent, 0.0, 1.0);
            let by_bulge = length * integrate(|t| tangent(t).perp() * (t * t - t), 0.0, 1.0);
            let miss = self.chord - length * by_length;
            let determinant = by_length.perp_dot(by_bulge);
            let length_step = miss.perp_dot(by_bulge) / determinant;
            let bulge_step = by_length.perp_dot(miss) / determinant;
            length += length_step;
            bulge += bulge_step;
            if (length_step / length).abs().max(bulge_step.abs()) < LAST_STEP {
                let shape = PlanShape::clothoid((turn - bulge) / length, (turn + bulge) / length);
                return Some(self.segment(self.direction, length, shape));
            }
        }
        None
    }

    /// Whether every sample is within `tolerance` of `segment`.
    fn is_within(&self, tolerance: f64, segment: &PlanSegment) -> bool {
        let mut pieces = Vec::new();
        let Ok(curve) = PreparedSegment::new(segment, &mut pieces) else {
            return false;
        };
        self.samples
            .iter()
            .zip(self.lengths)
            .all(|(sample, length)| {
                let target = sample.value - segment.start;
                let mut s = segment.length * (length / self.length());
                // Any point of the segment that is near enough will do. Each step moves towards the
                // nearest.
                (0..3).any(|_| {
                    let point = curve.relative_at(&pieces, s);
                    let miss = target - point.position;
                    s = (s + miss.dot(point.tangent)).clamp(0.0, segment.length);
                    miss.length() <= tolerance
                })
            })
    }
}

/// The turn from one direction to another, counter-clockwise, from −π to π.
pub(crate) fn angle_between(from: DVec2, to: DVec2) -> f64 {
    from.perp_dot(to).atan2(from.dot(to))
}

/// The chord of an arc that turns by `turn`, divided by its length.
fn chord_share(turn: f64) -> f64 {
    let half = turn / 2.0;
    if half == 0.0 { 1.0 } else { half.sin() / half }
}
