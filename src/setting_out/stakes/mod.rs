//! The points to set out along alignments.
//!
//! `stakeout` puts a stake at each offset of each place that the model marks, and `point_file`
//! writes the stakes for a total station.

mod options;
mod point_file;
mod stake;
mod stakeout;

pub use options::StakeoutOptions;
pub use point_file::PointFileFormat;
pub use stake::Stake;
pub use stakeout::Stakeout;
