//! Straight and circular edges as segments. Only an arc that is not level has to be fitted.

use std::f64::consts::TAU;

use glam::{DQuat, DVec3, Vec3Swizzles};

use super::fit::warn_of_fit;
use super::path::{CurvePath, Heights};
use crate::error::Result;
use crate::ifc::import::records::Edge;
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::model::{HorizontalKind, HorizontalSegment, VerticalKind, VerticalSegment};
use crate::report::Report;

/// By how much the parameter of a curve grows over each edge.
const EDGE_SPAN: f64 = 1.0;

/// Three points are in line if the middle one is off the chord by less than this share of it.
const IN_LINE: f64 = 1e-12;

/// Adds the edges of the curve `id` to the end of `path`.
pub(super) fn push_edges(
    source: &SourceFile<'_>,
    id: InstanceId,
    edges: Vec<Edge>,
    heights: Heights,
    path: &mut CurvePath,
    report: &mut Report,
) -> Result<()> {
    for edge in edges {
        let (Edge::Line([from, to]) | Edge::Arc([from, _, to])) = edge;
        match CircularEdge::of(&edge) {
            None => push_line(path, from, to, heights),
            Some(arc) if arc.is_level => arc.push_level(path, heights),
            Some(arc) => {
                arc.push_fitted(path, heights)
                    .map_err(|error| source.locate(error, id))?;
                warn_of_fit(source, id, report);
            }
        }
    }
    Ok(())
}

fn push_line(path: &mut CurvePath, from: DVec3, to: DVec3, heights: Heights) {
    let chord = (to - from).xy();
    let length = chord.length();
    if length > 0.0 {
        let kind = HorizontalKind::Line;
        let plan =
            HorizontalSegment::new(kind, from.xy().into(), chord.to_angle(), length, [0.0; 2]);
        let profile = constant_gradient(heights, from.z, (to.z - from.z) / length, length);
        path.push(EDGE_SPAN, vec![plan], profile);
    } else {
        // A repeated point still takes its share of the parameter.
        path.push(EDGE_SPAN, Vec::new(), None);
    }
}

pub(super) fn constant_gradient(
    heights: Heights,
    height: f64,
    gradient: f64,
    length: f64,
) -> Option<VerticalSegment> {
    let kind = VerticalKind::ConstantGradient;
    (heights == Heights::Kept)
        .then(|| VerticalSegment::new(kind, 0.0, length, height, [gradient; 2]))
}

/// An arc of a circle in space.
struct CircularEdge {
    start: DVec3,
    /// From the centre to the start.
    spoke: DVec3,
    /// The unit vector about which the arc turns counter-clockwise.
    axis: DVec3,
    /// In radians.
    sweep: f64,
    is_level: bool,
}

impl CircularEdge {
    /// `None` for a line, and for an arc whose points are in line.
    fn of(edge: &Edge) -> Option<Self> {
        let &Edge::Arc([from, through, to]) = edge else {
            return None;
        };
        let (a, b) = (through - from, to - from);
        let normal = a.cross(b);
        if normal.length() <= IN_LINE * b.length_squared() {
            return None;
        }
        let to_centre = (b.cross(normal) * a.length_squared()
            + normal.cross(a) * b.length_squared())
            / (2.0 * normal.length_squared());
        let axis = normal.normalize();
        let spoke = -to_centre;
        let end_spoke = b + spoke;
        let angle = axis.dot(spoke.cross(end_spoke)).atan2(spoke.dot(end_spoke));
        Some(Self {
            start: from,
            spoke,
            axis,
            sweep: angle.rem_euclid(TAU),
            is_level: a.z == 0.0 && b.z == 0.0,
        })
    }

    fn push_level(&self, path: &mut CurvePath, heights: Heights) {
        let radius = self.spoke.length() * self.axis.z.signum();
        let length = self.spoke.length() * self.sweep;
        let plan = HorizontalSegment::new(
            HorizontalKind::CircularArc,
            self.start.xy().into(),
            self.axis.cross(self.spoke).xy().to_angle(),
            length,
            [radius; 2],
        );
        path.push(
            EDGE_SPAN,
            vec![plan],
            constant_gradient(heights, self.start.z, 0.0, length),
        );
    }

    /// Seen from above, a tilted circle is an ellipse.
    fn push_fitted(&self, path: &mut CurvePath, heights: Heights) -> Result<()> {
        let curve = |angle: f64| {
            let turned = DQuat::from_axis_angle(self.axis, angle) * self.spoke;
            (self.start + (turned - self.spoke), self.axis.cross(turned))
        };
        path.push_fitted(EDGE_SPAN, curve, &[0.0, self.sweep], heights)
    }
}
