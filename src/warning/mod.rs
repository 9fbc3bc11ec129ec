//! Warnings: flaws that had one sensible reading, and losses that a format forces.
//!
//! `table` lists their kinds. A job names a kind by its [`WarningCode`] and adds each case
//! to its [`Warnings`], which keep the first case of each kind in words and only count the rest.

mod code;
mod list;
#[cfg(test)]
mod manual;
mod table;

pub(crate) use code::WarningCode;
pub use list::{Warning, Warnings};
