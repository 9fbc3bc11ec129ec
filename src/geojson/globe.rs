//! From project coordinates to longitudes and latitudes, with a watch on whether they can be meant.

use glam::{DAffine3, DVec2, DVec3};
use proj4rs::Proj;
use proj4rs::transform::transform;

use super::datum::without_grids;
use super::system::System;
use crate::error::{Error, Result};
use crate::model::{Model, Unit};
use crate::report::Report;
use crate::warning::WarningCode;

/// The mean radius of the earth.
pub(super) const EARTH_RADIUS: f64 = 6.371e6;

/// A survey grid stretches lengths by less than this within its area. In UTM it is 700 km from the central meridian.
const DOUBTFUL_STRETCH: f64 = 0.006;

/// Not even a grid for a continent stretches lengths by this much.
const IMPOSSIBLE_STRETCH: f64 = 0.1;

/// A site's own coordinates are within this of 0, 0.
const SITE_SIZE: f64 = 3e4;

/// A false origin is put at least this far from a grid's centre to keep its area clear of 0, 0.
const FALSE_ORIGIN: f64 = 1e5;

const ADVICE: &str =
    "check the reference system, the unit, the map conversion, and whether x and y are swapped";

pub(super) struct Globe {
    name: String,
    projected: Proj,
    wgs84: Proj,
    /// From project metres to the system's coordinates in metres.
    to_map: DAffine3,
}

impl Globe {
    /// `crs` takes the place of the model's system. The map conversion holds either way.
    pub(super) fn new(model: &Model, crs: Option<&str>, report: &mut Report) -> Result<Self> {
        let map = model.map_conversion.as_ref();
        let System { name, definition } = match crs {
            Some(text) => System::given(text)?,
            None => System::stated(map.map(|map| &map.crs), report)?,
        };
        let (definition, caveat) = without_grids(&definition);
        let parse = |text: &str| {
            Proj::from_proj_string(text)
                .map_err(|cause| Error::query(format_args!("{name} cannot be used: {cause}")))
        };
        let (projected, wgs84) = (parse(&definition)?, parse("+proj=longlat +datum=WGS84")?);
        if projected.is_latlong() || projected.is_geocent() || !projected.has_inverse() {
            return Err(Error::query(format_args!(
                "{name} is not a projected system that can be inverted"
            )));
        }
        if let Some(caveat) = caveat {
            report.warn(WarningCode::DatumAccuracy, || {
                Error::invalid(format_args!("the datum of {name} {caveat}"))
            });
        }
        if !projected.is_normalized_axis() {
            let axes = String::from_utf8_lossy(&projected.axis()[..2]).into_owned();
            report.warn(WarningCode::Axes, || {
                Error::invalid(format_args!(
                    "the axes of {name} point '{axes}', not east and north; x and y are taken so"
                ))
            });
        }
        let stated = map.map_or(&model.units.length, |map| &map.map_unit);
        let scale = reconcile(stated, &Unit::length(projected.to_meter()), &name, report);
        let to_map = DAffine3::from_scale(DVec3::splat(scale))
            * map.map_or(DAffine3::IDENTITY, |map| map.affine());
        Ok(Self {
            name,
            projected,
            wgs84,
            to_map,
        })
    }

    /// Easting, northing and height in metres.
    pub(super) fn on_map(&self, project: DVec3) -> DVec3 {
        self.to_map.transform_point3(project)
    }

    /// Longitude and latitude in degrees.
    pub(super) fn degrees(&self, map: DVec2) -> Result<DVec2> {
        let unit = self.projected.to_meter();
        let mut point = (map.x / unit, map.y / unit, 0.0);
        let found = transform(&self.projected, &self.wgs84, &mut point).ok();
        let degrees = found.map(|()| DVec2::new(point.0.to_degrees(), point.1.to_degrees()));
        degrees
            .filter(|d| d.x.is_finite() && d.y.abs() <= 90.0)
            .ok_or_else(|| self.outside(map))
    }

