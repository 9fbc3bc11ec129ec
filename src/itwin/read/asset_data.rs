//! An element's property sets: those in our aspects, and what another program has put on it, as
//! sets named for their BIS classes.

use serde_json::Value;

use super::instance::EcInstance;
use super::inventory::Inventory;
use crate::error::{Error, Result};
use crate::itwin::{classes, property_aspect};
use crate::model::{Property, PropertySets, PropertyValue};

/// Props that have a place of their own in the model, or that say how an iModel keeps things.
const NO_ASSET_DATA: [&str; 15] = [
    "id",
    "classFullName",
    "model",
    "category",
    "federationGuid",
    "userLabel",
    "description",
    "lastMod",
    "isPrivate",
    "inSpatialIndex",
    "jsonProperties",
    "startStation",
    "startValue",
    "lengthValue",
    "station",
];

/// RoadRailPhysical's `DesignSpeed` keeps its values in definition elements. These are the
/// properties that lead to them, and the names that the speeds get.
const SPEED_DEFINITIONS: [(&str, &str); 2] = [
    ("startDefinition", "StartSpeed"),
    ("endDefinition", "EndSpeed"),
];

/// Adds the element's code, the properties of its class and those of its aspects to `sets`.
pub(super) fn add<'a>(
    element: EcInstance<'a>,
    sets: &mut PropertySets,
    inventory: &mut Inventory<'a>,
) -> Result<()> {
    // With no label, the code is the object's name.
    if let (Some(code), Some(label)) = (element.code(), element.label())
        && code != label
    {
        sets.insert(element.class_name(), "CodeValue", Property::label(code));
    }
    add_plain_properties(element, sets);
    for aspect in element.aspects().filter(|aspect| !aspect.is_location()) {
        if aspect.is(classes::PROPERTY) {
            add_our_property(aspect, sets)?;
        } else if !aspect.is(classes::CLASSIFICATION) {
            add_plain_properties(aspect, sets);
        }
    }
    for (key, name) in SPEED_DEFINITIONS {
        if let Some(definition) = element.follow(key)
            && let Some(speed) = definition.get("designSpeed").as_f64()
        {
            inventory.mark_used(definition);
            let speed = Property::new("IfcLinearVelocityMeasure", PropertyValue::Real(speed));
            sets.insert(element.class_name(), name, speed);
        }
    }
    Ok(())
}

fn add_our_property(aspect: EcInstance<'_>, sets: &mut PropertySets) -> Result<()> {
    let [set, name] = ["setName", "name"].map(|key| aspect.text(key).unwrap_or_default());
    let about = |error: Error| aspect.point_at(error.context(format_args!("{set:.80}.{name:.80}")));
    let property = property_aspect::read(aspect.json()).map_err(about)?;
    if sets
        .get(set, name)
        .is_some_and(|earlier| *earlier != property)
    {
        return Err(about(Error::invalid(
            "the element has this property twice, with two values",
        )));
    }
    sets.insert(set, name, property);
    Ok(())
}

fn add_plain_properties(instance: EcInstance<'_>, sets: &mut PropertySets) {
    for (key, value) in instance.json().as_object().into_iter().flatten() {
        if !NO_ASSET_DATA.contains(&key.as_str())
            && let Some(property) = plain_property(value)
        {
            sets.insert(instance.class_name(), &capitalised(key), property);
        }
    }
}

/// A flag, a number or a text. Props do not say what a number measures.
fn plain_property(value: &Value) -> Option<Property> {
    Some(match value {
        Value::Bool(flag) => Property::boolean(*flag),
        Value::Number(number) => Property::new("IfcReal", PropertyValue::Real(number.as_f64()?)),
        Value::String(text) => Property::new("IfcText", PropertyValue::Text(text.clone())),
        _ => return None,
    })
}

/// The name of an ECProperty, from its key in props.
fn capitalised(key: &str) -> String {
    let mut letters = key.chars();
    match letters.next() {
        Some(first) => first.to_uppercase().chain(letters).collect(),
        None => String::new(),
    }
}
