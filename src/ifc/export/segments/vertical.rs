//! The segments of a profile. Their curves lie in the plane of distance and height.

use std::f64::consts::FRAC_PI_2;

use glam::DVec2;

use super::nodes::{SMOOTH, SegmentNodes, TransitionCode, common_parameters, curve_segments};
use super::parents::{TOKEN_CURVATURE, TrimmedParent, arc, clothoid, line, or_token, polynomial};
use crate::error::Result;
use crate::geometry::Profile;
use crate::ifc::export::node::Node;
use crate::ifc::extension;
use crate::model::{VerticalAlignment, VerticalKind, VerticalSegment};

/// `unit` and `precision` are the file's, in metres.
pub(crate) fn vertical(
    layout: &VerticalAlignment,
    unit: f64,
    precision: f64,
) -> Result<Vec<SegmentNodes>> {
    let closed = ClosedProfile {
        segments: &layout.segments,
        profile: layout.prepare()?,
        unit,
        precision,
    };
    let segments = layout
        .segments
        .iter()
        .map(|segment| segment.clone().plainest());
    let all = segments.chain(closed.closing_segment()).enumerate();
    Ok(all
        .map(|(index, segment)| closed.nodes(index, segment))
        .collect())
}

/// A profile in which the index after the last segment's is the closing segment's.
struct ClosedProfile<'a> {
    segments: &'a [VerticalSegment],
    profile: Profile,
    unit: f64,
    precision: f64,
}

impl ClosedProfile<'_> {
    fn closing_segment(&self) -> Option<VerticalSegment> {
        let last = self.segments.last()?;
        let end = self
            .profile
            .at_segment(self.segments.len() - 1, last.length);
        let [_, gradient] = last.gradients();
        Some(VerticalSegment::new(
            VerticalKind::ConstantGradient,
            last.end_distance(),
            0.0,
            end.height,
            [gradient; 2],
        ))
    }

    fn nodes(&self, index: usize, segment: VerticalSegment) -> SegmentNodes {
        let [start_gradient, end_gradient] = segment.gradients();
        let start = DVec2::new(segment.start_distance, segment.start_height) / self.unit;
        let tangent = DVec2::new(1.0, start_gradient).normalize();
        let radius = segment.radius().map(|radius| radius / self.unit);
        let parameters = common_parameters(
            "IfcAlignmentVerticalSegment",
            &segment.identity,
            segment.kind,
        )
        .with("StartDistAlong", start.x)
        .with("HorizontalLength", segment.length / self.unit)
        .with("StartHeight", start.y)
        .with("StartGradient", start_gradient)
        .with("EndGradient", end_gradient)
        .with("RadiusOfCurvature", radius);
        let parents = vec![self.parent(index, &segment)];
        let onward = self.transition(index, end_gradient);
        let curvature = segment.start_curvature;
        SegmentNodes {
            parameters,
            curve_segments: curve_segments(parents, onward, |_| Node::placement_2d(start, tangent)),
            extension: curvature.map(|curvature| (extension::START_CURVATURE, curvature)),
            before_step: None,
            identity: segment.identity,
        }
    }

    fn transition(&self, index: usize, end_gradient: f64) -> TransitionCode {
        if index == self.segments.len() {
            return TransitionCode::Discontinuous;
        }
        let (next_gradient, next_curvature) = match self.segments.get(index + 1) {
            Some(next) => (
                next.start_gradient,
                self.profile.end_curvatures(index + 1).0,
            ),
            None => (end_gradient, 0.0),
        };
        if (next_gradient - end_gradient).abs() <= SMOOTH.min(self.precision / self.unit) {
            let (_, end_curvature) = self.profile.end_curvatures(index);
            TransitionCode::tangent(end_curvature, next_curvature)
        } else {
            TransitionCode::Continuous
        }
    }

    /// The length of a curve segment is measured along the slope.
    fn parent(&self, index: usize, segment: &VerticalSegment) -> TrimmedParent {
        if segment.length == 0.0 {
            return line(0.0);
        }
        let unit = self.unit;
        let [start, end] = segment.gradients();
        let sloped = self.profile.arc_length(index) / unit;
        match segment.kind {
            VerticalKind::ConstantGradient => line(sloped),
            VerticalKind::ParabolicArc => {
                let quadratic = (end - start) * unit / (2.0 * segment.length);
                let curve = polynomial(&[segment.start_height / unit, start, quadratic]);
                TrimmedParent::new(curve, 0.0, sloped)
            }
            VerticalKind::CircularArc => {
                let radius = segment.radius().unwrap_or(1.0 / TOKEN_CURVATURE) / unit;
                // A sag starts near the bottom of its circle and a crest near the top.
                let quarters = if radius > 0.0 { 3.0 } else { 1.0 };
                let angle = start.atan() + quarters * FRAC_PI_2;
                arc(radius, radius.abs() * angle, sloped)
            }
            VerticalKind::Clothoid => {
                let (first, last) = self.profile.end_curvatures(index);
                let change = or_token(last - first, TOKEN_CURVATURE);
                let curve = clothoid(change * unit / sloped);
                TrimmedParent::new(curve, first * sloped / change, sloped)
            }
        }
    }
}
