//! What one cell of a header means: a field's name, and perhaps a unit after it.

use std::f64::consts::PI;

use super::field::{Quantity, TableField, words};
use super::synonyms::plain_name;
use crate::model::Unit;

/// The international foot, in metres.
pub(super) const FOOT: f64 = 0.3048;

/// A unit within this share of [`FOOT`] is a kind of foot. The US survey foot is 2 ppm longer.
const ANY_FOOT: f64 = 1e-4;

const PERCENT: f64 = 0.01;
const PER_MILLE: f64 = 0.001;

/// No name with its unit has more bytes, so a longer cell is a title and need not be taken apart.
const LONGEST_HEADING: usize = 80;

/// What a header cell names.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Heading {
    /// An index into the fields that were looked for.
    pub(super) field: usize,
    /// Which of the field's names the cell has. Lower is better.
    pub(super) rank: usize,
    pub(super) unit: StatedUnit,
}

/// What a heading or a row of units says of a column's numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct StatedUnit {
    /// In metres or radians, or as rise over run.
    pub(super) size: Option<f64>,
    pub(super) angle_style: AngleStyle,
}

/// What a number with a fraction means in a column of angles.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum AngleStyle {
    #[default]
    Decimal,
    /// The column is in degrees, minutes and seconds, but does not say how they are written.
    Sexagesimal,
    /// 45.3015 is 45°30′15″.
    Packed,
}

/// Reads a name with perhaps a unit after it, as in `Easting (m)` or `rotation_deg`.
///
/// The longest run of leading words that names a field wins, provided that the remaining words are
/// a unit that suits the field. `usual_length` is the size of the table's unit of length.
pub(super) fn heading(cell: &str, fields: &[TableField], usual_length: f64) -> Option<Heading> {
    if cell.len() > LONGEST_HEADING {
        return None;
    }
    let lower = lower_case(cell);
    let words: Vec<_> = words(&lower).collect();
    let splits = (1..=words.len()).rev().map(|count| {
        let (name, rest) = words.split_at(count);
        (name.concat(), unit_name(rest))
    });
    let splits: Vec<_> = splits.collect();
    let by_own_name = |(key, unit): &(String, String)| find_field(key, unit, fields, usual_length);
    let by_synonym = |(key, unit): &(String, String)| {
        let (name, rank) = plain_name(key)?;
        let found = find_field(name, unit, fields, usual_length)?;
        Some(Heading { rank, ..found })
    };
    let own = splits.iter().find_map(by_own_name);
    own.or_else(|| splits.iter().find_map(by_synonym))
}

/// The unit that a cell of a row of units states, such as `[mm]`, if it suits `quantity`.
pub(super) fn unit_in_cell(cell: &str, quantity: Quantity, usual: f64) -> Option<StatedUnit> {
    // The marks of minutes and seconds would be dropped as punctuation.
    let has_minutes = cell.contains(['°', 'º']) && cell.contains(['\'', '′', '’']);
    let lower = lower_case(if has_minutes { "dms" } else { cell });
    let words: Vec<_> = words(&lower).collect();
    match (quantity, unit_name(&words).as_str()) {
        (Quantity::Length, "in") => Some(StatedUnit::of_size("in".parse::<Unit>().ok()?.factor)),
        (_, name) => stated_unit(name, quantity, usual),
    }
}

/// The text in lower case, with the units spelt out whose slash would be dropped as punctuation.
fn lower_case(cell: &str) -> String {
    let lower = cell.to_lowercase();
    lower.replace("mm/m", "permille").replace("m/m", "ratio")
}

/// The words of a unit as one, without the first of `in metres`.
fn unit_name(words: &[&str]) -> String {
    match words {
        ["in", unit @ ..] if !unit.is_empty() => unit.concat(),
        _ => words.concat(),
    }
}

