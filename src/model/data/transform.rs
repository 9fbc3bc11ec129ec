//! Rotations and rigid motions.

use glam::{DAffine3, DMat3, DVec3};
use serde::{Deserialize, Serialize};

use super::defaults::is_default;

/// A direction this near a coordinate axis is that axis: it is the rounding of 12 digits.
const ON_AXIS: f64 = 1e-11;

/// Two directions are parallel if the sine of their angle is no larger. Rounding would decide which
/// plane they span.
const PARALLEL: f64 = 1e-9;

/// An axis that rises by less than this in a unit of length, about 6°, counts as level.
const LEVEL_AXIS: f64 = 0.1;

/// A rotation, given as the directions that the local z and x axes take. The default changes
/// nothing.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields, default)]
pub struct Orientation {
    /// The local z axis.
    pub axis: [f64; 3],
    /// The local x axis. Only its part square to `axis` counts.
    pub ref_direction: [f64; 3],
}

/// A rigid motion. The default changes nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, default)]
pub struct Transform {
    /// Where the local origin goes.
    pub origin: [f64; 3],
    /// Where the local axes go.
    #[serde(skip_serializing_if = "is_default")]
    pub orientation: Orientation,
}

impl Default for Orientation {
    fn default() -> Self {
        Self {
            axis: [0.0, 0.0, 1.0],
            ref_direction: [1.0, 0.0, 0.0],
        }
    }
}

impl Orientation {
    /// A turn by `angle` radians about the z axis, counter-clockwise seen from above.
    pub fn turned(angle: f64) -> Self {
        Self::from_matrix(DMat3::from_rotation_z(angle))
    }

    /// The rotation as a matrix, or `None` if the directions are zero or parallel.
    pub(crate) fn try_matrix(&self) -> Option<DMat3> {
        let z = DVec3::from(self.axis).try_normalize()?;
        let y = z.cross(DVec3::from(self.ref_direction).try_normalize()?);
        let y = (y.length() > PARALLEL).then(|| y.normalize())?;
        Some(DMat3::from_cols(y.cross(z), y, z))
    }

    /// The rotation as a matrix. It is NaN for directions that validation refuses.
    pub(crate) fn matrix(&self) -> DMat3 {
        if is_default(self) {
            DMat3::IDENTITY
        } else {
            self.try_matrix().unwrap_or(DMat3::NAN)
        }
    }

    pub(crate) fn from_matrix(matrix: DMat3) -> Self {
        Self {
            axis: snap_to_axis(matrix.z_axis),
            ref_direction: snap_to_axis(matrix.x_axis),
        }
    }

    /// The turn about the z axis in radians, counter-clockwise seen from above, from −π to π.
    pub fn turn(&self) -> f64 {
        let x = self.matrix().x_axis;
        x.y.atan2(x.x)
    }

    /// The orientation with another turn about the same axis, so that a plumb mast stays plumb.
    pub(crate) fn with_turn(self, turn: f64) -> Self {
        let matrix = self.matrix();
        let axis = matrix.z_axis;
        // About a level axis there is no such turn, so the whole element swings round.
        if axis.z.abs() < LEVEL_AXIS {
            return Self::from_matrix(DMat3::from_rotation_z(turn - self.turn()) * matrix);
        }
        // The new x axis has the heading when seen from above, and is square to the axis.
        let heading = DVec3::new(turn.cos(), turn.sin(), 0.0);
        let x = heading.with_z(-heading.dot(axis) / axis.z).normalize();
        Self {
            axis: self.axis,
            ..Self::from_matrix(DMat3::from_cols(x, axis.cross(x), axis))
        }
    }
}

/// Removes rounding noise, and negative zeros, from a direction that runs along a coordinate axis.
fn snap_to_axis(direction: DVec3) -> [f64; 3] {
    let nearest_axis = direction.round();
    let is_on_axis = direction.abs_diff_eq(nearest_axis, ON_AXIS);
    let snapped = if is_on_axis { nearest_axis } else { direction };
    (snapped + 0.0).into()
}

impl Transform {
    pub(crate) fn affine(&self) -> DAffine3 {
        DAffine3::from_mat3_translation(self.orientation.matrix(), self.origin.into())
    }

    pub(crate) fn from_affine(affine: DAffine3) -> Self {
        Self {
            origin: (affine.translation + 0.0).into(),
            orientation: Orientation::from_matrix(affine.matrix3),
        }
    }
}
