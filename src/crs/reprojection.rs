//! Between project coordinates and the longitudes and latitudes of WGS 84.
//!
//! The map conversion leads to the grid, the inverse projection to the grid's datum, and a shift on
//! to WGS 84. One shift serves the whole model, so that no line has a jump.

use glam::{DAffine3, DVec2, DVec3};
use proj4rs::Proj;
use proj4rs::transform::transform;

use super::doubt::{PlaceDoubt, point_text, start_of};
use super::georeference::Georeference;
use super::longitude::within_half_turn;
use super::naming::{given_system, stated_system};
use super::on_map::unconverted;
use super::system::unusable;
use super::units::{is_foreign, two_units};
use crate::error::{Error, ErrorCode, Result};
use crate::model::{MapConversion, Model, Network, Unit};
use crate::report::Report;
use crate::warning::WarningCode;

/// The way from one model's coordinates to WGS 84. Points on the map are in metres, whatever the
/// system's unit.
pub(crate) struct Reprojection {
    grid: Georeference,
    /// The geographic system of the grid, with its shift.
    datum: Proj,
    /// What is added to that system's longitudes and latitudes before the shift.
    offset: DVec2,
    wgs84: Proj,
    /// From project coordinates to the map.
    to_map: DAffine3,
    from_map: DAffine3,
}

impl Reprojection {
    /// `crs` takes the place of the model's system. The map conversion holds either way. The
    /// datum's shift is that for the start of the first alignment.
    pub(crate) fn new(model: &Model, crs: Option<&str>, report: &mut Report) -> Result<Self> {
        let grid = grid_of(model, crs, report)?;
        let start = grid.on_map(start_of(model).unwrap_or_default());
        let place = grid.projection.inverse(start).filter(|_| grid.fits(start));
        let middle = grid.system.area.map(|area| area.centre());
        let place = place.or(middle).unwrap_or(grid.projection.origin());
        Self::with_shift_at(grid, place, report)
    }

    /// As [`Self::new`], with the datum's shift for a longitude and a latitude.
    pub(crate) fn near(
        degrees: DVec2,
        model: &Model,
        crs: Option<&str>,
        report: &mut Report,
    ) -> Result<Self> {
        Self::with_shift_at(grid_of(model, crs, report)?, degrees, report)
    }

    fn with_shift_at(grid: Georeference, degrees: DVec2, report: &mut Report) -> Result<Self> {
        let name = &grid.system.name;
        let shift = grid.system.datum.shift_at(degrees);
        if let Some(caveat) = &shift.caveat {
            report.warn(WarningCode::DatumAccuracy, || {
                Error::invalid(format_args!("the datum of {name} {caveat}"))
                    .coded(ErrorCode::ReferenceSystem)
            });
        }
        let to_map = grid.conversion.affine();
        Ok(Self {
            datum: geographic(&shift.words, name)?,
            offset: shift.offset,
            wgs84: geographic("+datum=WGS84", name)?,
            to_map,
            from_map: to_map.inverse(),
            grid,
        })
    }

    /// The projected system's EPSG code. Of a compound system, that of its horizontal part.
    pub(crate) fn code(&self) -> Option<u32> {
        self.grid.system.code()
    }

    /// What messages call the system.
    pub(crate) fn name(&self) -> &str {
        &self.grid.system.name
    }

    /// The system's own unit.
    pub(crate) fn unit(&self) -> Unit {
        Unit::length(self.grid.system.unit)
    }

