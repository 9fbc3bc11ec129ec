//! IFC to the model.

mod alignments;
mod assemble;
mod axes;
mod basis;
mod curves;
mod identity;
mod layouts;
mod leftovers;
mod legacy;
mod linear;
mod located;
mod map;
mod origins;
mod placements;
mod products;
mod properties;
mod referents;
mod source;

pub(crate) use curves::CurveReader;
pub(super) use legacy::Ruler;
pub(crate) use origins::{GeometryOrigin, LayoutOrigin, Origins};
use source::Source;

use crate::error::{Error, Result};
use crate::graph::Graph;
use crate::ifc::axes::Axes;
use crate::ifc::header::edition_of;
use crate::model::Model;
use crate::report::Report;
use crate::schema::Edition;
use crate::step::Document;
use crate::warning::WarningCode;

/// Reads the alignments of a document and what lies along them. The model is not validated.
pub(crate) fn import(
    document: &Document,
    axes: Axes,
    property_sets: bool,
    report: &mut Report,
) -> Result<(Model, Origins)> {
    let label = document.header().schemas.first().map_or("", String::as_str);
    let edition = edition_of(document, &mut report.warnings);
    if edition.is_none()
        && !document.type_names().any(|name| name.starts_with("IFC"))
        && !label.to_uppercase().starts_with("IFC")
    {
        let error = Error::invalid(format_args!(
            "the file is STEP with the schema '{label:.60}', not IFC"
        ));
        return Err(error.advise("`chainage fmt` takes any STEP file; the other commands take IFC"));
    }
    if edition.is_none_or(|edition| edition == Edition::Ifc4) {
        report.warn(WarningCode::NoAlignments, || {
            Error::invalid(format_args!("the edition {label:.40} has no alignments"))
                .advise("export the file as IFC 4.3")
        });
    }
    // The project and its units have the same attributes in IFC2X3 as in IFC4.
    let graph = Graph::new(document, edition.unwrap_or(Edition::Ifc4));
    let imported = import_graph(&graph, axes, property_sets, report)?;
    if edition.is_some() {
        report.warnings.merge(graph.warnings());
    }
    Ok(imported)
}

fn import_graph(
    graph: &Graph<'_>,
    axes: Axes,
    property_sets: bool,
    report: &mut Report,
) -> Result<(Model, Origins)> {
    let source = Source::new(graph, property_sets, report)?;
    let mut drafts = alignments::read_all(&source, report)?;
    // Much of evaluating is serial, so another core reads meanwhile what assembling will ask for.
    let (placed, ()) = rayon::join(
        || placements::evaluate(&source, &mut drafts, axes, report),
        || source.read_ahead(),
    );
    let placed = placed?;
    let products = products::find(&source, &drafts, &placed, report)?;
    let (mut model, origins) = assemble::assemble(&source, drafts, products, &placed, report)?;
    model.map_conversion = report
        .or_warn(WarningCode::BrokenMap, |report| map::read(&source, report))
        .flatten();
    if !model.alignments.is_empty() {
        map::warn_of_moved_context(&source, report);
    }
    if property_sets {
        leftovers::count(&source, &origins, report);
    }
    Ok((model, origins))
}
