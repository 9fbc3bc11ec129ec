//! How far a shape reaches along a plan, and to either side of it.
//!
//! A point's distance and offset are those of its foot on the plan. Points of equal distance lie
//! on a straight line, so a shape's ends are at vertices. Its offsets can be greatest within an
//! edge, as beside a curve, and within a face that has a centre of curvature in it.
//!
//! | file | its job |
//! | --- | --- |
//! | `interval` | Least and greatest values |
//! | `surface` | A mesh, prepared once for all the products that have it |
//! | `ruler` | The foot of a point: the nearest, or the one that follows on from another |
//! | `compact` | The few vertices that decide the reach of a small, detailed mesh |
//! | `scan` | Halves each edge and face for as long as a part of it may reach further |
//! | `wireframe`, `arms` | Keeps a shape to one arm of a loop, unless it follows the loop |

mod arms;
mod compact;
mod interval;
mod ruler;
mod scan;
mod surface;
mod wireframe;

pub(super) use arms::{have_taken_other_arms, reach_of};
pub(super) use interval::{PlanReach, ValueRange};
pub(super) use ruler::Ruler;
pub(super) use surface::{PlacedSurface, PlanBox, PreparedSurface, WeightedPoint, spread_points};
