//! The unit of one property, defined as IFC defines units.
//!
//! A unit's name is never trusted. Its size follows from its definition, down to an SI unit.

use std::fmt::{self, Display};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::defaults::is_default;

/// The kelvins at 0 °C.
const CELSIUS_ZERO: f64 = 273.15;

/// The degrees Fahrenheit in a kelvin, and at 0 K.
const FAHRENHEIT_PER_KELVIN: f64 = 1.8;
const FAHRENHEIT_AT_ZERO: f64 = -459.67;

/// Each value of `IfcSIPrefix`, with its factor.
#[rustfmt::skip]
pub(crate) const PREFIXES: [(&str, f64); 16] = [
    ("EXA", 1e18), ("PETA", 1e15), ("TERA", 1e12), ("GIGA", 1e9),
    ("MEGA", 1e6), ("KILO", 1e3), ("HECTO", 1e2), ("DECA", 1e1),
    ("DECI", 1e-1), ("CENTI", 1e-2), ("MILLI", 1e-3), ("MICRO", 1e-6),
    ("NANO", 1e-9), ("PICO", 1e-12), ("FEMTO", 1e-15), ("ATTO", 1e-18),
];

/// The unit of a [`Property`](super::Property) whose type does not imply one, such as km/h for an
/// `IfcReal`, or a currency. It prints as its name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(transparent)]
pub struct PropertyUnit(pub(crate) Arc<UnitDefinition>);

/// One of IFC's kinds of unit. A `quantity` is IFC's unit type, such as `LENGTHUNIT`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub(crate) enum UnitDefinition {
    /// A currency's code, such as `CHF`.
    Currency(String),
    /// An SI unit, such as `MILLI` `METRE`.
    Si {
        quantity: String,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        prefix: Option<String>,
        name: String,
    },
    /// A multiple of another unit, such as an hour.
    Converted {
        quantity: String,
        name: String,
        dimensions: Dimensions,
        factor: f64,
        /// The value in this unit where the other is 0.
        #[serde(default, skip_serializing_if = "is_default")]
        offset: f64,
        of: PropertyUnit,
    },
    /// A product of other units, each with its exponent, such as km/h.
    Derived {
        quantity: String,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        name: Option<String>,
        factors: Vec<(PropertyUnit, i64)>,
    },
    /// A unit with no size in SI units, such as pieces.
    Named {
        quantity: String,
        name: String,
        dimensions: Dimensions,
    },
}

/// The exponents of length, mass, time, current, temperature, amount and luminous intensity.
pub(crate) type Dimensions = [i64; 7];

/// A value in SI units is `factor` times that in a unit, plus `zero`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scale {
    pub(crate) factor: f64,
    zero: f64,
}

impl PropertyUnit {
    /// The currency with this code of ISO 4217, such as `CHF`.
    pub fn currency(code: &str) -> Self {
        UnitDefinition::Currency(code.into()).into()
    }

    /// `value` in coherent SI units. `None` for a currency, and for any other unit with no size.
    pub fn to_si(&self, value: f64) -> Option<f64> {
        self.scale().map(|scale| scale.to_si(value))
    }

    pub(crate) fn scale(&self) -> Option<Scale> {
        match &*self.0 {
            UnitDefinition::Currency(_) | UnitDefinition::Named { .. } => None,
            UnitDefinition::Si { prefix, name, .. } => Scale::of_si_unit(prefix.as_deref(), name),
            UnitDefinition::Converted {
                factor, offset, of, ..
            } => Some(of.scale()?.converted(*factor, *offset)),
            UnitDefinition::Derived { factors, .. } => {
                let mut product = 1.0;
                for (unit, exponent) in factors {
                    product *= unit.scale()?.factor.powf(*exponent as f64);
                }
                Some(Scale::of(product))
            }
        }
    }

    /// The scale between this unit and a value of the IFC type `value_type`, if that is a measure
    /// of this unit's quantity. Such a value is kept in SI units, and any other as it was given.
    pub(crate) fn scale_of(&self, value_type: &str) -> Option<Scale> {
        let quantity = match &*self.0 {
            UnitDefinition::Currency(_) | UnitDefinition::Named { .. } => return None,
            UnitDefinition::Si { quantity, .. }
            | UnitDefinition::Converted { quantity, .. }
            | UnitDefinition::Derived { quantity, .. } => quantity,
        };
        let measured = measured_quantity(value_type)?;
        self.scale()
            .filter(|_| quantity.strip_suffix("UNIT") == Some(&measured))
    }
}

