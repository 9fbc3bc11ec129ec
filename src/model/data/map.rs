//! From project coordinates to a map.

use glam::{DAffine3, DVec3};
use serde::{Deserialize, Serialize};

use super::units::Unit;

/// Scales, then turns, then shifts project coordinates onto a map. Both sides are in metres.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields, default)]
#[non_exhaustive]
pub struct MapConversion {
    /// The map's reference system.
    pub crs: Crs,
    /// The unit that the map's coordinates are written in.
    pub map_unit: Unit,
    /// Easting, northing and height of the project's origin.
    pub origin: [f64; 3],
    /// The angle in radians from the map's east to the project's x axis, counter-clockwise.
    pub rotation: f64,
    /// Map metres for one project metre, along the project's x, y and z.
    pub scale: [f64; 3],
}

/// A projected coordinate reference system.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields, default)]
#[non_exhaustive]
pub struct Crs {
    /// Usually a code such as `EPSG:25832`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The description.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    /// The geodetic datum.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub geodetic_datum: Option<String>,
    /// The datum of heights.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub vertical_datum: Option<String>,
    /// The projection.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub map_projection: Option<String>,
    /// The projection's zone.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub map_zone: Option<String>,
    /// The definition as well-known text.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub well_known_text: Option<String>,
}

impl Default for MapConversion {
    fn default() -> Self {
        Self {
            crs: Crs::default(),
            map_unit: Unit::length(1.0),
            origin: [0.0; 3],
            rotation: 0.0,
            scale: [1.0; 3],
        }
    }
}

impl MapConversion {
    /// The conversion for a project whose coordinates are those of the system `crs`, such as
    /// `EPSG:25832`.
    pub fn new(crs: &str) -> Self {
        Self {
            crs: Crs {
                name: Some(crs.into()),
                ..Crs::default()
            },
            ..Self::default()
        }
    }

    /// Easting, northing and height of a project point, in metres.
    pub fn to_map(&self, point: [f64; 3]) -> [f64; 3] {
        self.affine().transform_point3(point.into()).into()
    }

    /// The project point at an easting, northing and height in metres.
    pub fn to_project(&self, point: [f64; 3]) -> [f64; 3] {
        self.affine()
            .matrix3
            .inverse()
            .mul_vec3(DVec3::from(point) - DVec3::from(self.origin))
            .into()
    }

    /// [`Self::to_map`] as a matrix.
    pub(crate) fn affine(&self) -> DAffine3 {
        DAffine3::from_translation(self.origin.into())
            * DAffine3::from_rotation_z(self.rotation)
            * DAffine3::from_scale(self.scale.into())
    }
}
