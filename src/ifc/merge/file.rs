//! A whole merge, from the base's document to the output.

use std::io::Write;

use rustc_hash::FxHashSet;

use super::apply::apply;
use super::base::{BaseFile, base_graph, sound_model};
use super::plan::{Versions, plan};
use super::verify::verify;
use crate::error::{Error, Result};
use crate::ifc::axes::Axes;
use crate::ifc::export::part_ids::without_repeated_ids;
use crate::ifc::import::Origins;
use crate::model::{GlobalId, Model, Network};
use crate::report::{EditedInstances, Report};
use crate::step::{Document, Edit, Edits, write_edited};
use crate::warning::Warnings;

/// The bytes by which a merged file may outgrow its base before its buffer has to grow.
const ROOM_TO_GROW: usize = 4096;

/// How to merge.
#[derive(Clone, Copy)]
pub(crate) struct MergeOptions {
    /// How the axes of the base's linear placements are meant.
    pub(crate) axes: Axes,
    /// Whether the model wins where both it and the base have changed a thing. If not, that fails.
    pub(crate) force: bool,
}

impl From<Axes> for MergeOptions {
    fn from(axes: Axes) -> Self {
        Self { axes, force: false }
    }
}

/// Writes `base` with the edits that make it say what `network` says.
pub(crate) fn merge(
    base: &Document,
    network: &Network<'_>,
    options: impl Into<MergeOptions>,
    out: &mut dyn Write,
    report: &mut Report,
) -> Result<()> {
    let MergeOptions { axes, .. } = options.into();
    let mended = without_repeated_ids(network.model, report);
    let mended = mended.as_ref().map(Model::network).transpose()?;
    let network = mended.as_ref().unwrap_or(network);
    let (model, origins) = sound_model(base, axes)?;
    check_belonging(&model, network.model)?;
    if model == *network.model {
        report.edits = Some(EditedInstances::default());
        return write(base, &Edits::default(), out);
    }

    let edits = edits(base, &origins, &model.network()?, network, axes, report)?;
    report.edits = Some(count(base, &edits));
    // Verifying imports a second model, so the first makes room.
    drop((model, origins));
    let mut merged = Vec::with_capacity(base.bytes().len() + ROOM_TO_GROW);
    write(base, &edits, &mut merged)?;
    let merged = Document::parse_tolerant(merged, &mut Warnings::default())?;
    verify(&merged, network, axes, report)?;
    write(&merged, &Edits::default(), out)
}

/// The edits that take `document`, whose model is `old`, to `new`.
fn edits(
    document: &Document,
    origins: &Origins,
    old: &Network<'_>,
    new: &Network<'_>,
    axes: Axes,
    report: &mut Report,
) -> Result<Edits> {
    let graph = base_graph(document)?;
    let versions = Versions::new(old, new, report)?;
    let base = BaseFile::new(&graph, origins, old.model)?;
    let plan = plan(&base, &versions, axes)?;
    apply(plan, &base, report)
}

/// Refuses a model that was not converted from this base.
fn check_belonging(base: &Model, edited: &Model) -> Result<()> {
    let theirs = base.project.global_id;
    let ours = edited.project.global_id;
    let problem = if theirs != ours {
        format!("its project is {ours}, but the base's is {theirs}")
    } else if have_only_other_alignments(base, edited) {
        "the two have no alignment in common".into()
    } else {
        return Ok(());
    };
    let error = Error::invalid(format_args!(
        "the model does not belong to this base: {problem}"
    ));
    Err(error.advise("the base has to be the file that the model was converted from"))
}

/// Whether both models have alignments, and none is in both.
fn have_only_other_alignments(base: &Model, edited: &Model) -> bool {
    let ids = |model: &Model| -> FxHashSet<GlobalId> {
        model
            .alignments
            .iter()
            .map(|alignment| alignment.global_id)
            .collect()
    };
    let [base, edited] = [base, edited].map(ids);
    !base.is_empty() && !edited.is_empty() && base.is_disjoint(&edited)
}

fn count(base: &Document, edits: &Edits) -> EditedInstances {
    let mut count = EditedInstances::default();
    for (id, edit) in edits.iter() {
        match edit {
            Edit::Remove => count.removed += 1,
            Edit::Set { .. } if base.find(id).is_some() => count.changed += 1,
            Edit::Set { .. } => count.added += 1,
        }
    }
    count
}

fn write(document: &Document, edits: &Edits, mut out: &mut dyn Write) -> Result<()> {
    let written = write_edited(document, edits, &mut out);
    written.map_err(|cause| Error::io("write the output", &cause))
}
