//! `CoordGeom`: the plan, one element after another.
//!
//! Exporters leave out different values, so each kind of element works out what is missing from the
//! rest and from the end of the element before. Directions always come from the points, since `dir`
//! is measured from east in some files and from north in others, and in both senses.
//!
//! An alignment with no such elements may have `AlignPIs`, which `intersections` turns into some.

mod chords;
mod corner;
mod curve;
mod element;
mod half_sine;
mod heights;
mod intersections;
mod layout;
mod line;
mod selection;
mod spiral;

pub(super) use heights::PointHeights;
pub(super) use layout::{CoordGeom, read};
