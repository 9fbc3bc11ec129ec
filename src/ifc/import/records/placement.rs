//! Local placements, and what a linear placement of any edition is read into.

use glam::{DAffine3, DVec3};
use rayon::prelude::*;

use super::cartesian::{axis_placement, direction};
use super::point::PointRecord;
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::threads::Spread;

/// Fewer local placements than this are parsed sooner than they are handed to another thread.
const MIN_PER_THREAD: usize = 512;

/// An `IfcLinearPlacement`.
pub(crate) struct LinearPlacementRecord {
    /// The placement whose coordinates the curve is in.
    pub relative_to: Option<InstanceId>,
    pub curve: InstanceId,
    pub point: PointRecord,
    pub axes: AxesRecord,
    pub cached: Option<CachedPosition>,
    /// For a placement of a stretch, the stretch's length in metres.
    pub span: Option<f64>,
    /// Whether the placement leans with the cant, though the curve that it names has none.
    pub is_inclined: bool,
    /// Whether an export would write the same attributes with the same meaning.
    pub is_verbatim: bool,
}

/// The two ways in which the directions of a linear placement can be meant.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum AxesReading {
    /// In the frame of the curve.
    Curve,
    /// In the alignment's coordinates.
    Cartesian,
}

/// The directions that a linear placement gives its product.
pub(crate) struct AxesRecord {
    /// The instance that holds the directions, where an error about them is shown.
    pub holder: InstanceId,
    /// The z axis.
    pub axis: Option<DVec3>,
    /// The x axis.
    pub ref_direction: Option<DVec3>,
    /// How exporters mean the directions on a placement of this form, as a rule.
    pub usual_reading: AxesReading,
}

impl AxesRecord {
    /// The Axis and RefDirection of `holder`.
    pub(super) fn read(holder: &Entity<'_>) -> Result<Self> {
        Ok(Self {
            holder: holder.id(),
            axis: direction(holder, "Axis")?,
            ref_direction: direction(holder, "RefDirection")?,
            usual_reading: AxesReading::Curve,
        })
    }
}

/// The CartesianPosition of a linear placement: where its exporter worked out that it lies.
#[derive(Clone, Copy)]
pub(crate) struct CachedPosition {
    pub frame: DAffine3,
    /// Whether the exporter wrote the axes too, and not only the point.
    pub has_axes: bool,
}

impl CachedPosition {
    /// The cache is only evidence, so a flaw in it costs nothing.
    pub(super) fn read(source: &SourceFile<'_>, placement: &Entity<'_>) -> Option<Self> {
        let cached = placement.optional_follow("CartesianPosition").ok()??;
        Some(Self {
            frame: axis_placement(&cached, source.units.length).ok()?,
            has_axes: cached.reference("RefDirection").is_some(),
        })
    }
}

/// The placement that PlacementRelTo names. That instance is parsed only to word an error.
pub(super) fn relative_to(
    source: &SourceFile<'_>,
    placement: &Entity<'_>,
) -> Result<Option<InstanceId>> {
    if let Some(other) = placement.reference("PlacementRelTo")
        && source.is_a(other, "IfcObjectPlacement")
    {
        return Ok(Some(other));
    }
    match placement.optional_follow("PlacementRelTo")? {
        Some(other) => Ok(Some(other.require("IfcObjectPlacement")?.id())),
        None => Ok(None),
    }
}

/// An `IfcLocalPlacement`.
pub(crate) struct LocalPlacementRecord<'g> {
    pub relative_to: Option<InstanceId>,
    entity: Entity<'g>,
}

impl<'g> LocalPlacementRecord<'g> {
    pub(crate) fn read(source: &SourceFile<'g>, id: InstanceId) -> Result<Self> {
        let entity = source.graph.get(id)?.require("IfcLocalPlacement")?;
        Ok(Self {
            relative_to: relative_to(source, &entity)?,
            entity,
        })
    }

    /// From the placement's coordinates to those of `relative_to`.
    pub(crate) fn transform(&self, source: &SourceFile<'_>) -> Result<DAffine3> {
        axis_placement(
            &self.entity.follow("RelativePlacement")?,
            source.units.length,
        )
    }
}

/// Each local placement that is relative to something, with what it is relative to.
pub(crate) fn local_parents(source: &SourceFile<'_>) -> Vec<(InstanceId, InstanceId)> {
    let placements = source.graph.instances_of("IfcLocalPlacement");
    placements
        .into_par_iter()
        .spread(MIN_PER_THREAD)
        .filter_map(|id| Some((id, local_parent(source, id)?)))
        .collect()
}

/// A broken record is searched for a placement, so that what stands on it is not lost in silence.
/// PlacementRelTo is the first attribute, so the first one that it mentions is taken.
fn local_parent(source: &SourceFile<'_>, id: InstanceId) -> Option<InstanceId> {
    if let Ok(placement) = source.graph.get(id) {
        return placement.reference("PlacementRelTo");
    }
    let mut parent = None;
    source.for_each_reference(id, |other| {
        if other != id && source.is_a(other, "IfcObjectPlacement") {
            parent.get_or_insert(other);
        }
    });
    parent
}
