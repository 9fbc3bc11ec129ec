//! GeoJSON: alignments and located elements, in WGS 84 as RFC 7946 has it, or in the project's grid.
//!
//! The format knows straight lines only, so a `stretch` of an alignment is stroked to a tolerance.
//! The vertices are written in `degrees`, cut where the `longitude` wraps round, or on the `grid`
//! with heights. `properties` flattens the attributes, and `collection` streams the features.

mod collection;
mod degrees;
mod geometry;
mod grid;
mod longitude;
mod properties;
mod stretch;

pub(crate) use collection::{write, write_on_map};
