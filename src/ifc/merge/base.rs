//! The file that a merge writes into, as it is before the merge.

use super::relationships::Relationships;
use crate::error::{Error, ErrorCode, Result};
use crate::graph::Graph;
use crate::ifc::axes::Axes;
use crate::ifc::edit::{OriginalFile, StatedContext};
use crate::ifc::header::edition_of;
use crate::ifc::import::{Origins, PropertyScope, import};
use crate::model::Model;
use crate::report::Report;
use crate::step::Document;
use crate::warning::Warnings;

/// What the two halves of a merge can look up about the base. Neither changes it.
pub(crate) struct BaseFile<'a> {
    pub(super) original: OriginalFile<'a>,
    pub(super) origins: &'a Origins,
    pub(super) context: StatedContext,
    pub(super) relationships: Relationships<'a>,
}

impl<'a> BaseFile<'a> {
    /// `model` and `origins` are what an import of `graph` gave.
    pub(super) fn new(graph: &'a Graph<'a>, origins: &'a Origins, model: &Model) -> Result<Self> {
        let project = origins.objects.get(&model.project.global_id).copied();
        Ok(Self {
            original: OriginalFile::new(graph),
            origins,
            context: StatedContext::read(graph, project)?,
            relationships: Relationships::new(graph),
        })
    }
}

pub(super) fn base_graph(document: &Document) -> Result<Graph<'_>> {
    match edition_of(document, &mut Warnings::default()) {
        Some(edition) if edition.has_alignments() => Ok(Graph::new(document, edition)),
        _ => {
            Err(Error::invalid("the base's edition has no alignments")
                .coded(ErrorCode::Unsupported))
        }
    }
}

/// The model of a file, less its unsound parts. Those cannot be in the edited model either, so
/// they stay in the file as they are.
pub(crate) fn sound_model(document: &Document, axes: Axes) -> Result<(Model, Origins)> {
    let (mut model, origins) = import(document, axes, PropertyScope::All, &mut Report::default())?;
    model.remove_unsound()?;
    Ok((model, origins))
}