    /// The model's map conversion, with the system's own foot.
    pub(crate) fn conversion(&self) -> &MapConversion {
        &self.grid.conversion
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
    pub(crate) fn at_degrees(&self, degrees: DVec2) -> Option<DVec2> {
        if !(degrees.x.abs() <= 360.0 && degrees.y.abs() <= 90.0) {
            return None;
        }
        let degrees = degrees.with_x(within_half_turn(degrees.x));
        let own = shifted(&self.wgs84, &self.datum, degrees)?;
        self.grid.projection.forward(own - self.offset)
    }

    /// Longitude and latitude in degrees.
    pub(crate) fn degrees(&self, map: DVec2) -> Result<DVec2> {
        let own = self.grid.projection.inverse(map);
        let degrees = own.and_then(|own| shifted(&self.datum, &self.wgs84, own + self.offset));
        degrees.ok_or_else(|| {
            let (point, name) = (point_text(&self.grid, map), self.name());
            Error::query(format_args!("the point {point} cannot lie in {name}"))
                .coded(ErrorCode::ReferenceSystem)
        })
    }

    /// Refuses a point that the system cannot mean, and warns of one that it is unlikely to.
    pub(crate) fn check_plausible(&self, map: DVec2, report: &mut Report) -> Result<()> {
        match PlaceDoubt::of(&self.grid, map) {
            Some(doubt) if doubt.is_impossible() => return Err(doubt.error()),
            Some(doubt) => doubt.tell(report, |error| error),
            None => {}
        }
        Ok(())
    }

    /// As [`Self::check_plausible`], for each alignment.
    pub(crate) fn check_place(&self, network: &Network<'_>, report: &mut Report) -> Result<()> {
        for line in network.centrelines() {
            match PlaceDoubt::along(&self.grid, line) {
                Some(doubt) if doubt.is_impossible() => return Err(line.about(doubt.error())),
                Some(doubt) => doubt.tell(report, |error| line.about(error)),
                None => {}
            }
        }
        Ok(())
    }

    /// Warns if the model's first alignment starts where the system is not used.
    pub(crate) fn warn_of_start(&self, model: &Model, report: &mut Report) {
        let start = start_of(model).map(|start| self.grid.on_map(start));
        if let Some(doubt) = start.and_then(|start| PlaceDoubt::of(&self.grid, start)) {
            doubt.tell(report, |error| error);
        }
    }
}

/// The model's conversion on its system or on `crs`. Warns of another unit, and of unusual axes.
fn grid_of(model: &Model, crs: Option<&str>, report: &mut Report) -> Result<Georeference> {
    let system = match (crs, &model.map_conversion) {
        (Some(text), _) => given_system(text, report)?,
        (None, Some(map)) => stated_system(&map.crs, report)?,
        (None, None) => {
            return Err(unusable(
                "the file names no coordinate reference system, so its longitudes are not known",
            ));
        }
    };
    let map = model.map_conversion.clone();
    let map = map.unwrap_or_else(|| unconverted(model));
    if is_foreign(&map.map_unit, &system) {
        let converted = || two_units(&map.map_unit, &system, "converted");
        report.warn(WarningCode::SystemUnit, converted);
    }
    if let Some(axes) = system.word("+axis=").filter(|axes| *axes != "enu") {
        report.warn(WarningCode::Axes, || {
            let name = &system.name;
            Error::invalid(format_args!(
                "the axes of {name} point '{axes:.2}', not east and north; x and y are taken so"
            ))
            .coded(ErrorCode::ReferenceSystem)
        });
    }
    Georeference::new(system, &map, report)
}

/// The longitudes and latitudes of a datum of the system `name`.
fn geographic(datum: &str, name: &str) -> Result<Proj> {
    Proj::from_proj_string(&format!("+proj=longlat {datum}")).map_err(|cause| {
        Error::query(format_args!("{name} cannot be used: {cause}"))
            .coded(ErrorCode::ReferenceSystem)
    })
}

fn shifted(from: &Proj, to: &Proj, degrees: DVec2) -> Option<DVec2> {
    let mut point = (degrees.x.to_radians(), degrees.y.to_radians(), 0.0);
    transform(from, to, &mut point).ok()?;
    Some(DVec2::new(point.0.to_degrees(), point.1.to_degrees())).filter(|point| point.is_finite())
}
