//! Works out what a merge is to do, as data, without changing anything.
//!
//! The plan follows from three things: the base's model and the edited one, both lowered, and the
//! base file as it stands. [`changes`] has the plan's types, and each other file decides one part.
//! An export adds objects that a foreign file may do without, such as a site or a start referent.
//! These are in both lowered models, and the plan adds them to the file only if an edit needs them.

mod alignments;
mod bare_curves;
mod base_frames;
mod carried;
mod changes;
mod curves;
mod demands;
mod holding;
mod layouts;
mod links;
mod markers;
mod moved_alignments;
mod objects;
mod pinned;
mod placement_tree;
mod placements;
mod project;
mod properties;
mod removals;
mod roster;
mod segments;
mod shapes;
mod shifts;
mod sweeps;
#[cfg(test)]
mod tests;
mod versions;

pub(super) use carried::{is_offset_curve, with_parts_carried};
pub(super) use changes::{
    AlignmentChange, AlignmentPlacement, BaseWording, CurveUse, FollowingPlacement, LayoutChange,
    LayoutRewrite, LinkChanges, MapChange, MarkerChanges, MergePlan, ObjectAction, ObjectChange,
    PartLeft, PlacementAction, PlacementChange, PlacementChanges, PlacementShifts, ProjectChange,
    RecordChange, ReferentOrder, Removals, RemovedObject, SegmentMatches, SetChange,
};
pub(super) use pinned::pinned_plans;
pub(super) use properties::set_changes;
pub(super) use versions::{MendedLayouts, Versions};

use rustc_hash::FxHashSet;

use super::base::BaseFile;
use crate::error::Result;
use crate::ifc::added_units::AddedUnits;
use crate::ifc::axes::Axes;
use crate::ifc::export::placement::AxesForm;

/// The changes that make `base` say what the new version of its model says. `axes` is the form of
/// the placements that are written, which by default is the base's own.
pub(super) fn plan<'a>(
    base: &'a BaseFile<'a>,
    versions: &'a Versions<'a>,
    axes: Axes,
) -> Result<MergePlan<'a>> {
    let mut roster = roster::Roster::new(base);
    let tree = placement_tree::PlacementTree::new(base, versions.old.network);
    let sweeps = sweeps::Sweeps::new(base, versions.old.network);
    let kept = holding::BasePlacements::new(base, versions, &tree);
    let mover = moved_alignments::AlignmentMover::new(base, &tree, &sweeps);
    let alignments = alignments::plan_alignments(base, versions, &kept, mover, &mut roster)?;
    let objects = objects::plan_objects(versions, &alignments.retyped(base), &mut roster);
    let form = AxesForm::chosen(axes, own_axes_form(base));
    let mut placements =
        placements::plan_placements(base, versions, &roster, &alignments, &kept, form)?;
    let pinned = pinned::built_on(base, &versions.pinned, &alignments.changes);
    let staying: FxHashSet<_> = pinned.iter().flat_map(|it| &it.placements).collect();
    placements
        .following
        .retain(|it| !staying.contains(&it.placement));
    let shifts = shifts::ShiftPlanner::new(base, versions, &tree, &sweeps)
        .plan(&alignments.changes, &placements.objects);
    Ok(MergePlan {
        unasked: pinned::unasked_followers(base, &versions.undecided, &alignments.changes),
        alignments: alignments.changes,
        pinned,
        objects,
        placements,
        markers: markers::plan_markers(base, versions),
        shifts,
        links: links::plan_links(base, versions, &roster, alignments.unlinks),
        units: AddedUnits::between(versions.old.network.model, versions.new.network.model),
        project: project::plan_project(base, versions),
        removals: removals::plan_removals(base, versions, alignments.removed),
    })
}

fn own_axes_form(base: &BaseFile<'_>) -> AxesForm {
    if base.origins.cartesian_axes {
        AxesForm::Cartesian
    } else {
        AxesForm::Relative
    }
}
