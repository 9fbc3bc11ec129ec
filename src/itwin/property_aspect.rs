//! One property as a `Chainage:Property` aspect.
//!
//! The aspect has the value in a column for its kind, where ECSQL can compare it. What the columns
//! cannot say, such as the members of a list or the definition of a unit, is in `exact`. That
//! counts only while the columns are as they were written.

use serde_json::{Map, Value};

use super::json::{is_same, not_a, optional};
use crate::error::{Error, Result};
use crate::model::{Property, PropertyValue};

const VALUE_TYPE: &str = "valueType";
const FLAG: &str = "booleanValue";
const NUMBER: &str = "numberValue";
const TEXT: &str = "textValue";
const UNIT: &str = "unit";
const EXACT: &str = "exact";

/// The IFC types whose values are whole numbers.
const WHOLE_TYPES: [&str; 3] = ["IfcInteger", "IfcCountMeasure", "IfcPositiveInteger"];

/// What stands between the members of a list in the text column.
const SEPARATOR: &str = "; ";

/// The aspect's properties, other than its element and its two names.
pub(super) fn write(property: &Property) -> Value {
    let mut props = columns(property);
    if from_columns(&props).ok().as_ref() != Some(property)
        && let Ok(exact) = serde_json::to_string(property)
    {
        props[EXACT] = exact.into();
    }
    props
}

/// The property that an aspect holds. An edited value keeps the unit that the aspect still names.
pub(super) fn read(props: &Value) -> Result<Property> {
    let stated = from_columns(props)?;
    let Some(exact) = optional(props, EXACT, exact)? else {
        return Ok(stated);
    };
    let written = columns(&exact);
    let is_unchanged = |key: &str| is_same(&written[key], given(props, key));
    if [VALUE_TYPE, FLAG, NUMBER, TEXT, UNIT]
        .into_iter()
        .all(is_unchanged)
    {
        return Ok(exact);
    }
    if !is_unchanged(VALUE_TYPE) {
        return Ok(stated);
    }
    let value = match (&exact.value, stated.value) {
        (PropertyValue::List(_), PropertyValue::Text(text)) => split(&text, &exact.value),
        (_, value) => value,
    };
    Ok(Property {
        value,
        enumerated: exact.enumerated,
        unit: exact.unit.filter(|_| is_unchanged(UNIT)),
        ..stated
    })
}

fn exact(value: &Value) -> Result<Property> {
    let text = value.as_str().ok_or_else(|| not_a("a text", value))?;
    serde_json::from_str(text).map_err(|cause| {
        Error::invalid(format_args!(
            "it is no property: {:.300}",
            cause.to_string()
        ))
    })
}

fn columns(property: &Property) -> Value {
    let (key, value) = match property.value.members() {
        [PropertyValue::Boolean(flag)] => (FLAG, Value::from(*flag)),
        [one] if one.as_number().is_some() => (NUMBER, one.as_number().into()),
        members => {
            let texts: Vec<_> = members.iter().map(in_words).collect();
            (TEXT, texts.join(SEPARATOR).into())
        }
    };
    // A measure of its unit's own quantity is in SI units, whatever unit it is shown in.
    let unit = property.unit.as_ref();
    let unit = unit.filter(|unit| unit.scale_of(&property.value_type).is_none());
    let all = [
        (VALUE_TYPE, property.value_type.as_str().into()),
        (key, value),
        (
            UNIT,
            unit.map(ToString::to_string).unwrap_or_default().into(),
        ),
    ];
    let set = all.into_iter().filter(|(_, value)| value != "");
    Value::Object(
        set.map(|(key, value)| (key.into(), value))
            .collect::<Map<_, _>>(),
    )
}

/// An iModel ends a text at a NUL.
fn in_words(value: &PropertyValue) -> String {
    match value {
        PropertyValue::Unset => String::new(),
        PropertyValue::Text(text) => text.replace('\0', ""),
        other => serde_json::to_string(other).unwrap_or_default(),
    }
}

/// The list in an edited text column, whose members are of the kind that they were in `before`.
fn split(text: &str, before: &PropertyValue) -> PropertyValue {
    let was_text = before.members().iter().any(|one| one.as_text().is_some());
    let member = |part: &str| {
        let parsed = serde_json::from_str(part).ok().filter(|_| !was_text);
        parsed.unwrap_or_else(|| PropertyValue::Text(part.into()))
    };
    PropertyValue::List(text.split(SEPARATOR).map(member).collect())
}

/// A column, which is null if it is empty.
fn given<'v>(props: &'v Value, key: &str) -> &'v Value {
    match &props[key] {
        value if value == "" => &Value::Null,
        value => value,
    }
}

/// The property that the columns say alone. With no type, it has the plainest one for its value.
fn from_columns(props: &Value) -> Result<Property> {
    let stated_type = given(props, VALUE_TYPE).as_str();
    let is_whole = stated_type.is_some_and(|name| WHOLE_TYPES.contains(&name));
    let (value, plainest) = match [FLAG, NUMBER, TEXT].map(|key| given(props, key)) {
        [Value::Null, Value::Null, Value::Null] => (PropertyValue::Unset, ""),
        [Value::Bool(flag), Value::Null, Value::Null] => {
            (PropertyValue::Boolean(*flag), "IfcBoolean")
        }
        [Value::Null, Value::Number(number), Value::Null] => {
            let number = number.as_f64().unwrap_or_default();
            let whole = Some(number as i64).filter(|whole| is_whole && *whole as f64 == number);
            (
                whole.map_or(PropertyValue::Real(number), PropertyValue::Integer),
                "IfcReal",
            )
        }
        [Value::Null, Value::Null, Value::String(text)] => {
            (PropertyValue::Text(text.clone()), "IfcText")
        }
        _ => {
            return Err(Error::invalid(format_args!(
                "a property has one value: a flag in {FLAG}, a number in {NUMBER} or a text in {TEXT}"
            )));
        }
    };
    Ok(Property::new(stated_type.unwrap_or(plainest), value))
}
