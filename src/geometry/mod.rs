//! Plan, profile and cant as curves: points, frames and projection. Everything is in metres and radians.

mod cant;
mod cubic;
mod curve;
mod frame;
mod intervals;
mod law;
mod limits;
mod numeric;
mod pieces;
mod plan;
mod profile;

pub(crate) use cant::{Cant, CantPoint, CantSegment};
pub(crate) use cubic::fit_cubic;
pub(crate) use frame::Frame;
pub(crate) use law::Law;
pub(crate) use numeric::{integrate, solve_rising};
pub(crate) use plan::{Plan, PlanPoint, PlanSegment, PlanShape};
pub(crate) use profile::{Profile, ProfilePoint, ProfileSegment, ProfileShape};
