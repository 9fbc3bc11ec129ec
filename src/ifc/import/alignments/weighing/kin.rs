//! Which alignments lie along one plan.

use rustc_hash::FxHashMap;

use crate::ifc::import::alignments::index::{AlignmentIndex, PerAlignment};
use crate::ifc::import::alignments::set::Alignments;
use crate::ifc::import::source::SourceFile;
use crate::ifc::link_kind::LinkKind;

/// The owner of each alignment's plan, and the children that share each plan.
pub(super) struct PlanSharing {
    owners: PerAlignment<AlignmentIndex>,
    children: FxHashMap<AlignmentIndex, Vec<AlignmentIndex>>,
}

impl PlanSharing {
    pub(super) fn new(alignments: &Alignments, source: &SourceFile<'_>) -> Self {
        let drafts = &alignments.drafts;
        let owners: PerAlignment<_> = drafts
            .indices()
            .map(|index| sharing_parent(alignments, source, index).unwrap_or(index))
            .collect();
        let mut children: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (index, &owner) in owners.iter().filter(|(index, owner)| index != *owner) {
            children.entry(owner).or_default().push(index);
        }
        Self { owners, children }
    }

    /// The alignment itself, unless it shares its parent's plan.
    pub(super) fn owner(&self, index: AlignmentIndex) -> AlignmentIndex {
        self.owners[index]
    }

    /// An alignment, and then the children that share its plan.
    pub(super) fn users(&self, owner: AlignmentIndex) -> impl Iterator<Item = AlignmentIndex> {
        let children = self.children.get(&owner).into_iter().flatten();
        std::iter::once(owner).chain(children.copied())
    }
}

fn sharing_parent(
    alignments: &Alignments,
    source: &SourceFile<'_>,
    index: AlignmentIndex,
) -> Option<AlignmentIndex> {
    let child = Some(&alignments.drafts[index]).filter(|draft| !draft.has_own_plan())?;
    [LinkKind::Aggregates, LinkKind::Nests]
        .into_iter()
        .flat_map(|kind| source.relating(kind, child.instance))
        .filter_map(|parent| alignments.index_of(parent))
        .find(|&parent| alignments.drafts[parent].has_own_plan())
}
