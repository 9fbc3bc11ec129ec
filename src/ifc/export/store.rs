//! Turns a [`Node`] into numbered instances with the attributes of one edition.

use std::fmt;

use super::node::{Item, Node, typed};
use super::shared_sets::SetInstances;
use crate::error::{Error, ErrorCode, Result};
use crate::ifc::vocabulary::{entity_in, value_among};
use crate::instance_id::InstanceId;
use crate::schema::{Attribute, Edition, EntityType};
use crate::step::Value;

/// Where instances go: a new file, or the edits of an existing one.
pub(crate) trait Store: Sized {
    fn edition(&self) -> Edition;

    /// Stores an instance under a new number.
    fn add_values(
        &mut self,
        entity: &'static EntityType,
        values: Vec<Value<'static>>,
    ) -> Result<InstanceId>;

    /// The sets that are written already, if objects are to share them.
    fn set_instances(&mut self) -> Option<&mut SetInstances> {
        None
    }

    /// Stores the nodes inside `node`, and then `node` itself.
    fn add(&mut self, node: Node) -> Result<InstanceId> {
        let entity = declaration(&node, self.edition())?;
        let mut values = blank_values(entity);
        for (name, item) in node.attributes {
            if let Some(position) = position_of(entity, name, &item)? {
                values[position] = self.add_item(item)?;
                translate(entity, position, &mut values[position])?;
            }
        }
        self.add_values(entity, values)
    }

    /// Stores the nodes inside `item`, and returns the value that refers to them.
    fn add_item(&mut self, item: Item) -> Result<Value<'static>> {
        Ok(match item {
            Item::Value(value) => value,
            Item::Measure(length) if self.edition() == Edition::Add2 => {
                typed("IFCLENGTHMEASURE", Value::Real(length))
            }
            Item::Measure(length) => typed("IFCNONNEGATIVELENGTHMEASURE", Value::Real(length)),
            Item::Node(node) => Value::Reference(self.add(node)?),
            Item::List(items) => {
                let values = items.into_iter().map(|item| self.add_item(item));
                Value::List(values.collect::<Result<_>>()?)
            }
        })
    }
}

/// The entity that `edition` has for the node's.
pub(crate) fn declaration(node: &Node, edition: Edition) -> Result<&'static EntityType> {
    entity_in(edition, node.entity).ok_or_else(|| lacking(edition, format_args!("{}", node.entity)))
}

/// The values of a record that says as little as the schema allows.
pub(crate) fn blank_values(entity: &EntityType) -> Vec<Value<'static>> {
    let attributes = entity.attributes().iter();
    attributes
        .map(|attribute| blank_value(entity.edition(), attribute))
        .collect()
}

fn blank_value(edition: Edition, attribute: &Attribute) -> Value<'static> {
    if attribute.derived {
        return Value::Derived;
    }
    if attribute.optional {
        return Value::Unset;
    }
    match edition.schema().enum_values(attribute) {
        Some(values) if values.contains(&"NOTDEFINED") => Value::Enum("NOTDEFINED".into()),
        _ => Value::Unset,
    }
}

/// Where `item` goes in a record. An unset item goes nowhere if the entity lacks the attribute or
/// requires it.
pub(crate) fn position_of(entity: &EntityType, name: &str, item: &Item) -> Result<Option<usize>> {
    let position = entity.position(name);
    if *item == Item::UNSET {
        return Ok(position.filter(|&position| entity.attributes()[position].optional));
    }
    if position.is_none() {
        let attribute = format_args!("{}.{name}", entity.name());
        return Err(lacking(entity.edition(), attribute));
    }
    Ok(position)
}

/// Gives an enumeration value the name that the entity's edition has for it.
pub(crate) fn translate(
    entity: &EntityType,
    position: usize,
    value: &mut Value<'static>,
) -> Result<()> {
    let edition = entity.edition();
    if edition != Edition::Add2
        && let Value::Enum(name) = value
        && let Some(values) = edition.schema().enum_values(&entity.attributes()[position])
    {
        let Some(translated) = value_among(values, name) else {
            let kind = format_args!("{} of type {name}", entity.name());
            return Err(lacking(edition, kind));
        };
        *name = translated.into();
    }
    Ok(())
}

fn lacking(edition: Edition, what: fmt::Arguments<'_>) -> Error {
    let label = edition.label();
    Error::invalid(format_args!("the edition {label} has no {what}"))
        .coded(ErrorCode::Unsupported)
        .advise("run `chainage upgrade` on the base first")
}
