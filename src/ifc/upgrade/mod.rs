//! A whole file of an older edition as IFC4X3_ADD2.
//!
//! First `records` moves each instance's attributes by name. Then what changed its meaning is rebuilt from the model,
//! and `losses` removes and lists what has no counterpart. Last, `verify` reads the result and compares the two models.

mod alignments;
mod layouts;
mod located;
mod losses;
mod records;
mod structure;
mod sweeps;
#[cfg(test)]
mod tests;
mod values;
mod verify;

use glam::DVec2;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::{Error, Result};
use crate::graph::Graph;
use crate::ifc::axes::Axes;
use crate::ifc::export::context::Context;
use crate::ifc::export::layouts::ShapeInstances;
use crate::ifc::export::lower::Lowered;
use crate::ifc::export::node::{Item, Node};
use crate::ifc::header::edition_of;
use crate::ifc::import::Origins;
use crate::ifc::merge::editor::Editor;
use crate::ifc::{import, merge};
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, Model, Network};
use crate::report::Report;
use crate::schema::Edition;
use crate::step::{Document, Edits};
use crate::warning::Warnings;

/// The second step, which edits the file with its attributes moved, and looks up in the old one what they meant.
struct Upgrade<'a> {
    old: &'a Graph<'a>,
    editor: Editor<'a>,
    context: Context,
    model: &'a Model,
    lowered: &'a Lowered<'a>,
    origins: &'a Origins,
    report: Report,
    shapes: FxHashMap<GlobalId, ShapeInstances>,
    /// Old curves that now have the segments of their layouts, each with its alignment.
    replaced: FxHashMap<InstanceId, GlobalId>,
    /// Layouts and curve segments that have been rewritten. A file may share one, and then the next user gets a copy.
    rewritten: FxHashSet<InstanceId>,
    /// The objects that the old file lacked.
    created: FxHashMap<GlobalId, InstanceId>,
}

/// The document as IFC4X3_ADD2. One that is so already is returned as it is.
pub(crate) fn upgrade(document: Document, axes: Axes, report: &mut Report) -> Result<Document> {
    let label = document.header().schemas.first().map_or("", String::as_str);
    if Edition::from_label(label) == Some(Edition::Add2) {
        return Ok(document);
    }
    // The import warns of a label that does not fit.
    let edition = edition_of(&document, &mut Warnings::default()).ok_or_else(|| {
        Error::invalid(format_args!("the schema '{label:.60}' cannot be upgraded"))
            .advise("`chainage upgrade` takes IFC4 and the editions after it")
    })?;
    let (model, origins) = sound_model(&document, axes, report)?;
    let network = model.network()?;
    let lowered = Lowered::new(&network, &mut Report::default())?;

    let old = Graph::new(&document, edition);
    let (edits, loosened) = records::move_attributes(&old, report);
    let moved = applied(&document, &edits)?;
    drop(edits);

    let graph = Graph::new(&moved, Edition::Add2);
    let mut editor = Editor::new(&graph);
    editor.loosened.extend(loosened);
    let project = graph.instances_of("IfcProject").first().copied();
    let (context, added_context) = merge::project::context(&mut editor, project)?;
    let mut job = Upgrade {
        old: &old,
        editor,
        context,
        model: &model,
        lowered: &lowered,
        origins: &origins,
        report: Report::default(),
        shapes: FxHashMap::default(),
        replaced: FxHashMap::default(),
        rewritten: FxHashSet::default(),
        created: FxHashMap::default(),
    };
    job.rebuild(&network, project, added_context)?;
    report.absorb(job.report);
    let upgraded = applied(&moved, &losses::settle(job.editor, &old, report)?)?;
    let is_object = |id| {
        origins
            .objects
            .get(&id)
            .and_then(|n| old.type_of(*n))
            .is_some_and(|known| known.is_a("IfcRoot"))
    };
    verify::same_places(&network, is_object, &upgraded, axes, report)?;
    Ok(upgraded)
}

/// The model, unless any part of it is unsound: what lies along such a part could not be kept in its place.
fn sound_model(document: &Document, axes: Axes, report: &mut Report) -> Result<(Model, Origins)> {
    let imported = import(document, axes, false, report)?;
    report.skipped.first().cloned().map_or(Ok(imported), Err)
}

fn applied(document: &Document, edits: &Edits) -> Result<Document> {
    let mut bytes = Vec::with_capacity(document.bytes().len());
    document
        .write_edited(edits, &mut bytes)
        .map_err(|cause| Error::io("hold the upgraded file", &cause))?;
    Document::parse(bytes, &mut Warnings::default())
}

impl Upgrade<'_> {
    fn rebuild(
        &mut self,
        network: &Network<'_>,
        project: Option<InstanceId>,
        added_context: Option<InstanceId>,
    ) -> Result<()> {
        self.rebuild_alignments()?;
        self.structure_alignments(project)?;
        self.rebuild_placements(network)?;
        self.add_referents()?;
        self.rebuild_sweeps()?;
        for spiral in self.editor.graph.instances_of("IfcSpiral") {
            if self
                .editor
                .graph
                .get(spiral)
                .is_ok_and(|spiral| spiral.reference("Position").is_none())
            {
                self.editor.set(
                    spiral,
                    "Position",
                    Node::placement_2d(DVec2::ZERO, DVec2::X),
                )?;
            }
        }
        match (added_context, project) {
            (Some(context), _) if self.editor.uses(context) == 0 => self.editor.remove([context]),
            (Some(context), Some(project)) => self.editor.set(
                project,
                "RepresentationContexts",
                Item::references(&[context]),
            ),
            _ => Ok(()),
        }
    }

    /// The instance of an object. A curve that stands in for an alignment is none.
    fn object(&self, id: GlobalId) -> Option<InstanceId> {
        let known = self
            .origins
            .objects
            .get(&id)
            .filter(|number| self.editor.is_a(**number, "IfcObjectDefinition"));
        self.created.get(&id).or(known).copied()
    }
}
