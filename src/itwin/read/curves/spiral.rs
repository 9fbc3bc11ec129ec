//! IModelJson's `transitionSpiral`.
//!
//! iTwin has two families: *integrated* spirals, which are defined by their curvature, and *direct*
//! ones, which are defined by x and y. Either is built in its own plane, cut to its active interval
//! and then moved into the plan.

use glam::{DAffine2, DVec3};
use serde_json::Value;

use super::curve::PathCurve;
use super::spiral_design::SpiralValues;
use super::{direct_spiral, integrated_spiral};
use crate::error::{Error, Result};
use crate::itwin::json::{list, not_a, optional, pair, point, required, yaw_pitch_roll};
use crate::itwin::placement::SAME_DIRECTION;

/// The names that the active interval goes by. If several are given, the last counts.
const INTERVAL_KEYS: [&str; 3] = [
    "activeInterval",
    "fractionInterval",
    "activeFractionInterval",
];

pub(super) fn read(data: &Value) -> Result<PathCurve> {
    let kind = match data.get("type") {
        Some(kind) => kind.as_str().ok_or_else(|| not_a("a type", kind))?,
        None => "clothoid",
    };
    let mut active = [0.0, 1.0];
    for key in INTERVAL_KEYS {
        active = optional(data, key, pair)?.unwrap_or(active);
    }
    let values = SpiralValues::read(data)?;
    let in_own_plane = match integrated_spiral::named(kind) {
        Some((name, law)) => integrated_spiral::curve(name, law, values.complete()?, active)?,
        None => direct_spiral::curve(kind, values, active)?,
    };
    Ok(in_own_plane.transformed(frame(data)?))
}

/// From the spiral's own plane to the plan. It mirrors if that plane faces down.
fn frame(data: &Value) -> Result<DAffine2> {
    let [x, y] = axes(data)?.map(DVec3::truncate);
    let sizes = [x.length(), y.length(), x.perp_dot(y).abs()];
    if !sizes.iter().all(|size| (size - 1.0).abs() < SAME_DIRECTION) {
        return Err(Error::invalid(
            "its axes are tilted out of the plane, skewed or scaled",
        ));
    }
    let origin = required(data, "origin", point)?.truncate();
    Ok(DAffine2::from_cols(x, y, origin))
}

/// The x and y axes of the spiral's plane, from the first of four notations that is given.
fn axes(data: &Value) -> Result<[DVec3; 2]> {
    let vectors = |key| optional(data, key, |value| list(value, point));
    let xyz = vectors("xyzVectors")?;
    let xy = vectors("xyVectors")?;
    let zx = vectors("zxVectors")?;
    let rotation = optional(data, "yawPitchRollAngles", yaw_pitch_roll)?;
    match (xyz.as_deref(), rotation, xy.as_deref(), zx.as_deref()) {
        (Some(&[x, y, _]), ..) => Ok([x, y]),
        (None, Some(rotation), ..) => Ok([rotation.x_axis, rotation.y_axis]),
        (None, None, Some(&[x, y]), _) => Ok(orthonormal(x, y)),
        (None, None, None, Some(&[z, x])) => {
            let [z, x] = orthonormal(z, x);
            Ok([x, z.cross(x)])
        }
        (None, None, None, None) => Ok([DVec3::X, DVec3::Y]),
        _ => Err(Error::invalid("its axes are the wrong number of vectors")),
    }
}

/// Unit vectors along `first`, and square to it towards `second`.
fn orthonormal(first: DVec3, second: DVec3) -> [DVec3; 2] {
    [first.normalize(), second.reject_from(first).normalize()]
}
