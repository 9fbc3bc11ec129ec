//! What an edit carries along. A table of products, a revision and a merge into a base all make
//! edits, and follow the same rules.
//!
//! `moves` and `parts` move located elements, and with them what is measured from them or is a part
//! of them. `layouts` takes an alignment's layouts into other coordinates. `gaps` tells whether a
//! new layout is the old one after all, and `identities` gives it the old one's ids if it is not.

mod gaps;
mod identities;
mod layouts;
mod moves;
mod parts;

pub(crate) use gaps::{APPROXIMATED, RESTATED, cant_gap, plan_gap, profile_gap};
pub(crate) use identities::{LabelledLayout, inherit_gravity_heights};
pub(crate) use layouts::{move_layouts, plan_scale, profiles_mut, shift_cant, shift_profile};
pub(crate) use moves::{Move, Moves, Spot, apply_moves, positions_mut, unless_noise};
pub(crate) use parts::{Attachment, IN_PLACE, distance_abreast, with_parts_carried};
