//! An `IfcCoordinateOperation` and the `IfcProjectedCRS` that it leads to.

use super::stated::StatedConversion;
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::extension::unnamed_crs;
use crate::ifc::import::source::SourceFile;
use crate::ifc::unit_definition::read_scale;
use crate::model::Crs;

/// An `IfcMapConversion` or an `IfcRigidOperation`, which has other names for its shift.
pub(super) fn stated_by<'g>(
    source: &SourceFile<'g>,
    operation: Entity<'g>,
) -> Result<StatedConversion<'g>> {
    let target = operation.follow("TargetCRS")?;
    if !target.is_a("IfcProjectedCRS") {
        return Err(operation
            .error("the coordinate operation leads to no projected system, and is left out"));
    }
    Ok(StatedConversion {
        crs: crs(source, &target),
        map_unit: stated_unit(&target)?,
        origin: [
            number(&operation, &["Eastings", "FirstCoordinate"], 0.0)?,
            number(&operation, &["Northings", "SecondCoordinate"], 0.0)?,
            number(&operation, &["OrthogonalHeight", "Height"], 0.0)?,
        ],
        x_axis: [
            number(&operation, &["XAxisAbscissa"], 1.0)?,
            number(&operation, &["XAxisOrdinate"], 0.0)?,
        ],
        scale: number(&operation, &["Scale"], 1.0)?,
        factors: axis_factors(&operation)?,
        record: operation,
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
pub(super) fn stated_unit(target: &Entity<'_>) -> Result<Option<f64>> {
    match target.optional_follow("MapUnit")? {
        Some(unit) => Ok(Some(read_scale(&unit)?.factor)),
        None => Ok(None),
    }
}

pub(super) fn crs(source: &SourceFile<'_>, target: &Entity<'_>) -> Crs {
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
