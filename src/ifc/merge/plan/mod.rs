//! Works out what a merge is to do, as data, without changing anything.
//!
//! The plan follows from three things: the base's model and the edited one, both lowered, and the
//! base file as it stands. [`changes`] has the plan's types, and each other file decides one part.
//! An export adds objects that a foreign file may do without, such as a site or a start referent.
//! These are in both lowered models, and the plan adds them to the file only if an edit needs them.

mod alignments;
mod changes;
mod layouts;
mod links;
mod objects;
mod placements;
mod project;
mod properties;
mod removals;
mod roster;
mod segments;
#[cfg(test)]
mod tests;
mod versions;

pub(super) use changes::{
    AlignmentChange, AlignmentPlacement, FollowingPlacement, LayoutChange, LayoutRewrite,
    LinkChanges, MapChange, MergePlan, ObjectAction, ObjectChange, PartLeft, PlacementAction,
    PlacementChange, PlacementChanges, ProjectChange, RecordChange, ReferentOrder, Removals,
    RemovedObject, SegmentMatches, SetChange,
};
pub(super) use properties::set_changes;
pub(super) use versions::Versions;

use super::base::BaseFile;
use crate::error::Result;
use crate::ifc::axes::Axes;

/// The changes that make `base` say what the new version of its model says.
pub(super) fn plan<'a>(
    base: &'a BaseFile<'a>,
    versions: &'a Versions<'a>,
    axes: Axes,
) -> Result<MergePlan<'a>> {
    let mut roster = roster::Roster::new(base);
    let alignments = alignments::plan_alignments(base, versions, &mut roster)?;
    let objects = objects::plan_objects(versions, &mut roster);
    let placements = placements::plan_placements(base, versions, &roster, &alignments, axes);
    Ok(MergePlan {
        alignments: alignments.changes,
        objects,
        placements,
        links: links::plan_links(base, versions, &roster, alignments.unlinks),
        project: project::plan_project(base, versions),
        removals: removals::plan_removals(base, versions, alignments.removed),
    })
}
