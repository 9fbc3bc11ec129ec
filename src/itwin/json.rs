//! Numbers, points and angles as iTwin.js spells them in JSON.
//!
//! Each function reads one value. [`optional`], [`required`] and [`list`] apply such a function to
//! the members of a value, and the first two name the member in an error.

use glam::{DAffine3, DMat3, DVec3, EulerRot};
use serde_json::Value;

use crate::error::{Error, Result};

/// The error for a `value` that should be `what`.
pub(super) fn not_a(what: &str, value: &Value) -> Error {
    match value {
        Value::Null => Error::invalid(format_args!("{what} is missing")),
        _ => Error::invalid(format_args!("{:.60} is not {what}", value.to_string())),
    }
}

/// The member `key` of an object, unless it is absent or null.
pub(super) fn optional<T>(
    object: &Value,
    key: &str,
    read: impl Fn(&Value) -> Result<T>,
) -> Result<Option<T>> {
    if object[key].is_null() {
        return Ok(None);
    }
    required(object, key, read).map(Some)
}

/// The member `key` of an object.
pub(super) fn required<T>(
    object: &Value,
    key: &str,
    read: impl Fn(&Value) -> Result<T>,
) -> Result<T> {
    read(&object[key]).map_err(|error| error.context(key))
}

/// The members of an array.
pub(super) fn list<T>(value: &Value, read: impl Fn(&Value) -> Result<T>) -> Result<Vec<T>> {
    let members = value.as_array().ok_or_else(|| not_a("a list", value))?;
    members.iter().map(read).collect()
}

pub(super) fn number(value: &Value) -> Result<f64> {
    value.as_f64().ok_or_else(|| not_a("a number", value))
}

pub(super) fn pair(value: &Value) -> Result<[f64; 2]> {
    let numbers = list(value, number)?;
    numbers.try_into().map_err(|_| not_a("two numbers", value))
}

/// `[x, y]`, `[x, y, z]` or `{"x": …, "y": …}`. A coordinate that is left out is 0.
pub(super) fn point(value: &Value) -> Result<DVec3> {
    let is_axis = |key: &String| matches!(key.as_str(), "x" | "y" | "z");
    match value {
        Value::Array(all) if matches!(all.len(), 2 | 3) => Ok(DVec3::new(
            number(&all[0])?,
            number(&all[1])?,
            all.get(2).map_or(Ok(0.0), number)?,
        )),
        Value::Object(members) if members.keys().all(is_axis) => Ok(DVec3::new(
            optional(value, "x", number)?.unwrap_or(0.0),
            optional(value, "y", number)?.unwrap_or(0.0),
            optional(value, "z", number)?.unwrap_or(0.0),
        )),
        _ => Err(not_a("a point", value)),
    }
}

/// An angle in radians. A bare number is in degrees, and an object names its unit.
pub(super) fn angle(value: &Value) -> Result<f64> {
    let member = |keys: [&str; 2]| keys.iter().find_map(|key| value[key].as_f64());
    if let Some(degrees) = value.as_f64().or_else(|| member(["degrees", "_degrees"])) {
        return Ok(degrees.to_radians());
    }
    member(["radians", "_radians"]).ok_or_else(|| not_a("an angle", value))
}

/// A rotation by its three angles. iTwin's pitch raises the x axis, so it turns against the y axis.
pub(super) fn yaw_pitch_roll(value: &Value) -> Result<DMat3> {
    if !value.is_object() {
        return Err(not_a("a yaw, a pitch and a roll", value));
    }
    let yaw = optional(value, "yaw", angle)?.unwrap_or(0.0);
    let pitch = optional(value, "pitch", angle)?.unwrap_or(0.0);
    let roll = optional(value, "roll", angle)?.unwrap_or(0.0);
    Ok(DMat3::from_euler(EulerRot::ZYX, yaw, -pitch, roll))
}

/// A transform as three rows of four numbers, or as an `origin` and the rows of a `matrix`.
pub(super) fn transform(value: &Value) -> Result<DAffine3> {
    let rows = |matrix: &Value| list(matrix, |row| list(row, number)).map(|rows| rows.concat());
    let (numbers, origin) = match value {
        Value::Array(_) => (rows(value)?, None),
        _ => (
            required(value, "matrix", rows)?,
            optional(value, "origin", point)?,
        ),
    };
    let (by_rows, origin) = match numbers[..] {
        [a, b, c, x, d, e, f, y, g, h, i, z] => ([a, b, c, d, e, f, g, h, i], DVec3::new(x, y, z)),
        [a, b, c, d, e, f, g, h, i] => ([a, b, c, d, e, f, g, h, i], origin.unwrap_or_default()),
        _ => return Err(not_a("a transform", value)),
    };
    let matrix = DMat3::from_cols_array(&by_rows).transpose();
    Ok(DAffine3::from_mat3_translation(matrix, origin))
}

/// Whether two values are equal, with `2` and `2.0` as one number. JavaScript cannot tell them
/// apart.
pub(super) fn is_same(a: &Value, b: &Value) -> bool {
    a == b || (a.is_number() && a.as_f64() == b.as_f64())
}
