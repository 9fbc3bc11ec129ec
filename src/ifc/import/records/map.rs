//! The map conversion and its reference system.
//!
//! Scale is meant to convert the project's unit to the map's, but exporters also leave it at 1
//! between different units, or leave the map's unit out. So the two are read together.

use std::ops::RangeInclusive;

use glam::DAffine3;

use super::cartesian::axis_placement;
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::extension::unnamed_crs;
use crate::ifc::import::source::SourceFile;
use crate::ifc::unit_definition::read_scale;
use crate::model::{Crs, MapConversion, Unit};
use crate::report::Report;
use crate::warning::WarningCode;

/// A grid's scale factor is closer to 1 than this, so any more is a change of unit.
const GRID_SCALE: f64 = 0.01;

/// The scales that can be inverted without losing the coordinates to rounding.
const USABLE_SCALES: RangeInclusive<f64> = 1e-9..=1e9;

/// A context whose origin and axes are this near the project's differs only by rounding.
const UNMOVED: f64 = 1e-9;

/// The units that maps are in: the metre, the foot and the US survey foot.
const MAP_UNITS: [f64; 3] = [1.0, 0.3048, 1200.0 / 3937.0];

/// Programs disagree on whether, and in which sense, a context's own origin moves its coordinates.
pub(crate) fn warn_of_moved_context(source: &SourceFile<'_>, report: &mut Report) {
    for context in source.sound_instances("IfcGeometricRepresentationContext") {
        let system = context
            .follow("WorldCoordinateSystem")
            .and_then(|system| axis_placement(&system, source.units.length));
        if system.is_ok_and(|system| !system.abs_diff_eq(DAffine3::IDENTITY, UNMOVED)) {
            report.warn(WarningCode::MovedContext, || {
                context.error(
                    "the context's WorldCoordinateSystem is moved or turned; \
                     coordinates are given without it",
                )
            });
        }
    }
}

/// The file's first coordinate operation or, if it has none, its first projected system.
pub(crate) fn map_conversion(
    source: &SourceFile<'_>,
    report: &mut Report,
) -> Result<Option<MapConversion>> {
    if let Some(&operation) = source.graph.instances_of("IfcCoordinateOperation").first() {
        return of_operation(source, &source.graph.get(operation)?, report).map(Some);
    }
    let Some(&target) = source.graph.instances_of("IfcProjectedCRS").first() else {
        return Ok(None);
    };
    let target = source.graph.get(target)?;
    report.warn(WarningCode::NoMapConversion, || {
        target.error(
            "no map conversion leads to this system; project coordinates are taken as its own",
        )
    });
    Ok(Some(MapConversion {
        map_unit: Unit::length(stated_unit(&target)?.unwrap_or(source.units.length)),
        crs: crs(source, &target),
        ..MapConversion::default()
    }))
}

/// An `IfcMapConversion` or an `IfcRigidOperation`, which has other names for its shift.
fn of_operation(
    source: &SourceFile<'_>,
    operation: &Entity<'_>,
    report: &mut Report,
) -> Result<MapConversion> {
    let target = operation.follow("TargetCRS")?;
    if !target.is_a("IfcProjectedCRS") {
        return Err(operation
            .error("the coordinate operation leads to no projected system, and is left out"));
    }
    let stated_unit = stated_unit(&target)?;
    let stated_scale = StatedScale {
        scale: number(operation, &["Scale"], 1.0)?,
        project_unit: source.units.length,
    };
    let map_unit = stated_unit.unwrap_or_else(|| stated_scale.implied_unit());
    let common_scale = match stated_unit {
        Some(unit) => stated_scale.checked_against(unit, operation, report),
        None => stated_scale.in_metres(map_unit),
    };
    let scale = axis_factors(operation)?.map(|factor| factor * common_scale);
    if !scale.iter().all(|factor| USABLE_SCALES.contains(factor)) {
        return Err(operation.error(
            "the map conversion's scale is not a usable number above 0, \
             so the conversion is left out",
        ));
    }
    let ordinate = number(operation, &["XAxisOrdinate"], 0.0)?;
    let abscissa = number(operation, &["XAxisAbscissa"], 1.0)?;
    Ok(MapConversion {
        crs: crs(source, &target),
        map_unit: Unit::length(map_unit),
        origin: [
            number(operation, &["Eastings", "FirstCoordinate"], 0.0)? * map_unit,
            number(operation, &["Northings", "SecondCoordinate"], 0.0)? * map_unit,
            number(operation, &["OrthogonalHeight", "Height"], 0.0)? * map_unit,
        ],
        rotation: ordinate.atan2(abscissa),
        scale,
    })
}

