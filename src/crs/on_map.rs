//! What a job does before it gives out or takes map coordinates.
//!
//! None of these jobs needs the reference system, so one that is not known is passed over.

use glam::DVec2;

use super::doubt::{PlaceDoubt, start_of};
use super::georeference::Georeference;
use super::naming::{given_system, known_system, system_of_text};
use super::system::ProjectedSystem;
use super::units::{is_foreign, two_units, with_own_foot};
use crate::error::{Error, ErrorCode, Hint, Result};
use crate::model::{Centreline, Crs, GlobalId, MapConversion, Model, Network, Unit};
use crate::report::Report;
use crate::warning::WarningCode;

/// An alignment that does not lie where its reference system is used.
pub(crate) struct Misplacement {
    pub(crate) alignment: GlobalId,
    /// Has the place and the likely cause.
    pub(crate) message: String,
}

/// The coordinates of a model's grid, for a format that names the grid and no unit.
pub(crate) struct OwnGrid {
    pub(crate) conversion: MapConversion,
    /// The EPSG code, which may be a compound system's.
    pub(crate) code: Option<u32>,
    /// The size in metres of the unit of eastings and northings, and of that of heights.
    pub(crate) plan_unit: f64,
    pub(crate) height_unit: f64,
}

impl Network<'_> {
    /// The model's map conversion as every output in map coordinates applies it, and what has to
    /// be said of it. The report warns of an alignment that lies outside the area of the reference
    /// system, with the likely cause. Where the file has one kind of foot and the system the other,
    /// the conversion has the system's, and the numbers on the map stay as the file has them.
    ///
    /// ```
    /// let mut model = chainage::read("samples/railway.ifc")?.model;
    /// let (map, report) = model.network()?.checked_map()?;
    /// assert_eq!(map.to_map([0.0; 3])[0], 540_000.0);
    /// assert!(report.warnings().is_empty());
    ///
    /// model.map_conversion.as_mut().unwrap().origin.swap(0, 1);
    /// let (_, report) = model.network()?.checked_map()?;
    /// assert!(report.warnings().iter().any(|said| said.to_string().contains("swapped")));
    /// # Ok::<(), chainage::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the model has no map conversion.
    pub fn checked_map(&self) -> Result<(MapConversion, Report)> {
        let mut report = Report::default();
        Ok((map_for_output(self, None, &mut report)?, report))
    }
}

/// As [`Network::checked_map`]. `crs` takes the place of the model's system.
pub(crate) fn map_for_output(
    network: &Network<'_>,
    crs: Option<&str>,
    report: &mut Report,
) -> Result<MapConversion> {
    let map = conversion_in(network.model, crs, report)?;
    Ok(checked_for_lines(network.centrelines(), &map, report))
}

/// `map` with the grid's own foot, and warnings of the unit and of where `lines` lie.
pub(crate) fn checked_for_lines<'l, 'm: 'l>(
    lines: impl IntoIterator<Item = &'l Centreline<'m>>,
    map: &MapConversion,
    report: &mut Report,
) -> MapConversion {
    if let Some(grid) = known_grid(map) {
        warn_of_foreign_unit(map, &grid.system, report);
        warn_of_lines(&grid, lines, report);
    }
    on_grid(map, report)
}

/// The warnings of [`checked_for_lines`] for a job that has no network, and so judges only where
/// the model starts.
pub(crate) fn warn_at_start(model: &Model, report: &mut Report) {
    let Some(map) = &model.map_conversion else {
        return;
    };
    if let Some((grid, start)) = known_grid(map).zip(start_of(model)) {
        warn_of_foreign_unit(map, &grid.system, report);
        if let Some(doubt) = PlaceDoubt::of(&grid, grid.on_map(start)) {
            doubt.tell(report, |error| error);
        }
    }
    on_grid(map, report);
}

/// `map` with its grid's own foot in the place of another.
pub(crate) fn on_grid(map: &MapConversion, report: &mut Report) -> MapConversion {
    match known_system(&map.crs) {
        Some(system) => with_own_foot(map, &system, report),
        None => map.clone(),
    }
}

/// Warns of each alignment that `map` puts where its grid is not used.
pub(crate) fn warn_of_place(network: &Network<'_>, map: &MapConversion, report: &mut Report) {
    if let Some(grid) = known_grid(map) {
        warn_of_lines(&grid, network.centrelines(), report);
    }
}

/// The alignments that the model's own conversion puts where its grid is not used.
pub(crate) fn misplacements(network: &Network<'_>) -> Vec<Misplacement> {
    let Some(grid) = network.model.map_conversion.as_ref().and_then(known_grid) else {
        return Vec::new();
    };
    let misplacement = |line: &Centreline<'_>| {
        let doubt = PlaceDoubt::along(&grid, line).filter(PlaceDoubt::is_serious)?;
        Some(Misplacement {
            alignment: line.alignment().global_id,
            message: doubt.message(),
        })
    };
    let lines = network.centrelines().iter();
    lines.filter_map(misplacement).collect()
}

