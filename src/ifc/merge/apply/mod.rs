//! Carries out a plan with an editor.
//!
//! The plan says what is to change. This half sees to how the file spells it: which instances are
//! shared and have to be copied, which relationship takes a new member, and whether a curve matches
//! its layout closely enough to be changed in place. That depends on the edits before, so it is
//! read from the editor. A change that the base's edition cannot hold is refused here too.

mod alignments;
mod curves;
mod edition;
mod layouts;
mod leaving;
mod links;
mod markers;
mod objects;
mod pinned;
mod placements;
mod project;
mod properties;
mod remeasure;
mod removals;
mod restated;
mod rewrite;
mod shifts;
mod ties;

use super::base::BaseFile;
use super::plan::MergePlan;
use crate::error::Result;
use crate::ifc::edit::{Editor, remove_orphans};
use crate::ifc::export::shape_instances::ShapesByObject;
use crate::report::Report;
use crate::step::Edits;

/// The edits of `base` that `plan` amounts to, and the instances that the alignments' shapes then
/// have.
pub(super) fn apply(
    plan: MergePlan<'_>,
    base: &BaseFile<'_>,
    report: &mut Report,
) -> Result<(Edits, ShapesByObject)> {
    let mut editor = Editor::new(&base.original);
    let context = base.context.open(&mut editor)?;
    let geometry = &context.geometry;

    let mut updater = objects::ObjectUpdater::new(base);
    restated::report_rewording(&plan.alignments, report);
    pinned::pin_to_copies(&mut editor, &plan.pinned, report)?;
    pinned::warn_of_followers(&plan.unasked, report);
    remeasure::remeasure(&mut editor, &plan.alignments, base)?;
    let shapes =
        alignments::apply_alignments(&mut editor, plan.alignments, &mut updater, geometry)?;
    // Removing a layout is an edit of geometry too, though it is done last.
    if !plan.removals.layouts.is_empty() {
        edition::require_current_geometry(&editor)?;
    }
    updater.apply_all(&mut editor, plan.objects)?;
    let (instances, detached) = updater.finish();

    let placer = placements::PlacementWriter {
        instances: &instances,
        shapes: &shapes,
        units: &geometry.units,
    };
    placer.apply(&mut editor, &plan.placements, report)?;
    markers::apply_markers(&mut editor, &plan.markers, &instances, geometry)?;
    shifts::apply_shifts(&mut editor, &plan.shifts, geometry.units.length, report)?;
    links::apply_links(&mut editor, &plan.links, detached.leaving, &instances, base)?;
    plan.units.state(&mut editor)?;
    project::apply_project(&mut editor, plan.project, geometry)?;
    context.finish(&mut editor)?;
    removals::remove_objects(&mut editor, &plan.removals, base, report)?;
    remove_orphans(&mut editor)?;
    Ok((editor.into_edits(), shapes))
}
