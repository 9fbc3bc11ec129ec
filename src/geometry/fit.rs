//! What fitting a plan and fitting a profile share: sampling a curve, and covering it with few
//! fits.
//!
//! The cover is greedy. From where the last fit ended it tries a range twice as long, halves the
//! range until a fit stays within the tolerance at every sample, and then lengthens it a little.

use std::array;
use std::f64::consts::PI;
use std::sync::LazyLock;

use super::limits::{MAX_MAGNITUDE, check_tolerance};
use super::numeric::Integrand;
use crate::error::{Error, Result};

/// A fit's error has a few smooth humps, and this many samples see the top of each to within a few
/// percent.
pub(super) const SAMPLES: usize = 33;

/// The share of the tolerance that the samples may use. The rest is for what lies between them.
const SAMPLED_SHARE: f64 = 0.9;

/// The kink, in radians or as a gradient, that a simpler shape may leave at its ends: 0.1 mm in a
/// kilometre.
const MAX_KINK: f64 = 1e-7;

/// The most fits between two breaks. A smooth stretch of road takes a few hundred at the tightest
/// tolerance.
const MAX_FITS_BETWEEN_BREAKS: usize = 10_000;

/// The most fits of one curve: ten for each segment of the longest alignments.
const MAX_FITS: usize = 1_000_000;

/// Enough to get from a kilometre to rounding error.
const MAX_HALVINGS: usize = 60;

/// How far inside a stretch the curve is asked for its ends, as a share of the stretch.
const INSET: f64 = 1e-12;

/// Uneven shares of the range, so that no periodic curve hides between them.
static SHARES: LazyLock<[f64; SAMPLES]> = LazyLock::new(|| {
    array::from_fn(|index| (1.0 - (PI * index as f64 / (SAMPLES - 1) as f64).cos()) / 2.0)
});

/// The curve's value and derivative at one parameter.
#[derive(Clone, Copy)]
pub(super) struct Sample<T> {
    pub(super) parameter: f64,
    pub(super) value: T,
    pub(super) derivative: T,
}

/// The kink that cannot be told from none, on a chord of this length whose ends are numbers of this
/// size.
pub(super) fn allowed_kink(chord: f64, size: f64) -> f64 {
    MAX_KINK + 4.0 * f64::EPSILON * size / chord
}

/// Covers each stretch between `breaks` with fits, each about as long as it can be. `fit` gets the
/// samples of a range and the error allowed at them. The result has the parameter at which each fit
/// starts.
pub(super) fn cover<T: Integrand, Fit>(
    curve: impl Fn(f64) -> (T, T),
    breaks: &[f64],
    tolerance: f64,
    fit: impl Fn(&[Sample<T>; SAMPLES], f64) -> Option<Fit>,
) -> Result<Vec<(Fit, f64)>> {
    check_tolerance(tolerance)?;
    if breaks.len() < 2
        || !breaks.is_sorted()
        || !breaks.iter().all(|value| value.abs() <= MAX_MAGNITUDE)
    {
        return Err(Error::invalid(
            "the curve to fit has no finite, rising range",
        ));
    }
    let mut fits = Vec::new();
    for pair in breaks.windows(2) {
        let (mut from, end) = (pair[0], pair[1]);
        let most = MAX_FITS.min(fits.len() + MAX_FITS_BETWEEN_BREAKS);
        let mut step = end - from;
        while from < end {
            let attempt = |to| {
                Ok(fit(
                    &sample(&curve, (pair[0], end), from, to)?,
                    SAMPLED_SHARE * tolerance,
                ))
            };
            let Some((found, to)) =
                longest(attempt, from, 2.0 * step, end)?.filter(|_| fits.len() < most)
            else {
                return Err(Error::limit(format_args!(
                    "the curve cannot be followed to {tolerance:e} m past {from}"
                ))
                .advise("look for a jump in the curve there, or allow a larger tolerance"));
            };
            fits.push((found, from));
            step = to - from;
            from = to;
        }
    }
    Ok(fits)
}

/// A fit that starts at `from`, and where it ends. It is at most `step` long, or half as much again
/// if that leaves no sliver before `end`.
fn longest<Fit>(
    attempt: impl Fn(f64) -> Result<Option<Fit>>,
    from: f64,
    step: f64,
    end: f64,
) -> Result<Option<(Fit, f64)>> {
    let mut to = if from + 1.5 * step >= end {
        end
    } else {
        from + step
    };
    let mut failed = None;
    for _ in 0..MAX_HALVINGS {
        if to <= from {
            break;
        }
        let Some(mut found) = attempt(to)? else {
            failed = Some(to);
            to = from.midpoint(to);
            continue;
        };
        // Two steps of bisection come within a fifth of the longest fit.
        for _ in 0..2 {
            let Some(further) = failed.map(|failed| to.midpoint(failed)) else {
                break;
            };
            match attempt(further)? {
                Some(longer) => (found, to) = (longer, further),
                None => failed = Some(further),
            }
        }
        return Ok(Some((found, to)));
    }
    Ok(None)
}

/// The samples from `from` to `to`, in the stretch between the breaks `start` and `end`.
///
/// At a break the curve may give either side's values, so it is asked just inside the stretch and
/// extended.
fn sample<T: Integrand>(
    curve: &impl Fn(f64) -> (T, T),
    (start, end): (f64, f64),
    from: f64,
    to: f64,
) -> Result<[Sample<T>; SAMPLES]> {
    let inset = (INSET * (end - start) + 16.0 * f64::EPSILON * start.abs().max(end.abs()))
        .min((end - start) / 2.0);
    let samples = SHARES.map(|share| {
        let parameter = if share < 1.0 {
            from + (to - from) * share
        } else {
            to
        };
        let inside = parameter.max(start + inset).min(end - inset);
        let (value, derivative) = curve(inside);
        Sample {
            parameter,
            value: value + derivative * (parameter - inside),
            derivative,
        }
    });
    let is_sound = |sample: &Sample<T>| {
        sample.value.size() <= MAX_MAGNITUDE && sample.derivative.size().is_finite()
    };
    match samples.iter().find(|sample| !is_sound(sample)) {
        Some(sample) => Err(Error::invalid(format_args!(
            "the curve has no usable point at {}",
            sample.parameter
        ))),
        None => Ok(samples),
    }
}
