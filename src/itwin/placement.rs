//! The `placement` of a geometric element, and how an alignment's own placement maps onto it.
//!
//! A level alignment is written in project coordinates, with its placement worked into its paths.
//! A tilted one keeps its own coordinates, and its horizontal element takes the placement.

use glam::{DAffine3, DMat3, DVec3, EulerRot};
use serde_json::{Value, json};

use super::json::{angle, optional, point, yaw_pitch_roll};
use crate::error::Result;
use crate::model::{Basis, Centreline, Transform};

/// Unit vectors whose components differ by less are the same, but for their rounding in a file.
pub(super) const SAME_DIRECTION: f64 = 1e-9;

/// A placement in two dimensions, which has an `angle`, or in three, which has `angles`.
pub(super) fn read(value: &Value) -> Result<DAffine3> {
    let in_2d = optional(value, "angle", angle)?.map(DMat3::from_rotation_z);
    let in_3d = optional(value, "angles", yaw_pitch_roll)?;
    let rotation = in_3d.or(in_2d).unwrap_or(DMat3::IDENTITY);
    let origin = optional(value, "origin", point)?.unwrap_or_default();
    Ok(DAffine3::from_mat3_translation(rotation, origin))
}

/// A placement in three dimensions.
pub(super) fn write(frame: DAffine3) -> Value {
    json!({"origin": frame.translation.to_array(), "angles": angles(frame.matrix3)})
}

/// A rotation as its yaw, pitch and roll.
pub(super) fn angles(rotation: DMat3) -> Value {
    let (yaw, pitch, roll) = rotation.to_euler(EulerRot::ZYX);
    // Adding 0 turns −0 into 0.
    let [yaw, pitch, roll] = [yaw, -pitch, roll].map(|radians| radians.to_degrees() + 0.0);
    json!({"yaw": yaw, "pitch": pitch, "roll": roll})
}

/// Whether the z axis stays upright.
pub(super) fn is_level(frame: &DAffine3) -> bool {
    frame.matrix3.z_axis.abs_diff_eq(DVec3::Z, SAME_DIRECTION)
}

/// How much higher BIS's elevations are than the heights of an alignment with this placement.
pub(super) fn lift(placement: &Transform) -> f64 {
    if is_level(&placement.affine()) {
        placement.origin[2]
    } else {
        0.0
    }
}

/// The coordinates of `point` in BIS's frame at `distance`.
pub(super) fn bis_offsets(point: DVec3, line: &Centreline<'_>, distance: f64) -> DVec3 {
    let frame = bis_frame(line, distance);
    frame.matrix3.transpose() * (point - frame.translation)
}

/// The frame that BIS's offsets are measured in. A level alignment with no profile lies at an
/// elevation of 0 in BIS, wherever it is placed.
pub(super) fn bis_frame(line: &Centreline<'_>, distance: f64) -> DAffine3 {
    let mut frame = line.curves.frame(distance, Basis::Profile);
    if line.curves.profile.is_none() && line.curves.placement_in_plan().is_some() {
        frame.translation.z = 0.0;
    }
    frame
}
