//! The map conversion, from the iModel's place on Earth.
//!
//! A file can say it three times. As in iTwin, a coordinate system counts before an ECEF location.
//! The conversion in our extension is exact and has the system's names, so it is kept while the one
//! that counts agrees with it, and where the file has neither.

use std::ops::RangeInclusive;

use glam::DVec3;
use serde_json::Value;

use super::dump::Dump;
use crate::crs::{Reprojection, epsg_entry, on_grid, system_unit};
use crate::error::{Error, ErrorCode, Result};
use crate::itwin::earth::{
    COORDINATE_SYSTEM, ECEF_LOCATION, EcefLocation, GLOBAL_ORIGIN, GridSimilarity, ProjectArea,
    STEP, around, geographic, to_ecef,
};
use crate::itwin::json::{optional, point};
use crate::model::{Crs, MapConversion, Model, Network};
use crate::report::Report;
use crate::warning::WarningCode;

/// Two similarities that put a point nearer than this, in metres, are the same but for rounding.
const SAME_ON_GRID: f64 = 1e-5;

/// A step from its anchor, a fit is off by more metres only on a grid that does not keep angles.
const FIT_SLACK: f64 = 0.1;

/// Even a grid in millimetres or kilometres is within these scales of an iModel's metres.
const USUAL_SCALES: RangeInclusive<f64> = 1e-4..=1e4;

/// Programs choose different shifts for one datum, which differ by up to this many metres.
const DATUM_SLACK: f64 = 10.0;

/// An anchor further than this many metres from the alignments says little about where they are.
const ANCHOR_REACH: f64 = 5e4;

/// The degrees of longitude in a zone of UTM, the number of zones, and the EPSG codes before those
/// of the first zone on WGS 84.
const ZONE_WIDTH: f64 = 6.0;
const ZONES: u32 = 60;
const UTM_NORTH: u32 = 32600;
const UTM_SOUTH: u32 = 32700;

/// Gives the model, which has the conversion of our extension, the one that the iModel states.
pub(super) fn settle(dump: &Dump<'_>, model: &mut Model, report: &mut Report) {
    let props = &dump.imodel;
    if props[ECEF_LOCATION].is_null() && props[COORDINATE_SYSTEM].is_null() {
        return;
    }
    // An unsound model is refused or pruned afterwards, with the reasons.
    let Ok((network, _)) = Network::build(model) else {
        return;
    };
    let area = ProjectArea::of(&network);
    let evidence = PlaceEvidence {
        location: or_warn(stated_location(props, area.centre), ECEF_LOCATION, report),
        ours: model.map_conversion.as_ref(),
        network: &network,
        area,
    };
    let found = match stated_system(props) {
        Ok(Some(system)) => Some(evidence.in_system(&system, report)),
        // iTwin makes the ECEF location from the system, so little is lost with one that has no
        // code.
        Err(_) if evidence.location.is_some() => evidence.by_location(report),
        other => {
            or_warn(other, COORDINATE_SYSTEM, report);
            evidence.by_location(report)
        }
    };
    if let Some(found) = found {
        evidence.warn_of_change(&found, report);
        model.map_conversion = Some(found);
    }
}

fn or_warn<T>(result: Result<Option<T>>, member: &str, report: &mut Report) -> Option<T> {
    result.unwrap_or_else(|cause| {
        let message = format!("the iModel's {member} is ignored: {}", cause.message());
        warn(WarningCode::UnreadGeolocation, &message, report);
        None
    })
}

fn warn(code: WarningCode, message: &str, report: &mut Report) {
    report.warn(code, || {
        Error::invalid(message).coded(ErrorCode::ReferenceSystem)
    });
}

/// The ECEF location, if it puts the project's `centre` upright on the Earth.
fn stated_location(props: &Value, centre: DVec3) -> Result<Option<EcefLocation>> {
    if props[ECEF_LOCATION].is_null() {
        return Ok(None);
    }
    let location = EcefLocation::read(&props[ECEF_LOCATION])?;
    if !location.is_upright_at(centre) {
        return Err(Error::invalid(
            "it does not put the project upright on the Earth's surface",
        ));
    }
    Ok(Some(location))
}

/// A `geographicCoordinateSystem`.
struct StatedSystem {
    /// The system, with project coordinates on its grid as they are.
    grid: MapConversion,
    code: u32,
    similarity: GridSimilarity,
    /// Whether the props tell if there is an additional transform. With no dictionaries, iTwin.js
    /// gives only the names of an iModel's system.
    is_whole: bool,
}

