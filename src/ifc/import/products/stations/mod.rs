//! What the stations of referents say of their alignments.
//!
//! A referent's Station is one of four things (`count` decides among the first three):
//!
//! | the referent | its Station | in the model |
//! | --- | --- | --- |
//! | sets the stations | starts them, or breaks them | a start station, or an `AlignmentStation` |
//! | is a marker | agrees with the count | an `AlignmentStation` with no value of its own |
//! | is a label | is rounded, or is no equation | a plain referent, which keeps the property |
//! | is a measure | is the distance from a post (`measures`) | a position relative to that post |
//!
//! A referent that has no placement gets its place from its station first (`unplaced`), and
//! one that is left with none is warned of (`lost`).

mod count;
mod lost;
mod measures;
mod stated;
mod steps;
mod unplaced;

pub(super) use steps::{read_all, settle};
pub(super) use unplaced::place_by_stations;
