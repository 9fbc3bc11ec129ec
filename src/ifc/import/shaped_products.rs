//! Every product of a file of any edition, with its frame, its shape and its parts.
//!
//! This is no stage of an import. It runs the stages up to `placements` for a job that measures
//! shapes, which the model does not hold.

use glam::DAffine3;
use rayon::prelude::*;

use super::alignments::{self, LayoutReading};
use super::placements::{self, CartesianFrames, Placements};
use super::records::{PropertyScope, Records, axis_placement, linear_placements, object_placement};
use super::shapes::{Mesh, ProductShape, ShapeReader};
use super::source::{SourceFile, with_graph};
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::axes::Axes;
use crate::ifc::link_kind::LinkKind;
use crate::instance_id::InstanceId;
use crate::model::GlobalId;
use crate::report::Report;
use crate::schema::EntityType;
use crate::step::Document;
use crate::threads::Spread;

/// Products that one thread lists at a time. They share the frames that they stand on.
const CHUNK: usize = 1024;

/// An alignment and its parts are what is measured along, and not what is measured.
const OF_ALIGNMENTS: [&str; 3] = [
    "IfcAlignment",
    "IfcLinearElement",
    "IfcLinearPositioningElement",
];

/// The products of a file. `P` is what the job makes of a mesh.
pub(crate) struct ShapedProducts<'a, P> {
    source: &'a SourceFile<'a>,
    placements: &'a Placements,
    read_shape: &'a (dyn Fn(&Entity<'_>) -> ProductShape<P> + Sync),
}

/// A product in its place.
pub(crate) struct PlacedProduct {
    pub(crate) instance: InstanceId,
    pub(crate) entity: &'static EntityType,
    pub(crate) global_id: GlobalId,
    pub(crate) name: Option<String>,
    pub(crate) has_representation: bool,
    /// From the product's coordinates to the project's, if it has a placement. It is an error if
    /// that or the product's own record is unsound.
    pub(crate) frame: Result<Option<DAffine3>>,
}

/// Calls `job` with the products of `document`. `prepare` is called once for each mesh.
pub(crate) fn with_shaped_products<P: Send + Sync, T>(
    document: &Document,
    axes: Axes,
    prepare: fn(Mesh) -> P,
    job: impl FnOnce(&ShapedProducts<'_, P>) -> Result<T>,
) -> Result<T> {
    // The import has warned of the flaws that these stages find.
    let report = &mut Report::without_warnings();
    with_graph(document, report, |graph, report| {
        let source = SourceFile::new(graph, report)?;
        let records = Records::new(source, PropertyScope::GeometryOnly, report);
        let linear = linear_placements(&records);
        let alignments = alignments::read(&records, &linear, LayoutReading::Weighed, report)?;
        let placements = placements::evaluate(&records, linear, &alignments, axes, report);
        let shapes = ShapeReader::new(&records, &alignments, prepare);
        job(&ShapedProducts {
            source: &records.source,
            placements: &placements,
            read_shape: &|product| shapes.read(product),
        })
    })
}

impl<P> ShapedProducts<'_, P> {
    /// Every product but the alignments and their parts, in file order.
    pub(crate) fn list(&self) -> Vec<PlacedProduct> {
        let ids = self.source.graph.instances_of("IfcProduct");
        let chunks = ids.par_chunks(CHUNK).spread(1).flat_map_iter(|chunk| {
            let mut frames = self.placements.frames(self.source);
            let ids = chunk.iter();
            ids.filter_map(move |&id| self.place(id, &mut frames))
        });
        chunks.collect()
    }

    fn place(&self, id: InstanceId, frames: &mut CartesianFrames<'_>) -> Option<PlacedProduct> {
        let entity = self.source.graph.type_of(id)?;
        if OF_ALIGNMENTS.iter().any(|name| entity.is_a(name)) {
            return None;
        }
        let record = self.source.graph.get(id);
        let sound = record.as_ref().ok();
        let text = |attribute| sound.and_then(|product| product.text(attribute));
        let placement = record.as_ref().map(object_placement).map_err(Clone::clone);
        Some(PlacedProduct {
            instance: id,
            entity,
            global_id: GlobalId::decode_or_derive(text("GlobalId").unwrap_or_default()),
            name: text("Name").map(String::from),
            has_representation: sound.is_some_and(|it| it.reference("Representation").is_some()),
            frame: placement.and_then(|id| id.map(|id| frames.world_or_error(id)).transpose()),
        })
    }

    /// The shape of a product in its own coordinates, with a warning of what is unread or broken.
    pub(crate) fn shape(&self, id: InstanceId, report: &mut Report) -> Result<ProductShape<P>> {
        let shape = (self.read_shape)(&self.source.graph.get(id)?);
        shape.warn(self.source, id, report);
        Ok(shape)
    }

    /// What `whole` aggregates. Call this from no parallel loop.
    pub(crate) fn parts(&self, whole: InstanceId) -> impl Iterator<Item = InstanceId> {
        self.source.related(LinkKind::Aggregates, whole)
    }

    /// What a spatial element contains. Call this from no parallel loop.
    pub(crate) fn contents(&self, container: InstanceId) -> impl Iterator<Item = InstanceId> {
        self.source.related(LinkKind::Contains, container)
    }

    /// The WorldCoordinateSystem of the model's context, or else of the first that has one.
    pub(crate) fn context_frame(&self) -> DAffine3 {
        let contexts = (self.source).sound_instances("IfcGeometricRepresentationContext");
        let frames = contexts.filter_map(|context| {
            let system = context.follow("WorldCoordinateSystem").ok()?;
            let kind = context.text("ContextType");
            let is_model = kind.is_some_and(|kind| kind.eq_ignore_ascii_case("Model"));
            let frame = axis_placement(&system, self.source.units.length).ok()?;
            Some((is_model, frame))
        });
        let first = frames.min_by_key(|(is_model, _)| !is_model);
        first.map_or(DAffine3::IDENTITY, |(_, frame)| frame)
    }
}