fn stated_system(props: &Value) -> Result<Option<StatedSystem>> {
    let system = &props[COORDINATE_SYSTEM];
    if system.is_null() {
        return Ok(None);
    }
    let horizontal = &system["horizontalCRS"];
    let number = horizontal["epsg"].as_u64().filter(|code| *code > 0);
    let code = number.and_then(|code| u32::try_from(code).ok());
    let code = code.or_else(|| Crs::code_named(horizontal["id"].as_str()?));
    let code = code.ok_or_else(|| Error::invalid("it has no EPSG code"))?;
    if horizontal["unit"] == "Degree" || epsg_entry(code).is_some_and(|entry| entry.unit.is_none())
    {
        return Err(Error::invalid("it is not a projected system"));
    }
    let grid = grid_of(code);
    let unit = grid.map_unit.factor;
    let read = |value: &Value| GridSimilarity::read(value, unit);
    let helmert = optional(&system["additionalTransform"], "helmert2DWithZOffset", read)?;
    let mut similarity = helmert.unwrap_or(GridSimilarity::IDENTITY);
    if !USUAL_SCALES.contains(&similarity.scale) {
        return Err(Error::invalid(format_args!(
            "its scale is {}",
            similarity.scale
        )));
    }
    // The system counts from the global origin, and the ECEF location does not.
    let global_origin = optional(props, GLOBAL_ORIGIN, point)?.unwrap_or_default();
    similarity.origin = similarity.on_map(-global_origin);
    Ok(Some(StatedSystem {
        grid,
        code,
        similarity,
        is_whole: helmert.is_some() || !horizontal["projection"].is_null(),
    }))
}

/// The conversion that leaves coordinates as they are, in the system with this EPSG code.
fn grid_of(code: u32) -> MapConversion {
    let mut grid = MapConversion::new(&format!("EPSG:{code}"));
    if let Some(unit) = system_unit(&grid.crs) {
        grid.map_unit = unit;
    }
    grid
}

/// The system of `grid`, reached by `similarity`.
fn with_similarity(grid: &MapConversion, similarity: GridSimilarity) -> MapConversion {
    MapConversion {
        origin: similarity.origin.into(),
        rotation: similarity.rotation,
        scale: [similarity.scale, similarity.scale, 1.0],
        ..grid.clone()
    }
}

/// The way from `map` on to the Earth, if its system can be computed. Whoever gives out map
/// coordinates warns of the system.
fn reprojection_of(map: &MapConversion) -> Option<Reprojection> {
    let mut model = Model::default();
    model.map_conversion = Some(map.clone());
    Reprojection::new(&model, None, &mut Report::without_warnings()).ok()
}

/// What a file says of its place, besides a coordinate system.
struct PlaceEvidence<'a> {
    /// The conversion in our extension.
    ours: Option<&'a MapConversion>,
    location: Option<EcefLocation>,
    network: &'a Network<'a>,
    area: ProjectArea,
}

