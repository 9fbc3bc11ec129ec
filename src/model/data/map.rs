//! From project coordinates to a map.

mod epsg;

use std::ops::RangeInclusive;

use glam::{DAffine3, DVec3};
use serde::{Deserialize, Serialize};

use super::units::Unit;

/// The codes that EPSG gives to reference systems.
const SYSTEM_CODES: RangeInclusive<u32> = 2000..=32767;

/// What stands between a name that has moved into the description, and the rest of that.
const NAME_SEPARATOR: &str = "; ";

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

impl Crs {
    /// The name that IFC gives to a system that well-known text defines.
    const DEFINED_BY_TEXT: &str = "WKT";

    /// The EPSG code in `25832`, `EPSG:25832+5783`, a URN, a URL or well-known text.
    pub(crate) fn code_named(text: &str) -> Option<u32> {
        epsg::code_in_name(text)
    }

    /// The code that follows the word `EPSG` anywhere in a text.
    pub(crate) fn code_mentioned(text: &str) -> Option<u32> {
        epsg::code_after_epsg(text)
    }

    /// The code of a text that is exactly `EPSG:n`, where n can be a system's.
    pub(crate) fn standard_code(text: &str) -> Option<u32> {
        let code = text.strip_prefix("EPSG:")?.parse().ok()?;
        SYSTEM_CODES.contains(&code).then_some(code)
    }

    /// The same system as IFC wants it, as far as that needs no guess: named `EPSG:n` with the
    /// heights' code as its vertical datum, or with well-known text and no name. A name that says
    /// more than that leads the description.
    pub(crate) fn in_standard_form(&self) -> Self {
        let mut crs = self.clone();
        crs.well_known_text.take_if(|text| text.trim().is_empty());
        crs.name.take_if(|name| name.trim().is_empty());
        if let Some(text) = crs.name.take_if(|name| epsg::is_well_known_text(name)) {
            match &crs.well_known_text {
                Some(known) if *known != text => crs.lead_description(text),
                _ => crs.well_known_text = Some(text),
            }
        }
        crs.reduce_name_to_code();
        if crs.well_known_text.is_some()
            && let Some(name) = crs.name.take()
            && name != Self::DEFINED_BY_TEXT
        {
            crs.lead_description(name);
        }
        crs
    }

    /// Takes back the code that [`Self::in_standard_form`] moves into the description of a system
    /// with well-known text, since most formats and programs know a system by its code.
    pub(crate) fn with_code_as_name(mut self) -> Self {
        let description = self.description.clone().unwrap_or_default();
        let (first, rest) = match description.split_once(NAME_SEPARATOR) {
            Some((first, rest)) => (first, Some(rest)),
            None => (description.as_str(), None),
        };
        let is_unnamed = self.name.is_none() && self.well_known_text.is_some();
        if is_unnamed && Self::standard_code(first).is_some() {
            self.name = Some(first.into());
            self.description = rest.map(String::from);
        }
        self
    }

    /// Spells a name that has a code as `EPSG:n`.
    fn reduce_name_to_code(&mut self) {
        let code = self.name.as_deref().and_then(Self::code_named);
        let Some(code) = code.filter(|code| SYSTEM_CODES.contains(code)) else {
            return;
        };
        let name = self.name.replace(format!("EPSG:{code}"));
        let name = name.unwrap_or_default();
        let says_no_more = match epsg::bare_codes(&name).as_deref() {
            Some([_]) => true,
            Some([_, heights]) => {
                let heights = format!("EPSG:{heights}");
                *self.vertical_datum.get_or_insert_with(|| heights.clone()) == heights
            }
            _ => false,
        };
        if !says_no_more {
            self.lead_description(name);
        }
    }

    fn lead_description(&mut self, name: String) {
        self.description = Some(match self.description.take() {
            Some(rest) if rest != name || Self::standard_code(&name).is_some() => {
                format!("{name}{NAME_SEPARATOR}{rest}")
            }
            _ => name,
        });
    }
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

    /// A direction in the project's plan as one on the map. Both are in radians counter-clockwise
    /// from the x axis or the east, from −π to π.
    pub fn direction_to_map(&self, direction: f64) -> f64 {
        let own = DVec3::new(direction.cos(), direction.sin(), 0.0);
        let turned = self.affine().transform_vector3(own);
        turned.y.atan2(turned.x)
    }

    /// The conversion with its system as IFC wants it. See [`Crs::in_standard_form`].
    pub(crate) fn in_standard_form(&self) -> Self {
        Self {
            crs: self.crs.in_standard_form(),
            ..self.clone()
        }
    }

    /// This conversion and then `next`, which starts from this one's map. `None` if the two would
    /// shear the project, which one conversion cannot say.
    pub(crate) fn followed_by(&self, next: Self) -> Option<Self> {
        let keeps_angles = next.scale[0] == next.scale[1] || self.rotation == 0.0;
        keeps_angles.then(|| Self {
            origin: next.to_map(self.origin),
            rotation: self.rotation + next.rotation,
            scale: (DVec3::from(self.scale) * DVec3::from(next.scale)).into(),
            ..next
        })
    }

    /// [`Self::to_map`] as a matrix.
    pub(crate) fn affine(&self) -> DAffine3 {
        DAffine3::from_translation(self.origin.into())
            * DAffine3::from_rotation_z(self.rotation)
            * DAffine3::from_scale(self.scale.into())
    }
}
