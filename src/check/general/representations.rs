//! Rules for how the shapes of products are labelled and put together.
//!
//! Products share their lists of shapes, and lists share shapes, so each of those is judged once,
//! and the breach is placed at the list or the shape.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::subject::{InstanceTable, Subject, each_once, quoted};
use crate::check::breaches::BreachLog;
use crate::graph::Entity;
use crate::instance_id::InstanceId;
use crate::schema::Edition;

// The words that label shapes, with blanks between them.
const IDENTIFIERS: &str =
    "Annotation Axis Body Box Clearance CoG FootPrint Lighting Profile Reference Surface";
const IDENTIFIERS_FROM_IFC4X3: &str = "Body-Fallback";
const SHAPE_TYPES: &str = "AdvancedSweptSolid Annotation2D BoundingBox Brep Clipping CSG Curve2D \
    GeometricCurveSet GeometricSet MappedRepresentation SectionedSpine SolidModel SurfaceModel \
    SweptSolid";
const SHAPE_TYPES_FROM_IFC4: &str = "AdvancedBrep AdvancedSurface Curve Curve3D FillArea \
    LightSource Point PointCloud Surface Surface2D Surface3D Tessellation Text";
const SHAPE_TYPES_FROM_IFC4X3: &str = "SectionedSurface Segment";
const TOPOLOGY_TYPES: &str = "Edge Face Path Shell Undefined Vertex";
const SPACE_BODY_TYPES: &str = "SweptSolid Clipping Brep Tessellation";

const SEGMENTED_CURVES: [&str; 3] = [
    "IfcCompositeCurve",
    "IfcGradientCurve",
    "IfcSegmentedReferenceCurve",
];

/// What the rules need of an `IfcRepresentation`.
struct LabelledShape {
    identifier: Option<Box<str>>,
    kind: Option<Box<str>>,
    items: SmallVec<[InstanceId; 2]>,
}

/// The shapes of a file, and what leads to them.
struct FileShapes<'g> {
    subject: &'g Subject<'g>,
    shapes: InstanceTable<'g, LabelledShape>,
    /// The shapes in each `IfcProductRepresentation`.
    lists: InstanceTable<'g, SmallVec<[InstanceId; 2]>>,
    /// The list of each product that has one.
    products: InstanceTable<'g, InstanceId>,
    /// The shape of each `IfcRepresentationMap`.
    maps: InstanceTable<'g, InstanceId>,
}

pub(super) fn check(subject: &Subject<'_>, log: &mut BreachLog) {
    let file = FileShapes::read(subject);
    let lists = file.lists_of(file.products.ids().iter().copied());
    subject.judge_ids(&lists, log, &|id, log| file.unique_identifiers(id, log));
    subject.judge_ids(&file.shapes_in(&lists), log, &|id, log| {
        if let Some(shape) = file.shapes.get(id) {
            standard_labels(subject, id, shape, log);
            bounding_box(subject, id, shape, log);
        }
    });
    let spaces = subject.graph.instances_of("IfcSpace");
    subject.judge_ids(&spaces, log, &|id, log| file.space_body(id, log));
    subject.judge_ids(file.shapes.ids(), log, &|id, log| file.mapped(id, log));
    if subject.is_at_least(Edition::Ifc4x3) {
        subject.judge_ids(&file.segmented_curves(), log, &|id, log| {
            segments(subject, id, log);
        });
    }
}

impl LabelledShape {
    fn read(shape: &Entity<'_>) -> Self {
        Self {
            identifier: shape.text("RepresentationIdentifier").map(Box::from),
            kind: shape.text("RepresentationType").map(Box::from),
            items: shape.references("Items").collect(),
        }
    }

    fn identifier(&self) -> Option<&str> {
        self.identifier.as_deref()
    }

    fn kind(&self) -> Option<&str> {
        self.kind.as_deref()
    }
}

impl<'g> FileShapes<'g> {
    fn read(subject: &'g Subject<'g>) -> Self {
        let graph = subject.graph;
        let all = |entity| graph.instances_of(entity);
        Self {
            subject,
            shapes: InstanceTable::read(graph, all("IfcRepresentation"), &|shape| {
                Some(LabelledShape::read(shape))
            }),
            lists: InstanceTable::read(graph, all("IfcProductRepresentation"), &|list| {
                Some(list.references("Representations").collect())
            }),
            products: InstanceTable::read(graph, all("IfcProduct"), &|product| {
                product.reference("Representation")
            }),
            maps: InstanceTable::read(graph, all("IfcRepresentationMap"), &|map| {
                map.reference("MappedRepresentation")
            }),
        }
    }

