//! What the segments of all three layouts have in common.

use super::parents::TrimmedParent;
use crate::ifc::export::node::{Item, Node};
use crate::ifc::export::properties::extension_number;
use crate::ifc::vocabulary::SegmentKind;
use crate::model::{GlobalId, PropertySets, SegmentIdentity};

/// A larger change of direction or gradient is no rounding, however coarse the precision.
pub(super) const SMOOTH: f64 = 1e-4;

/// Curvatures that differ by less than this, in 1/m, are the same even beside a straight.
const NO_CURVATURE: f64 = 1e-9;

/// Curvatures that differ by less than this share are one radius, rounded in two ways.
const SAME_CURVATURE: f64 = 1e-6;

/// One segment of a layout, ready to be written.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SegmentNodes {
    pub(crate) identity: SegmentIdentity,
    /// The `DesignParameters`.
    pub(crate) parameters: Node,
    /// One, or two for a Helmert transition.
    pub(crate) curve_segments: Vec<Node>,
    /// The name and value of a number that the design parameters have no place for.
    pub(crate) extension: Option<(&'static str, f64)>,
    /// The segment of no length that has to follow this one, where the cant ends in a step.
    pub(crate) before_step: Option<Box<SegmentNodes>>,
}

impl SegmentNodes {
    /// The `IfcAlignmentSegment`, without its placement and shape.
    pub(crate) fn node(&self, id: GlobalId) -> Node {
        Node::rooted("IfcAlignmentSegment", id)
            .with("Name", self.identity.name.as_deref())
            .with("DesignParameters", self.parameters.clone())
    }

    /// What our own property set has to say of the segment.
    pub(crate) fn extension_sets(&self) -> PropertySets {
        match self.extension {
            Some((name, number)) => extension_number(name, number),
            None => PropertySets::default(),
        }
    }
}

/// `IfcTransitionCode`: how a curve segment meets the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TransitionCode {
    /// The schema allows this only at a curve's end, so a joint with a gap cannot say it.
    Discontinuous,
    Continuous,
    SameGradient,
    SameCurvature,
}

impl TransitionCode {
    /// The code of a tangent joint with these curvatures on its two sides.
    pub(super) fn tangent(before: f64, after: f64) -> Self {
        if (after - before).abs() <= NO_CURVATURE + SAME_CURVATURE * before.abs() {
            Self::SameCurvature
        } else {
            Self::SameGradient
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Discontinuous => "DISCONTINUOUS",
            Self::Continuous => "CONTINUOUS",
            Self::SameGradient => "CONTSAMEGRADIENT",
            Self::SameCurvature => "CONTSAMEGRADIENTSAMECURVATURE",
        }
    }
}

/// The design parameters that every segment has.
pub(super) fn common_parameters(
    entity: &'static str,
    identity: &SegmentIdentity,
    kind: impl SegmentKind,
) -> Node {
    Node::new(entity)
        .with("StartTag", identity.start_tag.as_deref())
        .with("EndTag", identity.end_tag.as_deref())
        .with("PredefinedType", Item::choice(kind.ifc_type()))
}

/// The curve segments of one segment, each for an equal share of it. `onward` is the transition
/// after the last. `placement` is given the share of the segment at which a curve segment starts.
pub(super) fn curve_segments(
    parents: Vec<TrimmedParent>,
    onward: TransitionCode,
    placement: impl Fn(f64) -> Node,
) -> Vec<Node> {
    let count = parents.len();
    let mut nodes = Vec::with_capacity(count);
    for (index, parent) in parents.into_iter().enumerate() {
        let transition = if index + 1 < count {
            TransitionCode::SameCurvature
        } else {
            onward
        };
        let node = Node::new("IfcCurveSegment")
            .with("Transition", Item::choice(transition.name()))
            .with("Placement", placement(index as f64 / count as f64))
            // Adding zero turns -0 into 0.
            .with("SegmentStart", Item::Measure(parent.start + 0.0))
            .with("SegmentLength", Item::Measure(parent.length))
            .with("ParentCurve", parent.curve);
        nodes.push(node);
    }
    nodes
}
