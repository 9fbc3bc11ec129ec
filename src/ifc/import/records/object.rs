//! What every object has: an id, names, a class and property sets.

use std::sync::Arc;

use super::properties::PropertyCache;
use super::reader::Records;
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::{extension, vocabulary};
use crate::instance_id::InstanceId;
use crate::model::{Element, GlobalId, IfcClass, Property, PropertySet};
use crate::schema::EntityType;
use crate::step::Value;

// Every edition has these attributes at these positions. Reading them by position serves for an
// entity of no known edition too.
const GLOBAL_ID: usize = 0;
const NAME: usize = 2;
const DESCRIPTION: usize = 3;
const OBJECT_PLACEMENT: usize = 5;

/// An object as its own record and its property sets describe it.
pub(crate) struct ObjectRecord {
    pub id: InstanceId,
    /// Has the file's GlobalId, which another object may have too, and no links to other objects.
    pub element: Element,
    /// Whether the GlobalId had to be derived from a text that is no id.
    pub has_malformed_id: bool,
    /// Whether IFC4X3_ADD2 has no entity for the object, which is then kept as a proxy.
    pub is_unknown: bool,
    /// The private property set, which is not among the element's.
    extension: Option<Arc<PropertySet>>,
}

impl ObjectRecord {
    pub(crate) fn read(
        records: &Records<'_>,
        object: &Entity<'_>,
        cache: &mut PropertyCache,
    ) -> Result<Self> {
        let text = |position: usize| object.values().get(position).and_then(Value::as_str);
        let id_text = text(GLOBAL_ID).unwrap_or_default();
        // Where IFC needs a name and the model has none, an export writes the id.
        let name = text(NAME).filter(|name| *name != id_text || object.is_a("IfcProduct"));
        let current = current_entity(object);
        let mut property_sets = records.properties.sets_of(object, cache)?;
        let extension = if records.properties.is_extended {
            property_sets.0.shift_remove(extension::SET)
        } else {
            None
        };
        Ok(Self {
            id: object.id(),
            element: Element {
                global_id: GlobalId::decode_or_derive(id_text),
                name: name.map(str::to_owned),
                description: text(DESCRIPTION).map(str::to_owned),
                ifc: class(object, current),
                property_sets,
                ..Element::default()
            },
            has_malformed_id: GlobalId::decode(id_text).is_none_or(|id| id.is_nil()),
            is_unknown: current.is_none(),
            extension,
        })
    }

    /// Whether the object has the private property set.
    pub(crate) fn is_extended(&self) -> bool {
        self.extension.is_some()
    }

    /// A property of the private set.
    pub(crate) fn extension(&self, name: &str) -> Option<&Property> {
        self.extension.as_ref()?.get(name)
    }

    pub(crate) fn extension_text(&self, name: &str) -> Option<&str> {
        self.extension(name)?.value.as_text()
    }

    pub(crate) fn extension_number(&self, name: &str) -> Option<f64> {
        self.extension(name)?.value.as_number()
    }

    /// The owner that the private set names, where IFC allows no relationship with it.
    pub(crate) fn stated_parent(&self) -> Option<GlobalId> {
        GlobalId::decode(self.extension_text(extension::PARENT)?)
    }
}

/// The ObjectPlacement of a product, or of an unknown entity that may be one.
pub(crate) fn object_placement(product: &Entity<'_>) -> Option<InstanceId> {
    product.values().get(OBJECT_PLACEMENT)?.as_reference()
}

/// The object's entity in IFC4X3_ADD2. Some older entities were split by the enumeration that
/// their PredefinedType is from.
fn current_entity(object: &Entity<'_>) -> Option<&'static EntityType> {
    let enumeration = match object.value("PredefinedType") {
        Value::Typed(name, _) => Some(&**name),
        _ => None,
    };
    vocabulary::current_entity(object.type_name(), enumeration)
}

/// The object's class as IFC4X3_ADD2 has it. A proxy keeps its entity's name as its object type.
fn class(object: &Entity<'_>, current: Option<&EntityType>) -> IfcClass {
    let object_type = object
        .text("ObjectType")
        .or_else(|| object.text("ElementType"))
        .or_else(|| current.is_none().then(|| object.type_name()));
    let mut class = IfcClass {
        class: Some(
            current
                .map_or("IfcBuildingElementProxy", |known| known.name())
                .into(),
        ),
        predefined_type: object.enumeration("PredefinedType").map(str::to_owned),
        object_type: object_type.map(str::to_owned),
        tag: object.text("Tag").map(str::to_owned),
    };
    if let Some(current) = current
        && class.predefined_type.is_some()
    {
        (class.predefined_type, class.object_type) = vocabulary::valid_types(current, &class);
    }
    class
}
