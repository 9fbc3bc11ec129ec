//! Extents.

mod along;
mod choice;
mod command;
mod products;
mod reach;
mod record;
pub mod scene;
mod shapes;
