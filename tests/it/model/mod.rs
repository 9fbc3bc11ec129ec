//! The model, its file and its queries.

mod derived_ids;
mod file;
mod locate;
mod locate_command;
