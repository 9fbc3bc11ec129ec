//! What one cell of a header means: a field's name, and perhaps a unit after it.

use std::f64::consts::PI;

use super::field::{Quantity, TableField, words};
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
    /// The size of the unit that the cell states.
    pub(super) unit: Option<f64>,
}

/// Reads a name with perhaps a unit after it, as in `Easting (m)` or `rotation_deg`.
///
/// The longest run of leading words that names a field wins, provided that the remaining words are
/// a unit that suits the field. `usual_length` is the size of the table's unit of length.
pub(super) fn heading(cell: &str, fields: &[TableField], usual_length: f64) -> Option<Heading> {
    if cell.len() > LONGEST_HEADING {
        return None;
    }
    let lower = cell.to_lowercase();
    let lower = lower.replace("mm/m", "permille").replace("m/m", "ratio");
    let words: Vec<_> = words(&lower).collect();
    (1..=words.len()).rev().find_map(|count| {
        let (name, rest) = words.split_at(count);
        let unit = match rest {
            ["in", unit @ ..] if !unit.is_empty() => unit,
            _ => rest,
        };
        find_field(&name.concat(), &unit.concat(), fields, usual_length)
    })
}

/// The first field that has the name `key` and can be in `unit`, which is empty if none is stated.
fn find_field(key: &str, unit: &str, fields: &[TableField], usual_length: f64) -> Option<Heading> {
    fields.iter().enumerate().find_map(|(field, candidate)| {
        let rank = candidate.rank(key)?;
        let unit = match candidate.quantity {
            _ if unit.is_empty() => None,
            Quantity::Length => Some(length_unit(unit, usual_length)?),
            Quantity::Angle => Some(angle_unit(unit)?),
            Quantity::Gradient => Some(gradient_unit(unit)?),
            Quantity::Text | Quantity::Ignored => return None,
        };
        Some(Heading { field, rank, unit })
    })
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
fn length_unit(name: &str, usual: f64) -> Option<f64> {
    let symbol = match name {
        "meter" | "meters" | "metres" => "m",
        "millimeter" | "millimeters" | "millimetres" => "mm",
        "ft" | "feet" | "foot" if (usual / FOOT - 1.0).abs() < ANY_FOOT => return Some(usual),
        "feet" => "ft",
        "usft" | "ftus" | "ussurveyfeet" | "ussurveyfoot" => "us-ft",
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
        let read = |cell| heading(cell, &fields, 1.0).map(|found| (found.field, found.unit));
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
