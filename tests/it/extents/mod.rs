//! Extents.

mod along;
mod choice;
mod command;
mod products;
mod reach;
pub mod record;
pub mod scene;
pub mod shapes;
