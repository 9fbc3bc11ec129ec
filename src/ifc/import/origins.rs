//! Which instance each part of the model came from.
//!
//! The stages fill these in as they read. Error messages, `check`, the merge and the upgrade use
//! them to find their way from the model back into the file.

use glam::{DAffine3, DVec3};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::Error;
use crate::ifc::extension::Generated;
use crate::instance_id::InstanceId;
use crate::model::{
    Basis, DistanceExpression, Fault, GlobalId, LayoutKind, Location, Model, Orientation, PerLayout,
};
use crate::step::Document;

/// Recorded by an import, for error messages and for writing edits back.
#[derive(Debug, Default)]
pub(crate) struct Origins {
    /// The project and every object, those that were folded away included.
    pub(crate) objects: FxHashMap<GlobalId, InstanceId>,
    /// The layouts and curves of each `IfcAlignment`, by its id.
    pub(crate) geometry: FxHashMap<GlobalId, GeometryOrigin>,
    /// Each `IfcLinearPlacement`.
    pub(crate) linear: Vec<LinearOrigin>,
    /// The placements that are linear or lie under a linear one.
    pub(crate) located: FxHashSet<InstanceId>,
    /// Whether the file's Axis and RefDirection were read as cartesian.
    pub(crate) cartesian_axes: bool,
    /// The products that have the places of their referents, as they have no placement or one at
    /// the origin. Their shapes may be anywhere.
    pub(crate) at_referents: FxHashSet<GlobalId>,
    /// The products that referents position, and that keep the points of their local placements.
    pub(crate) beside_referents: FxHashSet<GlobalId>,
    /// The groups, types and products that a model file of version 1 was made without.
    pub(crate) unknown_to_version_1: FxHashSet<GlobalId>,
    /// The referents that mark the ends of shapes, each with its alignment and its distance.
    pub(crate) extent_ends: FxHashMap<InstanceId, (GlobalId, f64)>,
}

/// The instances behind one alignment's shape.
#[derive(Clone, Debug, Default)]
pub(crate) struct GeometryOrigin {
    /// The layouts that are objects of their own, with design parameters.
    pub(crate) layouts: PerLayout<Option<LayoutOrigin>>,
    /// Every curve that stands for the plan, the profile and the cant.
    pub(crate) curves: PerLayout<Vec<InstanceId>>,
    /// The distance at the alignment's start, where the file counts distances like stations.
    pub(crate) first_distance: f64,
    /// The DistanceAlong at the alignment's start, where placements of the current form count in
    /// stations as the profile does. A placement at 0 is at the start all the same.
    pub(crate) placements_from: f64,
    /// Whether the model has a layout otherwise than its instances or its curve state it: moved
    /// from stations to distances, shortened by an overlap, or settled between the two. An edit of
    /// such a layout has to write every segment, of the layout and of its curve.
    pub(crate) is_restated: PerLayout<bool>,
}

impl GeometryOrigin {
    /// The distance from the alignment's start that a DistanceAlong of the current form stands for.
    pub(crate) fn distance_from_start(&self, distance_along: f64) -> f64 {
        if distance_along == 0.0 {
            return distance_along;
        }
        distance_along - self.placements_from
    }
}

/// The instances behind one layout.
#[derive(Clone, Debug, Default)]
pub(crate) struct LayoutOrigin {
    pub(crate) layout: InstanceId,
    /// One for each segment of the model, or none if the model has the curve's segments instead and
    /// their number is another.
    pub(crate) segments: Vec<InstanceId>,
    /// The segments that the model does without, such as those of no length.
    pub(crate) empty: Vec<InstanceId>,
}

/// How one `IfcLinearPlacement` was read.
#[derive(Clone, Debug)]
pub(crate) struct LinearOrigin {
    pub(crate) placement: InstanceId,
    /// The alignment that the placement lies along.
    pub(crate) along: GlobalId,
    pub(crate) basis: Basis,
    pub(crate) distance: f64,
    /// The offsets and axes, in the curve's frame.
    pub(crate) own: DAffine3,
    /// Whether `own` is just what the record says, and so holds when the alignment changes.
    pub(crate) is_plain: bool,
    /// From the placement's point to its CartesianPosition, if it has one.
    pub(crate) cache_miss: Option<DVec3>,
}

impl Origins {
    /// One layout of the alignment `id`, and the curves that stand for that layout. The main
    /// profile is variant 0, and further profiles count from 1.
    pub(crate) fn layout(
        &self,
        id: GlobalId,
        kind: LayoutKind,
        variant: usize,
    ) -> Option<(&LayoutOrigin, &[InstanceId])> {
        // An export moves the profiles to children, if there are several.
        let on_child = || self.own_layout(Generated::Variant(variant).of(id), kind);
        match variant {
            0 => self.own_layout(id, kind).or_else(on_child),
            _ => on_child(),
        }
    }

    fn own_layout(
        &self,
        owner: GlobalId,
        kind: LayoutKind,
    ) -> Option<(&LayoutOrigin, &[InstanceId])> {
        let origin = self.geometry.get(&owner)?;
        let layout = origin.layouts[kind].as_ref()?;
        (!layout.segments.is_empty()).then_some((layout, &origin.curves[kind]))
    }

    /// Changes the imported `model` to the one that a model file of version 1 has of the same file.
    pub(super) fn as_in_version_1(&self, model: &mut Model) {
        let unknown = &self.unknown_to_version_1;
        let types = model
            .types
            .iter()
            .filter(|one| unknown.contains(&one.global_id));
        let names: FxHashMap<_, _> = types
            .map(|one| (one.global_id, one.object().label()))
            .collect();
        for alignment in &mut model.alignments {
            if let Some(name) = alignment.type_definition.and_then(|id| names.get(&id))
                && alignment.ifc.object_type.is_none()
            {
                alignment.ifc.predefined_type = Some("USERDEFINED".into());
                alignment.ifc.object_type = Some(name.clone());
            }
        }
        model.remove(unknown);
        if !self.beside_referents.is_empty() {
            self.move_to_referents(model);
        }
    }

    /// Version 1 has each product on a local placement at the place of its first referent.
    fn move_to_referents(&self, model: &mut Model) {
        let referents = model
            .located_elements
            .iter()
            .filter(|one| one.class.is_referent());
        let places: FxHashMap<_, _> = referents
            .filter_map(|one| {
                Some((
                    one.global_id,
                    (one.basis, one.positions().next()?.offsets()),
                ))
            })
            .collect();
        let products = model.located_elements.iter_mut();
        for product in products.filter(|one| self.beside_referents.contains(&one.global_id)) {
            let mut positions = product
                .locations
                .iter_mut()
                .flat_map(Location::positions_mut);
            if let Some(first) = positions.next()
                && let Some(referent) = first.referent
                && let Some(&(basis, offsets)) = places.get(&referent)
            {
                *first = DistanceExpression::relative(referent, 0.0).with_offsets(offsets);
                product.basis = basis;
                product.orientation = Orientation::default();
            }
        }
    }

    /// The error of a fault in the model, placed at the instance that the faulty object came from.
    pub(crate) fn locate(&self, document: &Document, fault: Fault) -> Error {
        match self.objects.get(&fault.id) {
            Some(&instance) => document.locate_id(fault.error, instance),
            None => fault.error,
        }
    }
}
