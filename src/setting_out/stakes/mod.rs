//! The points to set out along alignments.
//!
//! `main_points` names the places where plan, profile or cant change. `places` adds the equations
//! and the round stations, and merges whatever coincides. `stakeout` puts a stake at each offset of
//! each place, and `point_file` writes the stakes for a total station.

mod main_points;
mod options;
mod places;
mod point_file;
mod stake;
mod stakeout;

pub use options::StakeoutOptions;
pub use point_file::PointFileFormat;
pub use stake::Stake;
pub use stakeout::Stakeout;
