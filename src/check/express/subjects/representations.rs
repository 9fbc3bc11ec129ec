//! Representations, their contexts, and the items that each type of them may hold.

use crate::check::express::demand::LinkDemand::{Never, UsedOnce};
use crate::check::express::demand::RecordDemand::{
    Dimension, Excludes, Holds, Is, Other, SameDimension, Set,
};
use crate::check::express::demand::{LinkRow, RecordRow};
use crate::check::express::dimension::{dimension, has_no_dimension};
use crate::check::express::peer::Peer;
use crate::check::express::record::JudgedRecord;
use crate::check::express::words::any_of;
use crate::schema::Edition;

const ITEMS_DEMAND: &str = "The items are such as the RepresentationType names.";

const ITEMS_ADVICE: &str = "name the type that fits the items, or give each kind its own shape";

pub(super) const ROWS: &[RecordRow] = &[
    (
        "IfcGeometricCurveSet.NoSurfaces",
        Excludes("Elements", &["IfcSurface"]),
    ),
    (
        "IfcGeometricRepresentationContext.North2D",
        Dimension("TrueNorth", 2),
    ),
    (
        "IfcGeometricRepresentationSubContext.ParentNoSub",
        Excludes("ParentContext", &["IfcGeometricRepresentationSubContext"]),
    ),
    (
        "IfcGeometricSet.ConsistentDim",
        SameDimension(&["Elements"]),
    ),
    (
        "IfcMaterialDefinitionRepresentation.OnlyStyledRepresentations",
        Holds("Representations", &["IfcStyledRepresentation"]),
    ),
    (
        "IfcPresentationLayerAssignment.ApplicableItems",
        Holds(
            "AssignedItems",
            &[
                "IfcShapeRepresentation",
                "IfcGeometricRepresentationItem",
                "IfcMappedItem",
            ],
        ),
    ),
    (
        "IfcPresentationLayerWithStyle.ApplicableOnlyToItems",
        Holds(
            "AssignedItems",
            &["IfcGeometricRepresentationItem", "IfcMappedItem"],
        ),
    ),
    (
        "IfcProduct.PlacementForShapeRepresentation",
        Other(
            shape_is_placed,
            "A product with a shape has a placement.",
            "give it an ObjectPlacement, if need be one at the origin",
        ),
    ),
    (
        "IfcProductDefinitionShape.OnlyShapeModel",
        Holds("Representations", &["IfcShapeModel"]),
    ),
    (
        "IfcRepresentationMap.ApplicableMappedRepr",
        Is("MappedRepresentation", &["IfcShapeModel"]),
    ),
    (
        "IfcShapeRepresentation.CorrectContext",
        Is("ContextOfItems", &["IfcGeometricRepresentationContext"]),
    ),
    (
        "IfcShapeRepresentation.CorrectItemsForType",
        Other(items_suit_shape, ITEMS_DEMAND, ITEMS_ADVICE),
    ),
    (
        "IfcShapeRepresentation.HasRepresentationIdentifier",
        Set(&["RepresentationIdentifier"]),
    ),
    (
        "IfcShapeRepresentation.HasRepresentationType",
        Set(&["RepresentationType"]),
    ),
    (
        "IfcShapeRepresentation.NoTopologicalItem",
        Other(
            items_have_geometry,
            "A shape's only topological items are vertices, edges and faces with geometry.",
            "put them in a solid or a surface model, or in an IfcTopologyRepresentation",
        ),
    ),
    (
        "IfcStyledRepresentation.OnlyStyledItems",
        Holds("Items", &["IfcStyledItem"]),
    ),
    (
        "IfcTopologyRepresentation.WR21",
        Holds("Items", &["IfcTopologicalRepresentationItem"]),
    ),
    (
        "IfcTopologyRepresentation.WR22",
        Set(&["RepresentationType"]),
    ),
    (
        "IfcTopologyRepresentation.WR23",
        Other(
            |topology| items_suit_type(topology, TOPOLOGY_TYPES),
            ITEMS_DEMAND,
            ITEMS_ADVICE,
        ),
    ),
];

pub(super) const LINK_ROWS: &[LinkRow] = &[
    (
        "IfcGeometricRepresentationSubContext.NoCoordOperation",
        Never(
            "HasCoordinateOperation",
            "the source of a coordinate operation",
        ),
    ),
    (
        "IfcShapeModel.WR11",
        UsedOnce(
            &[
                "OfProductRepresentation",
                "RepresentationMap",
                "OfShapeAspect",
            ],
            "product's shape, representation map or shape aspect",
        ),
    ),
];

/// Representation types, each with the entities that its items may have.
type ItemsByType = &'static [(&'static str, &'static [&'static str])];

