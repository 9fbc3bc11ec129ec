//! Decides how an alignment that has moved gets its new placement.

use rustc_hash::FxHashSet;

use super::base_frames::BaseFrames;
use super::changes::{AlignmentPlacement, OwnPlacement};
use super::placement_tree::PlacementTree;
use super::sweeps::Sweeps;
use crate::ifc::export::lower::AlignmentShape;
use crate::ifc::merge::base::BaseFile;
use crate::instance_id::InstanceId;
use crate::model::GlobalId;

/// Plans the moves of alignments.
pub(super) struct AlignmentMover<'p> {
    base: &'p BaseFile<'p>,
    tree: &'p PlacementTree<'p>,
    sweeps: &'p Sweeps<'p>,
    frames: BaseFrames<'p>,
}

impl<'p> AlignmentMover<'p> {
    pub(super) fn new(
        base: &'p BaseFile<'p>,
        tree: &'p PlacementTree<'p>,
        sweeps: &'p Sweeps<'p>,
    ) -> Self {
        Self {
            base,
            tree,
            sweeps,
            frames: BaseFrames::new(base),
        }
    }

    /// The move of the alignment `id` to where `shape` is. `host` is the instance that nests its
    /// layouts, and `before` its shape in the base.
    pub(super) fn plan(
        &mut self,
        id: GlobalId,
        host: Option<InstanceId>,
        [before, shape]: [&AlignmentShape<'_>; 2],
    ) -> AlignmentPlacement {
        let has_own_plan = before.plan_owner == id && shape.plan_owner == id;
        let own = host.filter(|_| has_own_plan);
        AlignmentPlacement::Move {
            parts: host.map_or_else(Vec::new, |host| self.layouts_and_segments(host)),
            in_place: own.and_then(|host| self.own_placement(id, host, shape)),
        }
    }

    fn layouts_and_segments(&self, host: InstanceId) -> Vec<InstanceId> {
        let is_linear = |part: &InstanceId| self.base.original.is_a(*part, "IfcLinearElement");
        let mut parts = Vec::new();
        for layout in self.tree.parts(host).into_iter().filter(is_linear) {
            parts.extend(self.tree.parts(layout).into_iter().filter(is_linear));
            parts.push(layout);
        }
        parts
    }

    /// The alignment's placement with its new frame, if all that has the placement moves too.
    fn own_placement(
        &mut self,
        id: GlobalId,
        host: InstanceId,
        shape: &AlignmentShape<'_>,
    ) -> Option<OwnPlacement> {
        let placement = self.tree.placement_of(host)?;
        if !self.tree.bears_only(placement, id) {
            return None;
        }
        let family = self.with_all_parts(host);
        let is_swept_on_it = |product| {
            let plans = self.sweeps.plans_by_product().get(&product);
            plans.is_some_and(|plans| *plans == [id])
        };
        let mut holders = self.tree.holders(placement);
        if !holders.all(|holder| family.contains(&holder) || is_swept_on_it(holder)) {
            return None;
        }
        let (parent, _) = self.frames.read(placement)?;
        let frame = self.frames.world(parent)?.inverse() * shape.placement.affine();
        Some(OwnPlacement { placement, frame })
    }

    fn with_all_parts(&self, whole: InstanceId) -> FxHashSet<InstanceId> {
        let mut all = FxHashSet::from_iter([whole]);
        let mut pending = vec![whole];
        while let Some(next) = pending.pop() {
            let parts = self.tree.parts(next).into_iter();
            pending.extend(parts.filter(|&part| all.insert(part)));
        }
        all
    }
}
