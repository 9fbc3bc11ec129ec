//! Extents as linear locations: in the file itself (`in_file`), or only in its model (`in_model`).
//!
//! Both first bring in the alignments that another file has given (`along`).

mod along;
mod in_file;
mod in_model;
mod properties;

#[cfg(feature = "cli")]
pub(crate) use in_file::MeasuredFile;
pub use in_file::{RecordOptions, Recording};