const SHAPE_TYPES: ItemsByType = &[
    ("AdvancedBrep", &["IfcManifoldSolidBrep"]),
    ("AdvancedSurface", &["IfcBSplineSurface"]),
    (
        "AdvancedSweptSolid",
        &[
            "IfcSweptAreaSolid",
            "IfcSweptDiskSolid",
            "IfcSectionedSolidHorizontal",
        ],
    ),
    (
        "Annotation2D",
        &[
            "IfcPoint",
            "IfcCurve",
            "IfcGeometricCurveSet",
            "IfcAnnotationFillArea",
            "IfcTextLiteral",
        ],
    ),
    ("BoundingBox", &["IfcBoundingBox"]),
    ("Brep", &["IfcFacetedBrep"]),
    (
        "CSG",
        &["IfcBooleanResult", "IfcCsgPrimitive3D", "IfcCsgSolid"],
    ),
    ("Clipping", &["IfcCsgSolid", "IfcBooleanClippingResult"]),
    ("Curve", &["IfcCurve"]),
    ("Curve2D", &["IfcCurve"]),
    ("Curve3D", &["IfcCurve"]),
    ("FillArea", &["IfcAnnotationFillArea"]),
    (
        "GeometricCurveSet",
        &["IfcGeometricSet", "IfcPoint", "IfcCurve"],
    ),
    (
        "GeometricSet",
        &["IfcGeometricSet", "IfcPoint", "IfcCurve", "IfcSurface"],
    ),
    ("LightSource", &["IfcLightSource"]),
    ("MappedRepresentation", &["IfcMappedItem"]),
    ("Point", &["IfcPoint", "IfcCartesianPointList"]),
    ("PointCloud", &["IfcCartesianPointList3D"]),
    ("SectionedSpine", &["IfcSectionedSpine"]),
    ("SectionedSurface", &["IfcSectionedSurface"]),
    ("Segment", &["IfcSegment"]),
    ("SolidModel", &["IfcSolidModel"]),
    ("Surface", &["IfcSurface"]),
    ("Surface2D", &["IfcSurface"]),
    ("Surface3D", &["IfcSurface"]),
    (
        "SurfaceModel",
        &[
            "IfcTessellatedItem",
            "IfcShellBasedSurfaceModel",
            "IfcFaceBasedSurfaceModel",
        ],
    ),
    (
        "SurfaceOrSolidModel",
        &[
            "IfcTessellatedItem",
            "IfcShellBasedSurfaceModel",
            "IfcFaceBasedSurfaceModel",
            "IfcSolidModel",
        ],
    ),
    (
        "SweptSolid",
        &["IfcExtrudedAreaSolid", "IfcRevolvedAreaSolid"],
    ),
    ("Tessellation", &["IfcTessellatedItem"]),
    ("Text", &["IfcTextLiteral"]),
];

/// The types that have no rule before IFC4X3.
const NEW_SHAPE_TYPES: [&str; 2] = ["SectionedSurface", "Segment"];

const TOPOLOGY_TYPES: ItemsByType = &[
    ("Edge", &["IfcEdge"]),
    ("Face", &["IfcFace"]),
    ("Path", &["IfcPath"]),
    ("Shell", &["IfcOpenShell", "IfcClosedShell"]),
    ("Vertex", &["IfcVertex"]),
];

/// A type that the schema does not list may hold anything. With no type at all, buildingSMART's
/// service counts the rule as broken, beside the one that asks for a type.
fn items_suit_type(representation: JudgedRecord<'_>, types: ItemsByType) -> Option<String> {
    if !representation.has("RepresentationType") {
        return Some("has no RepresentationType for its items to suit".into());
    }
    let kind = representation.word("RepresentationType")?;
    let (_, entities) = types.iter().find(|(name, _)| *name == kind)?;
    let item = representation
        .peers("Items")
        .find(|item| !item.is_any(entities))?;
    Some(format!(
        "is of the type '{kind}', but has {item}, which is no {}",
        any_of(entities)
    ))
}

fn items_suit_shape(shape: JudgedRecord<'_>) -> Option<String> {
    let kind = shape.word("RepresentationType").unwrap_or_default();
    if shape.own.file.edition < Edition::Ifc4x3 && NEW_SHAPE_TYPES.contains(&kind) {
        return None;
    }
    items_suit_type(shape, SHAPE_TYPES).or_else(|| {
        let mut items = shape.peers("Items");
        let words = match kind {
            "Curve2D" | "Surface2D" => items.find_map(|item| in_other_dimension(item, 2)),
            "Curve3D" | "Surface3D" => items.find_map(|item| in_other_dimension(item, 3)),
            "GeometricCurveSet" => items.find_map(holding_a_surface),
            "SweptSolid" => items.find_map(tapered),
            "BoundingBox" => items.nth(1).map(|second| format!("a second box, {second}")),
            _ => None,
        }?;
        Some(format!("is of the type '{kind}', but has {words}"))
    })
}

fn in_other_dimension(item: Peer<'_>, wanted: u8) -> Option<String> {
    if has_no_dimension(item) {
        return Some(format!("{item}, which has no dimension"));
    }
    let found = dimension(item).filter(|&found| found != wanted)?;
    Some(format!("the {found}D {item}"))
}

fn holding_a_surface(set: Peer<'_>) -> Option<String> {
    let surface = set.search("surface", "Elements", |item| item.is_a("IfcSurface"))?;
    Some(format!("the surface {surface} in {}", set.id()))
}

fn tapered(solid: Peer<'_>) -> Option<String> {
    (solid.is_any(&["IfcExtrudedAreaSolidTapered", "IfcRevolvedAreaSolidTapered"]))
        .then(|| format!("{solid}, which needs 'AdvancedSweptSolid'"))
}

fn items_have_geometry(shape: JudgedRecord<'_>) -> Option<String> {
    let item = shape.peers("Items").find(|item| {
        item.is_a("IfcTopologicalRepresentationItem")
            && !item.is_any(&["IfcVertexPoint", "IfcEdgeCurve", "IfcFaceSurface"])
    })?;
    Some(format!(
        "has {item}, which is topology with no geometry of its own"
    ))
}

fn shape_is_placed(product: JudgedRecord<'_>) -> Option<String> {
    if product.has("ObjectPlacement") {
        return None;
    }
    let shapes = product.follow("Representation")?;
    let shape = shapes.search("shape", "Representations", |own| {
        own.is_a("IfcShapeRepresentation")
    })?;
    Some(format!(
        "has the shape {}, but no ObjectPlacement",
        shape.id()
    ))
}
