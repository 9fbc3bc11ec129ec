//! Checks of single values, which the other checks are made of.

use crate::error::{Error, Result};
use crate::model::data::Orientation;

/// No coordinate or distance is larger. It is far beyond any map, and leaves room to square values
/// and convert units.
const LARGEST_NUMBER: f64 = 1e12;

/// Fails with the message `problem` unless the condition `holds`.
pub(super) fn require(holds: bool, problem: &str) -> Result<()> {
    if holds {
        Ok(())
    } else {
        Err(Error::invalid(problem))
    }
}

/// Refuses the first number that is NaN or too large. `owner` is the subject of the message.
pub(super) fn check_numbers(owner: &str, numbers: impl IntoIterator<Item = f64>) -> Result<()> {
    for number in numbers {
        if number.is_nan() || number.abs() > LARGEST_NUMBER {
            return Err(Error::invalid(format_args!(
                "{owner} holds {number:e}, which is not a finite number up to 1e12"
            )));
        }
    }
    Ok(())
}

pub(super) fn check_orientation(orientation: &Orientation) -> Result<()> {
    require(
        orientation.try_matrix().is_some(),
        "its axis and refDirection are zero, parallel or not finite",
    )
}
