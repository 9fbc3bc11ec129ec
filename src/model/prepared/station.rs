//! Stations and their equations, as callers see them.

use std::fmt::{self, Display};
use std::str::FromStr;

use serde::Serialize;

use super::station_text::{format_station_to, parse_station};
use super::stationing::Equation;
use crate::error::{Error, Result};
use crate::model::data::{GlobalId, Unit};

/// A station, and the unit in whose style it is written: `12+345.600` in metres and `123+45.60` in
/// feet. A precision, as in `{:.1}`, sets the number of decimals.
///
/// ```
/// use chainage::{Station, Unit};
///
/// assert_eq!("12+345.6".parse::<Station>()?.metres(), 12_345.6);
/// assert_eq!(Station::parse("100+00", &Unit::foot())?.metres(), 3048.0);
/// assert_eq!(Station::new(3048.0, &Unit::metre())?.to_string(), "3+048.000");
/// assert_eq!(format!("{:.0}", Station::new(3048.0, &Unit::foot())?), "100+00");
/// # Ok::<(), chainage::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Station {
    metres: f64,
    unit: Unit,
}

/// A place where stations jump, or turn from rising to falling or back.
/// [`Centreline::equations`](crate::Centreline::equations) lists them.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct StationEquation {
    /// The distance from the start, in plan.
    pub distance: f64,
    /// The station that is reached here.
    pub back: f64,
    /// The station from here on.
    pub ahead: f64,
    /// Whether stations fall from here on.
    pub decreasing: bool,
    /// The id of the located element that states the equation.
    pub referent: Option<GlobalId>,
}

impl Station {
    /// The station `metres`, to be written in the style of `unit`.
    ///
    /// # Errors
    /// If the station is not finite, or `unit` is no usable unit of length.
    pub fn new(metres: f64, unit: &Unit) -> Result<Self> {
        unit.check_length()?;
        if !metres.is_finite() {
            return Err(Error::query(format_args!("{metres} is no station")));
        }
        let unit = unit.clone();
        Ok(Self { metres, unit })
    }

    /// Reads a plain number in `unit`, or a station with a plus sign. That has three digits after
    /// the sign and is in metres if `unit` is metric, and otherwise has two and is in feet.
    ///
    /// # Errors
    /// If the text is no station or is in the other style, or `unit` is no usable unit of length.
    pub fn parse(text: &str, unit: &Unit) -> Result<Self> {
        unit.check_length()?;
        Self::new(parse_station(text, unit, unit)?, unit)
    }

    /// The station in metres, as the rest of the library takes it.
    pub fn metres(&self) -> f64 {
        self.metres
    }
}

/// Reads a station in metres. One in feet needs [`Station::parse`], since its text does not say
/// which foot is meant.
impl FromStr for Station {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text, &Unit::metre())
    }
}

impl Display for Station {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = format_station_to(self.metres, &self.unit, f.precision());
        // Padded as a number is: `pad` would cut the text to the precision.
        let unsigned = text.strip_prefix('-');
        f.pad_integral(unsigned.is_none(), "", unsigned.unwrap_or(&text))
    }
}

impl StationEquation {
    pub(super) fn new(equation: Equation) -> Self {
        Self {
            distance: equation.ahead.distance,
            back: equation.back,
            ahead: equation.ahead.station,
            decreasing: equation.ahead.decreasing,
            referent: equation.ahead.referent,
        }
    }
}
