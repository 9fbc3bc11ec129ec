//! A whole recording, from one document to the next.
//!
//! Each step that changes anything gives a new document, so the next one sees a plain file.

use rustc_hash::FxHashSet;

use super::earlier::{EarlierSpans, SpanVerdict};
use super::imported::ImportedFile;
use super::referents::{AnchorWriter, NewSpan, ReferentPlan};
use super::sets::{ExtentProperties, ExtentSetWriter, SetChanges};
use super::span::MeasuredShape;
use super::verify::verify_recorded;
use crate::error::{Error, Result};
use crate::graph::Graph;
use crate::ifc::axes::Axes;
use crate::ifc::edit::{Editor, OriginalFile, remove_orphans};
use crate::ifc::header::edition_of;
use crate::ifc::merge::PlacingCurves;
use crate::ifc::units::FileUnits;
use crate::instance_id::InstanceId;
use crate::report::Report;
use crate::schema::Edition;
use crate::step::{Document, Edits, write_edited};
use crate::warning::Warnings;

/// What is to be recorded in a file.
pub(crate) struct RecordJob<'a> {
    /// The shapes that become spans. A file that cannot have spans gets none.
    pub(crate) shapes: &'a [MeasuredShape],
    pub(crate) properties: &'a [ExtentProperties],
    /// The name of the property sets. Without one, only those of earlier runs are kept in step.
    pub(crate) set_name: Option<&'a str>,
    /// How the axes of the file's linear placements are meant.
    pub(crate) axes: Axes,
}

/// How many products' records have been written, and how many have gone with their products.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RecordCounts {
    pub(crate) added: usize,
    pub(crate) updated: usize,
    pub(crate) unchanged: usize,
    pub(crate) removed: usize,
}

/// What has become of the products' spans.
#[derive(Default)]
struct SpanChanges {
    kept: FxHashSet<InstanceId>,
    outdated: FxHashSet<InstanceId>,
    added: FxHashSet<InstanceId>,
    /// How many spans had lost their product or an end.
    loose: usize,
}

/// Whether the edition of `document` can position a product between two referents. Before RC4 a
/// product has at most one `IfcRelPositions`.
pub(crate) fn has_spans(document: &Document) -> bool {
    graph_of(document).edition() >= Edition::Rc4
}

/// `document` without the spans that earlier runs have given these products, or products that have
/// gone. `None` if it has none.
pub(crate) fn without_spans(
    document: &Document,
    products: &FxHashSet<InstanceId>,
) -> Result<Option<Document>> {
    let graph = graph_of(document);
    edited(document, &EarlierSpans::find(&graph).removal(products)?)
}

