//! Edits written into a base file.

mod checked;
mod edits;
mod random_edits;
