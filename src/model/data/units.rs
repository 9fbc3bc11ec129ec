//! The units that a source used.

use std::f64::consts::PI;
use std::fmt::{self, Display};
use std::ops::RangeInclusive;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};

/// A unit that has a name of its own.
struct KnownUnit {
    name: &'static str,
    symbol: &'static str,
    /// The size in metres or radians.
    factor: f64,
    /// What else people call the unit.
    spellings: &'static [&'static str],
}

const fn known(
    name: &'static str,
    symbol: &'static str,
    factor: f64,
    spellings: &'static [&'static str],
) -> KnownUnit {
    KnownUnit {
        name,
        symbol,
        factor,
        spellings,
    }
}

/// The sizes of the two feet, in metres.
const FOOT: f64 = 0.3048;
const US_SURVEY_FOOT: f64 = 1200.0 / 3937.0;

/// The SI unit comes first.
#[rustfmt::skip]
const LENGTHS: [KnownUnit; 10] = [
    known("metre", "m", 1.0, &["metres", "meter", "meters"]),
    known("millimetre", "mm", 1.0 / 1000.0, &["millimetres", "millimeter", "millimeters"]),
    known("foot", "ft", FOOT, &["feet"]),
    known("US survey foot", "us-ft", US_SURVEY_FOOT, &["US survey feet", "usft", "ftUS"]),
    known("inch", "in", 0.0254, &["inches"]),
    known("centimetre", "cm", 0.01, &["centimetres", "centimeter", "centimeters"]),
    known("decimetre", "dm", 0.1, &["decimetres", "decimeter", "decimeters"]),
    known("kilometre", "km", 1000.0, &["kilometres", "kilometer", "kilometers"]),
    known("yard", "yd", 0.9144, &["yards"]),
    known("mile", "mi", 1609.344, &["miles"]),
];

/// The SI unit comes first.
const ANGLES: [KnownUnit; 3] = [
    known("radian", "rad", 1.0, &["radians"]),
    known("degree", "°", PI / 180.0, &["degrees", "deg"]),
    known("grad", "gon", PI / 200.0, &["grads", "gons"]),
];

/// Any real unit or map scale is in this range, and dividing by one of them stays finite.
pub(crate) const USABLE_FACTORS: RangeInclusive<f64> = 1e-9..=1e9;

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
    /// The metre.
    pub fn metre() -> Self {
        Self::length(1.0)
    }

    /// The millimetre.
    pub fn millimetre() -> Self {
        Self::length(1.0 / 1000.0)
    }

    /// The international foot, 0.3048 m.
    pub fn foot() -> Self {
        Self::length(FOOT)
    }

    /// The US survey foot, 1200/3937 m.
    pub fn us_survey_foot() -> Self {
        Self::length(US_SURVEY_FOOT)
    }

    /// The radian.
    pub fn radian() -> Self {
        Self::angle(1.0)
    }

    /// The degree.
    pub fn degree() -> Self {
        Self::angle(PI / 180.0)
    }

    /// The gon or grad, of which a right angle has 100.
    pub fn gon() -> Self {
        Self::angle(PI / 200.0)
    }

    /// The unit that is `metres` long. Whatever takes a unit refuses a size that is not between
    /// 1e-9 and 1e9.
    pub fn length(metres: f64) -> Self {
        Self::named_by_size(&LENGTHS, metres)
    }

    /// The unit of angle that is `radians` wide.
    pub fn angle(radians: f64) -> Self {
        Self::named_by_size(&ANGLES, radians)
    }

    /// Reads a unit of angle, such as `rad`, `deg` or `gon`. `parse` reads only units of length.
    ///
    /// ```
    /// use chainage::Unit;
    ///
    /// assert_eq!(Unit::parse_angle("deg")?, Unit::degree());
    /// assert_eq!("us-ft".parse::<Unit>()?.to_string(), "US survey foot");
    /// assert!("deg".parse::<Unit>().is_err());
    /// # Ok::<(), chainage::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the text names no unit of angle.
    pub fn parse_angle(text: &str) -> Result<Self> {
        let found = KnownUnit::called(&ANGLES, text).ok_or_else(|| {
            Error::query(format_args!(
                "'{text}' is no unit of angle; use rad, deg or gon"
            ))
        })?;
        Ok(Self::angle(found.factor))
    }

    /// Refuses a unit of angle, and a size that is 0, negative, NaN or absurd.
    pub(crate) fn check_length(&self) -> Result<()> {
        self.check("length", &ANGLES)
    }

    /// Refuses a unit of length, and a size that is 0, negative, NaN or absurd.
    pub(crate) fn check_angle(&self) -> Result<()> {
        self.check("angle", &LENGTHS)
    }

    /// `others` are the units that do not measure `quantity`. Only its name tells what a unit
    /// measures: that is a known one, or a number and the symbol of the SI unit.
    fn check(&self, quantity: &str, others: &'static [KnownUnit]) -> Result<()> {
        if !USABLE_FACTORS.contains(&self.factor) {
            return Err(Error::invalid(format_args!(
                "the unit of {quantity} has the size {:e}, which is not between 1e-9 and 1e9",
                self.factor
            )));
        }
        let last_word = self.name.rsplit(' ').next();
        if KnownUnit::called(others, &self.name).is_some() || last_word == Some(others[0].symbol) {
            return Err(Error::invalid(format_args!(
                "'{self:.40}' is no unit of {quantity}"
            )));
        }
        Ok(())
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

    /// The usual abbreviation, such as `m` or `us-ft`, or else the name.
    pub fn symbol(&self) -> &str {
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

impl KnownUnit {
    /// The one of `units` that is called `text`, in any letter case.
    fn called(units: &'static [Self], text: &str) -> Option<&'static Self> {
        let is_text = |word: &&str| word.eq_ignore_ascii_case(text.trim());
        units.iter().find(|unit| {
            let own = [unit.name, unit.symbol];
            own.iter().chain(unit.spellings).any(is_text)
        })
    }
}

/// Reads a unit of length. [`Unit::parse_angle`] reads one of angle.
impl FromStr for Unit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let found = KnownUnit::called(&LENGTHS, text).ok_or_else(|| {
            Error::query(format_args!(
                "'{text}' is no unit of length; use m, mm, ft or us-ft"
            ))
        })?;
        Ok(Self::length(found.factor))
    }
}

/// Writes the name, such as `metre`.
impl Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.name)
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
