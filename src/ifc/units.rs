//! The units of a file, by their factors.
//!
//! A unit's name is never trusted. Its size follows from its definition, down to an SI unit.

use rustc_hash::FxHashMap;

use crate::error::{Error, Result};
use crate::graph::{Entity, Graph};
use crate::model::{Unit, Units};
use crate::report::Report;
use crate::warning::WarningCode;

/// A unit is defined through others at most this many times. Real files need two.
const MAX_DEPTH: usize = 6;

/// Factors of a derived unit. The SI has seven base units.
const MAX_FACTORS: usize = 8;

/// The kelvins at 0 °C.
const CELSIUS_ZERO: f64 = 273.15;

/// The unit types that geometry needs, less their `UNIT`.
const LENGTH: &str = "LENGTH";
const PLANE_ANGLE: &str = "PLANEANGLE";

/// Each value of `IfcSIPrefix`, with its factor.
#[rustfmt::skip]
pub(super) const PREFIXES: [(&str, f64); 16] = [
    ("EXA", 1e18), ("PETA", 1e15), ("TERA", 1e12), ("GIGA", 1e9),
    ("MEGA", 1e6), ("KILO", 1e3), ("HECTO", 1e2), ("DECA", 1e1),
    ("DECI", 1e-1), ("CENTI", 1e-2), ("MILLI", 1e-3), ("MICRO", 1e-6),
    ("NANO", 1e-9), ("PICO", 1e-12), ("FEMTO", 1e-15), ("ATTO", 1e-18),
];

/// A value in SI units is `factor` times the file's, plus `zero`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scale {
    pub(crate) factor: f64,
    zero: f64,
}

/// The sizes of a file's units.
#[derive(Clone, Debug)]
pub(crate) struct FileUnits {
    /// In metres.
    pub(crate) length: f64,
    /// In radians.
    pub(crate) angle: f64,
    /// By unit type, less its `UNIT`.
    all: FxHashMap<String, Scale>,
}

impl Scale {
    const ONE: Self = Self::of(1.0);

    const fn of(factor: f64) -> Self {
        Self { factor, zero: 0.0 }
    }

    pub(crate) fn to_si(self, value: f64) -> f64 {
        value * self.factor + self.zero
    }

    pub(crate) fn to_file(self, value: f64) -> f64 {
        (value - self.zero) / self.factor
    }

    /// The size of an `IfcUnit`.
    pub(crate) fn read(unit: &Entity<'_>) -> Result<Self> {
        let scale = Self::read_nested(unit, 0)?;
        if scale.factor.is_finite() && scale.factor > 0.0 {
            Ok(scale)
        } else {
            Err(unit.error("the unit's size is not above 0"))
        }
    }

    /// `depth` counts the units that are being defined through this one.
    fn read_nested(unit: &Entity<'_>, depth: usize) -> Result<Self> {
        if depth > MAX_DEPTH {
            Err(unit.error("the unit is defined through itself, in a cycle"))
        } else if unit.is_a("IfcSIUnit") {
            Self::of_si_unit(unit)
        } else if unit.is_a("IfcDerivedUnit") {
            Self::of_derived_unit(unit, depth)
        } else if unit.is_a("IfcConversionBasedUnit") {
            Self::of_converted_unit(unit, depth)
        } else {
            Err(unit.error(format_args!("an {} has no known size", unit.type_name())))
        }
    }

    fn of_si_unit(unit: &Entity<'_>) -> Result<Self> {
        let prefix = match unit.enumeration("Prefix") {
            Some(name) => {
                prefix_factor(name).ok_or_else(|| unit.error("the unit's prefix is unknown"))?
            }
            None => 1.0,
        };
        Ok(match unit.enumeration("Name") {
            Some("SQUARE_METRE") => Self::of(prefix.powi(2)),
            Some("CUBIC_METRE") => Self::of(prefix.powi(3)),
            Some("GRAM") => Self::of(prefix / 1e3),
            Some("DEGREE_CELSIUS") => Self {
                factor: prefix,
                zero: CELSIUS_ZERO,
            },
            _ => Self::of(prefix),
        })
    }

    fn of_derived_unit(unit: &Entity<'_>, depth: usize) -> Result<Self> {
        let elements = unit.follow_all("Elements")?;
        // Derived units within one another would multiply the work at each level.
        if elements.len() > MAX_FACTORS || depth > 1 {
            return Err(unit.error("the derived unit has too many factors"));
        }
        let mut factor = 1.0;
        for element in elements {
            let base = Self::read_nested(&element.follow("Unit")?, depth + 1)?;
            factor *= base.factor.powf(element.real("Exponent")?);
        }
        Ok(Self::of(factor))
    }

