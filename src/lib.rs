//! Reads and writes IFC 4.3 alignments, to and from the BIS linear-referencing model.

mod error;
mod geometry;
mod graph;
mod limits;
mod schema;
mod step;
mod text;
mod warning;

pub use error::{Error, ErrorKind, Result};
pub use warning::{Warning, Warnings};
