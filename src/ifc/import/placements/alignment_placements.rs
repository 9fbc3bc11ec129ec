//! Which placement each alignment has, and where that puts it.

use glam::DAffine3;
use rustc_hash::FxHashSet;

use super::linear::CurvePlacements;
use crate::ifc::import::alignments::{AlignmentDraft, AlignmentIndex, Alignments, PerAlignment};
use crate::instance_id::InstanceId;
use crate::model::{Curves, Transform};

/// Which placement one alignment has.
#[derive(Clone, Copy)]
pub(super) struct PlacementIds {
    /// The placement that the alignment names.
    pub stated: Option<InstanceId>,
    /// The placement that counts. A child that shares its parent's plan is placed with the parent.
    pub used: Option<InstanceId>,
}

pub(super) fn placement_ids(
    alignments: &Alignments,
    linear: &CurvePlacements,
) -> PerAlignment<PlacementIds> {
    let stated = stated_placements(alignments, linear);
    let placements = alignments.drafts.iter().map(|(index, draft)| PlacementIds {
        stated: stated[index],
        used: stated[plan_parent(draft).unwrap_or(index)],
    });
    placements.collect()
}

/// The parent whose plan an alignment shares.
fn plan_parent(draft: &AlignmentDraft) -> Option<AlignmentIndex> {
    draft.parent.filter(|_| !draft.has_own_plan())
}

/// A curve that stands in for an alignment names no placement, so it takes what the first
/// placement along it is relative to.
fn stated_placements(
    alignments: &Alignments,
    linear: &CurvePlacements,
) -> PerAlignment<Option<InstanceId>> {
    let mut stated: PerAlignment<_> = alignments
        .drafts
        .values()
        .map(|draft| draft.placement)
        .collect();
    let mut settled = FxHashSet::default();
    for (_, placement) in linear.sound() {
        let index = placement.place.alignment;
        if stated[index].is_none() && alignments.is_stand_in(index) && settled.insert(index) {
            stated[index] = placement.relative_to;
        }
    }
    stated
}

/// An alignment in project coordinates.
pub(crate) struct PlacedAlignment {
    /// The placement for the model, where a child that shares a plan has none of its own.
    pub transform: Transform,
    /// The alignment's curves, with their placement.
    pub curves: Option<Curves>,
    /// Whether the alignment or its placement is unsound.
    pub is_skipped: bool,
}

impl PlacedAlignment {
    /// `world` is unset if the placement cannot be evaluated.
    pub(super) fn new(draft: &AlignmentDraft, world: Option<DAffine3>) -> Self {
        let mut placed = Self {
            transform: Transform::default(),
            curves: draft.curves.clone(),
            is_skipped: draft.is_skipped || world.is_none(),
        };
        if let Some(world) = world {
            if plan_parent(draft).is_none() {
                placed.transform = Transform::from_affine(world);
            }
            if let Some(curves) = &mut placed.curves {
                curves.placement = world;
            }
        }
        placed
    }
}
