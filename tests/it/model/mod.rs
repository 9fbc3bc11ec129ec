//! The model, its file and its queries.

mod derived_ids;
mod diff;
mod diff_revisions;
mod file;
mod hand_edits;
mod locate;
mod locate_command;
mod property_units;
mod shared_sets;
