//! Older editions written as the current one.

pub mod outcome;
mod records;
mod sweeps;
mod validity;
pub mod whole_files;
