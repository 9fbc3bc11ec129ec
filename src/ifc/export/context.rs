//! The representation contexts, and the precision that they state.

use glam::DAffine3;

use super::node::{Item, Node};
use crate::ifc::units::FileUnits;
use crate::instance_id::InstanceId;
use crate::model::{Centreline, Network, plan_joints, profile_joints};
use crate::step::Value;

/// The least Precision, in metres.
const FINEST_PRECISION: f64 = 1e-5;

/// The factor by which the Precision exceeds the largest gap. Other programs put a segment's end a
/// little elsewhere.
const GAP_MARGIN: f64 = 1.5;

/// What the shapes of one file have in common.
pub(crate) struct GeometryContext {
    pub(crate) units: FileUnits,
    /// The representation context of axes.
    pub(crate) axis: InstanceId,
    /// The representation context of footprints.
    pub(crate) footprint: InstanceId,
    /// In metres.
    pub(crate) precision: f64,
}

/// A round length in metres that covers every gap between segments.
pub(super) fn precision(network: &Network<'_>) -> f64 {
    let gaps = network.centrelines().iter().map(largest_gap);
    round_up(gaps.fold(0.0, f64::max) * GAP_MARGIN).max(FINEST_PRECISION)
}

/// The largest gap in the plan or in any profile.
fn largest_gap(line: &Centreline<'_>) -> f64 {
    let others = line.alignment.other_verticals.iter();
    let others: Vec<_> = others.filter_map(|other| other.prepare().ok()).collect();
    let profiles = line.curves.profile.iter().chain(&others);
    plan_joints(&line.curves.plan)
        .chain(profiles.flat_map(profile_joints))
        .map(|joint| joint.gap)
        .fold(0.0, f64::max)
}

/// The next length that is 1, 2 or 5 times a power of ten.
fn round_up(length: f64) -> f64 {
    for power in -5..20 {
        for digit in [1, 2, 5] {
            // Parsing gives the nearest float, which multiplying would miss.
            let round = format!("{digit}e{power}").parse().unwrap_or(length);
            if round >= length {
                return round;
            }
        }
    }
    length
}

/// The context of the 3D model. `precision` is in the file's unit.
pub(crate) fn model_context(precision: f64) -> Node {
    let world = Node::placement_3d(&DAffine3::IDENTITY, 1.0);
    Node::new("IfcGeometricRepresentationContext")
        .with("ContextType", "Model")
        .with("CoordinateSpaceDimension", Value::Integer(3))
        .with("Precision", precision)
        .with("WorldCoordinateSystem", world)
}

pub(super) fn subcontext(identifier: &str, parent: InstanceId) -> Node {
    Node::new("IfcGeometricRepresentationSubContext")
        .with("ContextIdentifier", identifier)
        .with("ContextType", "Model")
        .with("ParentContext", Item::reference(parent))
        .with("TargetView", Item::choice("MODEL_VIEW"))
}

#[cfg(test)]
mod tests {
    use super::round_up;

    #[test]
    fn a_length_is_rounded_up_to_one_two_or_five() {
        let rounded = [0.0, 0.0011, 0.002, 0.3, 6.0].map(round_up);
        assert_eq!(rounded, [1e-5, 0.002, 0.002, 0.5, 10.0]);
    }
}
