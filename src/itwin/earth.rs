//! Where an iModel lies on Earth, as iTwin.js says it.
//!
//! There are two ways. An `ecefLocation` is an affine map to earth-centred, earth-fixed (ECEF)
//! coordinates, which is exact at one point, its anchor. A `geographicCoordinateSystem` names a
//! projected system, and has a similarity onto that system's grid.

use glam::{DAffine3, DMat3, DVec2, DVec3};
use serde_json::{Value, json};

use super::json::{number, optional, point, required, transform, yaw_pitch_roll};
use super::placement;
use crate::crs::Reprojection;
use crate::error::Result;
use crate::model::{Basis, MapConversion, Network};

/// The members of the outermost object, which have the names of iTwin's `IModelProps`.
pub(super) const ECEF_LOCATION: &str = "ecefLocation";
pub(super) const COORDINATE_SYSTEM: &str = "geographicCoordinateSystem";
pub(super) const GLOBAL_ORIGIN: &str = "globalOrigin";

/// The semi-major axis of WGS 84, and the square of its eccentricity.
const SEMI_MAJOR_AXIS: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 0.006_694_379_990_141_317;

/// Each step of the search for a latitude gains over two digits.
const LATITUDE_STEPS: usize = 8;

/// Directions are measured this many metres to either side of a point: far enough for the rounding
/// of a projection, and near enough for the curve of the Earth.
pub(super) const STEP: f64 = 100.0;

/// A step from its anchor, a location is off its map by fewer metres than this.
const SAME_PLACE: f64 = 0.005;

/// No road or railway is this many metres from the ellipsoid, even on a plane that touches the
/// Earth 500 km away.
const MAX_HEIGHT: f64 = 3e4;

/// What a metre along z may lose in height. It is a tilt of 5°, as that same plane has.
const MAX_TILT_LOSS: f64 = 0.004;

/// The pieces that an alignment is cut into to find its rough bounds.
const SAMPLES: u32 = 32;

/// An `ecefLocation`.
#[derive(Clone, Copy)]
pub(super) struct EcefLocation {
    /// From the iModel's coordinates.
    pub(super) to_ecef: DAffine3,
    /// The `cartographicOrigin`, in the iModel's coordinates.
    pub(super) anchor: Option<DVec3>,
}

impl EcefLocation {
    /// The location that touches `reprojection` at the project point `anchor`. Its axes have the
    /// grid's convergence and scale there.
    pub(super) fn touching(reprojection: &Reprojection, anchor: DVec3) -> Result<Self> {
        let at = |project| geographic(reprojection, project).map(to_ecef);
        let along = |axis: DVec3| -> Result<DVec3> {
            Ok((at(anchor + STEP * axis)? - at(anchor - STEP * axis)?) / (2.0 * STEP))
        };
        let axes = upright(along(DVec3::X)?, along(DVec3::Y)?);
        Ok(Self {
            to_ecef: DAffine3::from_mat3_translation(axes, at(anchor)? - axes * anchor),
            anchor: Some(anchor),
        })
    }

    /// As in iTwin.js, a `transform` counts before the two vectors, and those before the angles.
    pub(super) fn read(value: &Value) -> Result<Self> {
        let vectors = optional(value, "xVector", point)?.zip(optional(value, "yVector", point)?);
        let axes = match vectors {
            Some((x, y)) => upright(x, y),
            None => optional(value, "orientation", yaw_pitch_roll)?.unwrap_or(DMat3::IDENTITY),
        };
        let to_ecef = match optional(value, "transform", transform)? {
            Some(transform) => transform,
            None => DAffine3::from_mat3_translation(axes, required(value, "origin", point)?),
        };
        let anchor = optional(value, "cartographicOrigin", cartographic)?;
        Ok(Self {
            to_ecef,
            anchor: anchor.map(|at| to_ecef.matrix3.inverse() * (at - to_ecef.translation)),
        })
    }

