//! A whole merge, from the base's document to the output.

use std::borrow::Cow;
use std::io::Write;

use rustc_hash::FxHashSet;

use super::account::{account_for, warn_of_unconfirmed_removals};
use super::apply::apply;
use super::base::{BaseFile, base_graph, sound_model};
use super::dependants::without_dependants;
use super::labels::with_labels_following;
use super::plan::{MendedLayouts, Versions, pinned_plans, plan, with_parts_carried};
use super::reconcile::{Counterpart, target_model};
use super::verify::verify_merged;
use crate::error::{Error, Result};
use crate::ifc::axes::Axes;
use crate::ifc::export::part_ids::without_repeated_ids;
use crate::ifc::import::Origins;
use crate::model::{GlobalId, Model, Network};
use crate::report::{EditedInstances, Report};
use crate::step::{Document, Edits, write_edited};
use crate::threads;
use crate::warning::Warnings;

/// The bytes by which a merged file may outgrow its base before its buffer has to grow.
const ROOM_TO_GROW: usize = 4096;

/// How to merge.
#[derive(Clone, Copy)]
pub(crate) struct MergeOptions {
    /// How the axes of the base's linear placements are meant.
    axes: Axes,
    /// How those of new placements are written.
    written_axes: Axes,
    /// Whether the model wins where both it and the base have changed a thing. If not, that fails.
    force: bool,
}

impl MergeOptions {
    pub(crate) fn new(axes: Axes, written_axes: Axes, force: bool) -> Self {
        Self {
            axes,
            written_axes,
            force,
        }
    }
}

/// The edits of a base, and the model that they are to give.
struct EditedBase<'m> {
    edits: Edits,
    target: Cow<'m, Model>,
    /// The objects that the file had outside its model.
    adopted: FxHashSet<GlobalId>,
    /// Whether the import has mended a layout of the base.
    has_mended_layouts: bool,
}

/// Writes `base` with the edits of `network`.
pub(crate) fn merge(
    base: &Document,
    network: &Network<'_>,
    options: MergeOptions,
    out: &mut dyn Write,
    report: &mut Report,
) -> Result<()> {
    let untouched = report.clone();
    let Some(edited) = edit(base, network.model, options, MendedLayouts::Leave, report)? else {
        report.edits = Some(EditedInstances::default());
        return write(base, &Edits::default(), out);
    };
    let has_mended_layouts = edited.has_mended_layouts;
    let mut merged = verified(base, edited, options.axes, report);
    // An edit can remove the evidence by which a layout was mended, such as the only product with
    // a cached position. The result then has to state the mended layout.
    if merged.is_err() && has_mended_layouts {
        *report = untouched;
        if let Ok(Some(edited)) = edit(base, network.model, options, MendedLayouts::Write, report) {
            merged = verified(base, edited, options.axes, report).or(merged);
        }
    }
    warn_of_unconfirmed_removals(network.model, report);
    write(&merged?, &Edits::default(), out)
}

/// `base` with its edits, if that reads back as it should.
fn verified(
    base: &Document,
    edited: EditedBase<'_>,
    axes: Axes,
    report: &mut Report,
) -> Result<Document> {
    let mut merged = Vec::with_capacity(base.bytes().len() + ROOM_TO_GROW);
    write(base, &edited.edits, &mut merged)?;
    let read_back = || {
        let merged = Document::parse_tolerant(merged, &mut Warnings::default())?;
        let target = edited.target.network()?;
        verify_merged(&merged, &target, &edited.adopted, axes, report)?;
        Ok(merged)
    };
    // The edits of a whole revision take a while to free.
    threads::join(read_back, || drop(edited.edits)).0
}

/// `None` if there is nothing to change. The base's model is gone on return, which makes room for
/// the one that verifying imports.
fn edit<'m>(
    document: &Document,
    edited: &'m Model,
    options: MergeOptions,
    mended: MendedLayouts,
    report: &mut Report,
) -> Result<Option<EditedBase<'m>>> {
    let (old, origins) = sound_model(document, options.axes)?;
    if old == *edited {
        return Ok(None);
    }
    let graph = base_graph(document)?;
    let base = BaseFile::new(&graph, &origins, &old)?;
    let old = old.network()?;
    let target = target(edited, &old, &base, options, report)?;
    if *old.model == *target {
        return Ok(None);
    }
    let new = target.network()?;
    let mut versions = Versions::new(&old, &new, report)?;
    versions.mended_layouts = mended;
    versions.pinned = pinned_plans(&edited.baseline.pinned, &old, &new);
    let undecided = edited.baseline.undecided.iter().copied();
    versions.undecided = undecided
        .filter(|it| !versions.pinned.contains(it))
        .collect();
    versions.follow(&base)?;
    let plan = plan(&base, &versions, options.written_axes)?;
    let adopted = plan.adopted();
    let (edits, _) = apply(plan, &base, report)?;
    account_for(&edits, &graph, old.model, &target, report);
    Ok(Some(EditedBase {
        edits,
        target,
        adopted,
        has_mended_layouts: has_mended_layouts(&origins),
    }))
}

fn has_mended_layouts(origins: &Origins) -> bool {
    let mut all = origins.geometry.values();
    all.any(|origin| origin.is_restated.values().any(|is| *is))
}

/// The model that the merged file is to have.
fn target<'m>(
    edited: &'m Model,
    old: &Network<'_>,
    base: &BaseFile<'_>,
    options: MergeOptions,
    report: &mut Report,
) -> Result<Cow<'m, Model>> {
    let counterpart = Counterpart {
        network: old,
        file: base,
        axes: options.axes,
    };
    let mut target = target_model(edited, &counterpart, options.force, report)?;
    if let Some(mended) = without_repeated_ids(&target, report) {
        target = Cow::Owned(mended);
    }
    if let Some(pruned) = without_dependants(&target, old.model, base, report) {
        target = Cow::Owned(pruned);
    }
    let network = target.network().map_err(unsound_target)?;
    let pinned = pinned_plans(&edited.baseline.pinned, old, &network);
    let adjusted = match with_labels_following(old, &network) {
        Some(relabelled) => {
            let carried = with_parts_carried(base, old, &relabelled.network()?, &pinned);
            carried.or(Some(relabelled))
        }
        None => with_parts_carried(base, old, &network, &pinned),
    };
    Ok(adjusted.map_or(target, Cow::Owned))
}

/// Edits that are each sound can contradict each other, as a referent's move does a distance from
/// it.
fn unsound_target(error: Error) -> Error {
    error.context("the model's edits do not fit the base as it is now")
}

fn write(document: &Document, edits: &Edits, mut out: &mut dyn Write) -> Result<()> {
    let written = write_edited(document, edits, &mut out);
    written.map_err(|cause| Error::io("write the output", &cause))
}
