//! Edits written into a base file.

mod edits;
