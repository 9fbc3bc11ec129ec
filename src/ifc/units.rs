//! The units of a file, by their factors.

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

#[rustfmt::skip]
pub(super) const PREFIXES: [(&str, f64); 16] = [
    ("EXA", 1e18), ("PETA", 1e15), ("TERA", 1e12), ("GIGA", 1e9), ("MEGA", 1e6), ("KILO", 1e3), ("HECTO", 1e2),
    ("DECA", 1e1), ("DECI", 1e-1), ("CENTI", 1e-2), ("MILLI", 1e-3), ("MICRO", 1e-6), ("NANO", 1e-9),
    ("PICO", 1e-12), ("FEMTO", 1e-15), ("ATTO", 1e-18),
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
    pub(crate) length: f64,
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

    fn read_nested(unit: &Entity<'_>, depth: usize) -> Result<Self> {
        if depth > MAX_DEPTH {
            return Err(unit.error("the unit is defined through itself, in a cycle"));
        }
        if unit.is_a("IfcSIUnit") {
            let known = |prefix| {
                PREFIXES
                    .iter()
                    .find(|known| known.0 == prefix)
                    .map(|known| known.1)
            };
            let prefix = unit
                .enumeration("Prefix")
                .map_or(Some(1.0), known)
                .ok_or_else(|| unit.error("the unit's prefix is unknown"))?;
            return Ok(match unit.enumeration("Name") {
                Some("SQUARE_METRE") => Self::of(prefix.powi(2)),
                Some("CUBIC_METRE") => Self::of(prefix.powi(3)),
                Some("GRAM") => Self::of(prefix / 1e3),
                Some("DEGREE_CELSIUS") => Self {
                    factor: prefix,
                    zero: 273.15,
                },
                _ => Self::of(prefix),
            });
        }
        if unit.is_a("IfcDerivedUnit") {
            let elements = unit.follow_all("Elements")?;
            if elements.len() > MAX_FACTORS || depth > 1 {
                return Err(unit.error("the derived unit has too many factors"));
            }
            let power = |element: &Entity<'_>| {
                Ok(Self::read_nested(&element.follow("Unit")?, depth + 1)?
                    .factor
                    .powf(element.real("Exponent")?))
            };
            return elements
                .iter()
                .map(power)
                .product::<Result<f64>>()
                .map(Self::of);
        }
        if !unit.is_a("IfcConversionBasedUnit") {
            return Err(unit.error(format_args!("an {} has no known size", unit.type_name())));
        }
        let measure = unit.follow("ConversionFactor")?;
        let base = Self::read_nested(&measure.follow("UnitComponent")?, depth + 1)?;
        let factor = measure.real("ValueComponent")? * base.factor;
        Ok(Self {
            factor,
            zero: base.zero - factor * unit.optional_real("ConversionOffset")?.unwrap_or(0.0),
        })
    }
}

impl FileUnits {
    /// SI units but for these two.
    pub(crate) fn new(length: f64, angle: f64) -> Self {
        let all = [("LENGTH", length), ("PLANEANGLE", angle)]
            .map(|(name, factor)| (name.into(), Scale::of(factor)));
        Self {
            length,
            angle,
            all: all.into_iter().collect(),
        }
    }

    /// The units of the project or, in a file that has none, of the first assignment.
    pub(crate) fn of_project<'g>(
        graph: &'g Graph<'g>,
        project: Option<&Entity<'g>>,
        report: &mut Report,
    ) -> Result<Self> {
        let assignment = match project {
            Some(project) => project.optional_follow("UnitsInContext")?,
            None => graph
                .instances_of("IfcUnitAssignment")
                .first()
                .map(|&number| graph.get(number))
                .transpose()?,
        };
        let mut all = FxHashMap::default();
        let mut unreadable = None;
        for unit in assignment
            .iter()
            .flat_map(|assignment| assignment.follow_each("Units"))
        {
            let unit = match unit {
                Ok(unit) => unit,
                Err(error) => {
                    unreadable.get_or_insert(error);
                    continue;
                }
            };
            let Some(kind) = unit
                .enumeration("UnitType")
                .and_then(|kind| kind.strip_suffix("UNIT"))
            else {
                continue;
            };
            match Scale::read(&unit) {
                Ok(scale) if *all.entry(kind.to_owned()).or_insert(scale) != scale => {
                    report.warn(WarningCode::TwoUnits, || {
                        unit.error(format_args!(
                            "the project has a second {kind} unit; the first is used"
                        ))
                    });
                }
                Ok(_) => {}
                Err(error) if matches!(kind, "LENGTH" | "PLANEANGLE") => return Err(error),
                Err(error) => report.warn(WarningCode::BrokenUnit, || error),
            }
        }
        let [length, angle] =
            ["LENGTH", "PLANEANGLE"].map(|kind| all.get(kind).map(|scale: &Scale| scale.factor));
        match unreadable {
            Some(error) if length.is_none() || angle.is_none() => return Err(error),
            Some(error) => report.warn(WarningCode::BrokenUnit, || error),
            None => {}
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