/// Whether an easting and a northing in metres are where `crs` is used. `None` if its area is not
/// known.
pub(crate) fn lies_in_area(crs: &Crs, map: DVec2) -> Option<bool> {
    let conversion = MapConversion {
        crs: crs.clone(),
        ..MapConversion::default()
    };
    let grid = known_grid(&conversion).filter(|grid| grid.system.area.is_some())?;
    Some(grid.fits(map))
}

/// The conversion of a new design whose coordinates are those of `crs`, given in `unit`.
pub(crate) fn design_map(crs: &str, unit: &Unit, report: &mut Report) -> MapConversion {
    let mut map = MapConversion {
        map_unit: unit.clone(),
        ..MapConversion::new(crs)
    };
    match system_of_text(crs, report) {
        Some(Ok(system)) if is_foreign(unit, &system) => {
            map.map_unit = Unit::length(system.unit);
            report.warn(WarningCode::SystemUnit, || {
                two_units(unit, &system, "converted to that on the map")
                    .hint(Hint::StateLengthUnit(map.map_unit.symbol().into()))
            });
        }
        Some(Ok(system)) => drop(with_own_foot(&map, &system, report)),
        Some(Err(error)) => report.warn(WarningCode::UnknownSystem, || {
            Error::invalid(error.message())
                .coded(ErrorCode::ReferenceSystem)
                .advise("it is written all the same; name the projected system of the coordinates")
        }),
        // A site's grid has a name and no code.
        None => {}
    }
    map
}

impl OwnGrid {
    /// `crs` takes the place of the model's system. A model with neither stays in its own
    /// coordinates and unit.
    pub(crate) fn new(
        network: &Network<'_>,
        crs: Option<&str>,
        report: &mut Report,
    ) -> Result<Self> {
        let map = match (crs, &network.model.map_conversion) {
            (None, None) => unconverted(network.model),
            _ => conversion_in(network.model, crs, report)?,
        };
        warn_of_place(network, &map, report);
        let system = known_system(&map.crs);
        if let Some(system) = system.as_ref().filter(|own| is_foreign(&map.map_unit, own)) {
            let converted = || two_units(&map.map_unit, system, "converted");
            report.warn(WarningCode::SystemUnit, converted);
        }
        let plan_unit = system.as_ref().map_or(map.map_unit.factor, |own| own.unit);
        let compound = system.as_ref().and_then(|own| own.compound);
        let code = system.as_ref().and_then(ProjectedSystem::code);
        Ok(Self {
            conversion: on_grid(&map, report),
            code: compound.map(|entry| entry.code).or(code),
            plan_unit,
            height_unit: compound
                .and_then(|entry| entry.height_unit())
                .unwrap_or(plan_unit),
        })
    }
}

/// The conversion of a model that has none: its coordinates are taken as the map's.
pub(super) fn unconverted(model: &Model) -> MapConversion {
    MapConversion {
        map_unit: model.units.length.clone(),
        ..MapConversion::default()
    }
}

/// The model's conversion, with the system `crs` if that is given.
fn conversion_in(model: &Model, crs: Option<&str>, report: &mut Report) -> Result<MapConversion> {
    let own = model.map_conversion.clone();
    let Some(text) = crs else {
        return own.ok_or_else(|| {
            Error::query("the file has no map conversion").coded(ErrorCode::ReferenceSystem)
        });
    };
    given_system(text, report)?;
    let mut map = own.unwrap_or_else(|| unconverted(model));
    let vertical_datum = map.crs.vertical_datum.take();
    map.crs = MapConversion::new(text).crs.in_standard_form();
    map.crs.vertical_datum = map.crs.vertical_datum.or(vertical_datum);
    Ok(map)
}

fn known_grid(map: &MapConversion) -> Option<Georeference> {
    Georeference::new(
        known_system(&map.crs)?,
        map,
        &mut Report::without_warnings(),
    )
    .ok()
}

fn warn_of_foreign_unit(map: &MapConversion, system: &ProjectedSystem, report: &mut Report) {
    if is_foreign(&map.map_unit, system) {
        report.warn(WarningCode::SystemUnit, || {
            two_units(
                &map.map_unit,
                system,
                "in the file's, unless another is asked for",
            )
        });
    }
}

fn warn_of_lines<'l, 'm: 'l>(
    grid: &Georeference,
    lines: impl IntoIterator<Item = &'l Centreline<'m>>,
    report: &mut Report,
) {
    for line in lines {
        if let Some(doubt) = PlaceDoubt::along(grid, line) {
            doubt.tell(report, |error| line.about(error));
        }
    }
}