    fn of_converted_unit(unit: &Entity<'_>, depth: usize) -> Result<Self> {
        let measure = unit.follow("ConversionFactor")?;
        let base = Self::read_nested(&measure.follow("UnitComponent")?, depth + 1)?;
        let factor = measure.real("ValueComponent")? * base.factor;
        let offset = unit.optional_real("ConversionOffset")?.unwrap_or(0.0);
        Ok(Self {
            factor,
            zero: base.zero - factor * offset,
        })
    }
}

fn prefix_factor(name: &str) -> Option<f64> {
    let (_, factor) = PREFIXES.into_iter().find(|(known, _)| *known == name)?;
    Some(factor)
}

impl FileUnits {
    /// SI units but for these two.
    pub(crate) fn new(length: f64, angle: f64) -> Self {
        let all = [(LENGTH, length), (PLANE_ANGLE, angle)]
            .map(|(name, factor)| (name.into(), Scale::of(factor)));
        Self {
            length,
            angle,
            all: all.into_iter().collect(),
        }
    }

    /// The units of the project or, in a file that has none, of the first assignment.
    ///
    /// # Errors
    ///
    /// If the unit of length or of angle cannot be read, or may be one that cannot.
    pub(crate) fn of_project<'g>(
        graph: &'g Graph<'g>,
        project: Option<&Entity<'g>>,
        report: &mut Report,
    ) -> Result<Self> {
        let assignment = unit_assignment(graph, project)?;
        let mut all = FxHashMap::default();
        let mut unreadable = None;
        for unit in assignment
            .iter()
            .flat_map(|assignment| assignment.follow_each("Units"))
        {
            match unit {
                Ok(unit) => add_unit(&mut all, &unit, report)?,
                Err(error) => unreadable = unreadable.or(Some(error)),
            }
        }
        let [length, angle] =
            [LENGTH, PLANE_ANGLE].map(|kind| all.get(kind).map(|scale| scale.factor));
        if let Some(error) = unreadable {
            if length.is_none() || angle.is_none() {
                return Err(error);
            }
            report.warn(WarningCode::BrokenUnit, || error);
        }
        if length.is_none() {
            report.warn(WarningCode::NoUnits, || {
                Error::invalid("the file has no unit of length; metres are assumed")
            });
        }
        Ok(Self {
            length: length.unwrap_or(1.0),
            angle: angle.unwrap_or(1.0),
            all,
        })
    }

    /// The units of length and angle, which the model keeps for display and export.
    pub(crate) fn for_model(&self) -> Units {
        Units {
            length: Unit::length(self.length),
            angle: Unit::angle(self.angle),
        }
    }

    /// The unit that the type `measure`, such as `IfcPositiveLengthMeasure`, is in.
    pub(crate) fn of_measure(&self, measure: &str) -> Scale {
        let upper = measure.to_ascii_uppercase();
        let Some(kind) = upper
            .strip_prefix("IFC")
            .and_then(|name| name.strip_suffix("MEASURE"))
        else {
            return Scale::ONE;
        };
        let kind = match kind
            .trim_start_matches("POSITIVE")
            .trim_start_matches("NONNEGATIVE")
        {
            "THERMALCONDUCTIVITY" => "THERMALCONDUCTANCE",
            "SECTIONALAREAINTEGRAL" => "SECTIONAREAINTEGRAL",
            "COMPOUNDPLANEANGLE" => return Scale::ONE,
            kind => kind,
        };
        self.all.get(kind).copied().unwrap_or(Scale::ONE)
    }
}

fn unit_assignment<'g>(
    graph: &'g Graph<'g>,
    project: Option<&Entity<'g>>,
) -> Result<Option<Entity<'g>>> {
    if let Some(project) = project {
        return project.optional_follow("UnitsInContext");
    }
    let assignments = graph.instances_of("IfcUnitAssignment");
    assignments.first().map(|&id| graph.get(id)).transpose()
}

/// Lists a unit under its type, unless there is one already. A flaw is an error only in a unit
/// that geometry needs.
fn add_unit(
    all: &mut FxHashMap<String, Scale>,
    unit: &Entity<'_>,
    report: &mut Report,
) -> Result<()> {
    let Some(kind) = unit
        .enumeration("UnitType")
        .and_then(|kind| kind.strip_suffix("UNIT"))
    else {
        return Ok(());
    };
    match Scale::read(unit) {
        Ok(scale) => {
            let first = *all.entry(kind.to_owned()).or_insert(scale);
            if first != scale {
                report.warn(WarningCode::TwoUnits, || {
                    unit.error(format_args!(
                        "the project has a second {kind} unit; the first is used"
                    ))
                });
            }
        }
        Err(error) if matches!(kind, LENGTH | PLANE_ANGLE) => return Err(error),
        Err(error) => report.warn(WarningCode::BrokenUnit, || error),
    }
    Ok(())
}
