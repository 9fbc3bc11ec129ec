//! The placement of a located element, and the points and lines that show its locations.

use glam::{DAffine3, DVec3};
use serde_json::{Value, json};

use super::context::PropsContext;
use super::curves;
use crate::itwin::placement;
use crate::limits::MAX_SPAN_VERTICES;
use crate::model::{LocatedClass, LocatedElement, SpanCurve};
use crate::report::Report;

/// Draws the located elements of one file.
pub(super) struct ShapeDrawer {
    vertices_left: usize,
}

impl ShapeDrawer {
    pub(super) fn new() -> Self {
        Self {
            vertices_left: MAX_SPAN_VERTICES,
        }
    }

    /// Gives the element's `props` the placement of its first position, a point for each place and
    /// a line for each span. A record has no place in space.
    pub(super) fn draw(
        &mut self,
        props: &mut Value,
        element: &LocatedElement,
        context: &PropsContext<'_>,
        report: &mut Report,
    ) {
        let locations: Vec<_> = context.network.placements_of(element.global_id).collect();
        let line = context.network.centreline_of(element.along);
        let (Some(first), Some(line)) = (locations.first(), line) else {
            return;
        };
        if element.class == LocatedClass::LinearLocationRecord {
            return;
        }
        let frame = first.at.frame.to_affine();
        let (mut shapes, mut places) = (Vec::new(), Vec::new());
        for location in &locations {
            let span = SpanCurve::of(location, line);
            let ends = [Some(&location.at), span.as_ref().and(location.to.as_ref())];
            match span.and_then(|span| self.stroke(&span, context.tolerance, report)) {
                Some(points) => shapes.push(curves::line_strings(&seen_from(frame, points))),
                None => places.extend(ends.iter().flatten().map(|at| DVec3::from(at.frame.origin))),
            }
        }
        if !places.is_empty() {
            shapes.push(json!({"pointString": seen_from(frame, places)}));
        }
        props["placement"] = placement::write(frame);
        props["geom"] = shapes.into();
    }

    /// The vertices of a span. Once one has too many, no more are worked out.
    fn stroke(
        &mut self,
        span: &SpanCurve<'_>,
        tolerance: f64,
        report: &mut Report,
    ) -> Option<Vec<DVec3>> {
        let stroke = (self.vertices_left > 0).then(|| span.stroke(tolerance).ok());
        let points = stroke
            .flatten()
            .filter(|all| all.len() <= self.vertices_left);
        match &points {
            Some(points) => self.vertices_left -= points.len(),
            None => {
                self.vertices_left = 0;
                report.leave_out("lines of spans, past the limit on their vertices", 1);
            }
        }
        points
    }
}

/// Project points in an element's own coordinates. Adding 0 turns −0 into 0.
fn seen_from(frame: DAffine3, points: Vec<DVec3>) -> Vec<[f64; 3]> {
    let to_own = frame.matrix3.transpose();
    let own = |point: DVec3| (to_own * (point - frame.translation) + 0.0).to_array();
    points.into_iter().map(own).collect()
}
