//! The alignments of an IFC file as it states them, read once for all the rules.
//!
//! Unlike the importer, this mends nothing and refuses nothing. An instance that is broken or
//! missing is left out, since the rules of syntax and schema report it.

use std::fmt::Display;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::entity_names::{curve_entity, layout_entity};
use super::placement::{StatedPlacement, linear_placements};
use crate::error::Error;
use crate::graph::{Entity, Graph, Relation};
use crate::ifc::CurveReader;
use crate::instance_id::InstanceId;
use crate::model::LayoutKind;
use crate::schema::Edition;

/// Base curves are followed this deep. Real files need three levels, and a cycle must end.
const DEEPEST_BASE: usize = 8;

type ByInstance<T> = IndexMap<InstanceId, T, FxBuildHasher>;

/// What the rules for instances look at.
pub(super) struct StatedFile<'g> {
    pub(super) graph: &'g Graph<'g>,
    /// `None` if the project's units cannot be read.
    pub(super) curve_reader: Option<CurveReader<'g>>,
    pub(super) aggregates: Relation,
    nests: Relation,
    pub(super) alignments: Vec<StatedAlignment<'g>>,
    pub(super) layouts: ByInstance<StatedLayout<'g>>,
    pub(super) segments: ByInstance<StatedSegment<'g>>,
    /// The curves in the shapes of alignments and layouts, and the curves that they are based on.
    pub(super) curves: ByInstance<StatedCurve<'g>>,
    pub(super) placements: Vec<StatedPlacement>,
}

/// An `IfcAlignment`.
pub(super) struct StatedAlignment<'g> {
    pub(super) entity: Entity<'g>,
    pub(super) shapes: Vec<Entity<'g>>,
    /// The layouts that the alignment nests, in order.
    pub(super) layouts: Vec<(LayoutKind, InstanceId)>,
    /// The curves in its shapes and their base curves, by rising number.
    pub(super) curves: Vec<InstanceId>,
}

/// An `IfcAlignmentHorizontal`, `IfcAlignmentVertical` or `IfcAlignmentCant`.
pub(super) struct StatedLayout<'g> {
    pub(super) entity: Entity<'g>,
    pub(super) kind: LayoutKind,
    pub(super) shapes: Vec<Entity<'g>>,
    /// Whatever the layout nests, in order, be it a segment or not.
    pub(super) nested: Vec<InstanceId>,
}

/// An `IfcAlignmentSegment`.
pub(super) struct StatedSegment<'g> {
    pub(super) parameters: Option<Entity<'g>>,
    pub(super) shapes: Vec<Entity<'g>>,
}

/// An `IfcCurve` of an alignment or a layout.
pub(super) struct StatedCurve<'g> {
    pub(super) entity: Entity<'g>,
    /// The kind of layout whose curve entity this is exactly. A polyline, say, has none.
    pub(super) kind: Option<LayoutKind>,
    /// Empty unless the curve has a `kind`.
    pub(super) segments: Vec<Entity<'g>>,
}

impl<'g> StatedFile<'g> {
    pub(super) fn new(graph: &'g Graph<'g>) -> Self {
        let mut file = Self {
            graph,
            curve_reader: CurveReader::new(graph).ok(),
            aggregates: Relation::read(
                graph,
                "IfcRelAggregates",
                "RelatingObject",
                "RelatedObjects",
            ),
            nests: Relation::read(graph, "IfcRelNests", "RelatingObject", "RelatedObjects"),
            alignments: Vec::new(),
            layouts: ByInstance::default(),
            segments: readable(graph, "IfcAlignmentSegment")
                .map(|segment| (segment.id(), StatedSegment::new(&segment)))
                .collect(),
            curves: ByInstance::default(),
            placements: linear_placements(graph),
        };
        for kind in LayoutKind::ALL {
            for layout in readable(graph, layout_entity(kind)) {
                file.add_layout(layout, kind);
            }
        }
        for alignment in readable(graph, "IfcAlignment") {
            file.add_alignment(alignment);
        }
        file
    }

    fn add_layout(&mut self, entity: Entity<'g>, kind: LayoutKind) {
        let id = entity.id();
        let shapes = shapes_of(&entity);
        self.add_curves(&shapes);
        let nested = self.nested(id).collect();
        self.layouts.insert(
            id,
            StatedLayout {
                entity,
                kind,
                shapes,
                nested,
            },
        );
    }

    fn add_alignment(&mut self, entity: Entity<'g>) {
        let layouts = self
            .nested(entity.id())
            .filter_map(|part| Some((self.layouts.get(&part)?.kind, part)))
            .collect();
        let shapes = shapes_of(&entity);
        let curves = self.add_curves(&shapes);
        self.alignments.push(StatedAlignment {
            entity,
            shapes,
            layouts,
            curves,
        });
    }

    /// Adds the curves in `shapes` and their base curves, and returns each of them once.
    fn add_curves(&mut self, shapes: &[Entity<'g>]) -> Vec<InstanceId> {
        let mut found = Vec::new();
        for item in shapes.iter().flat_map(|shape| shape.references("Items")) {
            let mut next = Some(item);
            for _ in 0..DEEPEST_BASE {
                let Some(curve) = next.and_then(|id| self.add_curve(id)) else {
                    break;
                };
                found.push(curve.entity.id());
                next = curve.entity.reference("BaseCurve");
            }
        }
        found.sort_unstable();
        found.dedup();
        found
    }

    /// `None` if the instance is no curve, or is broken.
    fn add_curve(&mut self, id: InstanceId) -> Option<&StatedCurve<'g>> {
        if !self.curves.contains_key(&id) && self.is_a(id, "IfcCurve") {
            self.curves
                .insert(id, StatedCurve::new(self.graph.get(id).ok()?));
        }
        self.curves.get(&id)
    }

