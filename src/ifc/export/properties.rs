//! Property sets.

use super::links::definition;
use super::lower::Product;
use super::node::{Item, Node, Store, typed};
use crate::error::{Error, Result};
use crate::ifc::units::FileUnits;
use crate::ifc::vocabulary::property_type;
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, Property, PropertySet, PropertySets, PropertyValue};
use crate::schema::Type;
use crate::step::Value;

/// Writes `node` as the product's instance, with its property sets.
pub(crate) fn write_with_sets(
    store: &mut impl Store,
    node: Node,
    product: &Product<'_>,
    units: &FileUnits,
) -> Result<InstanceId> {
    if product.entity.is_a("IfcTypeObject") {
        let sets = set_nodes(product.id, &product.property_sets, units)
            .map(|set| Ok(set?.1))
            .collect::<Result<Vec<_>>>()?;
        return store.add(node.with(
            "HasPropertySets",
            (!sets.is_empty()).then(|| Item::list(sets)),
        ));
    }
    let number = store.add(node)?;
    attach_sets(store, (product.id, number), &product.property_sets, units)?;
    Ok(number)
}

pub(crate) fn attach_sets(
    store: &mut impl Store,
    (id, number): (GlobalId, InstanceId),
    sets: &PropertySets,
    units: &FileUnits,
) -> Result<()> {
    set_nodes(id, sets, units).try_for_each(|set| {
        set.and_then(|(id, set)| store.add(definition(id, set.into(), number)))
            .map(drop)
    })
}

fn set_nodes(
    owner: GlobalId,
    sets: &PropertySets,
    units: &FileUnits,
) -> impl Iterator<Item = Result<(GlobalId, Node)>> {
    sets.0
        .iter()
        .filter(|(_, set)| !set.is_empty())
        .map(move |(name, set)| {
            let id = set_id(owner, name);
            Ok((id, set_node(id, name, set, units)?))
        })
}

pub(crate) fn set_id(owner: GlobalId, name: &str) -> GlobalId {
    owner.derive(format_args!("set {name}"))
}

pub(crate) fn set_node(
    id: GlobalId,
    name: &str,
    set: &PropertySet,
    units: &FileUnits,
) -> Result<Node> {
    let properties = set.iter().map(|(key, property)| {
        property_node(key, property, units).map_err(|e| e.context(format_args!("{name}.{key}")))
    });
    Ok(Node::rooted("IfcPropertySet", id).with("Name", name).with(
        "HasProperties",
        Item::list(properties.collect::<Result<Vec<_>>>()?),
    ))
}

pub(crate) fn property_node(name: &str, property: &Property, units: &FileUnits) -> Result<Node> {
    let convert = |value| typed_value(&property.value_type, value, units);
    let is_logical = property_type(&property.value_type) == Some(&Type::Logical);
    let is_empty = property.value.members().is_empty()
        || (property.value == PropertyValue::Unset && !is_logical);
    if !is_empty && !is_logical && property.value.members().contains(&PropertyValue::Unset) {
        return Err(
            Error::invalid("a list in IFC cannot hold null").advise("leave it out of the list")
        );
    }
    let list = || {
        Ok((!is_empty)
            .then(|| {
                property
                    .value
                    .members()
                    .iter()
                    .map(convert)
                    .collect::<Result<_>>()
            })
            .transpose()?
            .map(Value::List))
    };
    let named = |entity| Node::new(entity).with("Name", name);
    Ok(match &property.value {
        _ if property.enumerated => {
            named("IfcPropertyEnumeratedValue").with("EnumerationValues", list()?)
        }
        PropertyValue::List(_) => named("IfcPropertyListValue")
            .with("ListValues", list()?)
            .with("Unit", Item::UNSET),
        value => named("IfcPropertySingleValue")
            .with("NominalValue", convert(value)?)
            .with("Unit", Item::UNSET),
    })
}

fn typed_value(
    value_type: &str,
    value: &PropertyValue,
    units: &FileUnits,
) -> Result<Value<'static>> {
    let truth = |name: &'static str| Value::Enum(name.into());
    let bare = match (property_type(value_type), value) {
        (Some(Type::Logical), PropertyValue::Unset) => truth("U"),
        (_, PropertyValue::Unset) => return Ok(Value::Unset),
        (Some(Type::Boolean | Type::Logical), PropertyValue::Boolean(value)) => {
            truth(if *value { "T" } else { "F" })
        }
        (Some(Type::String { .. }), PropertyValue::Text(text)) => {
            Value::String(text.clone().into())
        }
        (Some(Type::Integer), PropertyValue::Integer(number)) => Value::Integer(*number),
        (Some(Type::Real | Type::Number), PropertyValue::Integer(_) | PropertyValue::Real(_)) => {
            Value::Real(
                units
                    .of_measure(value_type)
                    .to_file(value.as_number().unwrap_or_default()),
            )
        }
        _ => {
            let error = Error::invalid(format_args!(
                "IFC has no value {value:?} of the type '{value_type}'"
            ));
            return Err(
                error.advise("give the property a type that fits, such as IfcLabel, IfcReal, IfcInteger or IfcBoolean")
            );
        }
    };
    Ok(typed(value_type.to_uppercase(), bare))
}
