//! The steps of an upgrade, in their order.

use glam::DVec2;

use super::alignments::rebuild_alignments;
use super::header::restate_header;
use super::inherited::warn_of_inherited_flaws;
use super::losses::settle;
use super::objects::UpgradedObjects;
use super::old_file::{OldFile, whole_model};
use super::placements::rebuild_placements;
use super::precision::refine_precision;
use super::records::move_attributes;
use super::referents::add_referents;
use super::representations::show_axes;
use super::review::review_instances;
use super::structure::structure_alignments;
use super::sweeps::rebuild_sweeps;
use super::systems::restate_systems;
use super::verify::same_places;
use crate::error::{Error, ErrorCode, Result};
use crate::graph::Graph;
use crate::ifc::axes::Axes;
use crate::ifc::edit::{Editor, OriginalFile, StatedContext};
use crate::ifc::export::lower::lower;
use crate::ifc::export::node::Node;
use crate::ifc::header::{edition_of, schema_label};
use crate::report::Report;
use crate::schema::Edition;
use crate::step::{Document, Edits, write_edited};
use crate::warning::Warnings;

/// The document as IFC4X3_ADD2. One that is so already is returned as it is.
pub(crate) fn upgrade(document: Document, axes: Axes, report: &mut Report) -> Result<Document> {
    let label = schema_label(&document);
    if Edition::from_label(label) == Some(Edition::Add2) {
        return Ok(document);
    }
    // The import warns of a label that does not fit.
    let stated = edition_of(&document, &mut Warnings::default());
    let edition = stated.filter(|&old| old >= Edition::Ifc4).ok_or_else(|| {
        Error::invalid(format_args!("the schema '{label:.60}' cannot be upgraded"))
            .coded(ErrorCode::Unsupported)
            .advise("`chainage upgrade` takes IFC4 and the editions after it")
    })?;
    let (model, origins) = whole_model(&document, axes, report)?;
    let network = model.network()?;
    let old = OldFile {
        graph: &Graph::new(&document, edition),
        network: &network,
        lowered: &lower(&network, &mut Report::default())?,
        origins: &origins,
    };

    let (mut edits, possible_orphans) = move_attributes(old.graph, report);
    restate_header(old.graph, &mut edits)?;
    let moved = applied(&document, edits)?;
    let graph = Graph::new(&moved, Edition::Add2);
    let original = OriginalFile::new(&graph);
    let mut editor = Editor::new(&original);
    editor.remove_if_orphaned(possible_orphans);
    rebuild(&mut editor, &old, report)?;
    restate_systems(&mut editor, report)?;
    review_instances(&mut editor, &old, report)?;
    let upgraded = applied(&moved, settle(editor, old.graph, report)?)?;
    same_places(&old, &upgraded, axes, report)?;
    warn_of_inherited_flaws(&Graph::new(&upgraded, Edition::Add2), report);
    Ok(upgraded)
}

fn applied(document: &Document, edits: Edits) -> Result<Document> {
    let mut bytes = Vec::with_capacity(document.bytes().len());
    write_edited(document, &edits, &mut bytes)
        .map_err(|cause| Error::io("hold the upgraded file", &cause))?;
    Document::parse(bytes, &mut Warnings::default())
}

/// Rewrites what a change of names and places is not enough for.
fn rebuild(editor: &mut Editor<'_>, old: &OldFile<'_>, report: &mut Report) -> Result<()> {
    let project = editor.graph().instances_of("IfcProject").first().copied();
    let mut context = StatedContext::read(editor.graph(), project)?.open(editor)?;
    refine_precision(editor, old.network, &mut context.geometry, report)?;
    let units = &context.geometry.units;
    let mut objects = UpgradedObjects::new(old.origins);

    let rebuilt = rebuild_alignments(editor, old, &mut objects, &context.geometry, report)?;
    let hosts = rebuilt.replaced.values();
    let hosts = hosts
        .filter_map(|&id| objects.instance(editor, id))
        .collect();
    show_axes(editor, old, &hosts, &context.geometry)?;
    structure_alignments(editor, old, &objects, project)?;
    rebuild_placements(editor, old, &rebuilt.shapes, units)?;
    add_referents(editor, old, &mut objects, &rebuilt.shapes, units)?;
    rebuild_sweeps(editor, old.graph, &rebuilt, units.length, report)?;
    place_spirals(editor)?;
    context.finish(editor)
}

/// IFC4X3_ADD2 requires the Position that a spiral of an older edition may do without.
fn place_spirals(editor: &mut Editor<'_>) -> Result<()> {
    let graph = editor.graph();
    for id in graph.instances_of("IfcSpiral") {
        if let Ok(spiral) = graph.get(id)
            && spiral.reference("Position").is_none()
        {
            editor.set(id, "Position", Node::placement_2d(DVec2::ZERO, DVec2::X))?;
        }
    }
    Ok(())
}
