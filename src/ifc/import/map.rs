//! The map conversion.

use glam::DAffine3;

use super::{Source, axes};
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::units::Scale;
use crate::model::{Crs, MapConversion, Unit};
use crate::report::Report;
use crate::warning::WarningCode;

/// A grid's scale factor is closer to 1 than this, so any more is a change of unit.
const GRID_SCALE: f64 = 0.01;

/// Programs disagree on whether, and in which sense, a context's own origin moves its coordinates.
pub(super) fn warn_of_moved_context(source: &Source<'_>, report: &mut Report) {
    let contexts = source
        .graph
        .instances_of("IfcGeometricRepresentationContext")
        .into_iter();
    for context in contexts.filter_map(|number| source.graph.get(number).ok()) {
        let system = context
            .follow("WorldCoordinateSystem")
            .and_then(|own| axes::placement(&own, source.units.length));
        if system.is_ok_and(|system| !system.abs_diff_eq(DAffine3::IDENTITY, 1e-9)) {
            report.warn(WarningCode::MovedContext, || {
                context
                    .error("the context's WorldCoordinateSystem is moved or turned; coordinates are given without it")
            });
        }
    }
}

pub(super) fn read(source: &Source<'_>, report: &mut Report) -> Result<Option<MapConversion>> {
    let first = |entity| {
        source
            .graph
            .instances_of(entity)
            .first()
            .map(|&number| source.graph.get(number))
            .transpose()
    };
    let Some(operation) = first("IfcCoordinateOperation")? else {
        let Some(target) = first("IfcProjectedCRS")? else {
            return Ok(None);
        };
        report.warn(WarningCode::NoMapConversion, || {
            target.error(
                "no map conversion leads to this system; project coordinates are taken as its own",
            )
        });
        let map_unit = Unit::length(stated_unit(&target)?.unwrap_or(source.units.length));
        return Ok(Some(MapConversion {
            crs: crs(source, &target),
            map_unit,
            ..MapConversion::default()
        }));
    };
    let target = operation.follow("TargetCRS")?;
    if !target.is_a("IfcProjectedCRS") {
        return Err(operation
            .error("the coordinate operation leads to no projected system, and is left out"));
    }
    let (map_unit, scale) = unit_and_scale(source, &operation, stated_unit(&target)?, report)?;
    let number = |names: &[&str], default: f64| -> Result<f64> {
        names
            .iter()
            .find_map(|name| operation.optional_real(name).transpose())
            .unwrap_or(Ok(default))
    };
    let origin = [
        ["Eastings", "FirstCoordinate"],
        ["Northings", "SecondCoordinate"],
        ["OrthogonalHeight", "Height"],
    ];
    let [east, north, height] =
        origin.map(|names| number(&names, 0.0).map(|value| value * map_unit));
    let factors = match operation.is_a("IfcMapConversionScaled") {
        true => [
            number(&["FactorX", "ScaleX"], 1.0)?,
            number(&["FactorY", "ScaleY"], 1.0)?,
            number(&["FactorZ", "ScaleZ"], 1.0)?,
        ],
        // Some editions give y and z a whole scale of their own.
        false => {
            let along_x = number(&["Scale"], 1.0)?;
            [
                1.0,
                number(&["ScaleY"], along_x)? / along_x,
                number(&["ScaleZ"], along_x)? / along_x,
            ]
        }
    };
    let scale = factors.map(|factor| factor * scale);
    if !scale.iter().all(|factor| (1e-9..=1e9).contains(factor)) {
        return Err(
            operation.error("the map conversion's scale is not a usable number above 0, so the conversion is left out")
        );
    }
    let rotation = number(&["XAxisOrdinate"], 0.0)?.atan2(number(&["XAxisAbscissa"], 1.0)?);
    let (crs, map_unit) = (crs(source, &target), Unit::length(map_unit));
    Ok(Some(MapConversion {
        crs,
        map_unit,
        origin: [east?, north?, height?],
        rotation,
        scale,
    }))
}

fn stated_unit(target: &Entity<'_>) -> Result<Option<f64>> {
    target
        .optional_follow("MapUnit")?
        .map(|unit| Ok(Scale::read(&unit)?.factor))
        .transpose()
}

/// The size of the map's unit, and the map metres in a project metre.
fn unit_and_scale(
    source: &Source<'_>,
    operation: &Entity<'_>,
    stated: Option<f64>,
    report: &mut Report,
) -> Result<(f64, f64)> {
    let (project, scale) = (
        source.units.length,
        operation.optional_real("Scale")?.unwrap_or(1.0),
    );
    let misfit = |unit: f64| (scale * unit / project - 1.0).abs();
    let Some(unit) = stated else {
        // With no unit stated it is the project's, unless the scale plainly converts to another.
        let usual = [1.0, 0.3048, 1200.0 / 3937.0]
            .into_iter()
            .filter(|_| misfit(project) > GRID_SCALE);
        let unit = usual
            .filter(|unit| misfit(*unit) < GRID_SCALE)
            .min_by(|a, b| misfit(*a).total_cmp(&misfit(*b)))
            .unwrap_or(project);
        return Ok((unit, scale * unit / project));
    };
    let is_scaled = !operation.is_a("IfcRigidOperation");
    if misfit(unit) > GRID_SCALE && ((scale - 1.0).abs() < GRID_SCALE) {
        if is_scaled {
            report.warn(WarningCode::MapScale, || {
                operation.error(
                    "Scale does not convert the project's unit to the map's; the units are converted all the same",
                )
            });
        }
        return Ok((unit, scale));
    }
    if misfit(unit) > GRID_SCALE {
        report.warn(WarningCode::MapScale, || {
            operation.error(format_args!(
                "Scale makes a project metre {} m on the map",
                scale * unit / project
            ))
        });
    }
    Ok((unit, scale * unit / project))
}

fn crs(source: &Source<'_>, target: &Entity<'_>) -> Crs {
    let text = |attribute| target.text(attribute).map(str::to_owned);
    let definitions = source
        .graph
        .instances_of("IfcWellKnownText")
        .into_iter()
        .filter_map(|number| source.graph.get(number).ok());
    let mut definitions =
        definitions.filter(|wkt| wkt.reference("CoordinateReferenceSystem") == Some(target.id()));
    let well_known_text = definitions.find_map(|wkt| wkt.text("WellKnownText").map(str::to_owned));
    Crs {
        name: text("Name")
            .filter(|name| name != crate::ifc::extension::unnamed_crs(well_known_text.is_some())),
        description: text("Description"),
        geodetic_datum: text("GeodeticDatum"),
        vertical_datum: text("VerticalDatum"),
        map_projection: text("MapProjection"),
        map_zone: text("MapZone"),
        well_known_text,
    }
}
