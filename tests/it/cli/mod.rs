//! The command line as a whole.

mod hints;
mod notes;
mod slips;
mod streams;
mod tables;
