//! Extents as linear locations.

mod again;
mod along;
mod command;
mod editions;
mod in_model;
pub mod scene;
mod spans;
