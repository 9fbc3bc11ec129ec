//! An alignment's Axis, and the distances that a file measures along such curves.

use std::collections::BTreeMap;

use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;

/// The entities that hold an `IfcDistanceExpression`: each with the attribute that names the
/// curve, and the attribute that holds the distances.
const DISTANCE_HOLDERS: [(&str, &str, &str); 6] = [
    ("IfcLinearPlacement", "PlacementMeasuredAlong", "Distance"),
    ("IfcOffsetCurveByDistances", "BasisCurve", "OffsetValues"),
    (
        "IfcSectionedSolidHorizontal",
        "Directrix",
        "CrossSectionPositions",
    ),
    ("IfcSectionedSurface", "Directrix", "CrossSectionPositions"),
    (
        "IfcInclinedReferenceSweptAreaSolid",
        "Directrix",
        "StartDistance",
    ),
    (
        "IfcInclinedReferenceSweptAreaSolid",
        "Directrix",
        "EndDistance",
    ),
];

/// The curve that an alignment has as its Axis attribute.
pub(crate) fn axis_curve<'g>(alignment: &Entity<'g>) -> Result<Option<Entity<'g>>> {
    match alignment.optional_follow("Axis")? {
        Some(axis) if axis.is_a("IfcLinearAxisWithInclination") => {
            axis.follow("Directrix").map(Some)
        }
        axis => Ok(axis),
    }
}

/// The curves that are defined by layouts, whether or not an alignment has them.
pub(crate) fn curves_with_layouts(source: &SourceFile<'_>) -> Vec<InstanceId> {
    source.graph.instances_of("IfcAlignmentCurve")
}

/// The least and the greatest of some distances, in metres.
#[derive(Clone, Copy)]
pub(crate) struct DistanceRange {
    pub least: f64,
    pub most: f64,
}

/// For each curve, the range of those distances along it that may count like stations.
pub(crate) fn station_ranges(source: &SourceFile<'_>) -> BTreeMap<InstanceId, DistanceRange> {
    let mut ranges = BTreeMap::new();
    if source.graph.count_of("IfcDistanceExpression") == 0 {
        return ranges;
    }
    for (entity, curve_attribute, distance_attribute) in DISTANCE_HOLDERS {
        for holder in source.sound_instances(entity) {
            let Some(curve) = measured_curve(source, &holder, curve_attribute) else {
                continue;
            };
            for distance in distances(source, &holder, distance_attribute) {
                let range = ranges.entry(curve).or_insert(DistanceRange {
                    least: distance,
                    most: distance,
                });
                range.least = range.least.min(distance);
                range.most = range.most.max(distance);
            }
        }
    }
    ranges
}

/// `None` for a placement that is measured on from another, as its distance tells nothing.
fn measured_curve(
    source: &SourceFile<'_>,
    holder: &Entity<'_>,
    attribute: &str,
) -> Option<InstanceId> {
    let relative_to = holder.reference("PlacementRelTo");
    if relative_to.is_some_and(|other| source.is_a(other, "IfcLinearPlacement")) {
        return None;
    }
    // IFC4X1 names a placement's curve in PlacementRelTo.
    holder.reference(attribute).or(relative_to)
}

fn distances<'a>(
    source: &'a SourceFile<'_>,
    holder: &'a Entity<'_>,
    attribute: &'a str,
) -> impl Iterator<Item = f64> {
    holder
        .follow_each(attribute)
        .flatten()
        .filter(|point| point.is_a("IfcDistanceExpression"))
        .filter_map(|point| source.length(&point, "DistanceAlong").ok())
}
