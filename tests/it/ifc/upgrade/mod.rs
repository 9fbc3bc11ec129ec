//! Older editions written as the current one.

mod outcome;
mod records;
mod sweeps;
pub mod whole_files;
