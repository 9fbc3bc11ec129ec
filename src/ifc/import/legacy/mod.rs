//! IFC4X1, IFC4X2 and the first drafts of IFC 4.3, whose alignments and placements are other entities.
//!
//! Files mix the forms of neighbouring editions, so everything here goes by what an instance has, not by the header.

mod axis;
mod distance;
mod orientation;
mod parents;
mod placement;
mod ruler;
mod segments;

pub(super) use axis::{Cants, axis_chain, read_curve, settle};
use distance::Expression;
pub(super) use distance::{Slope, offset_value};
pub(super) use orientation::{Lateral, turn_all};
pub(super) use parents::parent;
pub(super) use placement::{Older, evaluate, placement, restart_station};
pub(crate) use ruler::Ruler;
pub(super) use segments::curve_segment;
