//! Follows any height function with constant gradients and parabolas.

use super::fit::{SAMPLES, Sample, allowed_kink, cover};
use super::{ProfileSegment, ProfileShape};
use crate::error::Result;

/// Few segments whose heights are within `tolerance` of `curve`, which gives the height and gradient at a distance.
/// `breaks` are the rising distances, both ends included, where it may kink or jump.
///
/// Between breaks the segments meet in height and gradient. A stretch that is a gradient or a parabola gives just that.
/// The error is measured at samples, so a narrow feature needs breaks of its own.
pub(crate) fn fit_profile(
    curve: impl Fn(f64) -> (f64, f64),
    breaks: &[f64],
    tolerance: f64,
) -> Result<Vec<ProfileSegment>> {
    let fits = cover(curve, breaks, tolerance, fit)?;
    Ok(fits
        .into_iter()
        .flat_map(|(segments, _)| segments)
        .collect())
}

/// The simplest of a gradient, a parabola and two parabolas that has the curve's heights and gradients at both ends.
fn fit(samples: &[Sample<f64>; SAMPLES], tolerance: f64) -> Option<Vec<ProfileSegment>> {
    let (first, last) = (samples[0], samples[SAMPLES - 1]);
    let length = last.parameter - first.parameter;
    let mean = (last.value - first.value) / length;
    let segment = |shape, length, start_gradient, end_gradient| ProfileSegment {
        start: first.parameter,
        length,
        height: first.value,
        start_gradient,
        end_gradient,
        shape,
    };
    let follows = |segments: &Vec<ProfileSegment>| {
        samples.iter().all(|sample| {
            let segment = segments
                .iter()
                .rfind(|segment| segment.start < sample.parameter)
                .unwrap_or(&segments[0]);
            (height(segment, sample.parameter - segment.start) - sample.value).abs() <= tolerance
        })
    };
    let single = |shape, half_change: f64| {
        let (start, end) = (mean - half_change, mean + half_change);
        let kink = (start - first.derivative)
            .abs()
            .max((end - last.derivative).abs());
        (kink <= allowed_kink(length, first.value.abs()))
            .then(|| vec![segment(shape, length, start, end)])
            .filter(follows)
    };
    let pair = || {
        let middle = first.parameter.midpoint(last.parameter);
        let gradient = 2.0 * mean - first.derivative.midpoint(last.derivative);
        let before = segment(
            ProfileShape::Parabola,
            middle - first.parameter,
            first.derivative,
            gradient,
        );
        let after = segment(
            ProfileShape::Parabola,
            last.parameter - middle,
            gradient,
            last.derivative,
        );
        Some(vec![
            before,
            ProfileSegment {
                start: middle,
                height: height(&before, before.length),
                ..after
            },
        ])
        .filter(follows)
    };
    single(ProfileShape::Gradient, 0.0)
        .or_else(|| {
            single(
                ProfileShape::Parabola,
                (last.derivative - first.derivative) / 2.0,
            )
        })
        .or_else(pair)
}

fn height(parabola: &ProfileSegment, s: f64) -> f64 {
    let change = parabola.end_gradient - parabola.start_gradient;
    parabola.height + s * (parabola.start_gradient + change * (s / parabola.length) / 2.0)
}
