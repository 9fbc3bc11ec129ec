//! Extents.

mod record;
mod shapes;
