//! Counts what a file has that the model has no place for.

use rustc_hash::FxHashMap;

use crate::graph::Graph;
use crate::ifc::import::origins::Origins;
use crate::ifc::import::records::{MarkerMaps, Records};
use crate::report::Report;
use crate::schema::EntityType;

/// What a report calls the products that the model lacks.
pub(super) const UNLOCATED: &str = "products with no linear location";
/// What a report calls the types that the model lacks.
pub(super) const OTHER_TYPES: &str = "other types";

/// Of these the model has only the marker.
const SOLIDS: &str = "meshes and solids";

/// What the model never has, each with the entities that stand for it.
const KINDS: [(&str, &[&str]); 8] = [
    (
        SOLIDS,
        &[
            "IfcTessellatedFaceSet",
            "IfcSolidModel",
            "IfcShellBasedSurfaceModel",
            "IfcFaceBasedSurfaceModel",
            "IfcSectionedSurface",
        ],
    ),
    ("materials", &["IfcMaterial"]),
    ("styles", &["IfcPresentationStyle"]),
    ("quantity sets", &["IfcElementQuantity"]),
    (
        "bounded, table, reference and complex properties",
        &[
            "IfcPropertyBoundedValue",
            "IfcPropertyTableValue",
            "IfcPropertyReferenceValue",
            "IfcComplexProperty",
        ],
    ),
    ("lists of allowed values", &["IfcPropertyEnumeration"]),
    (
        "classifications and documents",
        &[
            "IfcClassificationReference",
            "IfcDocumentReference",
            "IfcDocumentInformation",
        ],
    ),
    ("owner histories", &["IfcOwnerHistory"]),
];

pub(super) fn count(
    records: &Records<'_>,
    origins: &Origins,
    markers: &MarkerMaps,
    report: &mut Report,
) {
    let graph = records.source.graph;
    let carried = CarriedObjects::count(graph, origins);
    // Layouts and segments are products, and are carried as parts of their alignments.
    let products = carried
        .left_of("IfcProduct")
        .saturating_sub(graph.count_of("IfcLinearElement"));
    report.leave_out(UNLOCATED, products);
    report.leave_out("groups and systems", carried.left_of("IfcGroup"));
    report.leave_out(OTHER_TYPES, carried.left_of("IfcTypeObject"));
    for (what, entities) in KINDS {
        let count: usize = entities.iter().map(|entity| graph.count_of(entity)).sum();
        let carried = if what == SOLIDS { markers.count() } else { 0 };
        report.leave_out(what, count.saturating_sub(carried));
    }
    let layouts = origins
        .geometry
        .values()
        .flat_map(|origin| origin.layouts.values().flatten());
    let with_properties = layouts
        .flat_map(|layout| layout.segments.iter().chain([&layout.layout]))
        .filter(|part| records.properties.has_user_sets(**part));
    report.leave_out(
        "properties of layouts and segments",
        with_properties.count(),
    );
}

/// How many objects of each entity an import has read.
struct CarriedObjects<'g> {
    graph: &'g Graph<'g>,
    by_name: FxHashMap<&'static str, (&'static EntityType, usize)>,
}

impl<'g> CarriedObjects<'g> {
    fn count(graph: &'g Graph<'g>, origins: &Origins) -> Self {
        let mut by_name = FxHashMap::default();
        for entity in origins.objects.values().filter_map(|id| graph.type_of(*id)) {
            let (_, count) = by_name.entry(entity.name()).or_insert((entity, 0));
            *count += 1;
        }
        Self { graph, by_name }
    }

    /// How many instances of an entity and its subtypes are not carried.
    fn left_of(&self, name: &str) -> usize {
        let of_entity = self
            .by_name
            .values()
            .filter(|(entity, _)| entity.is_a(name));
        let carried = of_entity.map(|(_, count)| count).sum();
        self.graph.count_of(name).saturating_sub(carried)
    }
}
