//! Which curves of the base can be placed on, and how distances along them are counted.

use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::graph::Graph;
use crate::ifc::export::lower::{CurveKey, LinearLocation};
use crate::ifc::import::CurveMeasurer;
use crate::ifc::merge::base::BaseFile;
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, PerLayout};

/// Whether a curve is made of `IfcCurveSegment`s, as an export's are. Any other, such as a
/// polyline, is called simple: it cannot hold a spiral, and one in 3D has a plan of its own.
pub(super) fn is_segmented(graph: &Graph<'_>, curve: InstanceId) -> bool {
    let Ok(curve) = graph.get(curve) else {
        return false;
    };
    // The editions that have this curve take no edit of geometry.
    if curve.is_a("IfcAlignmentCurve") {
        return true;
    }
    let first = curve.references("Segments").next();
    let is_of_simple_parts = first
        .and_then(|segment| graph.type_of(segment))
        .is_some_and(|segment| segment.is_a("IfcCompositeCurveSegment"));
    curve.is_a("IfcCompositeCurve") && !is_of_simple_parts
}

/// How distances count on the curves of one alignment that stay as the base has them.
#[derive(Clone, Copy)]
pub(super) struct KeptMeasure {
    /// The simple curves that are placed on. Distances on one in 3D run along its slope.
    pub(super) simple_curves: PerLayout<Option<InstanceId>>,
    /// The distance at the alignment's start.
    pub(super) start: f64,
}

/// Turns distances in plan into those that a placement has to state.
pub(super) struct StatedDistances<'b> {
    base: &'b BaseFile<'b>,
    /// By the alignment that has the curves. Curves that are written anew have no entry.
    measures: &'b FxHashMap<GlobalId, KeptMeasure>,
    /// Made when a simple curve is first placed on.
    measurer: Option<CurveMeasurer<'b>>,
}

impl<'b> StatedDistances<'b> {
    pub(super) fn new(
        base: &'b BaseFile<'b>,
        measures: &'b FxHashMap<GlobalId, KeptMeasure>,
    ) -> Self {
        Self {
            base,
            measures,
            measurer: None,
        }
    }

    /// The DistanceAlong of `location` on `curve`, in metres.
    pub(super) fn of(&mut self, location: &LinearLocation, curve: CurveKey) -> Result<f64> {
        let Some(measure) = self.measures.get(&curve.object) else {
            return Ok(location.distance);
        };
        let Some(simple) = measure.simple_curves[curve.kind] else {
            return Ok(location.distance + measure.start);
        };
        let measurer = match &mut self.measurer {
            Some(measurer) => measurer,
            none => none.insert(CurveMeasurer::new(self.base.original.graph)?),
        };
        Ok(measurer.stated_distance(simple, location.distance))
    }
}
