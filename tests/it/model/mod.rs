//! The model, its file and its queries.

mod file;
mod locate;
