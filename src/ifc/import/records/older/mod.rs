//! The entities of IFC4X1, IFC4X2 and the first drafts of IFC 4.3, read into the current records.
//!
//! Files mix the forms of neighbouring editions, so everything here goes by what an instance has,
//! and not by the file's header.

mod axis;
mod cant_index;
mod layouts;
mod parent;
mod placement;
mod segment_2d;
mod vertical;

pub(super) use axis::axis_curve;
pub(crate) use axis::{DistanceRange, curves_with_layouts, station_ranges};
pub(super) use cant_index::CantIndex;
pub(super) use layouts::{cant, horizontal, start_station};
pub(super) use parent::parent_shape;
pub(super) use placement::{holds_distance, linear_placement};
pub(super) use segment_2d::segment_2d;
pub(super) use vertical::vertical;
