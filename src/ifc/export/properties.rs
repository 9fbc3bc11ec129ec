//! Property sets.

use std::sync::Arc;

use super::links::{ObjectInstance, definition};
use super::lower::LoweredObject;
use super::node::{Item, Node, typed};
use super::property_unit::unit_node;
use super::store::Store;
use crate::error::{Error, Result};
use crate::ifc::extension;
use crate::ifc::units::FileUnits;
use crate::ifc::vocabulary::property_type;
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, Property, PropertySet, PropertySets, PropertyValue, Scale};
use crate::schema::Type;
use crate::step::Value;

/// Writes `node` as the instance of `object`, with the object's property sets. A type lists its
/// sets itself, and any other object gets each by a relationship.
pub(crate) fn write_with_sets(
    store: &mut impl Store,
    node: Node,
    object: &LoweredObject<'_>,
    units: &FileUnits,
) -> Result<InstanceId> {
    if object.entity.is_a("IfcTypeObject") {
        let mut sets = Vec::new();
        for (name, set) in filled_sets(&object.property_sets) {
            sets.push(set_node(set_id(object.id, name), name, set, units)?);
        }
        let listed = (!sets.is_empty()).then(|| Item::list(sets));
        return store.add(node.with("HasPropertySets", listed));
    }
    let owner = ObjectInstance::new(object.id, store.add(node)?);
    attach_sets(store, owner, &object.property_sets, units)?;
    Ok(owner.instance)
}

/// Writes each set with a relationship to `owner`.
pub(crate) fn attach_sets(
    store: &mut impl Store,
    owner: ObjectInstance,
    sets: &PropertySets,
    units: &FileUnits,
) -> Result<()> {
    for (name, set) in filled_sets(sets) {
        let id = set_id(owner.id, name);
        let instance = write_set(store, id, name, set, units)?;
        store.add(definition(id, Item::reference(instance), owner.instance))?;
    }
    Ok(())
}

/// Writes a set, unless the store shares sets and has an equal one.
fn write_set(
    store: &mut impl Store,
    id: GlobalId,
    name: &str,
    set: &Arc<PropertySet>,
    units: &FileUnits,
) -> Result<InstanceId> {
    if let Some(instance) = store.set_instances().and_then(|sets| sets.find(name, set)) {
        return Ok(instance);
    }
    let instance = store.add(set_node(id, name, set, units)?)?;
    if let Some(sets) = store.set_instances() {
        sets.remember(name, set, instance);
    }
    Ok(instance)
}

/// The sets that have a property. IFC allows no others.
fn filled_sets(sets: &PropertySets) -> impl Iterator<Item = (&str, &Arc<PropertySet>)> {
    let all = sets.0.iter().map(|(name, set)| (&**name, set));
    all.filter(|(_, set)| !set.is_empty())
}

/// Our own property set, with one plain number.
pub(super) fn extension_number(name: &str, number: f64) -> PropertySets {
    let mut sets = PropertySets::default();
    let property = Property::new("IfcReal", PropertyValue::Real(number));
    sets.insert(extension::SET, name, property);
    sets
}

/// The GlobalId of the set `name` of an object.
pub(crate) fn set_id(owner: GlobalId, name: &str) -> GlobalId {
    owner.derive(format_args!("set {name}"))
}

pub(crate) fn set_node(
    id: GlobalId,
    name: &str,
    set: &PropertySet,
    units: &FileUnits,
) -> Result<Node> {
    let mut properties = Vec::with_capacity(set.len());
    for (key, property) in set {
        let node = property_node(key, property, units)
            .map_err(|error| error.context(format_args!("{name}.{key}")))?;
        properties.push(Item::Node(node));
    }
    Ok(Node::rooted("IfcPropertySet", id)
        .with("Name", name)
        .with("HasProperties", Item::List(properties)))
}

/// A missing unit is unset explicitly, so that a merge takes away any that the file's property had.
pub(crate) fn property_node(name: &str, property: &Property, units: &FileUnits) -> Result<Node> {
    let named = |entity| Node::new(entity).with("Name", name);
    let unit = property.unit.as_ref().map(unit_node).transpose()?;
    let scale = match &property.unit {
        Some(unit) => unit.scale_of(&property.value_type).unwrap_or(Scale::ONE),
        None => units.of_measure(&property.value_type),
    };
    Ok(match &property.value {
        _ if property.enumerated => choice_node(name, list_of_values(property, scale)?, unit),
        PropertyValue::List(_) => named("IfcPropertyListValue")
            .with("ListValues", list_of_values(property, scale)?)
            .with("Unit", unit),
        value => named("IfcPropertySingleValue")
            .with(
                "NominalValue",
                typed_value(&property.value_type, value, scale)?,
            )
            .with("Unit", unit),
    })
}

/// Only a list of allowed values can give a choice its unit, so the chosen ones make such a list.
fn choice_node(name: &str, values: Value<'static>, unit: Option<Node>) -> Node {
    let mut node = Node::new("IfcPropertyEnumeratedValue").with("Name", name);
    if unit.is_some() && values != Value::Unset {
        let allowed = Node::new("IfcPropertyEnumeration")
            .with("Name", name)
            .with("EnumerationValues", values.clone())
            .with("Unit", unit);
        node = node.with("EnumerationReference", allowed);
    }
    node.with("EnumerationValues", values)
}

/// The property's values as a list, or unset if there are none.
fn list_of_values(property: &Property, scale: Scale) -> Result<Value<'static>> {
    let members = property.value.members();
    // For a logical, no value means "unknown", which is a value like any other.
    let is_logical = property_type(&property.value_type) == Some(&Type::Logical);
    if members.is_empty() || (property.value == PropertyValue::Unset && !is_logical) {
        return Ok(Value::Unset);
    }
    if !is_logical && members.contains(&PropertyValue::Unset) {
        let error = Error::invalid("a list in IFC cannot hold null");
        return Err(error.advise("leave it out of the list"));
    }
    let values = members
        .iter()
        .map(|member| typed_value(&property.value_type, member, scale));
    Ok(Value::List(values.collect::<Result<_>>()?))
}

/// One value with its type named, in the unit of `scale`.
fn typed_value(value_type: &str, value: &PropertyValue, scale: Scale) -> Result<Value<'static>> {
    let bare = match (property_type(value_type), value) {
        (Some(Type::Logical), PropertyValue::Unset) => Value::Enum("U".into()),
        (_, PropertyValue::Unset) => return Ok(Value::Unset),
        (Some(Type::Boolean | Type::Logical), PropertyValue::Boolean(value)) => {
            Value::Enum(if *value { "T" } else { "F" }.into())
        }
        (Some(Type::String { .. }), PropertyValue::Text(text)) => {
            Value::String(text.clone().into())
        }
        (Some(Type::Integer), PropertyValue::Integer(number)) => Value::Integer(*number),
        (Some(Type::Real | Type::Number), PropertyValue::Integer(_) | PropertyValue::Real(_)) => {
            let number = value.as_number().unwrap_or_default();
            Value::Real(scale.to_file(number))
        }
        _ => {
            let error = Error::invalid(format_args!(
                "IFC has no value {} of the type '{value_type}'",
                serde_json::json!(value)
            ));
            return Err(error.advise(
                "give the property a type that fits, \
                 such as IfcLabel, IfcReal, IfcInteger or IfcBoolean",
            ));
        }
    };
    Ok(typed(value_type.to_uppercase(), bare))
}
