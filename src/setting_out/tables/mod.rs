//! The layouts of an alignment as tables, for a report and for building them again.
//!
//! `placed` takes the layouts into the table's coordinates, and `stations` restates their stations
//! in the terms that a table has. `segments` lists the layouts as they are. `plan_points` and
//! `profile_points` find the `vertices` at which their tangents meet, fit the curves back into them
//! as a reader will, and hold the result against the alignment.

mod column;
mod options;
mod placed;
mod plan_curves;
mod plan_points;
mod profile_points;
mod segments;
mod stations;
mod table;
mod vertices;

#[cfg(feature = "cli")]
pub(crate) use column::NumberStyle;
pub use column::{SegmentColumn, SegmentValues};
pub use options::{SegmentOptions, SegmentTableKind};
pub use table::SegmentTable;
