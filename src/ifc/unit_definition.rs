//! Reads one `IfcUnit`, down to the SI units that define it.

use crate::error::{Error, Result};
use crate::graph::Entity;
use crate::model::{Dimensions, PropertyUnit, Scale, UnitDefinition};

/// A unit is defined through others at most this many times. Real files need two.
const MAX_DEPTH: usize = 6;

/// Factors of a derived unit. The SI has seven base units.
const MAX_FACTORS: usize = 8;

/// The attributes of `IfcDimensionalExponents`, in the order of [`Dimensions`].
pub(super) const EXPONENTS: [&str; 7] = [
    "LengthExponent",
    "MassExponent",
    "TimeExponent",
    "ElectricCurrentExponent",
    "ThermodynamicTemperatureExponent",
    "AmountOfSubstanceExponent",
    "LuminousIntensityExponent",
];

/// The definition of a unit. If it has a size, that is above 0.
pub(super) fn read_unit(unit: &Entity<'_>) -> Result<PropertyUnit> {
    let read = read_nested(unit, 0)?;
    match read.scale() {
        Some(scale) if !(scale.factor.is_finite() && scale.factor > 0.0) => {
            Err(unit.error("the unit's size is not above 0"))
        }
        _ => Ok(read),
    }
}

/// The size of a unit that has to have one.
pub(crate) fn read_scale(unit: &Entity<'_>) -> Result<Scale> {
    read_unit(unit)?.scale().ok_or_else(|| has_no_size(unit))
}

fn has_no_size(unit: &Entity<'_>) -> Error {
    unit.error(format_args!("an {} has no known size", unit.type_name()))
}

/// `depth` counts the units that are being defined through this one.
fn read_nested(unit: &Entity<'_>, depth: usize) -> Result<PropertyUnit> {
    if depth > MAX_DEPTH {
        Err(unit.error("the unit is defined through itself, in a cycle"))
    } else if unit.is_a("IfcSIUnit") {
        si_unit(unit)
    } else if unit.is_a("IfcDerivedUnit") {
        derived_unit(unit, depth)
    } else if unit.is_a("IfcConversionBasedUnit") {
        converted_unit(unit, depth)
    } else if unit.is_a("IfcContextDependentUnit") {
        Ok(named_unit(unit))
    } else if unit.is_a("IfcMonetaryUnit") {
        // IFC2X3 has a choice of currencies where later editions have a label.
        let code = unit.text("Currency").or(unit.enumeration("Currency"));
        Ok(PropertyUnit::currency(code.unwrap_or_default()))
    } else {
        Err(has_no_size(unit))
    }
}

fn si_unit(unit: &Entity<'_>) -> Result<PropertyUnit> {
    let read = PropertyUnit::from(UnitDefinition::Si {
        quantity: quantity(unit),
        prefix: unit.enumeration("Prefix").map(String::from),
        name: unit.enumeration("Name").unwrap_or_default().into(),
    });
    match read.scale() {
        Some(_) => Ok(read),
        None => Err(unit.error("the unit's prefix is unknown")),
    }
}

fn derived_unit(unit: &Entity<'_>, depth: usize) -> Result<PropertyUnit> {
    let elements = unit.follow_all("Elements")?;
    // Derived units within one another would multiply the work at each level.
    if elements.len() > MAX_FACTORS || depth > 1 {
        return Err(unit.error("the derived unit has too many factors"));
    }
    let mut factors = Vec::with_capacity(elements.len());
    for element in elements {
        let base = read_nested(&element.follow("Unit")?, depth + 1)?;
        factors.push((base, element.real("Exponent")? as i64));
    }
    let name = unit.text("Name").or(unit.text("UserDefinedType"));
    Ok(PropertyUnit::from(UnitDefinition::Derived {
        quantity: quantity(unit),
        name: name.map(String::from),
        factors,
    }))
}

fn converted_unit(unit: &Entity<'_>, depth: usize) -> Result<PropertyUnit> {
    let measure = unit.follow("ConversionFactor")?;
    Ok(PropertyUnit::from(UnitDefinition::Converted {
        of: read_nested(&measure.follow("UnitComponent")?, depth + 1)?,
        factor: measure.real("ValueComponent")?,
        offset: unit.optional_real("ConversionOffset")?.unwrap_or(0.0),
        quantity: quantity(unit),
        name: unit.text("Name").unwrap_or_default().into(),
        dimensions: dimensions(unit),
    }))
}

fn named_unit(unit: &Entity<'_>) -> PropertyUnit {
    PropertyUnit::from(UnitDefinition::Named {
        quantity: quantity(unit),
        name: unit.text("Name").unwrap_or_default().into(),
        dimensions: dimensions(unit),
    })
}

fn quantity(unit: &Entity<'_>) -> String {
    unit.enumeration("UnitType").unwrap_or("USERDEFINED").into()
}

/// No size depends on the dimensions, so those that cannot be read are 0.
fn dimensions(unit: &Entity<'_>) -> Dimensions {
    let Ok(exponents) = unit.follow("Dimensions") else {
        return Dimensions::default();
    };
    EXPONENTS.map(|name| exponents.real(name).unwrap_or(0.0) as i64)
}
