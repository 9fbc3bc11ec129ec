//! The bounds that keep every later computation finite and quick.

use std::f64::consts::TAU;

use crate::error::{Error, ErrorCode, Result};

/// The most that one segment may turn, taken as its length times its greatest curvature. A hundred
/// full turns is ten times a tall car park's ramp, and still takes only about a thousand pieces.
pub(super) const MAX_TURNING: f64 = 100.0 * TAU;

/// The most polynomial pieces in one plan or profile, which is 256 MiB of them. A real transition
/// takes one to eight.
pub(super) const MAX_PIECES: usize = 1 << 20;

/// The largest size of any given number. No map comes near it, and a product of many such numbers
/// is still finite.
pub(super) const MAX_MAGNITUDE: f64 = 1e12;

/// A segment shorter than this keeps its start values throughout, so that nothing is divided by its
/// length.
pub(super) const NEGLIGIBLE_LENGTH: f64 = 1e-12;

/// A distance at most this far past a segment's end keeps the end's curvature: it is there by
/// rounding alone.
pub(super) const ROUNDING_SLACK: f64 = 1e-6;

/// Refuses a named number that is not finite or is past [`MAX_MAGNITUDE`].
pub(super) fn check_numbers(numbers: &[(&str, f64)]) -> Result<()> {
    for &(name, value) in numbers {
        if !value.is_finite() {
            return Err(Error::invalid(format_args!(
                "its {name} is {value}, not a finite number"
            )));
        }
        if value.abs() > MAX_MAGNITUDE {
            return Err(Error::limit(format_args!(
                "its {name} is {value:e}, past the limit of {MAX_MAGNITUDE:e}"
            )));
        }
    }
    Ok(())
}

pub(super) fn check_length(length: f64) -> Result<()> {
    check_numbers(&[("length", length)])?;
    if length < 0.0 {
        return Err(Error::invalid(format_args!(
            "its length is negative ({length} m)"
        )));
    }
    Ok(())
}

pub(crate) fn check_tolerance(tolerance: f64) -> Result<()> {
    if tolerance > 0.0 && tolerance.is_finite() {
        return Ok(());
    }
    Err(Error::invalid(format_args!(
        "the tolerance is {tolerance}, not a positive length"
    ))
    .coded(ErrorCode::BadArgument))
}

pub(super) fn check_turning(turning: f64) -> Result<()> {
    if turning <= MAX_TURNING {
        return Ok(());
    }
    let (turns, most) = (turning / TAU, MAX_TURNING / TAU);
    Err(Error::limit(format_args!(
        "at its tightest radius it would make {turns:.0} full turns; the limit is {most:.0}"
    ))
    .advise("check the radius, the length and their unit"))
}

/// Names the segment at `index` of a `layout` in an error, counting from 1.
pub(super) fn in_segment(layout: &str, index: usize) -> impl FnOnce(Error) -> Error {
    move |error| error.context(format_args!("{layout} segment {}", index + 1))
}
