//! DXF.

mod command;
mod geometry;
mod lettering;
mod names;
mod reader;
mod structure;

pub use reader::gap;
