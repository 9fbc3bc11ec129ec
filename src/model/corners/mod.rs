//! Lines that are given by their intersection points.
//!
//! Straights run from point to point. A curve is fitted into each inner corner, and takes its two
//! tangent lengths off the straights on either side.

mod corner;
mod plan;

pub(crate) use corner::{CornerOverlap, FittedCorner, NO_TURN, straight_length};
pub(crate) use plan::{
    CornerCurve, CornerTransition, PlanBend, join_plan_corners, straight_between, turn_of,
    usual_cubic_coefficient, with_cubic_factor,
};