    fn lists_of(&self, products: impl Iterator<Item = InstanceId>) -> Vec<InstanceId> {
        each_once(products.filter_map(|id| self.products.get(id).copied()))
    }

    fn shapes_in(&self, lists: &[InstanceId]) -> Vec<InstanceId> {
        let lists = lists.iter().filter_map(|&id| self.lists.get(id));
        each_once(lists.flatten().copied())
    }

    fn labelled_in(&self, list: InstanceId) -> impl Iterator<Item = &LabelledShape> {
        let ids = self.lists.get(list).into_iter().flatten();
        ids.filter_map(|&id| self.shapes.get(id))
    }

    /// `GEM003`: the shapes of a product differ in their identifiers. Two with none are alike.
    fn unique_identifiers(&self, list: InstanceId, log: &mut BreachLog) {
        let identifiers = self.labelled_in(list).map(LabelledShape::identifier);
        let mut identifiers: SmallVec<[Option<&str>; 4]> = identifiers.collect();
        identifiers.sort_unstable();
        if let Some(pair) = identifiers.windows(2).find(|pair| pair[0] == pair[1]) {
            log.of_code("GEM003").add(|| {
                let identifier = quoted(pair[0]);
                let fault = format!("has two shapes with their identifier {identifier}");
                self.subject.fault(list, fault)
            });
        }
    }

    /// `GEM002`: a space has a body of a simple type, and a footprint beside a Brep.
    fn space_body(&self, space: InstanceId, log: &mut BreachLog) {
        let list = self.products.get(space);
        let shapes = || list.into_iter().flat_map(|&list| self.labelled_in(list));
        let bodies = shapes().filter(|shape| shape.identifier() == Some("Body"));
        let kinds: Vec<Option<&str>> = bodies.map(LabelledShape::kind).collect();
        let mut stated_kinds = kinds.iter().flatten();
        let fault = if kinds.is_empty() {
            "has no 'Body' shape".into()
        } else if !stated_kinds.any(|kind| has_word(SPACE_BODY_TYPES, kind)) {
            let (kind, allowed) = (quoted(kinds[0]), SPACE_BODY_TYPES.replace(' ', ", "));
            format!("has a body with its type {kind}, and not one of {allowed}")
        } else if kinds.contains(&Some("Brep"))
            && !shapes().any(|shape| shape.identifier() == Some("FootPrint"))
        {
            "has a Brep as its body, but no 'FootPrint' shape beside it".into()
        } else {
            return;
        };
        log.of_code("GEM002")
            .add(|| self.subject.fault(space, fault));
    }

    /// `MPD001`: the shapes that a shape maps have its identifier, and one type among them.
    fn mapped(&self, id: InstanceId, log: &mut BreachLog) {
        let subject = self.subject;
        let Some(shape) = self.shapes.get(id) else {
            return;
        };
        if !subject.is_a(id, "IfcShapeRepresentation") {
            return;
        }
        let sources = shape.items.iter().filter_map(|&item| self.source_of(item));
        let sources: SmallVec<[&LabelledShape; 2]> = sources.collect();
        let mut identifiers = sources.iter().filter_map(|source| source.identifier());
        if let Some(other) = identifiers.find(|&other| Some(other) != shape.identifier()) {
            log.of_code("MPD001").add_kind("identifier", || {
                let own = quoted(shape.identifier());
                let fault =
                    format!("has its identifier {own}, but maps a shape with '{other:.60}'");
                subject.fault(id, fault)
            });
        }
        let mut pairs = sources.windows(2);
        if let Some(pair) = pairs.find(|pair| pair[0].kind != pair[1].kind) {
            log.of_code("MPD001").add_kind("type", || {
                let (one, other) = (quoted(pair[0].kind()), quoted(pair[1].kind()));
                subject.fault(id, format!("maps shapes of two types, {one} and {other}"))
            });
        }
    }

    /// The shape that `item` maps, if it is a mapped item.
    fn source_of(&self, item: InstanceId) -> Option<&LabelledShape> {
        if !self.subject.is_a(item, "IfcMappedItem") {
            return None;
        }
        let map = self.subject.first_value(item)?.as_reference()?;
        self.shapes.get(*self.maps.get(map)?)
    }

