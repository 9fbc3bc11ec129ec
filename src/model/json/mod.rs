//! The model file: a [`Model`](super::Model) as JSON.
//!
//! The serde attributes in `data` say what the file holds. This module adds ids for objects that
//! have none, errors that quote their line, and line breaks that suit hand edits and diffs.

mod error;
mod formatter;
mod ids;
mod read;
mod sharing;
#[cfg(test)]
mod tests;
mod wording;
mod write;

pub(crate) use error::locate_json_error;
pub(crate) use read::read;
#[cfg(feature = "cli")]
pub(crate) use write::write;
pub(crate) use write::write_model;
