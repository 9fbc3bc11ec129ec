//! A set whose name starts as the standard's do has to be one of them, on an object that it is for
//! and with its own properties (PSE001).

use super::flaw::Flaw;
use crate::ifc::standard_sets::{PROPERTY_SET_PREFIX, StandardMember, StandardSets};
use crate::model::{Property, PropertySet, PropertyValue};
use crate::schema::{Edition, EntityType};
use crate::warning::WarningCode;

/// An object that has property sets.
#[derive(Clone, Copy)]
pub(super) struct SetOwner<'a> {
    pub entity: &'a EntityType,
    /// Its own or else its type's, with the user's word in the place of USERDEFINED.
    pub predefined_type: Option<&'a str>,
}

/// Adds the flaws that the set `name` has on `owner`.
pub(super) fn standard_set_flaws(
    owner: SetOwner<'_>,
    name: &str,
    set: &PropertySet,
    flaws: &mut Vec<Flaw>,
) {
    if !name.starts_with(PROPERTY_SET_PREFIX) {
        return;
    }
    let flaw = |fault| Flaw::new(WarningCode::NonstandardSet, fault);
    let Some(standard) = StandardSets::current().get(name) else {
        let fault = format!("has a set {name:.80}, but IFC keeps such names for its own sets");
        return flaws.push(flaw(fault));
    };
    if !standard.is_for(owner.entity, || owner.predefined_type.map(String::from)) {
        let owners = standard.owners_in_words();
        flaws.push(flaw(format!("has the set {name}, which is for {owners}")));
    }
    for (key, property) in set {
        if let Some(fault) = property_fault(standard.member(key), property) {
            flaws.push(flaw(format!("has {name}.{key:.80}, {fault}")));
        }
    }
}

impl Property {
    /// The property `name` of the standard's `set`, with its type and form but no value.
    pub(crate) fn standard(set: &str, name: &str) -> Option<Self> {
        let set = Some(set).filter(|set| set.starts_with(PROPERTY_SET_PREFIX))?;
        let standard = StandardSets::current().get(set)?.member(name)?;
        let value = match standard.entity {
            "IfcPropertyListValue" => PropertyValue::List(Vec::new()),
            _ => PropertyValue::Unset,
        };
        let mut property = Self::new(standard.value_type.unwrap_or("IfcLabel"), value);
        property.enumerated = standard.entity == "IfcPropertyEnumeratedValue";
        Some(property)
    }
}

fn property_fault(standard: Option<&StandardMember>, property: &Property) -> Option<String> {
    let Some(standard) = standard else {
        return Some("which the standard's set does not have".into());
    };
    if standard.entity != entity_of(property) {
        return Some(format!("which in the standard is an {}", standard.entity));
    }
    if property.value == PropertyValue::Unset {
        return None;
    }
    let is_offered = |value: &PropertyValue| match value {
        PropertyValue::Text(text) => standard.offers(text),
        _ => !property.enumerated,
    };
    if !property.value.members().iter().all(is_offered) {
        let choices = standard.choices_in_words();
        return Some(format!("which in the standard is one of {choices:.300}"));
    }
    let wanted = standard.value_type?;
    (!standard.takes(Edition::Add2.schema(), &property.value_type))
        .then(|| format!("which in the standard is an {wanted}"))
}

/// The entity that a property of the model is written as.
fn entity_of(property: &Property) -> &'static str {
    match property.value {
        _ if property.enumerated => "IfcPropertyEnumeratedValue",
        PropertyValue::List(_) => "IfcPropertyListValue",
        _ => "IfcPropertySingleValue",
    }
}