/// The first field that has the name `key` and can be in `unit`, which is empty if none is stated.
fn find_field(key: &str, unit: &str, fields: &[TableField], usual_length: f64) -> Option<Heading> {
    fields.iter().enumerate().find_map(|(field, candidate)| {
        let rank = candidate.rank(key)?;
        let unit = match unit {
            "" => StatedUnit::default(),
            _ => stated_unit(unit, candidate.quantity, usual_length)?,
        };
        Some(Heading { field, rank, unit })
    })
}

fn stated_unit(name: &str, quantity: Quantity, usual_length: f64) -> Option<StatedUnit> {
    let in_degrees = |angle_style| StatedUnit {
        size: Some(PI / 180.0),
        angle_style,
    };
    match (quantity, name) {
        // This only says that stations are written with a plus sign.
        (Quantity::Length, "kmm") => Some(StatedUnit::default()),
        (Quantity::Length, _) => length_unit(name, usual_length).map(StatedUnit::of_size),
        (Quantity::Angle, "dms") => Some(in_degrees(AngleStyle::Sexagesimal)),
        (Quantity::Angle, "dmmss" | "ddmmss" | "dddmmss" | "ddmmssss" | "dddmmssss") => {
            Some(in_degrees(AngleStyle::Packed))
        }
        (Quantity::Angle, "dd" | "º" | "decimaldegrees") => Some(in_degrees(AngleStyle::Decimal)),
        (Quantity::Angle, _) => angle_unit(name).map(StatedUnit::of_size),
        (Quantity::Gradient, _) => gradient_unit(name).map(StatedUnit::of_size),
        (Quantity::Text | Quantity::Ignored, _) => None,
    }
}

impl StatedUnit {
    fn of_size(size: f64) -> Self {
        Self {
            size: Some(size),
            ..Self::default()
        }
    }
}

/// The size in radians of the angle unit with this name.
pub(crate) fn angle_unit(name: &str) -> Option<f64> {
    match name {
        "rad" | "radian" | "radians" => Some(1.0),
        "°" | "deg" | "degree" | "degrees" => Some(PI / 180.0),
        "gon" | "gons" | "grad" | "grads" => Some(PI / 200.0),
        _ => None,
    }
}

/// The rise over run of the gradient unit with this name.
pub(super) fn gradient_unit(name: &str) -> Option<f64> {
    match name {
        "ratio" | "ftft" => Some(1.0),
        "%" | "percent" | "pct" => Some(PERCENT),
        "‰" | "permille" | "permil" => Some(PER_MILLE),
        _ => None,
    }
}

/// The size in metres of the length unit with this name. Where the table is in survey feet, "ft"
/// means those.
pub(crate) fn length_unit(name: &str, usual: f64) -> Option<f64> {
    let symbol = match name {
        "meter" | "meters" | "metres" => "m",
        "millimeter" | "millimeters" | "millimetres" => "mm",
        "ft" | "feet" | "foot" if (usual / FOOT - 1.0).abs() < ANY_FOOT => return Some(usual),
        "feet" | "ift" => "ft",
        "inches" => "inch",
        "usft" | "ftus" | "sft" | "usfeet" | "ussurveyft" | "ussurveyfeet" | "ussurveyfoot" => {
            "us-ft"
        }
        // "Transition in" is not in inches.
        "in" => return None,
        other => other,
    };
    symbol.parse::<Unit>().ok().map(|unit| unit.factor)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sheets::read::field::{STATION, X};

    #[test]
    fn a_header_names_a_field_and_a_unit() {
        let fields = [X, STATION, TableField::new(Quantity::Gradient, "gradient")];
        let read = |cell| heading(cell, &fields, 1.0).map(|found| (found.field, found.unit.size));
        assert_eq!(read(" EASTING "), Some((0, None)));
        assert_eq!(
            read("X-Coordinate [us-ft]"),
            Some((0, Some(1200.0 / 3937.0)))
        );
        assert_eq!(read("Chainage in km"), Some((1, Some(1000.0))));
        assert_eq!(
            [read("Gradient (mm/m)"), read("gradient m/m")],
            [Some((2, Some(0.001))), Some((2, Some(1.0)))]
        );
        assert_eq!([read("x (deg)"), read("x error")], [None, None]);
    }
}
