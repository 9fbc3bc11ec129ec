//! Which curves of a file are read as alignments are.

use std::sync::Arc;

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::effort::COINCIDENT;
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::alignments::GuideCurve;
use crate::ifc::import::records::{axis_placement, has_curve_segments};
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::step::Value;

pub(super) type GuideCurves = FxHashMap<InstanceId, Result<Arc<GuideCurve>>>;

/// The entities that name places along a curve, with the attributes for the curve and the places.
const MEASURING: [(&str, &str, &str); 5] = [
    ("IfcSectionedSolid", "Directrix", "CrossSectionPositions"),
    ("IfcSectionedSurface", "Directrix", "CrossSectionPositions"),
    ("IfcSweptAreaSolid", "Directrix", "EndParam"),
    ("IfcSweptDiskSolid", "Directrix", "EndParam"),
    (
        "IfcPointByDistanceExpression",
        "BasisCurve",
        "DistanceAlong",
    ),
];

/// Each curve that is based on another, or made of segments with placements, in file order.
pub(super) fn guide_ids(source: &SourceFile<'_>) -> Vec<InstanceId> {
    let graph = source.graph;
    let mut ids = graph.instances_of("IfcOffsetCurveByDistances");
    ids.extend(graph.instances_of("IfcAlignmentCurve"));
    ids.extend(graph.instances_of("IfcGradientCurve"));
    ids.extend(graph.instances_of("IfcSegmentedReferenceCurve"));
    if graph.count_of("IfcCurveSegment") > 0 {
        let composites = source.sound_instances("IfcCompositeCurve");
        let plans = composites.filter(|curve| is_plan(source, curve));
        ids.extend(plans.map(|curve| curve.id()));
    }
    ids.sort_unstable();
    ids.dedup();
    ids
}

fn is_plan(source: &SourceFile<'_>, curve: &Entity<'_>) -> bool {
    let mut segments = curve.follow_each("Segments").flatten();
    has_curve_segments(source, curve) && !segments.any(|segment| leaves_plan(source, &segment))
}

/// Whether a segment is raised or tilted, which reading it as a plan would lose.
fn leaves_plan(source: &SourceFile<'_>, segment: &Entity<'_>) -> bool {
    let placement = segment.reference("Placement");
    let in_space = placement.filter(|&id| source.is_a(id, "IfcAxis2Placement3D"));
    in_space.is_some_and(|id| {
        let placement = source.graph.get(id);
        let frame = placement.and_then(|own| axis_placement(&own, source.units.length));
        frame.is_ok_and(|frame| {
            frame.translation.z.abs() > COINCIDENT
                || !frame.z_axis.abs_diff_eq(DVec3::Z, COINCIDENT)
        })
    })
}

/// The highest parameter that is named on each curve in plan, or on those that are based on it.
pub(super) fn highest_parameters(
    source: &SourceFile<'_>,
    guides: &GuideCurves,
) -> FxHashMap<InstanceId, f64> {
    let mut highest = FxHashMap::default();
    for (entity, curve, places) in MEASURING {
        for owner in source.sound_instances(entity) {
            let Some(Ok(guide)) = owner.reference(curve).and_then(|id| guides.get(&id)) else {
                continue;
            };
            let places = owner.value(places);
            let places = places.as_list().unwrap_or(std::slice::from_ref(places));
            let known: &mut f64 = highest.entry(guide.plan()).or_default();
            *known = places
                .iter()
                .filter_map(as_parameter)
                .fold(*known, f64::max);
        }
    }
    highest
}

/// A number that is typed as a parameter, or that has no type, as in the editions before 4.3.
pub(super) fn as_parameter(value: &Value<'_>) -> Option<f64> {
    let is_parameter = matches!(value.type_name(), None | Some("IFCPARAMETERVALUE"));
    value.as_real().filter(|_| is_parameter)
}
