//! Each segment of a layout as its design parameters and as `IfcCurveSegment`s.
//!
//! A curve segment is a trimmed parent curve, moved to a placement. [`parents`] has the parent
//! curves, and each kind of layout has a file that chooses among them. Every layout ends in a
//! closing segment of no length. Lengths are converted to the file's unit before any formula
//! applies.

mod cant;
mod horizontal;
mod nodes;
mod parents;
mod vertical;

pub(super) use cant::cant;
pub(super) use horizontal::horizontal;
pub(crate) use nodes::SegmentNodes;
pub(super) use vertical::vertical;
