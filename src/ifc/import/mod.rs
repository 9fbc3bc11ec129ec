//! IFC to the model, in seven stages.
//!
//! ```text
//! source → records → curves → alignments → placements → products → assemble
//! ```
//!
//! | stage | takes | gives |
//! | --- | --- | --- |
//! | [`source`] | the graph | the project, its units and the relationships |
//! | [`records`] | an instance of any edition | a plain struct, in metres and radians |
//! | [`curves`] | the records of a curve | the layout that has the curve's shape |
//! | [`alignments`] | layouts and curves | each alignment's geometry, and each curve's alignment |
//! | [`placements`] | placement records | each placement's frame and place on an alignment |
//! | [`products`] | placements | ids, stations and linear locations |
//! | [`assemble`] | all of these | the model, with the elements that it refers to |
//!
//! A stage uses only those before it, and only reads their values or takes them over. Most of a
//! large file is meshes that are never parsed, so a record is read when a later stage asks for
//! it.

mod alignments;
mod assemble;
mod curves;
mod local_products;
mod origins;
mod placements;
mod products;
mod records;
mod shaped_products;
mod shapes;
mod source;

pub(super) use alignments::CurveMeasurer;
use alignments::LayoutReading;
pub(crate) use assemble::add_unlocated_products;
pub(crate) use curves::CurveReader;
pub(crate) use local_products::{LocalProduct, LocalStanding, local_products};
pub(crate) use origins::{GeometryOrigin, LayoutOrigin, LinearOrigin, Origins};
use records::Records;
pub(crate) use records::{MarkerMaps, PropertyScope, axis_placement};
pub(crate) use shaped_products::{PlacedProduct, ShapedProducts, with_shaped_products};
pub(crate) use shapes::{Mesh, ShapeSpline};
use source::SourceFile;

use crate::error::Result;
use crate::graph::Graph;
use crate::ifc::axes::Axes;
use crate::model::Model;
use crate::report::Report;
use crate::step::Document;
use crate::threads;

/// Reads the alignments of a document and what lies along them. The model is not validated.
///
/// An unsound alignment or product is skipped and listed in `report`.
///
/// # Errors
///
/// If the document is not IFC, if its project or units cannot be read, or if it passes a limit.
pub(crate) fn import(
    document: &Document,
    axes: Axes,
    scope: PropertyScope,
    report: &mut Report,
) -> Result<(Model, Origins)> {
    source::with_graph(document, report, |graph, report| {
        let source = SourceFile::new(graph, report)?;
        run_stages(source, axes, scope, LayoutReading::Weighed, report)
    })
}

/// Like [`import`] for the geometry alone, but keeps each layout as the file states it, even where
/// it counts in stations or its curve is borne out against it. `check` finds those faults itself.
pub(crate) fn import_as_stated(
    document: &Document,
    report: &mut Report,
) -> Result<(Model, Origins)> {
    source::with_graph(document, report, |graph, report| {
        let scope = PropertyScope::GeometryOnly;
        let source = SourceFile::new(graph, report)?;
        run_stages(source, Axes::Auto, scope, LayoutReading::AsStated, report)
    })
}

/// Like [`import`], but takes layouts, distances and the sense of stations at their word, as they
/// are in a model file of version 1.
pub(crate) fn import_as_in_version_1(graph: &Graph<'_>, axes: Axes) -> Result<Model> {
    let report = &mut Report::default();
    let mut source = SourceFile::new(graph, report)?;
    source.is_as_in_version_1 = true;
    let scope = PropertyScope::All;
    let (mut model, origins) = run_stages(source, axes, scope, LayoutReading::AsStated, report)?;
    origins.as_in_version_1(&mut model);
    Ok(model)
}

fn run_stages(
    source: SourceFile<'_>,
    axes: Axes,
    scope: PropertyScope,
    layouts: LayoutReading,
    report: &mut Report,
) -> Result<(Model, Origins)> {
    let records = Records::new(source, scope, report);
    let linear = records::linear_placements(&records);
    // This stage calls on `curves` for each layout that the file lacks.
    let alignments = alignments::read(&records, &linear, layouts, report)?;
    // Much of evaluating is serial, so another core builds the later stages' indices meanwhile.
    let (placements, ()) = threads::join(
        || placements::evaluate(&records, linear, &alignments, axes, report),
        || records.read_ahead(),
    );
    let products = products::locate(&records, &alignments, &placements, report)?;
    Ok(assemble::model(
        &records, alignments, placements, products, report,
    ))
}
