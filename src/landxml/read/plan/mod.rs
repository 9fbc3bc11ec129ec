//! `CoordGeom`: the plan, one element after another.
//!
//! Exporters leave out different values, so each kind of element works out what is missing from the
//! rest and from the end of the element before. Directions always come from the points, since `dir`
//! is measured from east in some files and from north in others, and in both senses.

mod curve;
mod element;
mod layout;
mod line;
mod spiral;

pub(super) use layout::read;
