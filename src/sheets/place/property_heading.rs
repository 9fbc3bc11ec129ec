//! What the heading of a column says of its property: a name, and perhaps a unit.

use std::f64::consts::PI;

use crate::model::Unit;
use crate::sheets::read::length_unit;

const AREA: &str = "IfcAreaMeasure";
const VOLUME: &str = "IfcVolumeMeasure";
const MASS: &str = "IfcMassMeasure";
const TIME: &str = "IfcTimeMeasure";
const SPEED: &str = "IfcLinearVelocityMeasure";
const FORCE: &str = "IfcForceMeasure";
const PRESSURE: &str = "IfcPressureMeasure";
const POWER: &str = "IfcPowerMeasure";
const VOLTAGE: &str = "IfcElectricVoltageMeasure";
const RATIO: &str = "IfcRatioMeasure";
const ANGLE: &str = "IfcPlaneAngleMeasure";
const LENGTH: &str = "IfcLengthMeasure";

/// The units other than lengths: their spellings apart by spaces, their measure, and their size in
/// SI units. Letter case counts, as it tells a milliwatt from a megawatt.
#[rustfmt::skip]
const UNITS: [(&str, &str, f64); 30] = [
    ("m2 m²", AREA, 1.0), ("mm2 mm²", AREA, 1e-6), ("ft2 ft²", AREA, 0.092_903_04),
    ("m3 m³", VOLUME, 1.0), ("ft3 ft³", VOLUME, 0.028_316_846_592),
    ("kg Kg KG", MASS, 1.0), ("t", MASS, 1e3), ("lb lbs", MASS, 0.453_592_37),
    ("s", TIME, 1.0), ("h", TIME, 3600.0),
    ("m/s", SPEED, 1.0), ("km/h kmh kph", SPEED, 1.0 / 3.6), ("mph", SPEED, 0.447_04),
    ("N", FORCE, 1.0), ("kN", FORCE, 1e3),
    ("Pa", PRESSURE, 1.0), ("kPa", PRESSURE, 1e3), ("MPa", PRESSURE, 1e6),
    ("W", POWER, 1.0), ("kW", POWER, 1e3), ("V", VOLTAGE, 1.0), ("kV", VOLTAGE, 1e3),
    ("A", "IfcElectricCurrentMeasure", 1.0), ("Hz", "IfcFrequencyMeasure", 1.0),
    ("%", RATIO, 1e-2), ("‰", RATIO, 1e-3),
    ("° deg degrees", ANGLE, PI / 180.0), ("gon", ANGLE, PI / 200.0), ("rad", ANGLE, 1.0),
    ("in", LENGTH, 0.0254),
];

/// The units that are known after an underscore too. Others, such as the `A` of `type_A`, need
/// brackets.
const BARE_UNITS: [&str; 11] = [
    "m", "mm", "cm", "km", "ft", "m2", "m3", "kg", "kmh", "mph", "deg",
];

/// A heading that ends in one of these words is over identifiers, however much they look like
/// numbers.
const IDENTIFIERS: [&str; 12] = [
    "id",
    "no",
    "nr",
    "number",
    "code",
    "serial",
    "ref",
    "reference",
    "tag",
    "barcode",
    "revision",
    "version",
];

/// The measure that a unit is for, and its size in SI units.
#[derive(Clone, Copy)]
pub(super) struct ColumnUnit {
    pub(super) measure: &'static str,
    pub(super) size: f64,
}

impl ColumnUnit {
    /// The unit that is spelt `text`. `usual` is the table's unit of length, which says which foot
    /// is meant.
    pub(super) fn named(text: &str, usual: &Unit) -> Option<Self> {
        let text = text.trim();
        let is_named = |(names, ..): &(&str, _, _)| names.split(' ').any(|name| name == text);
        let length = || Some((LENGTH, length_unit(&text.to_lowercase(), usual.factor)?));
        let listed = UNITS
            .into_iter()
            .find(is_named)
            .map(|(_, measure, size)| (measure, size));
        let (measure, size) = listed.or_else(length)?;
        Some(Self { measure, size })
    }
}

/// The name and the unit of a heading such as `Mass (kg)`, `Width [mm]` or `depth_m`.
pub(super) fn name_and_unit<'h>(heading: &'h str, usual: &Unit) -> Option<(&'h str, ColumnUnit)> {
    let (name, unit) = match heading.strip_suffix([')', ']']) {
        Some(open) => open.rsplit_once(['(', '['])?,
        None => {
            let split = heading.rsplit_once(" in ").or(heading.rsplit_once('_'));
            split.filter(|(_, unit)| BARE_UNITS.contains(unit))?
        }
    };
    let name = Some(name.trim()).filter(|name| !name.is_empty())?;
    Some((name, ColumnUnit::named(unit, usual)?))
}

/// Whether a heading such as `Asset ID` or `SerialNumber` is over identifiers.
pub(super) fn is_identifier(heading: &str) -> bool {
    let mut words = heading.rsplit(|letter: char| !letter.is_alphanumeric());
    let word = words.find(|word| !word.is_empty()).unwrap_or_default();
    let after_capital = word.rfind(char::is_uppercase).map(|at| &word[at..]);
    let is_listed = |word: &str| {
        IDENTIFIERS
            .iter()
            .any(|known| known.eq_ignore_ascii_case(word))
    };
    is_listed(word) || after_capital.is_some_and(is_listed) || word.ends_with("ID")
}
