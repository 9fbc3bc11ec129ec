//! Reads and writes IFC 4.3 alignments, to and from the BIS linear-referencing model.

mod error;
mod geometry;
mod warning;

pub use error::{Error, ErrorKind, Result};
pub use warning::{Warning, Warnings};
