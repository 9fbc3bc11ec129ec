//! One alignment, as far as its geometry goes.

use std::sync::OnceLock;

use super::index::AlignmentIndex;
use crate::error::Result;
use crate::ifc::import::curves::{BasisGeometry, SlopedLengths};
use crate::ifc::import::origins::GeometryOrigin;
use crate::ifc::import::records::{DistanceMeasure, NextStart, PointRecord};
use crate::instance_id::InstanceId;
use crate::model::{Alignment, Curves, GlobalId, PerLayout};

/// An alignment whose layouts have been read. Later stages find its placement, id and names.
#[derive(Clone, Default)]
pub(crate) struct AlignmentDraft {
    /// The `IfcAlignment`, or the curve that stands in for one.
    pub instance: InstanceId,
    /// The id that the file gives the alignment.
    pub file_id: GlobalId,
    /// Has the layouts, any start station that they state, and a provisional id.
    pub alignment: Alignment,
    /// The layouts prepared for evaluation, in the alignment's own coordinates.
    pub curves: Option<Curves>,
    pub origin: GeometryOrigin,
    /// The instances of each further profile.
    pub other_origins: Vec<GeometryOrigin>,
    pub placement: Option<InstanceId>,
    /// The alignment that aggregates or nests this one.
    pub parent: Option<AlignmentIndex>,
    /// Set for a child that an export made to hold a profile, which is folded back into its owner.
    pub variant: Option<ProfileVariant>,
    /// The offset curve that the layouts are fitted to, where the alignment has no other plan.
    pub offset_curve: Option<InstanceId>,
    /// Whether the alignment is left out of the model: it is unsound, or a needless stand-in.
    pub is_skipped: bool,
    /// Whether the alignment's curve has no length, as when a design has only been started.
    pub is_empty: bool,
    /// For each segment of the horizontal layout, where the file starts the next one.
    pub(super) next_starts: Vec<Option<NextStart>>,
    /// The curve of each kind that the alignment's fullest shape has. The layouts are held against
    /// these.
    pub(super) main_curves: PerLayout<Option<InstanceId>>,
    /// Worked out when a distance along the slope is first met.
    pub(super) sloped_lengths: OnceLock<SlopedLengths>,
}

/// Which profile of which alignment a generated child holds.
#[derive(Clone, Copy)]
pub(crate) struct ProfileVariant {
    pub owner: AlignmentIndex,
    /// 0 for the main profile with the cant, and from 1 for further profiles.
    pub number: usize,
}

impl AlignmentDraft {
    /// Whether the alignment has a horizontal layout of its own. If not, it may share its parent's.
    pub(crate) fn has_own_plan(&self) -> bool {
        self.alignment.horizontal.is_some()
    }

    /// The curves of an alignment that shares nothing with another.
    pub(super) fn prepare_alone(&self) -> Result<Option<Curves>> {
        let prepared = Curves::prepare_all(std::slice::from_ref(&self.alignment)).pop();
        prepared.unwrap_or(Ok(None))
    }

    /// The distance in plan, from this alignment's start, of a point along one of its curves.
    pub(crate) fn distance_in_plan(&self, point: &PointRecord, curve: BasisGeometry<'_>) -> f64 {
        let from_start = point.distance - self.origin.first_distance;
        match (point.measure, curve.profile()) {
            (DistanceMeasure::FromStart, _) => self.origin.distance_from_start(point.distance),
            (DistanceMeasure::StationAlongSlope, Some(profile)) => {
                let lengths = self
                    .sloped_lengths
                    .get_or_init(|| SlopedLengths::new(profile));
                lengths.in_plan(profile, from_start)
            }
            _ => from_start,
        }
    }
}