    pub(super) fn write(&self) -> Value {
        let axes = self.to_ecef.matrix3;
        let x = axes.x_axis.normalize();
        let rigid = DMat3::from_cols(x, axes.z_axis.cross(x), axes.z_axis);
        let mut props = json!({
            "origin": self.to_ecef.translation.to_array(),
            "orientation": placement::angles(rigid),
            "xVector": axes.x_axis.to_array(),
            "yVector": axes.y_axis.to_array(),
        });
        if let Some(at) = self.anchor.map(|anchor| self.geographic(anchor)) {
            props["cartographicOrigin"] = json!({
                "longitude": at.x.to_radians(),
                "latitude": at.y.to_radians(),
                "height": at.z,
            });
        }
        props
    }

    /// The longitude, the latitude and the height of a point of the iModel.
    pub(super) fn geographic(&self, point: DVec3) -> DVec3 {
        from_ecef(self.to_ecef.transform_point3(point))
    }

    /// Whether `point` is near the Earth's surface, with its z axis up.
    pub(super) fn is_upright_at(&self, point: DVec3) -> bool {
        let [at, above] = [point, point + DVec3::Z].map(|point| self.geographic(point).z);
        at.abs() < MAX_HEIGHT && (above - at - 1.0).abs() < MAX_TILT_LOSS
    }

    /// Whether this is the location that [`Self::touching`] makes.
    pub(super) fn touches(&self, reprojection: &Reprojection, anchor: DVec3) -> bool {
        around(anchor).into_iter().all(|point| {
            let here = self.to_ecef.transform_point3(point);
            geographic(reprojection, point).is_ok_and(|at| to_ecef(at).distance(here) < SAME_PLACE)
        })
    }

    /// The furthest that one of the `points` is from where `reprojection` puts it, seen from above.
    /// It is infinite if a point has no place there.
    pub(super) fn miss_in_plan(&self, reprojection: &Reprojection, points: &[DVec3]) -> f64 {
        let miss = |&point: &DVec3| {
            let on_map = geographic(reprojection, point).ok()?;
            let apart = to_ecef(on_map.with_z(0.0)) - to_ecef(self.geographic(point).with_z(0.0));
            apart.is_finite().then(|| apart.length())
        };
        let misses = points.iter().map(|at| miss(at).unwrap_or(f64::INFINITY));
        misses.fold(0.0, f64::max)
    }
}

/// The axes that iTwin makes of two vectors: the third is square to both, and a metre long.
fn upright(x: DVec3, y: DVec3) -> DMat3 {
    DMat3::from_cols(x, y, x.cross(y).normalize())
}

/// The ECEF point of a `Cartographic`, whose angles are in radians.
fn cartographic(value: &Value) -> Result<DVec3> {
    Ok(to_ecef(DVec3::new(
        required(value, "longitude", number)?.to_degrees(),
        required(value, "latitude", number)?.to_degrees(),
        optional(value, "height", number)?.unwrap_or(0.0),
    )))
}

/// The longitude and the latitude of a project point in degrees, and its height on the map. With no
/// model of the geoid, that has to stand for the height above the ellipsoid.
pub(super) fn geographic(reprojection: &Reprojection, project: DVec3) -> Result<DVec3> {
    let map = reprojection.on_map(project);
    Ok(reprojection.degrees(map.truncate())?.extend(map.z))
}

/// The ECEF point at a longitude and a latitude in degrees, and a height.
pub(super) fn to_ecef(geographic: DVec3) -> DVec3 {
    let (sine, cosine) = geographic.y.to_radians().sin_cos();
    let radius = prime_vertical_radius(sine);
    let from_axis = (radius + geographic.z) * cosine;
    let north = (radius * (1.0 - ECCENTRICITY_SQUARED) + geographic.z) * sine;
    (DVec2::from_angle(geographic.x.to_radians()) * from_axis).extend(north)
}

/// The inverse of [`to_ecef`].
fn from_ecef(point: DVec3) -> DVec3 {
    let from_axis = point.truncate().length();
    let mut latitude = point.z.atan2(from_axis);
    for _ in 0..LATITUDE_STEPS {
        let sine = latitude.sin();
        let north = point.z + ECCENTRICITY_SQUARED * prime_vertical_radius(sine) * sine;
        latitude = north.atan2(from_axis);
    }
    let (sine, cosine) = latitude.sin_cos();
    let surface = SEMI_MAJOR_AXIS * SEMI_MAJOR_AXIS / prime_vertical_radius(sine);
    let height = from_axis * cosine + point.z * sine - surface;
    let longitude = point.y.atan2(point.x);
    DVec3::new(longitude.to_degrees(), latitude.to_degrees(), height)
}

