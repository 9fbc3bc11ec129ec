//! Plan, profile and cant as curves: points, frames and projection. Everything is in metres and radians.

mod cant;
mod cubic;
mod curve;
mod fit;
mod fit_plan;
mod fit_profile;
mod frame;
mod intervals;
mod law;
mod limits;
mod nearest;
mod numeric;
mod pieces;
mod plan;
mod profile;
mod projection;
mod stroke;
mod sway;
#[cfg(test)]
mod tests;

pub(crate) use cant::{Cant, CantPoint, CantSegment};
pub(crate) use cubic::fit_cubic;
pub(crate) use fit_plan::{angle_between, fit_plan};
pub(crate) use fit_profile::fit_profile;
pub(crate) use frame::Frame;
pub(crate) use law::Law;
pub(crate) use limits::check_tolerance;
pub(crate) use nearest::NearestIndex;
pub(crate) use numeric::{integrate, solve_rising};
pub(crate) use plan::{Plan, PlanPoint, PlanSegment, PlanShape};
pub(crate) use profile::{Profile, ProfilePoint, ProfileSegment, ProfileShape};
pub(crate) use projection::Foot;
pub(crate) use stroke::stroke;
pub(crate) use sway::{gravity_height_of_sway, sway_share, viennese_sway};
