//! `Profile`: designs (`ProfAlign`) and ground lines (`ProfSurf`).
//!
//! Both are chains of points of vertical intersection (PVIs), where two gradients meet, perhaps
//! with a curve between them. `elements` reads such a chain, `pvi` turns it into segments, and
//! `choice` decides which profile is the main one. `points` weighs the heights that the plan has.

mod choice;
mod elements;
mod points;
mod pvi;

pub(super) use choice::read;
