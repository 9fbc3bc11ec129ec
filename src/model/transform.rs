//! Rotations and rigid motions.

use glam::{DAffine3, DMat3, DVec3};
use serde::{Deserialize, Serialize};

use super::is_default;

/// Rotations that differ by less are one: it is the rounding of a direction written with 12 digits.
const NO_ROTATION: f64 = 1e-11;

/// A rotation, given as the directions that the local z and x axes take. The default is none.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields, default)]
pub struct Orientation {
    /// The local z axis.
    pub axis: [f64; 3],
    /// The local x axis. Only its part square to `axis` counts.
    pub ref_direction: [f64; 3],
}

/// A rigid motion. The default is none.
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
    /// A turn about the z axis, counter-clockwise seen from above.
    pub fn turned(angle: f64) -> Self {
        Self::from_matrix(DMat3::from_rotation_z(angle))
    }

    /// `None` if the directions are zero or parallel.
    pub(crate) fn try_matrix(&self) -> Option<DMat3> {
        let z = DVec3::from(self.axis).try_normalize()?;
        let y = z.cross(DVec3::from(self.ref_direction).try_normalize()?);
        let y = (y.length() > 1e-9).then(|| y.normalize())?;
        Some(DMat3::from_cols(y.cross(z), y, z))
    }

    /// For a validated model.
    pub(crate) fn matrix(&self) -> DMat3 {
        if is_default(self) {
            DMat3::IDENTITY
        } else {
            self.try_matrix().unwrap_or(DMat3::NAN)
        }
    }

    pub(crate) fn from_matrix(matrix: DMat3) -> Self {
        let tidy = |axis: DVec3| {
            let nearest_axis = axis.round();
            (if axis.abs_diff_eq(nearest_axis, NO_ROTATION) {
                nearest_axis
            } else {
                axis
            } + 0.0)
                .into()
        };
        Self {
            axis: tidy(matrix.z_axis),
            ref_direction: tidy(matrix.x_axis),
        }
    }

    /// The turn about the z axis.
    pub(crate) fn turn(&self) -> f64 {
        let x = self.matrix().x_axis;
        x.y.atan2(x.x)
    }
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
