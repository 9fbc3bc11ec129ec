//! Moving located elements, and with them what is measured from them or is a part of them.
//!
//! A table of products and a merge into a base both move elements, and follow the same rules.

mod moves;
mod parts;

pub(crate) use moves::{Move, Moves, apply_moves, positions_mut, unless_noise};
pub(crate) use parts::{Attachment, with_parts_carried};