impl From<UnitDefinition> for PropertyUnit {
    fn from(definition: UnitDefinition) -> Self {
        Self(Arc::new(definition))
    }
}

/// Equal units have equal names.
impl Hash for PropertyUnit {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.to_string().hash(state);
    }
}

impl Display for PropertyUnit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.0 {
            UnitDefinition::Currency(name)
            | UnitDefinition::Converted { name, .. }
            | UnitDefinition::Named { name, .. }
            | UnitDefinition::Derived {
                name: Some(name), ..
            } => f.write_str(name),
            UnitDefinition::Si { prefix, name, .. } => {
                let whole = format!("{}{name}", prefix.as_deref().unwrap_or_default());
                f.write_str(&whole.to_lowercase().replace('_', " "))
            }
            UnitDefinition::Derived { factors, .. } => {
                let powers: Vec<String> = factors.iter().map(power_in_words).collect();
                f.write_str(&powers.join(" "))
            }
        }
    }
}

fn power_in_words((unit, exponent): &(PropertyUnit, i64)) -> String {
    match exponent {
        1 => unit.to_string(),
        _ => format!("{unit}^{exponent}"),
    }
}

/// The unit type, less its `UNIT`, of a measure such as `IfcPositiveLengthMeasure`.
pub(crate) fn measured_quantity(value_type: &str) -> Option<String> {
    let upper = value_type.to_ascii_uppercase();
    let measure = upper.strip_prefix("IFC")?.strip_suffix("MEASURE")?;
    let quantity = match measure
        .trim_start_matches("POSITIVE")
        .trim_start_matches("NONNEGATIVE")
    {
        "THERMALCONDUCTIVITY" => "THERMALCONDUCTANCE",
        "SECTIONALAREAINTEGRAL" => "SECTIONAREAINTEGRAL",
        "COMPOUNDPLANEANGLE" => return None,
        quantity => quantity,
    };
    Some(quantity.into())
}

impl Scale {
    pub(crate) const ONE: Self = Self::of(1.0);

    pub(crate) const fn of(factor: f64) -> Self {
        Self { factor, zero: 0.0 }
    }

    pub(crate) fn to_si(self, value: f64) -> f64 {
        value * self.factor + self.zero
    }

    pub(crate) fn to_file(self, value: f64) -> f64 {
        /// Subtracting the zero leaves noise in a temperature's fourteenth decimal.
        const STEPS_IN_A_DEGREE: f64 = 1e10;
        let converted = (value - self.zero) / self.factor;
        let rounded = (converted * STEPS_IN_A_DEGREE).round() / STEPS_IN_A_DEGREE;
        if self.is_shifted() && rounded.is_finite() {
            rounded
        } else {
            converted
        }
    }

    /// Whether the unit's zero is not that of SI, as with degrees Celsius.
    pub(crate) fn is_shifted(self) -> bool {
        self.zero != 0.0
    }

    /// `None` for an unknown prefix.
    fn of_si_unit(prefix: Option<&str>, name: &str) -> Option<Self> {
        let prefix = match prefix {
            Some(prefix) => PREFIXES.iter().find(|(known, _)| *known == prefix)?.1,
            None => 1.0,
        };
        Some(match name {
            "SQUARE_METRE" => Self::of(prefix.powi(2)),
            "CUBIC_METRE" => Self::of(prefix.powi(3)),
            "GRAM" => Self::of(prefix / 1e3),
            "DEGREE_CELSIUS" => Self {
                factor: prefix,
                zero: CELSIUS_ZERO,
            },
            _ => Self::of(prefix),
        })
    }

    /// The scale of a unit that is `factor` times this one, and is `offset` where this one is 0.
    fn converted(self, factor: f64, offset: f64) -> Self {
        // IfcOpenShell and others define Fahrenheit with the factor upside down.
        let is_inverted = factor == FAHRENHEIT_PER_KELVIN && offset == FAHRENHEIT_AT_ZERO;
        let factor = self.factor * if is_inverted { factor.recip() } else { factor };
        Self {
            factor,
            zero: self.zero - factor * offset,
        }
    }
}
