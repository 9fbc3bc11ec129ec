//! The command line as a whole.

mod hints;
mod slips;
mod streams;
mod tables;
