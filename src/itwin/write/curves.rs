//! Curves as IModelJson.

use glam::DVec2;
use serde_json::{Value, json};

use crate::geometry::PlanSegment;
use crate::model::reciprocal;

/// The share of the tolerance that one layout may use. A point has the errors of plan and profile,
/// and of the length so far.
pub(super) const FIT_SHARE: f64 = 0.5;

/// A long stroke is cut into line strings of this size, so that a viewer can cull them one by one.
const LINE_STRING_POINTS: usize = 4096;

/// The curves of one layout.
#[derive(Default)]
pub(super) struct WrittenPath {
    pub(super) curves: Vec<Value>,
    /// What each segment that had to be approximated is.
    pub(super) approximated: Vec<&'static str>,
}

/// A point or a vector in the plane. Adding 0 turns −0 into 0.
pub(super) fn xyz(point: DVec2) -> [f64; 3] {
    [point.x + 0.0, point.y + 0.0, 0.0]
}

pub(super) fn line(from: DVec2, to: DVec2) -> Value {
    json!({"lineSegment": [xyz(from), xyz(to)]})
}

/// The arc that leaves `start` along the unit `tangent`, and turns by the angle `turn`. Its radius
/// is positive to the left.
pub(super) fn arc(start: DVec2, tangent: DVec2, radius: f64, turn: f64) -> Value {
    let to_centre = tangent.perp() * radius;
    json!({"arc": {
        "center": xyz(start + to_centre),
        "vectorX": xyz(-to_centre),
        "vectorY": xyz(tangent * radius.abs()),
        "sweepStartEnd": [0.0, turn.abs().to_degrees()],
    }})
}

/// A spiral of the type `kind`, with the start, direction and length of `segment`.
pub(super) fn spiral(kind: &str, segment: &PlanSegment, [start, end]: [f64; 2]) -> Value {
    json!({"transitionSpiral": {
        "type": kind,
        "origin": xyz(segment.start),
        "startBearing": DVec2::from_angle(segment.direction).to_angle().to_degrees(),
        "startRadius": reciprocal(start),
        "endRadius": reciprocal(end),
        "length": segment.length,
    }})
}

/// The parabola with these three control points.
pub(super) fn parabola(points: [DVec2; 3]) -> Value {
    json!({"bcurve": {"points": points.map(xyz), "knots": [0, 0, 0, 1, 1, 1], "order": 3}})
}

/// A path of line strings through points in space.
pub(super) fn line_strings(points: &[[f64; 3]]) -> Value {
    let mut strings = Vec::new();
    // Each string starts with the last point of the one before.
    for start in (0..points.len().saturating_sub(1)).step_by(LINE_STRING_POINTS - 1) {
        let end = points.len().min(start + LINE_STRING_POINTS);
        strings.push(json!({"lineString": points[start..end]}));
    }
    json!({"path": strings})
}