impl PlaceEvidence<'_> {
    fn in_system(&self, system: &StatedSystem, report: &mut Report) -> MapConversion {
        let ours = self.ours.filter(|ours| code_of(ours) == Some(system.code));
        let mut grid = system.grid.clone();
        if let Some(ours) = ours {
            grid.crs = ours.crs.clone();
        }
        let stated = with_similarity(&grid, system.similarity);
        let fits = |map: &&MapConversion| self.miss(map).is_none_or(|miss| miss <= DATUM_SLACK);
        if !system.is_whole {
            let known = ours.into_iter().chain([&stated]).find(fits).cloned();
            return known
                .or_else(|| self.fitted(&[grid], report))
                .unwrap_or(stated);
        }
        let ours = ours.filter(|ours| self.has_similarity(ours, system.similarity));
        let found = ours.cloned().unwrap_or(stated);
        if let Some(miss) = self.miss(&found).filter(|miss| *miss > DATUM_SLACK) {
            let message = format!(
                "the iModel's {ECEF_LOCATION} is {miss:.1} m from its {COORDINATE_SYSTEM}, \
                 which is what counts"
            );
            warn(WarningCode::GeolocationDisagrees, &message, report);
        }
        found
    }

    fn has_similarity(&self, map: &MapConversion, stated: GridSimilarity) -> bool {
        let settled = on_grid(map, &mut Report::without_warnings());
        GridSimilarity::of(&settled).is_some_and(|own| {
            let mut probes = self.area.probes.iter();
            probes.all(|&at| own.on_map(at).distance(stated.on_map(at)) < SAME_ON_GRID)
        })
    }

    /// How far, seen from above, the ECEF location is from `map` where it is meant to be exact.
    fn miss(&self, map: &MapConversion) -> Option<f64> {
        let location = self.location?;
        let probes = around(location.anchor.unwrap_or(self.area.centre));
        Some(location.miss_in_plan(&reprojection_of(map)?, &probes))
    }

    fn by_location(&self, report: &mut Report) -> Option<MapConversion> {
        let location = self.location?;
        let reprojection = self.ours.and_then(reprojection_of);
        if let Some(reprojection) = &reprojection
            && location.touches(reprojection, location.anchor.unwrap_or(self.area.centre))
        {
            return self.ours.cloned();
        }
        let own_grid = reprojection.map(|ours| ours.conversion().clone());
        let utm = grid_of(utm_code(location.geographic(self.area.centre)));
        let grids: Vec<_> = own_grid.into_iter().chain([utm]).collect();
        self.fitted(&grids, report)
    }

    /// The conversion that follows the ECEF location, onto the first of the `grids` that suits the
    /// place, or else the last.
    fn fitted(&self, grids: &[MapConversion], report: &mut Report) -> Option<MapConversion> {
        let location = self.location?;
        let near = |anchor: &DVec3| anchor.distance(self.area.centre) < ANCHOR_REACH;
        let anchor = location.anchor.filter(near).unwrap_or(self.area.centre);
        let fits: Vec<_> = grids
            .iter()
            .filter_map(|grid| fit(&location, anchor, grid))
            .collect();
        let suited = fits
            .iter()
            .find(|(_, reprojection)| self.suits(reprojection));
        let Some((map, reprojection)) = suited.or(fits.last()) else {
            let cause = Error::invalid("no map conversion leads to it");
            return or_warn(Err(cause), ECEF_LOCATION, report);
        };
        let message = format!(
            "the map conversion is worked out from the iModel's {ECEF_LOCATION}: it leads to {}, \
             and follows that location to {:.3} m in plan",
            reprojection.name(),
            location.miss_in_plan(reprojection, &self.area.probes)
        );
        warn(WarningCode::FittedMapConversion, &message, report);
        Some(map.clone())
    }

    /// Whether the project lies in the area of the system.
    fn suits(&self, reprojection: &Reprojection) -> bool {
        let mut doubts = Report::default();
        reprojection.check_place(self.network, &mut doubts).is_ok() && doubts.warnings().is_empty()
    }

    fn warn_of_change(&self, found: &MapConversion, report: &mut Report) {
        let Some(ours) = self.ours.filter(|ours| *ours != found) else {
            return;
        };
        let size = self.largest_move(ours, found);
        let size = size.map(|metres| format!(" by up to {metres:.3} m"));
        let message = format!(
            "the iModel's geolocation, which is what counts, differs{} from the map conversion \
             in its jsonProperties",
            size.unwrap_or_default()
        );
        warn(WarningCode::GeolocationDisagrees, &message, report);
    }

    /// How far apart two conversions put the project on Earth, if both can be computed.
    fn largest_move(&self, before: &MapConversion, after: &MapConversion) -> Option<f64> {
        let (before, after) = (reprojection_of(before)?, reprojection_of(after)?);
        let mut largest = 0.0_f64;
        for &probe in &self.area.probes {
            let on_earth = |by| geographic(by, probe).map(to_ecef).ok();
            largest = largest.max(on_earth(&before)?.distance(on_earth(&after)?));
        }
        Some(largest)
    }
}

fn code_of(map: &MapConversion) -> Option<u32> {
    let computed = reprojection_of(map).and_then(|reprojection| reprojection.code());
    computed.or_else(|| Crs::code_named(map.crs.name.as_deref()?))
}

/// The similarity onto `grid` that agrees with `location` at `anchor`, with its reprojection.
fn fit(
    location: &EcefLocation,
    anchor: DVec3,
    grid: &MapConversion,
) -> Option<(MapConversion, Reprojection)> {
    let plain = reprojection_of(&with_similarity(grid, GridSimilarity::IDENTITY))?;
    let on_map = |point| plain.in_project(location.geographic(point));
    let x_axis = (on_map(anchor + STEP * DVec3::X)? - on_map(anchor - STEP * DVec3::X)?).truncate();
    let mut similarity = GridSimilarity {
        origin: DVec3::ZERO,
        rotation: x_axis.to_angle(),
        scale: x_axis.length() / (2.0 * STEP),
    };
    similarity.origin = on_map(anchor)? - similarity.on_map(anchor);
    let map = with_similarity(grid, similarity);
    let reprojection =
        reprojection_of(&map).filter(|_| USUAL_SCALES.contains(&similarity.scale))?;
    let follows = location.miss_in_plan(&reprojection, &around(anchor)) < FIT_SLACK;
    follows.then_some((map, reprojection))
}

/// The EPSG code of the zone of UTM, on WGS 84, at a longitude and a latitude.
fn utm_code(geographic: DVec3) -> u32 {
    let zone = (((geographic.x + 180.0) / ZONE_WIDTH) as u32 + 1).min(ZONES);
    zone + if geographic.y < 0.0 {
        UTM_SOUTH
    } else {
        UTM_NORTH
    }
}
