//! Plan, profile and cant as curves: points, frames and projection, in metres and radians.
//!
//! [`Plan`], [`Profile`] and [`Cant`] each prepare a list of segments once. A point is then a
//! search in `intervals` and either a closed form or a polynomial from `pieces`. The transitions
//! differ only in their [`Law`], so one integrator serves them all. The other files build on
//! prepared curves: `nearest` and `projection` find the foot of a point, `stroke` spaces the
//! vertices of a polyline, `turning` bounds how much a plan turns, and the `fit` files turn any
//! other curve into segments.

mod cant;
mod cubic;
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
mod plan_segment;
mod plan_shape;
mod profile;
mod profile_spans;
mod projection;
mod stroke;
mod sway;
#[cfg(test)]
mod tests;
mod turning;

pub(crate) use cant::{Cant, CantPoint, RailHeightSegment};
pub(crate) use cubic::fit_cubic;
pub(crate) use fit_plan::{angle_between, fit_plan};
pub(crate) use fit_profile::fit_profile;
pub(crate) use frame::CurveFrame;
pub(crate) use law::Law;
pub(crate) use limits::check_tolerance;
pub(crate) use nearest::NearestIndex;
pub(crate) use numeric::{integrate, solve_rising};
pub(crate) use plan::Plan;
pub(crate) use plan_segment::PlanSegment;
pub(crate) use plan_shape::{PlanPoint, PlanShape};
pub(crate) use profile::{Profile, ProfilePoint, ProfileSegment, ProfileShape};
pub(crate) use profile_spans::{ProfileSpan, profile_spans};
pub(crate) use projection::Foot;
pub(crate) use stroke::stroke;
pub(crate) use sway::{gravity_height_of_sway, sway_share, viennese_sway};
pub(crate) use turning::{Turned, Turning};
