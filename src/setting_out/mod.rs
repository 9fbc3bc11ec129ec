//! What an engineer takes from an alignment to the site and to the report.
//!
//! `stakes` lists the points to set out. `tables` gives the layouts as the tables from which a
//! [`Design`](crate::Design) builds them again.

mod bearing;
mod map;
mod stakes;
mod tables;
mod units;

pub use stakes::{PointFileFormat, Stake, Stakeout, StakeoutOptions};
#[cfg(feature = "cli")]
pub(crate) use tables::NumberStyle;
pub use tables::{SegmentColumn, SegmentOptions, SegmentTable, SegmentTableKind, SegmentValues};
#[cfg(feature = "cli")]
pub(crate) use units::in_unit;
