//! Layouts from curves, for alignments that have no design parameters.

mod cant;
mod offset;
mod parent;
mod path;
mod plan;
mod polyline;
mod profile;
mod reader;

pub(super) use cant::cant;
pub(super) use offset::{along_offsets, offset_frame};
pub(super) use parent::{Parent, Spiral};
pub(super) use path::{ParameterScale, warn_of_fit};
pub(super) use plan::{parameter_scale, plan};
pub(super) use polyline::has_heights;
pub(super) use profile::{fit_heights, profile};
pub(crate) use reader::CurveReader;
