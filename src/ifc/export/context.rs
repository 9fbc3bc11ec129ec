//! The representation contexts.

use glam::DAffine3;

use super::node::{Item, Node};
use crate::ifc::units::FileUnits;
use crate::instance_id::InstanceId;
use crate::step::Value;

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
