//! The segments of a cant layout. The placements of their curve segments give the lift and the
//! roll at each start, and the parent curves tell how the lift changes in between.
//!
//! A curve segment does not state the roll at its end: programs take that from the next one's
//! placement. So where the cant steps, a segment of no length comes between the two, and holds the
//! values that the earlier one ends with.

use glam::{DAffine3, DVec2, DVec3};

use super::nodes::{SegmentNodes, TransitionCode, common_parameters, curve_segments};
use super::parents::{SpiralParent, TrimmedParent, clothoid, line, or_token};
use crate::error::Result;
use crate::geometry::{Cant, CantPoint};
use crate::ifc::export::node::Node;
use crate::ifc::vocabulary::SegmentKind;
use crate::model::{CantAlignment, CantKind, CantSegment};

/// The change of lift, in metres, that a ramp about the centre is given. With none, the terms of
/// its parent would be infinite.
const TOKEN_LIFT: f64 = 1e-9;

/// Slopes of a rail that differ by less than this differ by rounding.
const SAME_SLOPE: f64 = 1e-9;

/// A smaller step of a rail, in metres, is the rounding of the heights on its two sides.
const LEAST_STEP: f64 = 1e-5;

/// `unit` is the size in metres of the file's unit.
pub(crate) fn cant(layout: &CantAlignment, unit: f64) -> Result<Vec<SegmentNodes>> {
    let closed = ClosedCant {
        segments: &layout.segments,
        cant: layout.prepare()?,
        unit,
    };
    let segments = layout
        .segments
        .iter()
        .map(|segment| segment.clone().plainest());
    let closing = layout.segments.last().map(closing_segment);
    let all = segments.chain(closing).enumerate();
    Ok(all
        .map(|(index, segment)| closed.nodes(index, segment))
        .collect())
}

/// The segment of no length at the end of `last`.
fn closing_segment(last: &CantSegment) -> CantSegment {
    let [_, left] = last.left();
    let [_, right] = last.right();
    let start = last.end_distance();
    CantSegment::new(CantKind::Constant, start, 0.0, [left; 2], [right; 2])
}

/// A cant layout in which the index after the last segment's is the closing segment's.
struct ClosedCant<'a> {
    segments: &'a [CantSegment],
    cant: Cant,
    unit: f64,
}

impl ClosedCant<'_> {
    fn nodes(&self, index: usize, segment: CantSegment) -> SegmentNodes {
        let lifts = [0.0, 1.0].map(|share| self.point(index, share).lift);
        let parents = parents(&segment, lifts, self.unit);
        let onward = self.transition(index, &segment);
        let placement = |share| self.placement(index, &segment, share);
        SegmentNodes {
            parameters: parameters(&segment, self.unit),
            curve_segments: curve_segments(parents, onward, placement),
            extension: None,
            before_step: self.before_step(index).map(Box::new),
            identity: segment.identity,
        }
    }

    /// The segment that holds the end values of the one at `index`, if the next starts at others.
    fn before_step(&self, index: usize) -> Option<SegmentNodes> {
        if !self.ends_in_step(index) {
            return None;
        }
        let earlier = self.segments[index].clone().plainest();
        let holder = closing_segment(&earlier);
        let placement = |_| self.placement(index, &earlier, 1.0);
        Some(SegmentNodes {
            parameters: parameters(&holder, self.unit),
            curve_segments: curve_segments(vec![line(0.0)], TransitionCode::Continuous, placement),
            extension: None,
            before_step: None,
            identity: holder.identity,
        })
    }

    fn ends_in_step(&self, index: usize) -> bool {
        if index + 1 >= self.segments.len() {
            return false;
        }
        let (end, next) = (self.point(index, 1.0), self.point(index + 1, 0.0));
        (next.left - end.left)
            .abs()
            .max((next.right - end.right).abs())
            > LEAST_STEP
    }

    /// The cant at a share of a segment's length.
    fn point(&self, index: usize, share: f64) -> CantPoint {
        match self.segments.get(index) {
            Some(segment) => self.cant.at_segment(index, share * segment.length),
            None => self.point(index - 1, 1.0),
        }
    }

    fn placement(&self, index: usize, segment: &CantSegment, share: f64) -> Node {
        let CantPoint { lift, lean, .. } = self.point(index, share);
        let up = DVec3::new(0.0, lean, (1.0 - lean * lean).sqrt());
        let origin = DVec3::new(segment.start_distance + share * segment.length, lift, 0.0);
        let frame = DAffine3::from_cols(DVec3::X, up.cross(DVec3::X), up, origin);
        Node::placement_3d(&frame, self.unit)
    }

    fn transition(&self, index: usize, segment: &CantSegment) -> TransitionCode {
        if index == self.segments.len() {
            return TransitionCode::Discontinuous;
        }
        let next = self.segments.get(index + 1);
        let next = next.filter(|_| !self.ends_in_step(index));
        let next = next.map_or(DVec2::ZERO, end_slopes);
        if end_slopes(segment).abs_diff_eq(next, SAME_SLOPE) {
            TransitionCode::SameGradient
        } else {
            TransitionCode::Continuous
        }
    }
}

/// The slopes of the left and the right rail at either end of a segment. Every law but the linear
/// one starts and ends level.
fn end_slopes(segment: &CantSegment) -> DVec2 {
    if segment.kind != CantKind::Linear {
        return DVec2::ZERO;
    }
    let rails = [segment.left(), segment.right()];
    DVec2::from(rails.map(|[start, end]| (end - start) / segment.length))
}

fn parameters(segment: &CantSegment, unit: f64) -> Node {
    let [start_left, end_left] = segment.left();
    let [start_right, end_right] = segment.right();
    common_parameters("IfcAlignmentCantSegment", &segment.identity, segment.kind)
        .with("StartDistAlong", segment.start_distance / unit)
        .with("HorizontalLength", segment.length / unit)
        .with("StartCantLeft", start_left / unit)
        .with("EndCantLeft", end_left / unit)
        .with("StartCantRight", start_right / unit)
        .with("EndCantRight", end_right / unit)
}

/// The parent's curvature, times the square of the curve segment's own length, is the lift.
fn parents(
    segment: &CantSegment,
    [start_lift, end_lift]: [f64; 2],
    unit: f64,
) -> Vec<TrimmedParent> {
    let length = segment.length / unit;
    let own_length = match segment.kind {
        CantKind::Helmert => length / 2.0,
        _ => length,
    };
    let curvature = |lift: f64| lift / unit / (own_length * own_length);
    let change = curvature(or_token(end_lift - start_lift, TOKEN_LIFT));
    match segment.kind {
        CantKind::Constant => vec![line(length)],
        CantKind::Linear => vec![TrimmedParent::new(clothoid(change / length), 0.0, length)],
        kind => {
            let spiral = SpiralParent {
                entity: kind.parent_curve(),
                law: kind.law(),
                start: curvature(start_lift),
                change,
                sway: 0.0,
                length,
            };
            spiral.trimmed()
        }
    }
}
