//! Which placements to evaluate, and in what order.
//!
//! A local placement depends on what it is relative to, and a grid placement on that of its grid. A
//! linear one also depends on the placement of its alignment. Most local placements of a large file
//! have nothing to do with any alignment, and are never evaluated.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::alignment_placements::PlacementIds;
use super::linear::CurvePlacements;
use crate::ifc::import::alignments::PerAlignment;
use crate::ifc::import::records::{GridIndex, local_parents};
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::order::{Order, evaluation_order};

/// How the placements of a file depend on one another.
pub(super) struct Dependencies<'a> {
    source: &'a SourceFile<'a>,
    linear: &'a CurvePlacements,
    alignments: &'a PerAlignment<PlacementIds>,
    /// What each local or grid placement is relative to.
    parents: FxHashMap<InstanceId, InstanceId>,
    /// The local placements, and the linear ones that something depends on.
    order: Order<InstanceId>,
}

impl<'a> Dependencies<'a> {
    pub(super) fn new(
        source: &'a SourceFile<'a>,
        linear: &'a CurvePlacements,
        alignments: &'a PerAlignment<PlacementIds>,
        grids: &GridIndex,
    ) -> Self {
        let mut local = local_parents(source);
        let on_grids = source.sound_instances("IfcGridPlacement");
        local.extend(on_grids.filter_map(|one| Some((one.id(), grids.relative_to(&one)?))));
        let of_linear = linear_dependencies(linear, alignments, &local);
        Self {
            source,
            linear,
            alignments,
            order: evaluation_order(local.iter().copied().chain(of_linear)),
            parents: local.into_iter().collect(),
        }
    }

    /// The groups of placements that are relative to themselves, each in order of number.
    pub(super) fn cycles(&self) -> &[Vec<InstanceId>] {
        &self.order.cycles
    }

    /// The placements that are linear or lie under a linear one. If a missing placement
    /// `may_be_linear`, those under it count too, so that what they carry is not lost in silence.
    pub(super) fn located(&self, may_be_linear: bool) -> FxHashSet<InstanceId> {
        let mut located: FxHashSet<InstanceId> = self.linear.ids().iter().copied().collect();
        for id in &self.order.sorted {
            let Some(&parent) = self.parents.get(id) else {
                continue;
            };
            if located.contains(&parent)
                || (may_be_linear && !self.source.is_a(parent, "IfcObjectPlacement"))
            {
                located.insert(*id);
            }
        }
        located
    }

    /// The placements to evaluate, each after those that it depends on. Some are listed twice.
    pub(super) fn schedule(&self, located: &FxHashSet<InstanceId>) -> Vec<InstanceId> {
        let sorted = &self.order.sorted;
        let supports = self.supports();
        let mut needed: FxHashSet<InstanceId> = supports.iter().copied().collect();
        needed.extend(sorted.iter().filter(|id| located.contains(id)));
        for id in sorted.iter().rev() {
            if needed.contains(id) {
                needed.extend(self.parents.get(id));
            }
        }
        let in_order = sorted.iter().filter(|id| needed.contains(id));
        in_order
            .chain(&supports)
            .chain(self.linear.ids())
            .copied()
            .collect()
    }

    /// The placements that are needed though they may not be located: those that alignments,
    /// linear placements and referents stand on.
    fn supports(&self) -> IndexSet<InstanceId, FxBuildHasher> {
        let of_alignments = self
            .alignments
            .values()
            .filter_map(|placement| placement.stated);
        let of_linear = self
            .linear
            .sound()
            .filter_map(|(_, placement)| placement.relative_to);
        let referents = self.source.sound_instances("IfcReferent");
        let of_referents = referents.filter_map(|referent| referent.reference("ObjectPlacement"));
        of_alignments.chain(of_linear).chain(of_referents).collect()
    }
}

/// Each linear placement that another depends on, with each that it depends on in turn. Most
/// linear placements carry nothing, so they need no place in the order and can come last.
fn linear_dependencies(
    linear: &CurvePlacements,
    alignments: &PerAlignment<PlacementIds>,
    local_parents: &[(InstanceId, InstanceId)],
) -> Vec<(InstanceId, InstanceId)> {
    let mut depended_on: FxHashSet<InstanceId> =
        local_parents.iter().map(|&(_, parent)| parent).collect();
    depended_on.extend(
        linear
            .sound()
            .filter_map(|(_, placement)| placement.relative_to),
    );
    depended_on.extend(alignments.values().filter_map(|placement| placement.stated));
    let mut dependencies = Vec::new();
    for (id, placement) in linear.sound().filter(|(id, _)| depended_on.contains(id)) {
        let of_alignment = alignments[placement.place.alignment].used;
        dependencies.extend(placement.relative_to.map(|other| (id, other)));
        if of_alignment != placement.relative_to {
            dependencies.extend(of_alignment.map(|other| (id, other)));
        }
    }
    dependencies
}
