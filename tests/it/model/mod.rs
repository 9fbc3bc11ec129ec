//! The model, its file and its queries.

mod derived_ids;
mod diff;
mod file;
mod locate;
mod locate_command;
