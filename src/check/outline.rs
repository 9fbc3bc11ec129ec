//! The alignments of a file as it states them, read once for all the rules. What is broken or missing is left out.

use std::fmt::Display;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::links::{self, LinearPlacement};
use crate::error::Error;
use crate::graph::{Entity, Graph, Relation};
use crate::ifc::CurveReader;
use crate::instance_id::InstanceId;
use crate::schema::Edition;

/// Base curves are followed this deep. Real files need three levels, and a cycle must end.
const DEEPEST_BASE: usize = 8;

type ByNumber<T> = IndexMap<InstanceId, T, FxBuildHasher>;

/// One of the three views of an alignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum View {
    Horizontal,
    Vertical,
    Cant,
}

pub(super) struct Outline<'g> {
    pub(super) graph: &'g Graph<'g>,
    /// None if the project's units cannot be read.
    pub(super) reader: Option<CurveReader<'g>>,
    pub(super) aggregates: Relation,
    pub(super) nests: Relation,
    pub(super) alignments: Vec<Alignment<'g>>,
    pub(super) layouts: ByNumber<Layout<'g>>,
    pub(super) segments: ByNumber<Segment<'g>>,
    /// The items of alignments and layouts, and the curves that they are based on.
    pub(super) curves: ByNumber<Curve<'g>>,
    pub(super) placements: Vec<LinearPlacement>,
}

pub(super) struct Alignment<'g> {
    pub(super) entity: Entity<'g>,
    pub(super) shapes: Vec<Entity<'g>>,
    pub(super) layouts: Vec<(View, InstanceId)>,
    /// Its items and their base curves.
    pub(super) curves: Vec<InstanceId>,
}

pub(super) struct Layout<'g> {
    pub(super) entity: Entity<'g>,
    pub(super) view: View,
    pub(super) shapes: Vec<Entity<'g>>,
    /// Whatever it nests, in order.
    pub(super) nested: Vec<InstanceId>,
}

pub(super) struct Segment<'g> {
    pub(super) parameters: Option<Entity<'g>>,
    pub(super) shapes: Vec<Entity<'g>>,
}

pub(super) struct Curve<'g> {
    pub(super) entity: Entity<'g>,
    /// None unless it is exactly a composite, gradient or segmented reference curve.
    pub(super) view: Option<View>,
    pub(super) segments: Vec<Entity<'g>>,
}

impl View {
    pub(super) const ALL: [Self; 3] = [Self::Horizontal, Self::Vertical, Self::Cant];

    pub(super) fn layout(self) -> &'static str {
        [
            "IfcAlignmentHorizontal",
            "IfcAlignmentVertical",
            "IfcAlignmentCant",
        ][self as usize]
    }

    pub(super) fn parameters(self) -> &'static str {
        [
            "IfcAlignmentHorizontalSegment",
            "IfcAlignmentVerticalSegment",
            "IfcAlignmentCantSegment",
        ][self as usize]
    }

    pub(super) fn curve(self) -> &'static str {
        [
            "IfcCompositeCurve",
            "IfcGradientCurve",
            "IfcSegmentedReferenceCurve",
        ][self as usize]
    }
}

impl Display for View {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(["horizontal", "vertical", "cant"][*self as usize])
    }
}

fn shapes_of<'g>(product: &Entity<'g>) -> Vec<Entity<'g>> {
    let Ok(shape) = product.follow("Representation") else {
        return Vec::new();
    };
    shape.follow_each("Representations").flatten().collect()
}

/// The items of all these shapes.
pub(super) fn items<'a>(shapes: &'a [Entity<'_>]) -> impl Iterator<Item = InstanceId> + 'a {
    shapes.iter().flat_map(|shape| shape.references("Items"))
}

/// The curve, then those that it is based on.
pub(super) fn bases<'g>(
    graph: &'g Graph<'g>,
    curve: InstanceId,
) -> impl Iterator<Item = Entity<'g>> {
    let base = |curve: &Entity<'g>| graph.get(curve.reference("BaseCurve")?).ok();
    std::iter::successors(graph.get(curve).ok(), base).take(DEEPEST_BASE)
}

