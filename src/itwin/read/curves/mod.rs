//! IModelJson curves, seen from above.
//!
//! `path` flattens a geometry into its primitives, and the file for each kind of primitive turns it
//! into a [`PathCurve`]. That is one of the model's own shapes where possible, and otherwise a
//! function of a parameter, which can be approximated.

mod arc;
mod curve;
mod direct_spiral;
mod integrated_spiral;
mod path;
mod spiral;
mod spiral_design;
mod spline;

pub(super) use curve::{ParametricCurve, PathCurve};
pub(super) use path::{chords, read, sample_points};
