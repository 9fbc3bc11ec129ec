//! Which objects the file will have, as far as the plan has got.

use rustc_hash::FxHashMap;

use super::changes::{ObjectAction, ObjectChange, RecordChange};
use super::properties::set_changes;
use crate::ifc::export::lower::LoweredObject;
use crate::ifc::export::node::Item;
use crate::ifc::merge::base::BaseFile;
use crate::instance_id::InstanceId;
use crate::model::{Element, GlobalId, PropertySets};

/// The objects that the base's import found, and those that the plan adds to them.
pub(super) struct Roster<'a> {
    base: &'a BaseFile<'a>,
    /// The objects that the plan creates or adopts. An adopted one has its instance here.
    added: FxHashMap<GlobalId, Option<InstanceId>>,
}

impl<'a> Roster<'a> {
    pub(super) fn new(base: &'a BaseFile<'a>) -> Self {
        Self {
            base,
            added: FxHashMap::default(),
        }
    }

    /// Whether the object will have an instance.
    pub(super) fn has(&self, id: GlobalId) -> bool {
        self.base_instance(id).is_some() || self.is_added(id)
    }

    /// Whether the plan creates or adopts the object.
    pub(super) fn is_added(&self, id: GlobalId) -> bool {
        self.added.contains_key(&id)
    }

    /// The object's instance, if that is in the base already.
    pub(super) fn base_instance(&self, id: GlobalId) -> Option<InstanceId> {
        match self.base.origins.objects.get(&id) {
            Some(&instance) if self.bare_curve(id).is_none() => Some(instance),
            _ => *self.added.get(&id)?,
        }
    }

    /// The curve that stands in for the alignment `id`, where no `IfcAlignment` has that curve. It
    /// is no object, so it can have no name, no properties and no relationships.
    pub(super) fn bare_curve(&self, id: GlobalId) -> Option<InstanceId> {
        let origins = self.base.origins;
        origins.geometry.get(&id)?;
        let instance = origins.objects.get(&id).copied();
        instance.filter(|&instance| self.base.original.is_a(instance, "IfcCurve"))
    }

    /// Plans to bring an object into the file's model. If the file has an instance with the
    /// object's GlobalId, that is adopted.
    pub(super) fn add(&mut self, object: &'a LoweredObject<'a>) -> ObjectChange<'a> {
        let known = self.base_instance(object.id);
        let instance = known.or_else(|| self.base.original.find(object.id));
        self.added.insert(object.id, instance);
        let action = match instance {
            Some(instance) => adoption(object, instance),
            None => ObjectAction::Create,
        };
        ObjectChange { object, action }
    }

    /// Whether the instance of an object that the plan adds will be of this entity.
    pub(super) fn will_be_a(&self, object: &LoweredObject<'_>, entity: &str) -> bool {
        match self.base_instance(object.id) {
            Some(instance) if !names_entity(object) => self.base.original.is_a(instance, entity),
            _ => object.entity.is_a(entity),
        }
    }
}

fn adoption(object: &LoweredObject<'_>, instance: InstanceId) -> ObjectAction {
    let mut node = object.node();
    node.attributes.retain(|(_, item)| *item != Item::UNSET);
    ObjectAction::Adopt {
        instance,
        record: RecordChange {
            node,
            keeps_entity: !names_entity(object),
        },
        sets: set_changes(&PropertySets::default(), &object.property_sets),
    }
}

/// Whether the object has another entity than the one that an element gets by default.
fn names_entity(object: &LoweredObject<'_>) -> bool {
    object.entity.name() != Element::USUAL_CLASS
}
