//! Writing IFC from a model.

pub mod round_trip;
