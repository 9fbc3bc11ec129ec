//! Local and grid placements: those that are measured along nothing.

use glam::DAffine3;
use rustc_hash::FxHashMap;

use super::grid::GridFrames;
use super::place::WorldPlacement;
use crate::error::Result;
use crate::ifc::import::records::{GridIndex, LocalPlacementRecord};
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;

/// A placement within the one that it is relative to.
pub(super) struct CartesianStep {
    pub(super) relative_to: Option<InstanceId>,
    pub(super) transform: DAffine3,
}

/// Reads one placement at a time.
pub(super) struct CartesianReader<'a> {
    source: &'a SourceFile<'a>,
    grids: &'a GridIndex,
    grid_frames: GridFrames,
}

impl<'a> CartesianReader<'a> {
    pub(super) fn new(source: &'a SourceFile<'a>, grids: &'a GridIndex) -> Self {
        Self {
            source,
            grids,
            grid_frames: GridFrames::default(),
        }
    }

    pub(super) fn step(&mut self, id: InstanceId) -> Result<CartesianStep> {
        let source = self.source;
        if source.is_a(id, "IfcGridPlacement") {
            let placement = source.graph.get(id)?;
            return Ok(CartesianStep {
                relative_to: self.grids.relative_to(&placement),
                transform: self.grid_frames.transform(source, &placement)?,
            });
        }
        let record = LocalPlacementRecord::read(source, id)?;
        Ok(CartesianStep {
            relative_to: record.relative_to,
            transform: record.transform(source)?,
        })
    }
}

/// Takes to project coordinates the placements that this stage had no cause to evaluate.
pub(crate) struct CartesianFrames<'a> {
    reader: CartesianReader<'a>,
    evaluated: &'a FxHashMap<InstanceId, Result<WorldPlacement>>,
    /// `None` for a placement that is unsound, or that is being followed to its parents.
    known: FxHashMap<InstanceId, Option<DAffine3>>,
}

impl<'a> CartesianFrames<'a> {
    pub(super) fn new(
        reader: CartesianReader<'a>,
        evaluated: &'a FxHashMap<InstanceId, Result<WorldPlacement>>,
    ) -> Self {
        Self {
            reader,
            evaluated,
            known: FxHashMap::default(),
        }
    }

    /// `None` if the placement, or one that it stands on, is unsound or in a cycle.
    pub(crate) fn world(&mut self, placement: InstanceId) -> Option<DAffine3> {
        let mut steps = Vec::new();
        let mut next = Some(placement);
        let mut world = DAffine3::IDENTITY;
        while let Some(id) = next {
            if let Some(evaluated) = self.evaluated.get(&id) {
                world = evaluated.as_ref().ok()?.world;
                break;
            }
            if let Some(&known) = self.known.get(&id) {
                world = known?;
                break;
            }
            self.known.insert(id, None);
            let step = self.reader.step(id).ok()?;
            steps.push((id, step.transform));
            next = step.relative_to;
        }
        for (id, transform) in steps.into_iter().rev() {
            world *= transform;
            self.known.insert(id, Some(world));
        }
        Some(world)
    }
}
