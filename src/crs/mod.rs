//! Reference systems.

mod datum;
mod interface;
mod longitude;
mod misplaced_code;
mod reprojection;
mod system;

pub(crate) use interface::*;
pub(crate) use longitude::within_half_turn;
pub(crate) use reprojection::Reprojection;
