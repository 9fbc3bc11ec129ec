//! Which instance each part of the model came from.

use glam::{DAffine3, DVec3};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::Error;
use crate::ifc::extension::Generated;
use crate::instance_id::InstanceId;
use crate::model::{Basis, Fault, GlobalId, LayoutKind, PerLayout};
use crate::step::Document;

/// Recorded by an import, for error messages and for writing edits back.
#[derive(Debug, Default)]
pub(crate) struct Origins {
    /// The project and every object, those that were folded away included.
    pub(crate) objects: FxHashMap<GlobalId, InstanceId>,
    /// By the id of the `IfcAlignment` that nests or has them.
    pub(crate) geometry: FxHashMap<GlobalId, GeometryOrigin>,
    /// Each `IfcLinearPlacement`.
    pub(crate) linear: Vec<LinearOrigin>,
    /// The placements that are linear or lie under a linear one.
    pub(crate) located: FxHashSet<InstanceId>,
    /// Whether the file's Axis and RefDirection were read as cartesian.
    pub(crate) cartesian_axes: bool,
}

/// The instances behind one alignment's shape.
#[derive(Clone, Debug, Default)]
pub(crate) struct GeometryOrigin {
    pub(crate) layouts: PerLayout<Option<LayoutOrigin>>,
    /// Every curve that stands for its plan, its profile and its cant.
    pub(crate) curves: PerLayout<Vec<InstanceId>>,
    /// The distance that an `IfcDistanceExpression` gives its start.
    pub(crate) first_distance: f64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct LayoutOrigin {
    pub(crate) layout: InstanceId,
    /// One for each segment of the model.
    pub(crate) segments: Vec<InstanceId>,
    /// The segments of no length, which the model does without.
    pub(crate) empty: Vec<InstanceId>,
}

#[derive(Clone, Debug)]
pub(crate) struct LinearOrigin {
    pub(crate) placement: InstanceId,
    pub(crate) along: GlobalId,
    pub(crate) basis: Basis,
    pub(crate) distance: f64,
    /// Its offsets and axes in the curve's frame.
    pub(crate) own: DAffine3,
    /// Whether `own` is just what the record says, so that it holds when the alignment changes.
    pub(crate) is_plain: bool,
    /// From its point to its CartesianPosition, if it has one.
    pub(crate) cache_miss: Option<DVec3>,
}

impl Origins {
    /// The layout of an alignment of one `kind`, and the curves that stand for it. Its main profile is variant 0.
    pub(crate) fn layout(
        &self,
        id: GlobalId,
        kind: LayoutKind,
        variant: usize,
    ) -> Option<(&LayoutOrigin, &[InstanceId])> {
        let mut owners = (variant == 0)
            .then_some(id)
            .into_iter()
            .chain([Generated::Variant(variant).of(id)]);
        owners.find_map(|owner| {
            let origin = self.geometry.get(&owner)?;
            let layout = origin.layouts[kind]
                .as_ref()
                .filter(|layout| !layout.segments.is_empty())?;
            Some((layout, &origin.curves[kind][..]))
        })
    }

    pub(crate) fn locate(&self, document: &Document, fault: Fault) -> Error {
        match self
            .objects
            .get(&fault.id)
            .and_then(|&number| document.find(number))
        {
            Some(slot) => document.locate(fault.error, slot),
            None => fault.error,
        }
    }
}
