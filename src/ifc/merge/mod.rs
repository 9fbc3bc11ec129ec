//! Writes a model's edits into the file that it came from, and leaves the rest of that file alone.
//!
//! The base is imported, both models are lowered to IFC's terms, and only their difference is applied.

pub(super) mod editor;
pub(super) mod layout;
mod links;
mod placements;
mod products;
pub(super) mod project;
mod properties;
mod removal;
mod shapes;

use std::io::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use self::editor::Editor;
use self::links::Relationships;
use crate::error::{Error, Hint, Result};
use crate::graph::Graph;
use crate::ifc::axes::Axes;
use crate::ifc::export::context::Context;
use crate::ifc::export::layouts::ShapeInstances;
use crate::ifc::export::lower::Lowered;
use crate::ifc::export::part_ids::without_repeated_ids;
use crate::ifc::header::edition_of;
use crate::ifc::import::{Origins, import};
use crate::instance_id::InstanceId;
use crate::model::{Change, GlobalId, Model, Network};
use crate::report::{EditedInstances, Report};
use crate::schema::Edition;
use crate::step::{Document, Edit, Edits};
use crate::warning::{WarningCode, Warnings};

/// How closely, in metres, the merged file has to give the model back.
const FAITHFUL: f64 = 1e-6;

struct Merge<'a, 'g> {
    editor: Editor<'g>,
    report: &'a mut Report,
    origins: &'a Origins,
    /// The base's model and the edited one.
    networks: [&'a Network<'a>; 2],
    old: &'a Lowered<'a>,
    new: &'a Lowered<'a>,
    context: Context,
    relationships: Relationships<'g>,
    /// The instance of each object that the file has by now.
    numbers: FxHashMap<GlobalId, InstanceId>,
    /// Objects that this merge has brought into the file.
    created: FxHashSet<GlobalId>,
    shapes: FxHashMap<GlobalId, ShapeInstances>,
    /// Instances to remove once everything else is done.
    doomed: Vec<InstanceId>,
}

/// Writes `base` with the edits that make it say what `network` says.
pub(crate) fn merge(
    base: &Document,
    network: &Network<'_>,
    axes: Axes,
    out: &mut dyn Write,
    report: &mut Report,
) -> Result<()> {
    let failed = |cause: std::io::Error| Error::io("write the output", &cause);
    let mended = without_repeated_ids(network.model, report);
    let mended = mended.as_ref().map(Model::network).transpose()?;
    let network = mended.as_ref().unwrap_or(network);
    let (model, origins) = sound_model(base, axes)?;
    check_belonging(&model, network.model)?;
    let edits = if model == *network.model {
        Edits::default()
    } else {
        edits(base, &origins, &model.network()?, network, axes, report)?
    };
    let count = |is_wanted: &dyn Fn(bool, &Edit) -> bool| {
        edits
            .iter()
            .filter(|(n, edit)| is_wanted(base.find(*n).is_some(), edit))
            .count()
    };
    let removed = count(&|_, edit| *edit == Edit::Remove);
    let added = count(&|is_original, _| !is_original);
    report.edits = Some(EditedInstances {
        changed: edits.iter().count() - added - removed,
        added,
        removed,
    });
    if edits.is_empty() && model == *network.model {
        return base.write_edited(&edits, &mut { out }).map_err(failed);
    }
    drop((model, origins));
    let mut merged = Vec::with_capacity(base.bytes().len() + 4096);
    base.write_edited(&edits, &mut merged).map_err(failed)?;
    let merged = Document::parse_tolerant(merged, &mut Warnings::default())?;
    verify(&merged, network, axes, report)?;
    merged
        .write_edited(&Edits::default(), &mut { out })
        .map_err(failed)
}

/// What is unsound in the base cannot be in the model, so it is passed over and stays as it is.
fn sound_model(document: &Document, axes: Axes) -> Result<(Model, Origins)> {
    let (mut model, origins) = import(document, axes, true, &mut Report::default())?;
    model.remove_unsound()?;
    Ok((model, origins))
}

fn check_belonging(base: &Model, edited: &Model) -> Result<()> {
    let ids: FxHashSet<GlobalId> = base
        .alignments
        .iter()
        .map(|alignment| alignment.global_id)
        .collect();
    let shares_one = edited
        .alignments
        .iter()
        .any(|alignment| ids.contains(&alignment.global_id));
    let problem = match (base.project.global_id, edited.project.global_id) {
        (theirs, ours) if theirs != ours => {
            format!("its project is {ours}, but the base's is {theirs}")
        }
        _ if !shares_one && !ids.is_empty() && !edited.alignments.is_empty() => {
            "the two have no alignment in common".into()
        }
        _ => return Ok(()),
    };
    Err(Error::invalid(format_args!(
        "the model does not belong to this base: {problem}"
    ))
    .advise("the base has to be the file that the model was converted from"))
}

