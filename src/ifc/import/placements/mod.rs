//! The fifth stage: where each placement is, in the project and along its alignment.
//!
//! 1. Each linear placement is evaluated on its curve, by itself and in parallel (`on_curve`).
//! 2. The file's cached positions show how its points (`linear`, `departures`) and its directions
//!    (`axes`) are meant.
//! 3. Placements are relative to one another, and a linear one also depends on the placement of
//!    its alignment. `dependencies` puts those that matter in order, and `world` follows it.
//!    It reads the local and grid placements on the way (`cartesian`), and warns of a cached
//!    position that is still elsewhere (`cache`).

mod alignment_placements;
mod axes;
mod cache;
mod cartesian;
mod departures;
mod dependencies;
mod evaluate;
mod grid;
mod linear;
mod on_curve;
mod place;
mod world;

pub(super) use alignment_placements::PlacedAlignment;
pub(super) use cartesian::CartesianFrames;
pub(super) use evaluate::{Placements, evaluate};
pub(super) use place::{AlignmentPlace, WorldPlacement};
