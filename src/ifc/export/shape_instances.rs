//! The instances that an alignment's shape has in a file.

use rustc_hash::FxHashMap;

use crate::instance_id::InstanceId;
use crate::model::{GlobalId, LayoutKind, PerLayout};

/// The instances of one alignment's shape.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ShapeInstances {
    pub(crate) placement: Option<InstanceId>,
    pub(crate) layouts: PerLayout<Option<InstanceId>>,
    /// An alignment that shares another's plan has the curve of that plan here.
    pub(crate) curves: PerLayout<Option<InstanceId>>,
}

/// The instances of each alignment's shape, by the GlobalId of its `IfcAlignment`.
pub(crate) type ShapesByObject = FxHashMap<GlobalId, ShapeInstances>;

impl ShapeInstances {
    /// A shape with no layouts yet. It has the curve in plan of `plan_owner`, if there is one.
    pub(crate) fn new(placement: Option<InstanceId>, plan_owner: Option<&Self>) -> Self {
        let mut instances = Self {
            placement,
            ..Self::default()
        };
        instances.curves.horizontal = plan_owner.and_then(|owner| owner.curves.horizontal);
        instances
    }

    /// The curve that the curve of this `kind` is based on.
    pub(crate) fn base_curve(&self, kind: LayoutKind) -> Option<InstanceId> {
        self.curves[kind.base()?]
    }

    /// The layouts, in the order in which an alignment nests them.
    pub(crate) fn listed_layouts(&self) -> Vec<InstanceId> {
        self.layouts.values().flatten().copied().collect()
    }
}
