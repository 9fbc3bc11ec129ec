//! Points, angles and placements as iTwin.js spells them.

use glam::{DAffine3, DMat3, DVec3, EulerRot};
use serde_json::{Value, json};

use crate::error::{Error, Result};
use crate::model::Transform;

/// The error for a `value` that should be `what`.
pub(super) fn not_a(what: &str, value: &Value) -> Error {
    match value {
        Value::Null => Error::invalid(format_args!("{what} is missing")),
        _ => Error::invalid(format_args!("{:.60} is not {what}", value.to_string())),
    }
}

pub(super) fn number(value: &Value) -> Result<f64> {
    value.as_f64().ok_or_else(|| not_a("a number", value))
}

/// The member `key` of an object, if it is there.
pub(super) fn optional<T>(
    object: &Value,
    key: &str,
    read: impl Fn(&Value) -> Result<T>,
) -> Result<Option<T>> {
    Some(&object[key])
        .filter(|value| !value.is_null())
        .map(|_| required(object, key, read))
        .transpose()
}

pub(super) fn required<T>(
    object: &Value,
    key: &str,
    read: impl Fn(&Value) -> Result<T>,
) -> Result<T> {
    read(&object[key]).map_err(|error| error.context(key))
}

pub(super) fn list<T>(value: &Value, read: impl Fn(&Value) -> Result<T>) -> Result<Vec<T>> {
    value
        .as_array()
        .ok_or_else(|| not_a("a list", value))?
        .iter()
        .map(read)
        .collect()
}

pub(super) fn pair(value: &Value) -> Result<[f64; 2]> {
    list(value, number)?
        .try_into()
        .map_err(|_| not_a("two numbers", value))
}

/// `[x, y]`, `[x, y, z]` or `{"x": …, "y": …}`.
pub(super) fn point(value: &Value) -> Result<DVec3> {
    match value {
        Value::Array(all) if matches!(all.len(), 2 | 3) => Ok(DVec3::new(
            number(&all[0])?,
            number(&all[1])?,
            all.get(2).map_or(Ok(0.0), number)?,
        )),
        Value::Object(members)
            if members
                .keys()
                .all(|key| matches!(key.as_str(), "x" | "y" | "z")) =>
        {
            let [x, y, z] = ["x", "y", "z"]
                .map(|key| optional(value, key, number).map(Option::unwrap_or_default));
            Ok(DVec3::new(x?, y?, z?))
        }
        _ => Err(not_a("a point", value)),
    }
}

/// In radians. A bare number is in degrees.
pub(super) fn angle(value: &Value) -> Result<f64> {
    let member = |keys: [&str; 2]| keys.iter().find_map(|key| value[key].as_f64());
    let degrees = value.as_f64().or_else(|| member(["degrees", "_degrees"]));
    degrees
        .map(f64::to_radians)
        .or_else(|| member(["radians", "_radians"]))
        .ok_or_else(|| not_a("an angle", value))
}

/// iTwin's pitch raises the x axis, so it turns against the y axis.
pub(super) fn yaw_pitch_roll(value: &Value) -> Result<DMat3> {
    if !value.is_object() {
        return Err(not_a("a yaw, a pitch and a roll", value));
    }
    let [yaw, pitch, roll] = ["yaw", "pitch", "roll"]
        .map(|key| optional(value, key, angle).map(Option::unwrap_or_default));
    Ok(DMat3::from_euler(EulerRot::ZYX, yaw?, -pitch?, roll?))
}

/// A placement in two dimensions or three.
pub(super) fn read(value: &Value) -> Result<DAffine3> {
    let flat = optional(value, "angle", angle)?.map(DMat3::from_rotation_z);
    let rotation = optional(value, "angles", yaw_pitch_roll)?
        .or(flat)
        .unwrap_or(DMat3::IDENTITY);
    Ok(DAffine3::from_mat3_translation(
        rotation,
        optional(value, "origin", point)?.unwrap_or_default(),
    ))
}

pub(super) fn write(frame: DAffine3) -> Value {
    let (yaw, pitch, roll) = frame.matrix3.to_euler(EulerRot::ZYX);
    let [yaw, pitch, roll] = [yaw, -pitch, roll].map(|radians| radians.to_degrees() + 0.0);
    json!({"origin": frame.translation.to_array(), "angles": {"yaw": yaw, "pitch": pitch, "roll": roll}})
}

/// Whether the z axis stays upright, to the rounding of a direction in a file.
pub(super) fn is_level(frame: &DAffine3) -> bool {
    frame.matrix3.z_axis.abs_diff_eq(DVec3::Z, 1e-9)
}

/// How much higher BIS's elevations are than the heights of an alignment with this placement. A tilted alignment
/// keeps its own coordinates, and its elements take the placement.
pub(super) fn lift(placement: &Transform) -> f64 {
    if is_level(&placement.affine()) {
        placement.origin[2]
    } else {
        0.0
    }
}
