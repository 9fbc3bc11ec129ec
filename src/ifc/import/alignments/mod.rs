//! The fourth stage: the geometry of each alignment, and the alignment of each curve.
//!
//! 1. Each alignment is read by itself, in parallel: its `layouts`, and its curves in the place of
//!    those that it lacks (`shapes`). Then what the file says twice is settled (`weighing`).
//! 2. Parents and children are joined up (`family`), and all are prepared for evaluation.
//! 3. Each curve that anything is measured along is traced to its alignment (`resolver`). A curve
//!    that has none becomes an alignment, so later stages never meet a curve that is not known.

mod budget;
mod copies;
mod cubics;
mod curve_shapes;
mod draft;
mod family;
mod first_distance;
mod guides;
mod index;
mod items;
mod joints;
mod layouts;
mod measurer;
mod missing;
mod named_curve;
mod parameters;
mod read;
mod resolver;
mod set;
mod shapes;
mod sketches;
mod trial_plan;
mod weighing;

pub(super) use draft::AlignmentDraft;
pub(super) use guides::{GuideCurve, guide_curves};
pub(super) use index::{AlignmentIndex, PerAlignment};
pub(crate) use measurer::CurveMeasurer;
pub(super) use named_curve::{AlignmentFoot, NamedCurve, length_from_start};
pub(super) use read::LayoutReading;
pub(super) use set::{Alignments, BasisCurve};

use super::records::{LinearPlacementRecords, Records};
use crate::error::Result;
use crate::report::Report;

/// Reads every alignment, and finds the curves that `placements` are measured along.
///
/// # Errors
///
/// If the alignments pass the limit on segments. An unsound one is skipped and listed in `report`.
pub(super) fn read(
    records: &Records<'_>,
    placements: &LinearPlacementRecords,
    layouts: LayoutReading,
    report: &mut Report,
) -> Result<Alignments> {
    let mut resolver = read::all_alignments_with(records, placements, layouts, report)?;
    for placement in placements.records.iter().flatten() {
        resolver.add_basis_curve(records, placement, report);
    }
    Ok(resolver.into_alignments(&records.source, report))
}
