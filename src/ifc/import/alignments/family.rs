//! Parents and children: which alignment owns which, and what they share.

mod added_profiles;

use super::draft::AlignmentDraft;
use super::index::{AlignmentIndex, PerAlignment};
use super::set::Alignments;
use crate::ifc::import::source::SourceFile;
use crate::ifc::link_kind::LinkKind;

/// Ties each child to its parent, and moves each layout to where the model has it.
pub(super) fn join(alignments: &mut Alignments, source: &SourceFile<'_>) {
    link_parents(alignments, source);
    share_plans(&mut alignments.drafts);
    added_profiles::fold_variants(&mut alignments.drafts, source);
}

/// The standard has a parent aggregate its children. Some exporters nest them.
fn link_parents(alignments: &mut Alignments, source: &SourceFile<'_>) {
    for index in alignments.drafts.indices() {
        let instance = alignments.drafts[index].instance;
        let parent = source
            .relating(LinkKind::Aggregates, instance)
            .chain(source.relating(LinkKind::Nests, instance))
            .filter_map(|owner| alignments.index_of(owner))
            .find(|parent| *parent != index);
        let draft = &mut alignments.drafts[index];
        draft.parent = parent;
        draft.alignment.global_id = index.provisional_id();
        draft.alignment.parent = parent.map(AlignmentIndex::provisional_id);
    }
}

/// A child whose plan was read from its parent's curve shares that plan, and needs no copy.
fn share_plans(drafts: &mut PerAlignment<AlignmentDraft>) {
    for index in drafts.indices() {
        if let Some(parent) = drafts[index].parent
            && is_on_plan_of(&drafts[index], &drafts[parent])
        {
            drafts[index].alignment.horizontal = None;
        }
    }
}

fn is_on_plan_of(child: &AlignmentDraft, parent: &AlignmentDraft) -> bool {
    let parents_curves = &parent.origin.curves.horizontal;
    child.origin.layouts.horizontal.is_none()
        && parent.parent.is_none()
        && parent.has_own_plan()
        && child
            .origin
            .curves
            .horizontal
            .iter()
            .any(|curve| parents_curves.contains(curve))
}
