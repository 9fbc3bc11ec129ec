//! Writing IFC from a model.

mod diff;
pub mod round_trip;