    /// Whether the edition nests layouts and segments, as buildingSMART's rules suppose.
    pub(super) fn nests_layouts(&self) -> bool {
        self.graph.edition() >= Edition::Rc3
    }

    /// Whether the edition gives the RadiusOfCurvature of a vertical segment a sign.
    pub(super) fn has_signed_radii(&self) -> bool {
        self.graph.edition() >= Edition::Rc4
    }

    /// What `owner` nests, less what is not in the file.
    pub(super) fn nested(&self, owner: InstanceId) -> impl Iterator<Item = InstanceId> {
        self.nests
            .related(owner)
            .map(|link| link.other)
            .filter(|part| self.type_name(*part).is_some())
    }

    /// Whether the instance is of `entity` or one of its subtypes.
    pub(super) fn is_a(&self, id: InstanceId, entity: &str) -> bool {
        self.graph
            .type_of(id)
            .is_some_and(|known| known.is_a(entity))
    }

    /// The instance's entity in the schema's spelling, or else the file's. `None` if there is no
    /// such instance.
    pub(super) fn type_name(&self, id: InstanceId) -> Option<&'g str> {
        let document = self.graph.document();
        let slot = document.find(id)?;
        Some(match self.graph.type_at(slot) {
            Some(known) => known.name(),
            None => document.type_name(slot),
        })
    }

    /// The DesignParameters of a segment.
    pub(super) fn parameters(&self, segment: InstanceId) -> Option<&Entity<'g>> {
        self.segments.get(&segment)?.parameters.as_ref()
    }

    /// The PredefinedType of a segment's parameters, or `$` for none.
    pub(super) fn design_type(&self, segment: InstanceId) -> &str {
        self.parameters(segment)
            .and_then(|parameters| parameters.enumeration("PredefinedType"))
            .unwrap_or("$")
    }

    /// The items of a shape of an alignment or a layout that are curves.
    pub(super) fn curves_in<'a>(
        &'a self,
        shape: &'a Entity<'_>,
    ) -> impl Iterator<Item = &'a StatedCurve<'g>> {
        shape
            .references("Items")
            .filter_map(|item| self.curves.get(&item))
    }

    /// The composite, gradient and segmented reference curves.
    pub(super) fn segmented_curves(&self) -> impl Iterator<Item = &StatedCurve<'g>> {
        self.curves.values().filter(|curve| curve.kind.is_some())
    }

    /// A curve of any owner, and then the curves that it is based on.
    pub(super) fn with_bases(&self, curve: InstanceId) -> impl Iterator<Item = Entity<'g>> {
        let graph = self.graph;
        let base = |curve: &Entity<'g>| graph.get(curve.reference("BaseCurve")?).ok();
        std::iter::successors(graph.get(curve).ok(), base).take(DEEPEST_BASE)
    }

    /// An error that points at an instance.
    pub(super) fn error_at(&self, id: InstanceId, message: impl Display) -> Error {
        self.locate(Error::invalid(message), id)
    }

    /// Points `error` at an instance.
    pub(super) fn locate(&self, error: Error, id: InstanceId) -> Error {
        self.graph.document().locate_id(error, id)
    }
}

impl StatedAlignment<'_> {
    /// The nested layouts of one kind, in order.
    pub(super) fn layouts_of(&self, kind: LayoutKind) -> impl Iterator<Item = InstanceId> {
        self.layouts
            .iter()
            .filter(move |(own, _)| *own == kind)
            .map(|(_, layout)| *layout)
    }

    pub(super) fn has_layout(&self, kind: LayoutKind) -> bool {
        self.layouts_of(kind).next().is_some()
    }
}

impl<'g> StatedSegment<'g> {
    fn new(entity: &Entity<'g>) -> Self {
        Self {
            parameters: entity.follow("DesignParameters").ok(),
            shapes: shapes_of(entity),
        }
    }
}

impl<'g> StatedCurve<'g> {
    fn new(entity: Entity<'g>) -> Self {
        let kind = LayoutKind::ALL
            .into_iter()
            .find(|kind| curve_entity(*kind) == entity.type_name());
        let segments = match kind {
            Some(_) => entity.follow_each("Segments").flatten().collect(),
            None => Vec::new(),
        };
        Self {
            entity,
            kind,
            segments,
        }
    }
}

/// The instances of `entity` and its subtypes whose records can be parsed.
fn readable<'g>(graph: &'g Graph<'g>, entity: &str) -> impl Iterator<Item = Entity<'g>> {
    let instances = graph.instances_of(entity).into_iter();
    instances.filter_map(|id| graph.get(id).ok())
}

/// The shape representations of a product.
fn shapes_of<'g>(product: &Entity<'g>) -> Vec<Entity<'g>> {
    let Ok(definition) = product.follow("Representation") else {
        return Vec::new();
    };
    definition
        .follow_each("Representations")
        .flatten()
        .collect()
}
