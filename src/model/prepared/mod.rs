//! The parts of a model, made ready to be evaluated.
//!
//! An alignment's layouts become [`Curves`]. The stored positions of located elements, absolute or
//! relative, become distances in plan. The distances of the stationed referents give each alignment
//! its [`Stationing`], and a [`Centreline`] is the curves and the stationing together. Some
//! referents are [`Posts`], which give a second way to name a place.

mod centreline;
mod curves;
mod distances;
mod joints;
mod placement;
mod post_choice;
mod post_names;
mod posts;
mod profile_choice;
mod station;
mod station_text;
mod stationing;
mod stretch;
mod turns;
mod written_places;

pub use centreline::{Centreline, Point};
pub(crate) use curves::{Curves, prepare_plan};
pub(super) use distances::{PositionDistances, resolve_distances};
pub(crate) use joints::{Joint, plan_joints, profile_joints};
pub use placement::{Frame, Placement, Position};
pub use post_choice::Post;
pub(crate) use post_names::{KILOMETRE_POST_WORDS, WrittenMeasure};
pub use posts::{PostMeasure, Posts};
pub use station::{Station, StationEquation};
pub(crate) use station_text::{format_station, parse_station};
pub(super) use stationing::StationMarks;
pub(crate) use stationing::{StationRun, Stationing};
pub(crate) use stretch::SpanCurve;
pub(crate) use turns::{check_total_turns, excess_turns};
