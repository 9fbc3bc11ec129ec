//! From project coordinates to longitudes and latitudes, with a watch on whether they can be meant.
//!
//! The map conversion leads to the projected system, and the inverse projection on to WGS 84. Files
//! often name a system that their coordinates are not in, and the arithmetic seldom objects. But a
//! grid is made to keep lengths true within its area, so the stretch at a point shows how far from
//! that area the point lies.

use glam::{DAffine3, DVec2, DVec3};
use proj4rs::Proj;
use proj4rs::transform::transform;

use super::datum::{accuracy_caveat, without_grids};
use super::longitude::within_half_turn;
use super::system::ProjectedSystem;
use crate::error::{Error, ErrorCode, Result};
use crate::model::{MapConversion, Model, Network, Unit};
use crate::report::Report;
use crate::warning::WarningCode;

/// The semi-major axis of WGS 84, and the square of its eccentricity.
const SEMI_MAJOR_AXIS: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 0.006_694_38;

/// A survey grid stretches lengths by less than this within its area. In UTM it is reached 700 km
/// from the central meridian.
const DOUBTFUL_STRETCH: f64 = 0.006;

/// Not even a grid for a continent stretches lengths by this much.
const IMPOSSIBLE_STRETCH: f64 = 0.1;

/// These projections cover the world, and stretch by design.
const WORLD_PROJECTIONS: [&str; 5] = ["merc", "webmerc", "eqc", "cea", "eqearth"];

/// These are made for a continent, and stretch by a few percent within it.
const EQUAL_AREA_PROJECTIONS: [&str; 2] = ["aea", "laea"];

/// In metres. A point within the system's area comes back from degrees far closer than this.
const ROUND_TRIP_MISS: f64 = 1.0;

/// A site's own coordinates are within this of 0, 0.
const SITE_SIZE: f64 = 3e4;

/// A false origin is put at least this far from a grid's centre to keep its area clear of 0, 0.
const FALSE_ORIGIN: f64 = 1e5;

/// Units whose sizes differ by less than this share are the two kinds of foot.
const OTHER_FOOT: f64 = 1e-5;

const ADVICE: &str =
    "check the reference system, the unit, the map conversion, and whether x and y are swapped";

/// The way from one model's coordinates to WGS 84. Points on the map are in metres, whatever the
/// system's unit.
pub(crate) struct Reprojection {
    /// What messages call the projected system.
    name: String,
    projected: Proj,
    wgs84: Proj,
    /// From project coordinates to the map.
    to_map: DAffine3,
    from_map: DAffine3,
    conversion: MapConversion,
}

impl Reprojection {
    /// `crs` takes the place of the model's system. The map conversion holds either way.
    pub(crate) fn new(model: &Model, crs: Option<&str>, report: &mut Report) -> Result<Self> {
        let map = model.map_conversion.as_ref();
        let system = match crs {
            Some(text) => ProjectedSystem::given(text)?,
            None => ProjectedSystem::stated(map.map(|map| &map.crs), report)?,
        };
        let name = &system.name;
        let projected = parse(&without_grids(&system.definition), name)?;
        let wgs84 = parse("+proj=longlat +datum=WGS84", name)?;
        check_system(&system, &projected, report)?;

        let file_unit = map.map_or(&model.units.length, |map| &map.map_unit);
        let scale = unit_scale(file_unit, &Unit::length(projected.to_meter()), name, report);
        let conversion = map.map_or(DAffine3::IDENTITY, |map| map.affine());
        let to_map = DAffine3::from_scale(DVec3::splat(scale)) * conversion;
        Ok(Self {
            name: system.name,
            projected,
            wgs84,
            to_map,
            from_map: to_map.inverse(),
            conversion: map.cloned().unwrap_or_default(),
        })
    }

