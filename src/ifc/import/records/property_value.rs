//! The value of one property: a measure in SI units, and any other number with its unit.

use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::unit_definition::read_unit;
use crate::ifc::units::FileUnits;
use crate::ifc::vocabulary::{is_whole_number, property_type};
use crate::model::{Property, PropertyUnit, PropertyValue, Scale};
use crate::schema::{Edition, Type};
use crate::step::Value;

/// Below this size, a real number that is whole converts to an integer exactly.
const LARGEST_WHOLE: f64 = 1e15;

/// `None` for the kinds of property that the model has no place for.
pub(super) fn read_property(property: &Entity<'_>, units: &FileUnits) -> Result<Option<Property>> {
    let (attribute, enumerated) = match property.type_name() {
        "IfcPropertySingleValue" => ("NominalValue", false),
        "IfcPropertyEnumeratedValue" => ("EnumerationValues", true),
        "IfcPropertyListValue" => ("ListValues", false),
        _ => return Ok(None),
    };
    let given = property.value(attribute);
    let members = match given {
        Value::List(members) => &members[..],
        one => std::slice::from_ref(one),
    };
    let reader = ValueReader::new(property, members, units)?;
    let value = match (given, members) {
        (_, []) => Some(PropertyValue::Unset),
        (Value::List(_), [only]) if enumerated => reader.read(only),
        (Value::List(_), _) => reader.read_list(members),
        _ => reader.read(given),
    };
    let is_mixed = members
        .iter()
        .any(|member| type_name(member) != reader.value_type);
    match value {
        Some(value) if !is_mixed => Ok(Some(Property {
            value_type: reader.value_type.into(),
            value,
            enumerated,
            unit: reader.kept_unit,
        })),
        _ => {
            Err(property.error("the property's value is of a kind that the model has no place for"))
        }
    }
}

/// The property's Unit. That of a choice stands with the list of allowed values.
fn own_unit(property: &Entity<'_>) -> Result<Option<PropertyUnit>> {
    let allowed = property
        .optional_follow("EnumerationReference")
        .ok()
        .flatten();
    let unit = allowed
        .as_ref()
        .unwrap_or(property)
        .optional_follow("Unit")?;
    unit.as_ref().map(read_unit).transpose()
}

/// Converts the values of one property. `None` stands for a value that the model cannot hold.
struct ValueReader {
    value_type: &'static str,
    scale: Scale,
    /// The unit, unless the type and a value in SI units say it all. A temperature keeps one such
    /// as °C, since it may be a difference, which in kelvins would be 273.15 too large.
    kept_unit: Option<PropertyUnit>,
}

impl ValueReader {
    fn new(property: &Entity<'_>, members: &[Value<'_>], units: &FileUnits) -> Result<Self> {
        let value_type = members.first().map_or("", type_name);
        let has_number = members
            .iter()
            .any(|member| member.untyped().as_real().is_some());
        let (scale, kept_unit) = match own_unit(property) {
            _ if !has_number => (Scale::ONE, None),
            Ok(Some(unit)) => match unit.scale_of(value_type) {
                Some(scale) => (scale, scale.is_shifted().then_some(unit)),
                None => (Scale::ONE, Some(unit)),
            },
            Ok(None) => (
                units.of_measure(value_type),
                units.kept_for(value_type).cloned(),
            ),
            Err(error) => return Err(error),
        };
        Ok(Self {
            value_type,
            scale,
            kept_unit,
        })
    }

    fn read_list(&self, members: &[Value<'_>]) -> Option<PropertyValue> {
        let values: Option<_> = members.iter().map(|member| self.read(member)).collect();
        values.map(PropertyValue::List)
    }

    fn read(&self, value: &Value<'_>) -> Option<PropertyValue> {
        match value.untyped() {
            Value::Unset | Value::Derived => Some(PropertyValue::Unset),
            Value::String(text) => Some(PropertyValue::Text(text.to_string())),
            Value::Enum(truth) => Some(match &**truth {
                "T" | "TRUE" => PropertyValue::Boolean(true),
                "F" | "FALSE" => PropertyValue::Boolean(false),
                _ => PropertyValue::Unset,
            }),
            Value::Integer(number) if is_whole_number(self.value_type) => {
                Some(PropertyValue::Integer(*number))
            }
            Value::Real(number) if is_whole_number(self.value_type) && is_whole(*number) => {
                Some(PropertyValue::Integer(*number as i64))
            }
            number @ (Value::Integer(_) | Value::Real(_)) => {
                let number = self.scale.to_si(number.as_real().unwrap_or(f64::NAN));
                number.is_finite().then_some(PropertyValue::Real(number))
            }
            _ => None,
        }
    }
}

fn is_whole(number: f64) -> bool {
    number.fract() == 0.0 && number.abs() < LARGEST_WHOLE
}

/// The value's type, as IFC4X3_ADD2 spells it. A bare value, or one whose type is unknown or wrong
/// for it, gets the plainest type that fits.
fn type_name(value: &Value<'_>) -> &'static str {
    if let Value::Typed(name, _) = value
        && let Some(known) = Edition::Add2.schema().type_named(name)
        && fits(known.name(), value.untyped())
    {
        return known.name();
    }
    match value.untyped() {
        Value::Integer(_) => "IfcInteger",
        Value::Real(_) => "IfcReal",
        Value::Enum(_) => "IfcLogical",
        Value::String(_) => "IfcText",
        _ => "",
    }
}

/// Whether a property may have `value` under the type `value_type`.
fn fits(value_type: &str, value: &Value<'_>) -> bool {
    let Some(underlying) = property_type(value_type) else {
        return false;
    };
    match (value, underlying) {
        (Value::String(_), _) => matches!(underlying, Type::String { .. }),
        (Value::Enum(_), _) => matches!(underlying, Type::Boolean | Type::Logical),
        (Value::Real(number), Type::Integer) => is_whole(*number),
        (Value::Integer(_) | Value::Real(_), _) => {
            matches!(underlying, Type::Integer | Type::Real | Type::Number)
        }
        _ => true,
    }
}
