//! The property that a plain value stands for.

use super::properties::property_node;
use crate::error::{Error, Result};
use crate::ifc::units::FileUnits;
use crate::ifc::vocabulary::{is_derived_set, property_type};
use crate::model::{Property, PropertySets, PropertyValue};
use crate::schema::{Edition, Type};

impl PropertySets {
    /// A property with this value, fit to be the one called `name` in the set `set`.
    ///
    /// Its type is `value_type`. With none, it has the type, the form and the unit of the property
    /// that is there, or else the plainest type for the value.
    ///
    /// ```
    /// use chainage::{Property, PropertySets, PropertyValue};
    ///
    /// let mut sets = PropertySets::default();
    /// sets.insert("Mast", "Height", Property::length(6.0));
    /// let height = sets.fitting("Mast", "Height", PropertyValue::Integer(7), None)?;
    /// assert_eq!(height, Property::length(7.0));
    /// # Ok::<(), chainage::Error>(())
    /// ```
    ///
    /// # Errors
    /// If IFC has no such value of that type, a name is blank, or the set is one that an export
    /// makes from the stations and locations.
    pub fn fitting(
        &self,
        set: &str,
        name: &str,
        value: PropertyValue,
        value_type: Option<&str>,
    ) -> Result<Property> {
        check_names(set, name)?;
        let present = self.get(set, name).filter(|own| !own.value_type.is_empty());
        let mut property = match (value_type, present) {
            (Some(stated), _) => Property::new(spelt_as_in_schema(stated), value),
            (None, Some(present)) => Property {
                value,
                ..present.clone()
            },
            (None, None) => Property::new(plainest_type(value.members()), value),
        };
        if property_type(&property.value_type) == Some(&Type::Real) {
            make_real(&mut property.value);
        }
        property_node(name, &property, &FileUnits::new(1.0, 1.0))
            .map_err(|error| error.context(format_args!("{set}.{name}")))?;
        Ok(property)
    }
}

fn check_names(set: &str, name: &str) -> Result<()> {
    if set.trim().is_empty() || name.trim().is_empty() {
        return Err(Error::query("a property and its set each need a name"));
    }
    if is_derived_set(set) {
        let message = format!("the set {set} is made from the stations and locations");
        return Err(Error::query(message).advise("choose another name"));
    }
    Ok(())
}

fn spelt_as_in_schema(value_type: &str) -> &str {
    let declared = Edition::Add2.schema().type_named(value_type);
    declared.map_or(value_type, |declared| declared.name())
}

fn plainest_type(members: &[PropertyValue]) -> &'static str {
    let has = |test: fn(&PropertyValue) -> bool| members.iter().any(test);
    if has(|member| member.as_text().is_some_and(is_too_long_for_a_label)) {
        "IfcText"
    } else if has(|member| matches!(member, PropertyValue::Real(_))) {
        "IfcReal"
    } else if has(|member| matches!(member, PropertyValue::Integer(_))) {
        "IfcInteger"
    } else if has(|member| matches!(member, PropertyValue::Boolean(_))) {
        "IfcBoolean"
    } else {
        "IfcLabel"
    }
}

fn is_too_long_for_a_label(text: &str) -> bool {
    matches!(property_type("IfcLabel"), Some(Type::String { width: Some(width), .. })
        if text.chars().count() > *width)
}

/// A whole number of a real type is read back as a real, so the model holds it as one.
fn make_real(value: &mut PropertyValue) {
    match value {
        PropertyValue::Integer(number) => *value = PropertyValue::Real(*number as f64),
        PropertyValue::List(members) => members.iter_mut().for_each(make_real),
        _ => {}
    }
}
