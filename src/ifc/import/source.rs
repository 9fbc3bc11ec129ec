//! The first stage: what holds for the whole file.
//!
//! A [`SourceFile`] is the graph with the project, its units, and an index of each kind of
//! relationship. An index is built when it is first asked for.

use std::fmt::Display;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use crate::error::{Error, ErrorCode, Result};
use crate::graph::{Entity, Graph, Link, Relation};
use crate::ifc::header::{edition_of, schema_label};
use crate::ifc::link_kind::LinkKind;
use crate::ifc::units::FileUnits;
use crate::instance_id::InstanceId;
use crate::model::Unit;
use crate::report::Report;
use crate::schema::Edition;
use crate::step::Document;
use crate::warning::WarningCode;

/// Calls `read` with the document seen through its schema, and then warns of the instances that
/// were read and did not fit that schema.
pub(super) fn with_graph<T>(
    document: &Document,
    report: &mut Report,
    read: impl FnOnce(&Graph<'_>, &mut Report) -> Result<T>,
) -> Result<T> {
    let label = schema_label(document);
    let edition = edition_of(document, &mut report.warnings);
    if edition.is_none() && !is_ifc(document) {
        let error = Error::invalid(format_args!(
            "the file is STEP with the schema '{label:.60}', not IFC"
        ))
        .coded(ErrorCode::Unsupported);
        return Err(error.advise("`chainage fmt` takes any STEP file; the other commands take IFC"));
    }
    if !edition.is_some_and(Edition::has_alignments) {
        report.warn(WarningCode::NoAlignments, || {
            Error::invalid(format_args!("the edition {label:.40} has no alignments"))
                .advise("export the file as IFC 4.3")
        });
    }
    // The project and its units have the same attributes in the editions before IFC2X3 as in IFC4.
    let graph = Graph::new(document, edition.unwrap_or(Edition::Ifc4));
    let value = read(&graph, report)?;
    if edition.is_some() {
        report.warnings.merge(graph.warnings());
    }
    Ok(value)
}

fn is_ifc(document: &Document) -> bool {
    document.type_names().any(|name| name.starts_with("IFC"))
        || schema_label(document).to_uppercase().starts_with("IFC")
}

/// An IFC file, with what every stage needs to read it.
pub(super) struct SourceFile<'g> {
    pub graph: &'g Graph<'g>,
    pub project: Option<Entity<'g>>,
    pub units: FileUnits,
    /// How many segments and edges of curves have been read, each as often as it was.
    pub curve_parts_read: Arc<AtomicUsize>,
    /// Whether to leave out the mending that a model file of version 1 was made without. A merge
    /// of such a file needs that reading to tell the edits.
    pub is_as_in_version_1: bool,
    relations: [OnceLock<Relation>; LinkKind::COUNT],
}

impl<'g> SourceFile<'g> {
    /// Reads the project, its units, and the relationships that alignments are built of.
    pub(super) fn new(graph: &'g Graph<'g>, report: &mut Report) -> Result<Self> {
        let project = first_project(graph, report)?;
        let source = Self {
            graph,
            units: FileUnits::of_project(graph, project.as_ref(), report)?,
            project,
            curve_parts_read: Arc::default(),
            is_as_in_version_1: false,
            relations: Default::default(),
        };
        for kind in [LinkKind::Nests, LinkKind::Aggregates, LinkKind::Positions] {
            source.report_broken(source.relation(kind), report);
        }
        Ok(source)
    }

    /// Reports the relationships that could not be parsed. One that names a part of an alignment
    /// makes the file unsound, and any other is worth a warning.
    pub(super) fn report_broken(&self, relation: &Relation, report: &mut Report) {
        for error in relation.broken() {
            let relationship = error.instance_id();
            if relationship.is_some_and(|id| self.mentions(id, |id| self.is_of_alignment(id))) {
                report.skip(error.clone());
            } else {
                report.warn(WarningCode::BrokenRecord, || error.clone());
            }
        }
    }

    fn is_of_alignment(&self, id: InstanceId) -> bool {
        ["IfcAlignment", "IfcReferent", "IfcLinearElement"]
            .iter()
            .any(|entity| self.is_a(id, entity))
    }

    /// The index of one kind of relationship. Building it is parallel, so the first call for a
    /// kind must not come from inside a parallel loop.
    pub(super) fn relation(&self, kind: LinkKind) -> &Relation {
        self.relations[kind as usize].get_or_init(|| kind.relation(self.graph))
    }

