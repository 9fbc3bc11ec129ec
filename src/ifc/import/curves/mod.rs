//! The third stage: the layout that has a curve's shape.
//!
//! An alignment needs this where the file has no design parameters, and `check` needs it to hold
//! curves against layouts. There is one entry for each kind of curve: [`plan`], [`profile`],
//! [`cant`] and [`BasisGeometry::to_path`] for an offset curve.
//!
//! A curve whose shape is that of a kind of segment becomes that segment exactly. Any other has
//! segments fitted to it, with a warning. Exporters disagree on what a curve segment's start and
//! length mean, so `reading` tries each meaning against the start of the next segment.

mod cant;
mod cubics;
mod edges;
mod fit;
mod offset;
mod path;
mod plan;
mod plan_shape;
mod polynomial;
mod profile;
mod reader;
mod reading;
mod slope;
mod stretch;
mod trimmed;

pub(super) use cant::cant;
pub(super) use cubics::{DrawnCubics, cubic_coefficient};
pub(super) use fit::{fit_heights, warn_of_fit};
pub(super) use offset::{BasisGeometry, CurveOffsets, OffsetValue};
pub(super) use path::{CurvePath, ParameterScale};
pub(super) use plan::{parameter_scale, plan};
pub(super) use profile::profile;
pub(crate) use reader::CurveReader;
pub(super) use slope::SlopedLengths;
