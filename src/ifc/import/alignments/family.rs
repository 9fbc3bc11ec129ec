//! Parents and children: which alignment owns which, and what they share.

use rustc_hash::FxHashMap;

use super::draft::{AlignmentDraft, ProfileVariant};
use super::index::{AlignmentIndex, PerAlignment};
use super::set::Alignments;
use crate::ifc::extension::Generated;
use crate::ifc::import::source::SourceFile;
use crate::ifc::link_kind::LinkKind;
use crate::model::GlobalId;

/// Ties each child to its parent, and moves each layout to where the model has it.
pub(super) fn join(alignments: &mut Alignments, source: &SourceFile<'_>) {
    link_parents(alignments, source);
    share_plans(&mut alignments.drafts);
    fold_variants(&mut alignments.drafts);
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

/// Undoes what an export does where IFC asks for more than the model has: a child for each of
/// several profiles, and a level profile under a cant that has none. Derived ids mark both.
fn fold_variants(drafts: &mut PerAlignment<AlignmentDraft>) {
    let children: FxHashMap<GlobalId, AlignmentIndex> = drafts
        .iter()
        .filter(|(_, draft)| draft.parent.is_some())
        .map(|(index, draft)| (draft.file_id, index))
        .collect();
    for owner in drafts.indices() {
        let owner_id = drafts[owner].file_id;
        for number in 0.. {
            let child = children.get(&Generated::Variant(number).of(owner_id));
            match child.and_then(|&child| drafts.pair_mut(owner, child)) {
                Some([into, child]) => fold(child, into, ProfileVariant { owner, number }),
                // An alignment may have further profiles and no main one.
                None if number == 0 => {}
                None => break,
            }
        }
        let profile = &mut drafts[owner].alignment.main_vertical;
        profile.take_if(|profile| profile.global_id == Generated::Level.of(owner_id));
    }
}

fn fold(child: &mut AlignmentDraft, owner: &mut AlignmentDraft, variant: ProfileVariant) {
    let vertical = child.alignment.main_vertical.take();
    let cant = child.alignment.cant.take();
    child.variant = Some(variant);
    if variant.number == 0 {
        owner.alignment.main_vertical = vertical;
        owner.alignment.cant = cant;
    } else {
        owner.alignment.other_verticals.extend(vertical);
    }
}
