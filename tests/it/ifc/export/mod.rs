//! Writing IFC from a model.

mod cant_steps;
mod facing;
mod precision;
pub mod round_trip;
pub mod support;
mod systems;
mod units;
mod validity;
