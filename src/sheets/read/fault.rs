//! The error for a flaw in a table.

use std::fmt::Display;

use crate::error::{Error, ErrorCode};

/// A header, a row or a cell cannot be used.
pub(super) fn bad_table(message: impl Display) -> Error {
    Error::invalid(message).coded(ErrorCode::BadTable)
}