    /// The objects on the relating side of `related`, such as those that nest it, in file order.
    pub(super) fn relating(
        &self,
        kind: LinkKind,
        related: InstanceId,
    ) -> impl Iterator<Item = InstanceId> {
        self.relation(kind).relating(related).map(|link| link.other)
    }

    /// The objects on the related side of `relating`, such as those that it nests, in file order.
    pub(super) fn related(
        &self,
        kind: LinkKind,
        relating: InstanceId,
    ) -> impl Iterator<Item = InstanceId> {
        self.relation(kind).related(relating).map(|link| link.other)
    }

    /// What `owner` nests, in order. A missing instance is an error, as it may have been a segment.
    pub(super) fn nested(&self, owner: InstanceId) -> Result<Vec<InstanceId>> {
        let mut nested = Vec::new();
        for Link {
            relationship,
            other,
        } in self.relation(LinkKind::Nests).related(owner)
        {
            if !self.exists(other) {
                return Err(self.error_at(
                    relationship,
                    format_args!("{owner} nests {other}, which is not in the file"),
                ));
            }
            nested.push(other);
        }
        Ok(nested)
    }

    /// The instances of an entity and its subtypes that can be parsed, in file order.
    pub(super) fn sound_instances(
        &self,
        entity: &str,
    ) -> impl Iterator<Item = Entity<'g>> + use<'g> {
        let graph = self.graph;
        let ids = graph.instances_of(entity).into_iter();
        ids.filter_map(move |id| graph.get(id).ok())
    }

    /// Calls `found` with each instance that the record `id` refers to, even if it is broken.
    pub(super) fn for_each_reference(&self, id: InstanceId, found: impl FnMut(InstanceId)) {
        let document = self.graph.document();
        if let Some(slot) = document.find(id) {
            document.references(slot, found);
        }
    }

    /// Whether the record `id`, broken or not, refers to an instance that is wanted.
    pub(super) fn mentions(&self, id: InstanceId, is_wanted: impl Fn(InstanceId) -> bool) -> bool {
        let mut found = false;
        self.for_each_reference(id, |other| found |= is_wanted(other));
        found
    }

    /// Whether an instance is of `entity` or a subtype. The instance is not parsed.
    pub(super) fn is_a(&self, id: InstanceId, entity: &str) -> bool {
        self.graph
            .type_of(id)
            .is_some_and(|known| known.is_a(entity))
    }

    pub(super) fn exists(&self, id: InstanceId) -> bool {
        self.graph.document().find(id).is_some()
    }

    /// An error at an instance, which need not be parsable.
    pub(super) fn error_at(&self, id: InstanceId, message: impl Display) -> Error {
        self.locate(Error::invalid(message), id)
    }

    /// Gives `error` the place of an instance in the file.
    pub(super) fn locate(&self, error: Error, id: InstanceId) -> Error {
        self.graph.document().locate_id(error, id)
    }

    /// Counts segments or edges of a curve that are read. Many alignments can name one long curve.
    pub(super) fn count_curve_parts(&self, count: usize) {
        self.curve_parts_read.fetch_add(count, Ordering::Relaxed);
    }

    /// A length for a message, in the file's unit.
    pub(super) fn length_text(&self, metres: f64) -> String {
        Unit::length(self.units.length).length_text(metres)
    }

    /// A length attribute, in metres.
    pub(super) fn length(&self, entity: &Entity<'_>, attribute: &str) -> Result<f64> {
        Ok(entity.real(attribute)? * self.units.length)
    }

    /// A length attribute that may be unset, in metres.
    pub(super) fn optional_length(
        &self,
        entity: &Entity<'_>,
        attribute: &str,
    ) -> Result<Option<f64>> {
        let value = entity.optional_real(attribute)?;
        Ok(value.map(|value| value * self.units.length))
    }
}

fn first_project<'g>(graph: &'g Graph<'g>, report: &mut Report) -> Result<Option<Entity<'g>>> {
    let projects = graph.instances_of("IfcProject");
    let Some(&first) = projects.first() else {
        return Ok(None);
    };
    let project = graph.get(first)?;
    if projects.len() > 1 {
        report.warn(WarningCode::SeveralProjects, || {
            project.error("the file has several projects; this one gives the units")
        });
    }
    Ok(Some(project))
}