    /// The curves of segments that are items of products. ALS011 has those of alignments.
    fn segmented_curves(&self) -> Vec<InstanceId> {
        let subject = self.subject;
        let curves = subject.graph.instances_of("IfcCompositeCurve").into_iter();
        let curves = curves.filter(|&id| SEGMENTED_CURVES.contains(&subject.entity_name(id)));
        let curves: FxHashSet<InstanceId> = curves.collect();
        if curves.is_empty() {
            return Vec::new();
        }
        let products = self.products.ids().iter().copied();
        let lists = self.lists_of(products.filter(|&id| !subject.is_a(id, "IfcAlignment")));
        let shapes = self.shapes_in(&lists).into_iter();
        let items = shapes.filter_map(|id| self.shapes.get(id));
        let items = items.flat_map(|shape| shape.items.iter().copied());
        each_once(items.filter(|item| curves.contains(item)))
    }
}

/// `GEM004`: a shape's identifier and type are the standard's, where it has them.
fn standard_labels(
    subject: &Subject<'_>,
    id: InstanceId,
    shape: &LabelledShape,
    log: &mut BreachLog,
) {
    let edition = subject.graph.edition();
    if let Some(identifier) = shape.identifier().filter(|word| !word.is_empty())
        && let Some(fault) = identifier_fault(edition, identifier)
    {
        log.of_code("GEM004")
            .add_kind(identifier, || subject.fault(id, fault));
    }
    let Some(kind) = shape.kind().filter(|word| !word.is_empty()) else {
        return;
    };
    let lists: &[&str] = match (subject.entity_name(id), edition) {
        ("IfcTopologyRepresentation", _) => &[TOPOLOGY_TYPES],
        ("IfcShapeRepresentation", Edition::Ifc2x3) => &[SHAPE_TYPES],
        ("IfcShapeRepresentation", Edition::Ifc4) => &[SHAPE_TYPES, SHAPE_TYPES_FROM_IFC4],
        ("IfcShapeRepresentation", _) => {
            &[SHAPE_TYPES, SHAPE_TYPES_FROM_IFC4, SHAPE_TYPES_FROM_IFC4X3]
        }
        _ => return,
    };
    if let Some(fault) = word_fault("type", kind, lists) {
        log.of_code("GEM004")
            .add_kind(("type", kind), || subject.fault(id, fault));
    }
}

/// What is wrong with the identifier of a shape or a subcontext. IFC2X3 has no list of them.
pub(super) fn identifier_fault(edition: Edition, identifier: &str) -> Option<String> {
    let lists: &[&str] = match edition {
        Edition::Ifc2x3 => return None,
        Edition::Ifc4 => &[IDENTIFIERS],
        _ => &[IDENTIFIERS, IDENTIFIERS_FROM_IFC4X3],
    };
    word_fault("identifier", identifier, lists)
}

fn word_fault(what: &str, word: &str, lists: &[&str]) -> Option<String> {
    if lists.iter().any(|list| has_word(list, word)) {
        return None;
    }
    let mut words = lists.iter().flat_map(|list| list.split(' '));
    let ending = match words.find(|known| known.eq_ignore_ascii_case(word)) {
        Some(known) => format!("spells '{known}'"),
        None => "does not have".into(),
    };
    Some(format!(
        "has the {what} '{word:.60}', which the standard {ending}"
    ))
}

fn has_word(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// `BBX001`: the identifier 'Box' and the type 'BoundingBox' go together.
fn bounding_box(subject: &Subject<'_>, id: InstanceId, shape: &LabelledShape, log: &mut BreachLog) {
    if (shape.identifier() == Some("Box")) != (shape.kind() == Some("BoundingBox")) {
        log.of_code("BBX001").add(|| {
            let (identifier, kind) = (quoted(shape.identifier()), quoted(shape.kind()));
            let fault = format!(
                "has its identifier {identifier} and its type {kind}, but 'Box' and \
                 'BoundingBox' go together"
            );
            subject.fault(id, fault)
        });
    }
}

/// `GEM011`: a curve's segments are of one entity, which off the plan is `IfcCurveSegment`.
fn segments(subject: &Subject<'_>, id: InstanceId, log: &mut BreachLog) {
    let Ok(curve) = subject.graph.get(id) else {
        return;
    };
    let segments = curve.references("Segments");
    let mut entities = segments.filter_map(|id| Some(subject.graph.type_of(id)?.name()));
    let Some(first) = entities.next() else {
        return;
    };
    let fault = if let Some(other) = entities.find(|&other| other != first) {
        format!("mixes segments of {first} and {other}")
    } else if curve.type_name() != "IfcCompositeCurve" && first != "IfcCurveSegment" {
        format!("has segments of {first}, and not of IfcCurveSegment")
    } else {
        return;
    };
    log.of_code("GEM011").add(|| subject.fault(id, fault));
}