/// The first of `attributes` that is set, or else `default`.
fn number(operation: &Entity<'_>, attributes: &[&str], default: f64) -> Result<f64> {
    for attribute in attributes {
        if let Some(number) = operation.optional_real(attribute)? {
            return Ok(number);
        }
    }
    Ok(default)
}

/// The factors on x, y and z, beyond Scale.
fn axis_factors(operation: &Entity<'_>) -> Result<[f64; 3]> {
    if operation.is_a("IfcMapConversionScaled") {
        return Ok([
            number(operation, &["FactorX", "ScaleX"], 1.0)?,
            number(operation, &["FactorY", "ScaleY"], 1.0)?,
            number(operation, &["FactorZ", "ScaleZ"], 1.0)?,
        ]);
    }
    // The editions from RC3 to TC1 give y and z a whole scale of their own.
    let along_x = number(operation, &["Scale"], 1.0)?;
    Ok([
        1.0,
        number(operation, &["ScaleY"], along_x)? / along_x,
        number(operation, &["ScaleZ"], along_x)? / along_x,
    ])
}

/// The size of a system's MapUnit, in metres.
fn stated_unit(target: &Entity<'_>) -> Result<Option<f64>> {
    match target.optional_follow("MapUnit")? {
        Some(unit) => Ok(Some(read_scale(&unit)?.factor)),
        None => Ok(None),
    }
}

/// The Scale of an operation: the map's units in one of the project's.
struct StatedScale {
    scale: f64,
    project_unit: f64,
}

impl StatedScale {
    /// The metres on the map in one metre of the project, if the map's unit has this size.
    fn in_metres(&self, map_unit: f64) -> f64 {
        self.scale * map_unit / self.project_unit
    }

    fn misfit(&self, map_unit: f64) -> f64 {
        (self.in_metres(map_unit) - 1.0).abs()
    }

    /// The unit of a map that states none: the project's, unless the scale plainly converts to
    /// another.
    fn implied_unit(&self) -> f64 {
        if self.misfit(self.project_unit) <= GRID_SCALE {
            return self.project_unit;
        }
        let fitting = MAP_UNITS
            .into_iter()
            .filter(|unit| self.misfit(*unit) < GRID_SCALE);
        let best = fitting.min_by(|a, b| self.misfit(*a).total_cmp(&self.misfit(*b)));
        best.unwrap_or(self.project_unit)
    }

    /// Like [`Self::in_metres`], but a scale near 1 between different units is a grid's factor.
    fn checked_against(&self, map_unit: f64, operation: &Entity<'_>, report: &mut Report) -> f64 {
        let is_misfit = self.misfit(map_unit) > GRID_SCALE;
        if is_misfit && (self.scale - 1.0).abs() < GRID_SCALE {
            // A rigid operation has no Scale that it could have got wrong.
            if !operation.is_a("IfcRigidOperation") {
                report.warn(WarningCode::MapScale, || {
                    operation.error(
                        "Scale does not convert the project's unit to the map's; \
                         the units are converted all the same",
                    )
                });
            }
            return self.scale;
        }
        let metres = self.in_metres(map_unit);
        if is_misfit {
            report.warn(WarningCode::MapScale, || {
                operation.error(format_args!(
                    "Scale makes a project metre {metres} m on the map"
                ))
            });
        }
        metres
    }
}

fn crs(source: &SourceFile<'_>, target: &Entity<'_>) -> Crs {
    let text = |attribute| target.text(attribute).map(str::to_owned);
    let well_known_text = source
        .sound_instances("IfcWellKnownText")
        .filter(|wkt| wkt.reference("CoordinateReferenceSystem") == Some(target.id()))
        .find_map(|wkt| wkt.text("WellKnownText").map(str::to_owned));
    let stated = Crs {
        name: text("Name").filter(|name| name != unnamed_crs(well_known_text.is_some())),
        description: text("Description"),
        geodetic_datum: text("GeodeticDatum"),
        vertical_datum: text("VerticalDatum"),
        map_projection: text("MapProjection"),
        map_zone: text("MapZone"),
        well_known_text,
    };
    if source.is_as_in_version_1 {
        return stated;
    }
    stated.with_code_as_name()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_scale_implies_the_unit_that_it_converts_to() {
        let implied = |scale, project_unit| {
            StatedScale {
                scale,
                project_unit,
            }
            .implied_unit()
        };
        assert_eq!(implied(0.001, 0.001), 1.0);
        assert_eq!(implied(3937.0 / 1200.0, 1.0), 1200.0 / 3937.0);
        // A grid's factor, and a scale that converts to no unit, leave the project's.
        assert_eq!(implied(0.9996, 0.3048), 0.3048);
        assert_eq!(implied(7.0, 0.001), 0.001);
    }
}
