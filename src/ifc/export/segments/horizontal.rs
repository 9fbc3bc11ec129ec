//! The segments of a plan.

use super::nodes::{SMOOTH, SegmentNodes, TransitionCode, common_parameters, curve_segments};
use super::parents::{
    SpiralParent, TOKEN_CURVATURE, TrimmedParent, arc, clothoid, line, or_token, polynomial,
};
use crate::geometry::{Plan, PlanPoint, PlanShape};
use crate::ifc::export::node::Node;
use crate::ifc::units::FileUnits;
use crate::ifc::vocabulary::SegmentKind;
use crate::model::{HorizontalAlignment, HorizontalKind, HorizontalSegment};

/// A checker rounds in its own way, so a joint is called tangent only within this share of the
/// limit.
const SAFE_SHARE: f64 = 0.99;

/// `plan` is the prepared `layout`, and `precision` is in metres.
pub(crate) fn horizontal(
    layout: &HorizontalAlignment,
    plan: &Plan,
    units: &FileUnits,
    precision: f64,
) -> Vec<SegmentNodes> {
    let end = plan.at(plan.length());
    let closing = HorizontalSegment::new(
        HorizontalKind::Line,
        end.position.into(),
        end.direction(),
        0.0,
        [0.0; 2],
    );
    let closed = ClosedPlan {
        segments: &layout.segments,
        plan,
        end,
        units,
        precision,
    };
    let segments = layout
        .segments
        .iter()
        .map(|segment| segment.clone().plainest());
    let all = segments.chain([closing]).enumerate();
    all.map(|(index, segment)| closed.nodes(index, segment))
        .collect()
}

/// A plan in which the index after the last segment's is the closing segment's.
struct ClosedPlan<'a> {
    segments: &'a [HorizontalSegment],
    plan: &'a Plan,
    end: PlanPoint,
    units: &'a FileUnits,
    precision: f64,
}

impl ClosedPlan<'_> {
    fn nodes(&self, index: usize, segment: HorizontalSegment) -> SegmentNodes {
        let shape = self
            .plan
            .segments()
            .get(index)
            .map(|prepared| prepared.shape);
        let parents = parents(&segment, shape, self.units.length);
        let onward = self.transition(index, segment.length);
        SegmentNodes {
            parameters: parameters(&segment, self.units),
            curve_segments: curve_segments(parents, onward, |share| self.placement(index, share)),
            extension: None,
            before_step: None,
            identity: segment.identity,
        }
    }

    /// The point at a share of a segment's length.
    fn point(&self, index: usize, share: f64) -> PlanPoint {
        match self.segments.get(index) {
            Some(segment) => self.plan.at_segment(index, share * segment.length),
            None => PlanPoint {
                curvature: 0.0,
                ..self.end
            },
        }
    }

    fn placement(&self, index: usize, share: f64) -> Node {
        let point = self.point(index, share);
        Node::placement_2d(point.position / self.units.length, point.tangent)
    }

    /// A joint is tangent if its kink, over the segment's `length`, stays within the precision.
    fn transition(&self, index: usize, length: f64) -> TransitionCode {
        if index == self.segments.len() {
            return TransitionCode::Discontinuous;
        }
        let end = self.point(index, 1.0);
        let next = self.point(index + 1, 0.0);
        let kink = end.tangent.angle_to(next.tangent).abs();
        if kink <= SMOOTH.min(SAFE_SHARE * self.precision / length) {
            TransitionCode::tangent(end.curvature, next.curvature)
        } else {
            TransitionCode::Continuous
        }
    }
}

fn parameters(segment: &HorizontalSegment, units: &FileUnits) -> Node {
    let in_file = |metres: f64| metres / units.length;
    let [start_radius, end_radius] = segment.radii();
    let height = segment.gravity_center_line_height;
    let height = height.filter(|height| *height > 0.0);
    common_parameters(
        "IfcAlignmentHorizontalSegment",
        &segment.identity,
        segment.kind,
    )
    .with("StartPoint", Node::point(&segment.start_point.map(in_file)))
    .with("StartDirection", segment.start_direction / units.angle)
    .with("StartRadiusOfCurvature", in_file(start_radius))
    .with("EndRadiusOfCurvature", in_file(end_radius))
    .with("SegmentLength", in_file(segment.length))
    .with("GravityCenterLineHeight", height.map(in_file))
}

/// `shape` is the prepared segment's, which the closing segment lacks.
fn parents(segment: &HorizontalSegment, shape: Option<PlanShape>, unit: f64) -> Vec<TrimmedParent> {
    let length = segment.length / unit;
    let [start, end] = segment.curvatures().map(|curvature| curvature * unit);
    let change = or_token(end - start, TOKEN_CURVATURE * unit);
    match (segment.kind, shape) {
        (HorizontalKind::Line, _) | (_, None) => vec![line(length)],
        (HorizontalKind::CircularArc, _) => vec![arc(segment.start_radius / unit, 0.0, length)],
        (HorizontalKind::Clothoid, _) => {
            let curve = clothoid(change / length);
            vec![TrimmedParent::new(curve, start * length / change, length)]
        }
        (_, Some(PlanShape::Cubic { coefficient, from })) => {
            let curve = polynomial(&[0.0, 0.0, 0.0, coefficient * unit * unit]);
            vec![TrimmedParent::new(curve, from / unit, length)]
        }
        (kind, Some(PlanShape::Curvature { law, sway, .. })) => {
            let spiral = SpiralParent {
                entity: kind.parent_curve(),
                law,
                start,
                change,
                sway: sway * unit,
                length,
            };
            spiral.trimmed()
        }
    }
}
