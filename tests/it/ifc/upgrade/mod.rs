//! Older editions written as the current one.

pub mod whole_files;
