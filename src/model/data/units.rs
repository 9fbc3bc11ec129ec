//! The units that a source used.

use std::f64::consts::PI;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::Error;

/// A unit that has a name of its own.
struct KnownUnit {
    name: &'static str,
    symbol: &'static str,
    /// The size in metres or radians.
    factor: f64,
}

const fn known(name: &'static str, symbol: &'static str, factor: f64) -> KnownUnit {
    KnownUnit {
        name,
        symbol,
        factor,
    }
}

/// The SI unit comes first.
const LENGTHS: [KnownUnit; 10] = [
    known("metre", "m", 1.0),
    known("millimetre", "mm", 1.0 / 1000.0),
    known("foot", "ft", 0.3048),
    known("US survey foot", "us-ft", 1200.0 / 3937.0),
    known("inch", "in", 0.0254),
    known("centimetre", "cm", 0.01),
    known("decimetre", "dm", 0.1),
    known("kilometre", "km", 1000.0),
    known("yard", "yd", 0.9144),
    known("mile", "mi", 1609.344),
];

/// The SI unit comes first.
const ANGLES: [KnownUnit; 3] = [
    known("radian", "rad", 1.0),
    known("degree", "°", PI / 180.0),
    known("grad", "gon", PI / 200.0),
];

/// Factors that differ by a smaller share are one unit. Files round factors, and the two feet
/// differ by 2e-6.
const SAME_FACTOR: f64 = 2e-7;

/// A logarithm this near a whole number is one, but for rounding.
const WHOLE_EXPONENT: f64 = 1e-9;

/// The units of a source. The model's own values are metres and radians whatever these say.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Units {
    /// The unit of length.
    pub length: Unit,
    /// The unit of plane angles.
    pub angle: Unit,
}

/// A unit of length or angle. Lengths parse from `m`, `mm`, `ft`, `us-ft` and the like.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Unit {
    /// The name, such as `metre`.
    pub name: String,
    /// The size in metres or radians.
    pub factor: f64,
}

impl Default for Units {
    fn default() -> Self {
        Self {
            length: Unit::length(1.0),
            angle: Unit::angle(1.0),
        }
    }
}

impl Unit {
    /// The unit that is `metres` long.
    pub fn length(metres: f64) -> Self {
        Self::named_by_size(&LENGTHS, metres)
    }

    /// The unit of angle that is `radians` wide.
    pub fn angle(radians: f64) -> Self {
        Self::named_by_size(&ANGLES, radians)
    }

    fn named_by_size(units: &[KnownUnit], factor: f64) -> Self {
        let found = units
            .iter()
            .find(|unit| (factor / unit.factor - 1.0).abs() < SAME_FACTOR);
        Self {
            name: found.map_or_else(
                || format!("{factor} {}", units[0].symbol),
                |unit| unit.name.into(),
            ),
            factor,
        }
    }

    /// The usual abbreviation, or the name.
    pub(crate) fn symbol(&self) -> &str {
        LENGTHS
            .iter()
            .chain(&ANGLES)
            .find(|unit| unit.name == self.name)
            .map_or(&self.name, |unit| unit.symbol)
    }

    /// A length for a message, such as `12.500 ft`.
    pub(crate) fn length_text(&self, metres: f64) -> String {
        format!("{:.3} {}", metres / self.factor, self.symbol())
    }

    /// Whether this length is a power of ten of the metre.
    pub(crate) fn is_metric(&self) -> bool {
        let exponent = self.factor.log10();
        (exponent - exponent.round()).abs() < WHOLE_EXPONENT
    }
}

impl FromStr for Unit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let found = LENGTHS.iter().find(|unit| {
            text.eq_ignore_ascii_case(unit.name) || text.eq_ignore_ascii_case(unit.symbol)
        });
        let unknown = || {
            Error::query(format_args!(
                "'{text}' is no unit of length; use m, mm, ft or us-ft"
            ))
        };
        found
            .map(|unit| Self::length(unit.factor))
            .ok_or_else(unknown)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_unit_is_named_by_its_size() {
        assert_eq!(Unit::length(0.3048006096).name, "US survey foot");
        assert_eq!(Unit::length(0.3048).name, "foot");
        assert_eq!(Unit::length(2.5).name, "2.5 m");
        assert_eq!(Unit::angle(0.0174532925).name, "degree");
    }
}
