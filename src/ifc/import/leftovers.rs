//! What a file has that the model has no place for.

use rustc_hash::FxHashMap;

use super::{Origins, Source};
use crate::instance_id::InstanceId;
use crate::report::Report;
use crate::schema::EntityType;

/// What is counted, and the entities that stand for it.
const KINDS: [(&str, &[&str]); 8] = [
    (
        "meshes and solids",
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

pub(super) fn count(source: &Source<'_>, origins: &Origins, report: &mut Report) {
    let count = |entity: &str| source.graph.count_of(entity);
    let mut carried: FxHashMap<&str, (&EntityType, usize)> = FxHashMap::default();
    for known in origins
        .objects
        .values()
        .filter_map(|number| source.graph.type_of(*number))
    {
        carried.entry(known.name()).or_insert((known, 0)).1 += 1;
    }
    let left = |entity: &str| {
        count(entity).saturating_sub(
            carried
                .values()
                .filter(|own| own.0.is_a(entity))
                .map(|own| own.1)
                .sum(),
        )
    };
    report.leave_out(
        "products with no linear location",
        left("IfcProduct").saturating_sub(count("IfcLinearElement")),
    );
    report.leave_out("groups and systems", left("IfcGroup"));
    report.leave_out("other types", left("IfcTypeObject"));
    for (what, entities) in KINDS {
        report.leave_out(what, entities.iter().map(|entity| count(entity)).sum());
    }
    let parts = origins
        .geometry
        .values()
        .flat_map(|origin| origin.layouts.values().flatten());
    let parts = parts.flat_map(|layout| layout.segments.iter().chain([&layout.layout]));
    let has_own_sets = |part: &&InstanceId| {
        source.properties.defines().relating(**part).count()
            > usize::from(source.properties.extension_of(**part).is_some())
    };
    report.leave_out(
        "properties of layouts and segments",
        parts.filter(has_own_sets).count(),
    );
}
