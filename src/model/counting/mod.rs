//! What the numbers of a profile or a cant count: distances or stations.
//!
//! IFC asks for distances from the start of the plan, and LandXML for stations that ignore
//! equations. Exporters of both write the other, or the stations on the drawing, and nothing marks
//! it. So `stated` lays a layout on the plan by each [`Counting`], `fit` measures how well it lies
//! there, and `judge` leaves the format's own counting only for one that is plainly borne out.

mod fit;
mod judge;
mod recount;
mod stated;

pub(crate) use fit::PlanJoints;
pub(in crate::model) use fit::Reach;
pub(crate) use judge::CountingJudge;
pub(crate) use recount::Recount;
pub(crate) use stated::{Counting, UncountedLayout};