impl<'g> Outline<'g> {
    pub(super) fn new(graph: &'g Graph<'g>) -> Self {
        let all = |entity: &str| {
            graph
                .instances_of(entity)
                .into_iter()
                .filter_map(|number| graph.get(number).ok())
        };
        let [aggregates, nests] = ["IfcRelAggregates", "IfcRelNests"]
            .map(|name| graph.relation(name, "RelatingObject", "RelatedObjects"));
        let segment = |entity: Entity<'g>| {
            let parameters = entity.follow("DesignParameters").ok();
            (
                entity.id(),
                Segment {
                    parameters,
                    shapes: shapes_of(&entity),
                },
            )
        };
        let mut outline = Self {
            graph,
            reader: CurveReader::new(graph).ok(),
            aggregates,
            nests,
            alignments: Vec::new(),
            layouts: ByNumber::default(),
            segments: all("IfcAlignmentSegment").map(segment).collect(),
            curves: ByNumber::default(),
            placements: links::read_all(graph),
        };
        for (view, entity) in View::ALL
            .into_iter()
            .flat_map(|view| all(view.layout()).map(move |one| (view, one)))
        {
            let (shapes, nested) = (shapes_of(&entity), outline.nested(entity.id()).collect());
            outline.add_curves(&shapes);
            outline.layouts.insert(
                entity.id(),
                Layout {
                    entity,
                    view,
                    shapes,
                    nested,
                },
            );
        }
        for entity in all("IfcAlignment") {
            let layout = |number| Some((outline.layouts.get(&number)?.view, number));
            let (layouts, shapes) = (
                outline.nested(entity.id()).filter_map(layout).collect(),
                shapes_of(&entity),
            );
            let curves = outline.add_curves(&shapes);
            outline.alignments.push(Alignment {
                entity,
                shapes,
                layouts,
                curves,
            });
        }
        outline
    }

    /// Gives the items and their base curves, each once.
    fn add_curves(&mut self, shapes: &[Entity<'g>]) -> Vec<InstanceId> {
        let mut found = Vec::new();
        for item in items(shapes) {
            let mut next = Some(item);
            for _ in 0..DEEPEST_BASE {
                let Some(curve) = next.and_then(|number| self.add_curve(number)) else {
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

    fn add_curve(&mut self, number: InstanceId) -> Option<&Curve<'g>> {
        if !self.curves.contains_key(&number) && self.is_a(number, "IfcCurve") {
            let entity = self.graph.get(number).ok()?;
            let view = View::ALL
                .into_iter()
                .find(|view| view.curve() == entity.type_name());
            let segments = view
                .map(|_| entity.follow_each("Segments").flatten().collect())
                .unwrap_or_default();
            self.curves.insert(
                number,
                Curve {
                    entity,
                    view,
                    segments,
                },
            );
        }
        self.curves.get(&number)
    }

    /// Whether the edition nests layouts and segments, as buildingSMART's rules suppose.
    pub(super) fn is_modern(&self) -> bool {
        self.graph.edition() >= Edition::Rc3
    }

    /// What `owner` nests, less what is not in the file.
    pub(super) fn nested(&self, owner: InstanceId) -> impl Iterator<Item = InstanceId> {
        self.nests
            .related(owner)
            .map(|link| link.other)
            .filter(|other| self.type_name(*other).is_some())
    }

    pub(super) fn is_a(&self, number: InstanceId, entity: &str) -> bool {
        self.graph
            .type_of(number)
            .is_some_and(|known| known.is_a(entity))
    }

    /// None if there is no such instance.
    pub(super) fn type_name(&self, number: InstanceId) -> Option<&'g str> {
        let (document, slot) = (self.graph.document(), self.graph.document().find(number)?);
        Some(
            self.graph
                .type_at(slot)
                .map_or_else(|| document.type_name(slot), |known| known.name()),
        )
    }

    /// The design parameters of a segment.
    pub(super) fn parameters(&self, segment: InstanceId) -> Option<&Entity<'g>> {
        self.segments.get(&segment)?.parameters.as_ref()
    }

    /// The curves of alignments that are made of segments.
    pub(super) fn segmented_curves(&self) -> impl Iterator<Item = (View, &Curve<'g>)> {
        self.curves
            .values()
            .filter_map(|curve| Some((curve.view?, curve)))
    }

    pub(super) fn at(&self, number: InstanceId, message: impl Display) -> Error {
        self.locate(Error::invalid(message), number)
    }

    pub(super) fn locate(&self, error: Error, number: InstanceId) -> Error {
        self.graph.document().locate_id(error, number)
    }
}
