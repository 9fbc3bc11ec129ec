//! Edits written into a base file.

mod checked;
mod edits;
mod furnished;
mod moved_on;
mod other_sources;
mod random_edits;
mod unseen;
mod version_1;