    pub(crate) fn code(&self) -> Option<u32> {
        self.name.strip_prefix("EPSG:")?.parse().ok()
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn unit(&self) -> Unit {
        Unit::length(self.projected.to_meter())
    }

    pub(crate) fn conversion(&self) -> &MapConversion {
        &self.conversion
    }

    pub(crate) fn check_place(&self, _: &Network<'_>, _: &mut Report) -> Result<()> {
        Ok(())
    }

    /// Easting, northing and height in metres.
    pub(crate) fn on_map(&self, project: DVec3) -> DVec3 {
        self.to_map.transform_point3(project)
    }

    /// The project's point at a longitude and a latitude in degrees, and a height on the map in
    /// metres. `None` if the system cannot hold it.
    pub(crate) fn in_project(&self, geographic: DVec3) -> Option<DVec3> {
        let map = self.at_degrees(geographic.truncate())?;
        Some(self.from_map.transform_point3(map.extend(geographic.z)))
    }

    /// Easting and northing in metres.
    fn at_degrees(&self, degrees: DVec2) -> Option<DVec2> {
        if !(degrees.x.abs() <= 360.0 && degrees.y.abs() <= 90.0) {
            return None;
        }
        let longitude = within_half_turn(degrees.x);
        let mut point = (longitude.to_radians(), degrees.y.to_radians(), 0.0);
        transform(&self.wgs84, &self.projected, &mut point).ok()?;
        let map = DVec2::new(point.0, point.1) * self.projected.to_meter();
        map.is_finite().then_some(map)
    }

    /// Longitude and latitude in degrees.
    pub(crate) fn degrees(&self, map: DVec2) -> Result<DVec2> {
        let unit = self.projected.to_meter();
        let mut point = (map.x / unit, map.y / unit, 0.0);
        transform(&self.projected, &self.wgs84, &mut point).map_err(|_| self.outside(map))?;
        let degrees = DVec2::new(point.0.to_degrees(), point.1.to_degrees());
        if degrees.x.is_finite() && degrees.y.abs() <= 90.0 {
            Ok(degrees)
        } else {
            Err(self.outside(map))
        }
    }

    /// Refuses a point that the system cannot mean, and warns of one that it is unlikely to.
    pub(crate) fn check_plausible(&self, map: DVec2, report: &mut Report) -> Result<()> {
        let degrees = self.degrees(map)?;
        let stretch = self.stretch(map, degrees)?;
        if stretch > IMPOSSIBLE_STRETCH || !self.leads_back(degrees, map) {
            return Err(self.outside(map));
        }
        let is_equal_area = EQUAL_AREA_PROJECTIONS.contains(&self.projected.projname());
        let doubt = if stretch > DOUBTFUL_STRETCH && !is_equal_area {
            "lies far from the area of"
        } else if self.has_false_origin() && map.abs().max_element() < SITE_SIZE {
            "looks like a site's own, not one of"
        } else {
            return Ok(());
        };
        report.warn(WarningCode::DoubtfulPosition, || {
            let (point, name) = (self.point_text(map), &self.name);
            let [longitude, latitude] = degrees.to_array();
            Error::invalid(format_args!(
                "the point {point} {doubt} {name}; it comes out at longitude {longitude:.3}, \
                 latitude {latitude:.3}"
            ))
            .coded(ErrorCode::ReferenceSystem)
            .advise(ADVICE)
        });
        Ok(())
    }

    /// Far from its area, an inverse projection gives degrees that do not lead back to the point.
    fn leads_back(&self, degrees: DVec2, map: DVec2) -> bool {
        self.at_degrees(degrees)
            .is_some_and(|back| back.distance(map) < ROUND_TRIP_MISS)
    }

    fn has_false_origin(&self) -> bool {
        let projected = &self.projected;
        projected.false_easting().hypot(projected.false_northing()) >= FALSE_ORIGIN
    }

    /// The share by which the map's lengths differ from the ground's, at a point that lies at
    /// `degrees`. It is measured over a metre east and a metre north.
    fn stretch(&self, map: DVec2, degrees: DVec2) -> Result<f64> {
        if WORLD_PROJECTIONS.contains(&self.projected.projname()) {
            return Ok(0.0);
        }
        let radii = metres_per_radian(degrees.y);
        let along = |step: DVec2| -> Result<f64> {
            let moved = self.degrees(map + step)? - degrees;
            let moved = DVec2::new(within_half_turn(moved.x).to_radians(), moved.y.to_radians());
            Ok((1.0 / (moved * radii).length() - 1.0).abs())
        };
        Ok(along(DVec2::X)?.max(along(DVec2::Y)?))
    }

    /// A point for a message, in the system's unit.
    fn point_text(&self, map: DVec2) -> String {
        let point = map / self.projected.to_meter();
        format!("{:.0} E, {:.0} N", point.x, point.y)
    }

    fn outside(&self, map: DVec2) -> Error {
        let (point, name) = (self.point_text(map), &self.name);
        Error::query(format_args!("the point {point} cannot lie in {name}"))
            .coded(ErrorCode::ReferenceSystem)
            .advise(ADVICE)
    }
}

fn parse(definition: &str, name: &str) -> Result<Proj> {
    Proj::from_proj_string(definition).map_err(|cause| {
        Error::query(format_args!("{name} cannot be used: {cause}"))
            .coded(ErrorCode::ReferenceSystem)
    })
}

/// Refuses a system that gives no longitudes, and warns of an inexact datum or unusual axes.
fn check_system(system: &ProjectedSystem, projected: &Proj, report: &mut Report) -> Result<()> {
    let name = &system.name;
    if projected.is_latlong() || projected.is_geocent() || !projected.has_inverse() {
        return Err(Error::query(format_args!(
            "{name} is not a projected system that can be inverted"
        ))
        .coded(ErrorCode::ReferenceSystem));
    }
    if let Some(caveat) = accuracy_caveat(&system.definition) {
        report.warn(WarningCode::DatumAccuracy, || {
            Error::invalid(format_args!("the datum of {name} {caveat}"))
                .coded(ErrorCode::ReferenceSystem)
        });
    }
    if !projected.is_normalized_axis() {
        let axes = String::from_utf8_lossy(&projected.axis()[..2]);
        report.warn(WarningCode::Axes, || {
            Error::invalid(format_args!(
                "the axes of {name} point '{axes}', not east and north; x and y are taken so"
            ))
            .coded(ErrorCode::ReferenceSystem)
        });
    }
    Ok(())
}

/// The metres in a radian of longitude and in a radian of latitude, at a latitude in degrees.
fn metres_per_radian(latitude: f64) -> DVec2 {
    let (sine, cosine) = latitude.to_radians().sin_cos();
    let flattening_term = 1.0 - ECCENTRICITY_SQUARED * sine * sine;
    let prime_vertical = SEMI_MAJOR_AXIS / flattening_term.sqrt();
    let meridional = prime_vertical * (1.0 - ECCENTRICITY_SQUARED) / flattening_term;
    DVec2::new(prime_vertical * cosine, meridional)
}

/// What map coordinates are multiplied by when the file's unit is `stated` and that of the system
/// `name` is `own`. Coordinates are in metres already, so this is 1 unless the two are different
/// kinds of foot. Then the system's foot is taken.
fn unit_scale(stated: &Unit, own: &Unit, name: &str, report: &mut Report) -> f64 {
    if stated.name == own.name || (stated.is_metric() && own.is_metric()) {
        return 1.0;
    }
    // Exporters say "foot" for either foot, and the 2 ppm between them are a metre or more on a
    // state plane.
    let ratio = own.factor / stated.factor;
    let (scale, done) = if (ratio - 1.0).abs() < OTHER_FOOT {
        (ratio, "taken as the system's own")
    } else {
        (1.0, "converted")
    };
    report.warn(WarningCode::SystemUnit, || {
        let (stated, own) = (&stated.name, &own.name);
        Error::invalid(format_args!(
            "the file's unit is the {stated} and that of {name} the {own}; coordinates are {done}"
        ))
        .coded(ErrorCode::ReferenceSystem)
    });
    scale
}
