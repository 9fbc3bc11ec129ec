//! Which curves of a file are read as alignments are.

use glam::DVec3;

use super::effort::COINCIDENT;
use crate::graph::Entity;
use crate::ifc::import::records::{axis_placement, has_curve_segments};
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;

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
