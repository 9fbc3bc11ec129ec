//! Follows any height function with constant gradients and parabolas.

use super::fit::{SAMPLES, Sample, allowed_kink, cover};
use super::profile::{ProfileSegment, ProfileShape};
use crate::error::Result;

/// Few segments whose heights are within `tolerance` of `curve`, which gives the height and
/// gradient at a distance. `breaks` are the rising distances, both ends included, where it may kink
/// or jump.
///
/// Between breaks the segments meet in height and gradient. A stretch that is a gradient or a
/// parabola gives just that. The error is measured at samples, so a narrow feature needs breaks of
/// its own.
pub(crate) fn fit_profile(
    curve: impl Fn(f64) -> (f64, f64),
    breaks: &[f64],
    tolerance: f64,
) -> Result<Vec<ProfileSegment>> {
    let fits = cover(curve, breaks, tolerance, simplest_fit)?;
    Ok(fits
        .into_iter()
        .flat_map(|(segments, _)| segments)
        .collect())
}

/// The simplest of a gradient, a parabola and two parabolas that has the curve's heights and
/// gradients at both ends.
fn simplest_fit(samples: &[Sample<f64>; SAMPLES], tolerance: f64) -> Option<Vec<ProfileSegment>> {
    let ends = RangeEnds {
        first: samples[0],
        last: samples[SAMPLES - 1],
    };
    let half_change = (ends.last.derivative - ends.first.derivative) / 2.0;
    for (shape, half_change) in [
        (ProfileShape::Gradient, 0.0),
        (ProfileShape::Parabola, half_change),
    ] {
        if let Some(segment) = ends.one_segment(shape, half_change)
            && follows(&[segment], samples, tolerance)
        {
            return Some(vec![segment]);
        }
    }
    let pair = ends.two_parabolas();
    follows(&pair, samples, tolerance).then(|| pair.to_vec())
}

/// The samples at the two ends of a range.
struct RangeEnds {
    first: Sample<f64>,
    last: Sample<f64>,
}

impl RangeEnds {
    fn length(&self) -> f64 {
        self.last.parameter - self.first.parameter
    }

    fn mean_gradient(&self) -> f64 {
        (self.last.value - self.first.value) / self.length()
    }

    /// The segment between the ends whose gradients are `half_change` either side of the mean, if
    /// those gradients are the curve's.
    fn one_segment(&self, shape: ProfileShape, half_change: f64) -> Option<ProfileSegment> {
        let Self { first, last } = self;
        let start_gradient = self.mean_gradient() - half_change;
        let end_gradient = self.mean_gradient() + half_change;
        let kink = (start_gradient - first.derivative)
            .abs()
            .max((end_gradient - last.derivative).abs());
        (kink <= allowed_kink(self.length(), first.value.abs())).then(|| ProfileSegment {
            start: first.parameter,
            length: self.length(),
            height: first.value,
            start_gradient,
            end_gradient,
            shape,
        })
    }

    /// Two parabolas that meet halfway. They can have any heights and gradients at the ends.
    fn two_parabolas(&self) -> [ProfileSegment; 2] {
        let Self { first, last } = self;
        let middle = first.parameter.midpoint(last.parameter);
        let middle_gradient =
            2.0 * self.mean_gradient() - first.derivative.midpoint(last.derivative);
        let before = ProfileSegment {
            start: first.parameter,
            length: middle - first.parameter,
            height: first.value,
            start_gradient: first.derivative,
            end_gradient: middle_gradient,
            shape: ProfileShape::Parabola,
        };
        let after = ProfileSegment {
            start: middle,
            length: last.parameter - middle,
            height: height(&before, before.length),
            start_gradient: middle_gradient,
            end_gradient: last.derivative,
            shape: ProfileShape::Parabola,
        };
        [before, after]
    }
}

/// Whether the height of every sample is within `tolerance` of `segments`.
fn follows(segments: &[ProfileSegment], samples: &[Sample<f64>], tolerance: f64) -> bool {
    samples.iter().all(|sample| {
        let segment = segments
            .iter()
            .rfind(|segment| segment.start < sample.parameter)
            .unwrap_or(&segments[0]);
        (height(segment, sample.parameter - segment.start) - sample.value).abs() <= tolerance
    })
}

/// The height at the distance `s` into a parabola or a constant gradient.
fn height(parabola: &ProfileSegment, s: f64) -> f64 {
    let change = parabola.end_gradient - parabola.start_gradient;
    parabola.height + s * (parabola.start_gradient + change * (s / parabola.length) / 2.0)
}