    /// Refuses a point that the system cannot mean, and warns of one that it is unlikely to.
    pub(super) fn review(&self, map: DVec2, report: &mut Report) -> Result<()> {
        let (here, unit) = (self.degrees(map)?, self.projected.to_meter());
        // Far from its area, an inverse projection gives a point that does not lead back.
        let mut back = (here.x.to_radians(), here.y.to_radians(), 0.0);
        let returns = transform(&self.wgs84, &self.projected, &mut back).is_ok()
            && (DVec2::new(back.0, back.1) * unit).distance(map) < 1.0;
        let stretch = self.stretch(map, here)?;
        if !returns || stretch > IMPOSSIBLE_STRETCH {
            return Err(self.outside(map));
        }
        let has_false_origin = self
            .projected
            .false_easting()
            .hypot(self.projected.false_northing())
            >= FALSE_ORIGIN;
        // An equal-area grid is made for a continent, and stretches by a few percent within it.
        let is_equal_area = matches!(self.projected.projname(), "aea" | "laea");
        let doubt = match stretch > DOUBTFUL_STRETCH && !is_equal_area {
            true => "lies far from the area of",
            false if has_false_origin && map.abs().max_element() < SITE_SIZE => {
                "looks like a site's own, not one of"
            }
            false => return Ok(()),
        };
        report.warn(WarningCode::DoubtfulPosition, || {
            let (point, name) = (self.text(map), &self.name);
            Error::invalid(format_args!(
                "the point {point} {doubt} {name}; it comes out at longitude {:.3}, latitude {:.3}",
                here.x, here.y
            ))
            .advise(ADVICE)
        });
        Ok(())
    }

    /// By what share the map's lengths differ from the ground's at a point.
    fn stretch(&self, map: DVec2, here: DVec2) -> Result<f64> {
        /// The square of the eccentricity of WGS 84.
        const E2: f64 = 0.006_694_38;
        // These cover the world, and stretch by design.
        if matches!(
            self.projected.projname(),
            "merc" | "webmerc" | "eqc" | "cea" | "eqearth"
        ) {
            return Ok(0.0);
        }
        let (sine, cosine) = here.y.to_radians().sin_cos();
        let across = 6_378_137.0 / (1.0 - E2 * sine * sine).sqrt();
        let radii = DVec2::new(
            across * cosine,
            across * (1.0 - E2) / (1.0 - E2 * sine * sine),
        );
        let along = |step: DVec2| {
            let moved = self.degrees(map + step)? - here;
            let moved = DVec2::new(within_half_turn(moved.x).to_radians(), moved.y.to_radians());
            Ok::<_, Error>((1.0 / (moved * radii).length() - 1.0).abs())
        };
        Ok(along(DVec2::X)?.max(along(DVec2::Y)?))
    }

    fn text(&self, map: DVec2) -> String {
        let point = map / self.projected.to_meter();
        format!("{:.0} E, {:.0} N", point.x, point.y)
    }

    fn outside(&self, map: DVec2) -> Error {
        Error::query(format_args!(
            "the point {} cannot lie in {}",
            self.text(map),
            self.name
        ))
        .advise(ADVICE)
    }
}

pub(super) fn within_half_turn(degrees: f64) -> f64 {
    degrees - 360.0 * (degrees / 360.0).round()
}

/// What map coordinates are multiplied by when the file's unit is `stated` and the system's is `own`.
fn reconcile(stated: &Unit, own: &Unit, name: &str, report: &mut Report) -> f64 {
    let ratio = own.factor / stated.factor;
    if stated.name == own.name || (stated.is_metric() && own.is_metric()) {
        return 1.0;
    }
    // Exporters say "foot" for either, and the 2 ppm between them are a metre or more on a state plane.
    let is_other_foot = (ratio - 1.0).abs() < 1e-5;
    report.warn(WarningCode::SystemUnit, || {
        let done = if is_other_foot {
            "taken as the system's own"
        } else {
            "converted"
        };
        let (stated, own) = (&stated.name, &own.name);
        Error::invalid(format_args!(
            "the file's unit is the {stated} and that of {name} the {own}; coordinates are {done}"
        ))
    });
    if is_other_foot { ratio } else { 1.0 }
}
