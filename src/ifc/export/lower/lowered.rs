//! The objects and links of a lowered model.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::geometry::{AlignmentShape, CurveKey, LinearLocation};
use super::object::LoweredObject;
use crate::error::{Error, Result};
use crate::ifc::export::links::ObjectLink;
use crate::ifc::link_kind::{LinkKind, LinkRole};
use crate::model::{Basis, GlobalId, LayoutKind, PerLayout};

/// A model in IFC's terms.
pub(crate) struct Lowered<'m> {
    /// An alignment comes after the alignment whose plan it shares, and before what lies along it.
    pub(crate) objects: IndexMap<GlobalId, LoweredObject<'m>, FxBuildHasher>,
    pub(crate) links: Vec<ObjectLink>,
    /// For each alignment of the model, the curve that serves for each kind of layout. Where the
    /// alignment lacks a layout, that is the curve below.
    pub(super) curves: FxHashMap<GlobalId, PerLayout<CurveKey>>,
    pub(super) project: GlobalId,
}

impl<'m> Lowered<'m> {
    pub(super) fn new(project: GlobalId) -> Self {
        Self {
            objects: IndexMap::default(),
            links: Vec::new(),
            curves: FxHashMap::default(),
            project,
        }
    }

    pub(crate) fn contains(&self, id: GlobalId) -> bool {
        self.objects.contains_key(&id)
    }

    /// Each `IfcAlignment` with its shape.
    pub(crate) fn shapes(&self) -> impl Iterator<Item = (&LoweredObject<'m>, &AlignmentShape<'m>)> {
        let objects = self.objects.values();
        objects.filter_map(|object| Some((object, object.shape()?)))
    }

    /// The shape of the object `id`, if it is an alignment.
    pub(crate) fn shape_of(&self, id: GlobalId) -> Option<&AlignmentShape<'m>> {
        self.objects.get(&id)?.shape()
    }

    /// The location of the object `id`, if it lies along an alignment.
    pub(crate) fn location_of(&self, id: GlobalId) -> Option<&LinearLocation> {
        self.objects.get(&id)?.location()
    }

    /// The curve that a placement on this `basis` of an alignment of the model refers to.
    pub(crate) fn curve_of(&self, alignment: GlobalId, basis: Basis) -> CurveKey {
        let Some(curves) = self.curves.get(&alignment) else {
            return CurveKey::new(alignment, LayoutKind::Horizontal);
        };
        match basis {
            Basis::Plan => curves.horizontal,
            Basis::Profile => curves.vertical,
            Basis::Cant => curves.cant,
        }
    }

    /// The curve that the placement of `location` refers to.
    pub(crate) fn curve_under(&self, location: &LinearLocation) -> CurveKey {
        self.curve_of(location.along, location.basis)
    }

    pub(super) fn add(&mut self, object: LoweredObject<'m>) -> Result<()> {
        let id = object.id;
        if self.objects.insert(id, object).is_some() || id == self.project {
            return Err(Error::invalid(format_args!(
                "the GlobalId {id} is the project's, or one that the export needs for itself"
            )));
        }
        Ok(())
    }

    pub(super) fn link(&mut self, kind: LinkKind, relating: GlobalId, related: GlobalId) {
        self.link_as(kind, LinkRole::Plain, relating, related);
    }

    pub(super) fn link_as(
        &mut self,
        kind: LinkKind,
        role: LinkRole,
        relating: GlobalId,
        related: GlobalId,
    ) {
        self.links.push(ObjectLink {
            kind,
            role,
            relating,
            related,
        });
    }

    pub(super) fn is_a(&self, id: GlobalId, entity: &str) -> bool {
        let object = self.objects.get(&id);
        object.is_some_and(|object| object.entity.is_a(entity))
    }
}
