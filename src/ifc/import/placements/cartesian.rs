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
    /// `None` for a placement that is being followed to its parents.
    known: FxHashMap<InstanceId, Option<Result<DAffine3>>>,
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
        self.world_or_error(placement).ok()
    }

    /// Like [`Self::world`], with the cause of a failure.
    pub(crate) fn world_or_error(&mut self, placement: InstanceId) -> Result<DAffine3> {
        let mut steps = Vec::new();
        let mut world = self.climb(placement, &mut steps);
        for (id, transform) in steps.into_iter().rev() {
            world = world.map(|parent| parent * transform);
            self.known.insert(id, Some(world.clone()));
        }
        world
    }

    /// Lists the `steps` from `placement` up to one whose frame is known, and gives that frame.
    fn climb(
        &mut self,
        placement: InstanceId,
        steps: &mut Vec<(InstanceId, DAffine3)>,
    ) -> Result<DAffine3> {
        let mut next = Some(placement);
        while let Some(id) = next {
            if let Some(evaluated) = self.evaluated.get(&id) {
                return evaluated.clone().map(|evaluated| evaluated.world);
            }
            if let Some(known) = self.known.get(&id) {
                let source = self.reader.source;
                let cycle = || Err(source.error_at(id, "the placement is relative to itself"));
                return known.clone().unwrap_or_else(cycle);
            }
            let step = self.reader.step(id).inspect_err(|error| {
                self.known.insert(id, Some(Err(error.clone())));
            })?;
            self.known.insert(id, None);
            steps.push((id, step.transform));
            next = step.relative_to;
        }
        Ok(DAffine3::IDENTITY)
    }
}
