//! Between a grid and the longitudes and latitudes of its own datum.

use glam::DVec2;
use proj4rs::Proj;
use proj4rs::transform::transform;

use super::formulas::Formula;
use super::longitude::within_half_turn;
use super::proj_string::MODERN_AXIS;

/// The square of the eccentricity of WGS 84.
const ECCENTRICITY_SQUARED: f64 = 0.006_694_38;

/// In metres. A point within a grid's area comes back from degrees far closer than this.
const ROUND_TRIP_MISS: f64 = 1.0;

/// Points on the map are in metres, whatever the system's unit. Longitudes are from Greenwich.
pub(super) enum Projection {
    /// With no datum, `geographic` keeps proj4rs from shifting anything.
    Library {
        projected: Box<Proj>,
        geographic: Box<Proj>,
    },
    Own(Formula),
}

impl Projection {
    /// The projection of a proj string, or why there is none.
    pub(super) fn new(definition: &str) -> Result<Self, String> {
        let parse = |text| Proj::from_proj_string(text).map_err(|cause| cause.to_string());
        let geographic = parse("+proj=longlat +ellps=WGS84")?;
        if let Some(formula) = Formula::of(definition, &geographic) {
            return Ok(Self::Own(formula));
        }
        let projected = parse(definition)?;
        if projected.is_latlong() || projected.is_geocent() || !projected.has_inverse() {
            return Err("it is not a projected system that can be inverted".into());
        }
        Ok(Self::Library {
            projected: Box::new(projected),
            geographic: Box::new(geographic),
        })
    }

    pub(super) fn forward(&self, degrees: DVec2) -> Option<DVec2> {
        let map = match self {
            Self::Library {
                projected,
                geographic,
            } => {
                let mut point = (degrees.x.to_radians(), degrees.y.to_radians(), 0.0);
                transform(geographic, projected, &mut point).ok()?;
                DVec2::new(point.0, point.1) * projected.to_meter()
            }
            Self::Own(formula) => formula.forward(degrees)?,
        };
        map.is_finite().then_some(map)
    }

    pub(super) fn inverse(&self, map: DVec2) -> Option<DVec2> {
        if !map.is_finite() {
            return None;
        }
        let degrees = match self {
            Self::Library {
                projected,
                geographic,
            } => {
                let own = map / projected.to_meter();
                let mut point = (own.x, own.y, 0.0);
                transform(projected, geographic, &mut point).ok()?;
                DVec2::new(within_half_turn(point.0.to_degrees()), point.1.to_degrees())
            }
            Self::Own(formula) => formula.inverse(map)?,
        };
        (degrees.x.is_finite() && degrees.y.abs() <= 90.0).then_some(degrees)
    }

    /// Like [`Self::inverse`], but `None` too if the degrees do not lead back to the point, as
    /// happens far from a grid's area.
    pub(super) fn sure_inverse(&self, map: DVec2) -> Option<DVec2> {
        let degrees = self.inverse(map)?;
        (self.forward(degrees)?.distance(map) < ROUND_TRIP_MISS).then_some(degrees)
    }

    /// The longitude and the latitude of the origin.
    pub(super) fn origin(&self) -> DVec2 {
        match self {
            Self::Library { projected, .. } => DVec2::new(
                (projected.longitude_of_origin() + projected.from_greenwich()).to_degrees(),
                projected.latitude_of_origin().to_degrees(),
            ),
            Self::Own(formula) => formula.origin(),
        }
    }

    /// The false easting and northing.
    pub(super) fn false_origin(&self) -> DVec2 {
        match self {
            Self::Library { projected, .. } => {
                DVec2::new(projected.false_easting(), projected.false_northing())
            }
            Self::Own(formula) => formula.false_origin(),
        }
    }

    /// The share by which the map's lengths differ from the ground's, at a point that lies at
    /// `degrees`. It is measured over a metre east and a metre north.
    pub(super) fn stretch(&self, map: DVec2, degrees: DVec2) -> Option<f64> {
        let radii = metres_per_radian(degrees.y);
        let along = |step: DVec2| {
            let moved = self.inverse(map + step)? - degrees;
            let moved = DVec2::new(within_half_turn(moved.x).to_radians(), moved.y.to_radians());
            Some((1.0 / (moved * radii).length() - 1.0).abs())
        };
        Some(along(DVec2::X)?.max(along(DVec2::Y)?))
    }
}

/// The metres in a radian of longitude and in a radian of latitude, at a latitude in degrees.
fn metres_per_radian(latitude: f64) -> DVec2 {
    let (sine, cosine) = latitude.to_radians().sin_cos();
    let flattening_term = 1.0 - ECCENTRICITY_SQUARED * sine * sine;
    let prime_vertical = MODERN_AXIS / flattening_term.sqrt();
    let meridional = prime_vertical * (1.0 - ECCENTRICITY_SQUARED) / flattening_term;
    DVec2::new(prime_vertical * cosine, meridional)
}
