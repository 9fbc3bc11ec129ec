//! Where the local placements of the base are, in project coordinates.

use glam::DAffine3;
use rustc_hash::FxHashMap;

use crate::ifc::import::axis_placement;
use crate::ifc::merge::base::BaseFile;
use crate::instance_id::InstanceId;

/// Evaluates chains of local placements, each placement once.
pub(super) struct BaseFrames<'b> {
    base: &'b BaseFile<'b>,
    /// `None` for a placement that is of another kind, is unsound, or lies under such a one.
    known: FxHashMap<InstanceId, Option<DAffine3>>,
}

impl<'b> BaseFrames<'b> {
    /// The frames as the base has them.
    pub(super) fn new(base: &'b BaseFile<'b>) -> Self {
        Self {
            base,
            known: FxHashMap::default(),
        }
    }

    /// Takes a placement to be at `frame`. This has to come before any question about it, or about
    /// one under it.
    pub(super) fn set(&mut self, placement: InstanceId, frame: DAffine3) {
        self.known.insert(placement, Some(frame));
    }

    /// The frame of a placement. With none, that is the project's.
    pub(super) fn world(&mut self, placement: Option<InstanceId>) -> Option<DAffine3> {
        let mut chain = Vec::new();
        let mut next = placement;
        let mut frame = Some(DAffine3::IDENTITY);
        while let Some(id) = next {
            if let Some(&known) = self.known.get(&id) {
                frame = known;
                break;
            }
            // The entry ends the climb if the placements form a cycle.
            self.known.insert(id, None);
            let (parent, own) = self.read(id)?;
            chain.push((id, own));
            next = parent;
        }
        for (id, own) in chain.into_iter().rev() {
            frame = frame.map(|parent| parent * own);
            self.known.insert(id, frame);
        }
        frame
    }

    /// What a local placement is relative to, and its frame in that.
    pub(super) fn read(&self, id: InstanceId) -> Option<(Option<InstanceId>, DAffine3)> {
        let placement = self.base.original.graph.get(id).ok()?;
        let placement = placement.require("IfcLocalPlacement").ok()?;
        let axes = placement.follow("RelativePlacement").ok()?;
        let own = axis_placement(&axes, self.base.context.units.length).ok()?;
        Some((placement.reference("PlacementRelTo"), own))
    }
}
