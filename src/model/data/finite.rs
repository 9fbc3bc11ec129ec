//! The check of a number that a caller passes.

use crate::error::{Error, Result};

/// Refuses a `number` that is NaN or infinite. `subject` says what it is, such as "the length".
pub(crate) fn check_finite(subject: &str, number: f64) -> Result<()> {
    if number.is_finite() {
        return Ok(());
    }
    Err(Error::query(format_args!(
        "{subject} is {number}, but it has to be a finite number"
    )))
}