impl RecordJob<'_> {
    /// `document` with the records.
    pub(crate) fn run(
        &self,
        mut document: Document,
        report: &mut Report,
    ) -> Result<(Document, RecordCounts)> {
        let mut spans = SpanChanges::default();
        if has_spans(&document) {
            let mut file = ImportedFile::read(&document, self.axes)?;
            if let Some(cleared) = self.clear(&document, &file, &mut spans)? {
                document = cleared;
                file = ImportedFile::read(&document, self.axes)?;
            }
            document = self.add_spans(document, &file, &mut spans, report)?;
        }
        let (edits, sets) = self.set_edits(&document)?;
        let document = edited(&document, &edits)?.unwrap_or(document);
        Ok((document, counts(&spans, &sets)))
    }

    /// Takes away the spans of earlier runs that no longer hold. `None` if all do.
    fn clear(
        &self,
        document: &Document,
        file: &ImportedFile,
        changes: &mut SpanChanges,
    ) -> Result<Option<Document>> {
        let (graph, network) = (graph_of(document), file.model.network()?);
        let earlier = EarlierSpans::find(&graph);
        for shape in self.shapes {
            match earlier.judge(shape, file, &network)? {
                SpanVerdict::Holds => changes.kept.insert(shape.product),
                SpanVerdict::Outdated => changes.outdated.insert(shape.product),
                SpanVerdict::Unknown => continue,
            };
        }
        let owners = earlier.loose.iter().map(|referent| referent.mark.owner);
        changes.loose = owners.collect::<FxHashSet<_>>().len();
        edited(document, &earlier.removal(&changes.outdated)?)
    }

    fn add_spans(
        &self,
        document: Document,
        file: &ImportedFile,
        changes: &mut SpanChanges,
        report: &mut Report,
    ) -> Result<Document> {
        let network = file.model.network()?;
        let mut spans = Vec::new();
        for shape in self
            .shapes
            .iter()
            .filter(|it| !changes.kept.contains(&it.product))
        {
            let (product, located) = (shape.product, file.located(&network, shape.product));
            let span = shape.span_to_add(&network, located, report)?;
            spans.extend(span.map(|span| NewSpan {
                product,
                located,
                span,
            }));
        }
        if spans.is_empty() {
            return Ok(document);
        }
        changes.added.extend(spans.iter().map(|new| new.product));
        let plan = ReferentPlan::new(&graph_of(&document), file, &network, &spans)?;
        let (curves, edits) =
            PlacingCurves::new(&document, &network, &file.origins, &plan.locations, report)?;
        let document = edited(&document, &edits)?.unwrap_or(document);
        let (edits, ()) = edit(&document, |editor, units| {
            AnchorWriter::write(&plan, &curves, editor, units)
        })?;
        let document = edited(&document, &edits)?.unwrap_or(document);
        drop(edits);
        verify_recorded(
            file,
            &network,
            &spans,
            &ImportedFile::read(&document, self.axes)?,
        )?;
        Ok(document)
    }

    fn set_edits(&self, document: &Document) -> Result<(Edits, SetChanges)> {
        edit(document, |editor, units| {
            let changes = ExtentSetWriter::write(editor, units, self.set_name, self.properties)?;
            remove_orphans(editor)?;
            Ok(changes)
        })
    }
}

/// A product counts once, however much has been done for it.
fn counts(spans: &SpanChanges, sets: &SetChanges) -> RecordCounts {
    let earlier = [&spans.kept, &spans.outdated, &sets.updated, &sets.unchanged];
    let earlier: FxHashSet<_> = earlier.into_iter().flatten().collect();
    let written = [&spans.added, &spans.outdated, &sets.added, &sets.updated];
    let written: FxHashSet<_> = written.into_iter().flatten().collect();
    let updated = written.intersection(&earlier).count();
    RecordCounts {
        added: written.len() - updated,
        updated,
        unchanged: earlier.len() - updated,
        removed: spans.loose.max(sets.removed),
    }
}

/// Editions before IFC2X3 are read as IFC4, as in an import.
fn graph_of(document: &Document) -> Graph<'_> {
    let edition = edition_of(document, &mut Warnings::default());
    Graph::new(document, edition.unwrap_or(Edition::Ifc4))
}

/// The edits that `change` makes, and what it returns.
fn edit<T>(
    document: &Document,
    change: impl FnOnce(&mut Editor<'_>, &FileUnits) -> Result<T>,
) -> Result<(Edits, T)> {
    let graph = graph_of(document);
    let project = graph
        .instances_of("IfcProject")
        .first()
        .map(|&id| graph.get(id));
    // The import has warned of any flaw in the units.
    let units = FileUnits::of_project(
        &graph,
        project.transpose()?.as_ref(),
        &mut Report::default(),
    )?;
    let original = OriginalFile::new(&graph);
    let mut editor = Editor::new(&original);
    let value = change(&mut editor, &units)?;
    Ok((editor.into_edits(), value))
}

/// `None` if there are no edits.
fn edited(document: &Document, edits: &Edits) -> Result<Option<Document>> {
    if edits.iter().next().is_none() {
        return Ok(None);
    }
    let mut text = Vec::with_capacity(document.bytes().len());
    let written = write_edited(document, edits, &mut text);
    written.map_err(|cause| Error::io("write the output", &cause))?;
    Document::parse_tolerant(text, &mut Warnings::default()).map(Some)
}
