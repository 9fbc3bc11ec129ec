//! Flaws that had one sensible reading: the table of their kinds, and the list that a job collects.

mod code;
mod list;

pub(crate) use code::WarningCode;
pub use list::{Warning, Warnings};