fn prime_vertical_radius(sine_of_latitude: f64) -> f64 {
    SEMI_MAJOR_AXIS / (1.0 - ECCENTRICITY_SQUARED * sine_of_latitude.powi(2)).sqrt()
}

/// The similarity from an iModel's coordinates to a grid, in metres. It does not scale heights.
#[derive(Clone, Copy)]
pub(super) struct GridSimilarity {
    pub(super) origin: DVec3,
    /// In radians, counter-clockwise.
    pub(super) rotation: f64,
    pub(super) scale: f64,
}

impl GridSimilarity {
    pub(super) const IDENTITY: Self = Self {
        origin: DVec3::ZERO,
        rotation: 0.0,
        scale: 1.0,
    };

    /// A `helmert2DWithZOffset`, whose shift is in a grid's unit of `unit` metres.
    pub(super) fn read(value: &Value, unit: f64) -> Result<Self> {
        let part = |key, usual| optional(value, key, number).map(|part| part.unwrap_or(usual));
        let shift = DVec3::new(
            part("translationX", 0.0)?,
            part("translationY", 0.0)?,
            part("translationZ", 0.0)?,
        );
        Ok(Self {
            origin: shift * unit,
            rotation: part("rotDeg", 0.0)?.to_radians(),
            scale: part("scale", 1.0)?,
        })
    }

    /// The inverse of [`Self::read`].
    pub(super) fn write(&self, unit: f64) -> Value {
        let [x, y, z] = (self.origin / unit).to_array();
        json!({
            "translationX": x,
            "translationY": y,
            "translationZ": z,
            "rotDeg": self.rotation.to_degrees(),
            "scale": self.scale,
        })
    }

    /// A map conversion, but for its scale of heights. There is none if x and y have different
    /// scales.
    pub(super) fn of(map: &MapConversion) -> Option<Self> {
        (map.scale[0] == map.scale[1]).then_some(Self {
            origin: map.origin.into(),
            rotation: map.rotation,
            scale: map.scale[0],
        })
    }

    pub(super) fn on_map(&self, point: DVec3) -> DVec3 {
        let turned = DVec2::from_angle(self.rotation).rotate(point.truncate());
        self.origin + (self.scale * turned).extend(point.z)
    }
}

/// Where a project's alignments lie, roughly.
pub(super) struct ProjectArea {
    /// The middle of their bounds, or the origin if there are none.
    pub(super) centre: DVec3,
    /// The centre, a step from it along x and y, and the points that lie furthest out.
    pub(super) probes: Vec<DVec3>,
}

impl ProjectArea {
    pub(super) fn of(network: &Network<'_>) -> Self {
        let mut points = Vec::new();
        for line in network.centrelines() {
            let distances =
                (0..=SAMPLES).map(|n| line.length() * (f64::from(n) / f64::from(SAMPLES)));
            points.extend(distances.map(|at| line.curves.frame(at, Basis::Profile).translation));
        }
        let low = points
            .iter()
            .copied()
            .reduce(DVec3::min)
            .unwrap_or_default();
        let high = points
            .iter()
            .copied()
            .reduce(DVec3::max)
            .unwrap_or_default();
        let centre = low.midpoint(high);
        let mut probes = around(centre).to_vec();
        for corner in [low, high] {
            probes.extend(points.iter().find(|point| point.x == corner.x));
            probes.extend(points.iter().find(|point| point.y == corner.y));
        }
        Self { centre, probes }
    }
}

/// A point and two beside it, which together fix a place, a direction and a scale.
pub(super) fn around(point: DVec3) -> [DVec3; 3] {
    [DVec3::ZERO, DVec3::X, DVec3::Y].map(|axis| point + STEP * axis)
}