fn edits<'a>(
    base: &Document,
    origins: &'a Origins,
    before: &'a Network<'a>,
    after: &'a Network<'a>,
    axes: Axes,
    report: &'a mut Report,
) -> Result<Edits> {
    let edition =
        edition_of(base, &mut Warnings::default()).filter(|edition| *edition != Edition::Ifc4);
    let graph = Graph::new(
        base,
        edition.ok_or_else(|| Error::invalid("the base's edition has no alignments"))?,
    );
    let (old, new) = (
        Lowered::new(before, &mut Report::default())?,
        Lowered::new(after, report)?,
    );
    let mut editor = Editor::new(&graph);
    let (context, added_context) = project::context(
        &mut editor,
        origins
            .objects
            .get(&before.model.project.global_id)
            .copied(),
    )?;
    let mut merge = Merge {
        editor,
        report,
        origins,
        networks: [before, after],
        old: &old,
        new: &new,
        context,
        relationships: Relationships::new(&graph),
        numbers: origins.objects.clone(),
        created: FxHashSet::default(),
        shapes: FxHashMap::default(),
        doomed: Vec::new(),
    };
    let reshaped = merge.merge_shapes()?;
    merge.merge_products()?;
    merge.merge_placements(&reshaped, origins.cartesian_axes || axes == Axes::Cartesian)?;
    merge.merge_links()?;
    merge.merge_project(added_context)?;
    merge.remove_products()?;
    merge.editor.remove_orphans()?;
    Ok(merge.editor.into_edits())
}

/// Reads the result back. A file that puts anything elsewhere than the model does is never written.
fn verify(merged: &Document, network: &Network<'_>, axes: Axes, report: &mut Report) -> Result<()> {
    let (model, origins) = sound_model(merged, axes)?;
    let mut diff = network.diff(&model.network()?, FAITHFUL);
    // An offset curve has neither layouts nor curves of its own, and goes where its basis goes.
    let is_offset = |id: &GlobalId| {
        origins.geometry.get(id).is_some_and(|own| {
            own.layouts.values().all(Option::is_none) && own.curves.values().all(Vec::is_empty)
        })
    };
    for deviation in diff.deviations.extract_if(.., |deviation| {
        is_offset(&deviation.global_id) && deviation.largest > FAITHFUL
    }) {
        report.warn(WarningCode::OffsetFollows, || {
            Error::invalid(format_args!(
                "the alignment {} is an offset curve, and has moved with its basis",
                deviation.alignment
            ))
        });
        diff.differences
            .retain(|difference| difference.global_id != deviation.global_id);
    }
    let is_linear =
        |id: GlobalId| network.located(id).is_some() || network.centreline_of(id).is_some();
    let has_strayed = diff.largest_move > FAITHFUL
        || diff
            .deviations
            .iter()
            .any(|deviation| deviation.largest > FAITHFUL);
    let lost = diff
        .differences
        .iter()
        .find(|difference| difference.change == Change::Removed && is_linear(difference.global_id));
    if let Some(difference) = lost.or(diff.differences.first().filter(|_| has_strayed)) {
        let error = Error::invalid(format_args!(
            "the base cannot take these edits: in the result, {difference}"
        ));
        return Err(error.hint(Hint::WriteWithoutBase));
    }
    // An element that nothing refers to any more stays in the file, but is no part of its model.
    for difference in diff
        .differences
        .iter()
        .filter(|difference| difference.change == Change::Changed)
    {
        report.warn(WarningCode::NotMerged, || {
            Error::invalid(format_args!(
                "the result differs from the model: {difference}"
            ))
        });
    }
    Ok(())
}

impl Merge<'_, '_> {
    /// The editions before RC3 have other entities for all of it.
    fn require_current_geometry(&self) -> Result<()> {
        let edition = self.editor.graph.edition();
        let error = || {
            Error::invalid(format_args!(
                "alignments and placements cannot be edited in a file of the edition {}",
                edition.label()
            ))
        };
        if edition >= Edition::Rc3 {
            Ok(())
        } else {
            Err(error().advise("run `chainage upgrade` on the base first"))
        }
    }

    fn id(&self, id: GlobalId) -> Result<InstanceId> {
        self.numbers
            .get(&id)
            .copied()
            .ok_or_else(|| Error::invalid(format_args!("the base has no instance for {id}")))
    }
}
