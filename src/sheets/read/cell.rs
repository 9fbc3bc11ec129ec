//! The number in one cell, in whichever way it is written or stored.

use super::angle::{CompassPoint, DEGREE, WrittenAngle, unpack};
use super::fault::bad_table;
use super::field::{LATITUDE, LONGITUDE, Quantity, TableField};
use super::header::TableColumn;
use super::heading::{AngleStyle, angle_unit, gradient_unit, length_unit};
use super::number::{Notation, Number};
use super::record::CellKind;
use crate::error::{Error, Result};
use crate::model::{Unit, WrittenMeasure, parse_station};
use crate::sheets::options::Side;

/// How people write the side of an offset, in lower case.
const SIDE_WORDS: [(Side, [&str; 3]); 2] = [
    (Side::Left, ["l", "lt", "left"]),
    (Side::Right, ["r", "rt", "right"]),
];

/// How people write the centre line in place of an offset or its side.
const CENTRE_WORDS: [&str; 3] = ["cl", "c/l", "℄"];

/// A cell that is not empty, in a column of numbers.
#[derive(Clone, Copy)]
pub(super) struct NumericCell<'t> {
    pub(super) text: &'t str,
    pub(super) kind: CellKind,
    pub(super) column: TableColumn,
    pub(super) notation: &'t Notation,
}

impl NumericCell<'_> {
    /// The number in the unit that the cell states, or else in that of its column, or else in a
    /// unit of size `usual`.
    pub(super) fn number(self, usual: f64) -> Result<Number> {
        self.kind.check_has_value(self.text)?;
        let unit = self.column.unit.unwrap_or(usual);
        match (self.kind, self.column.field.quantity) {
            (CellKind::Date, _) => Err(is_date(self.text)),
            (CellKind::Percentage, Quantity::Gradient) => Notation::STORED.read(self.text, 1.0),
            (_, Quantity::Angle) => self.angle(unit),
            _ => self.plain(unit),
        }
    }

    /// One number, with perhaps a unit after it.
    fn plain(self, unit: f64) -> Result<Number> {
        if self.kind != CellKind::Text {
            return Notation::STORED.read(self.text, unit);
        }
        let (digits, symbol) = split_suffix(self.text);
        match self.unit_named(symbol, unit).filter(|_| !digits.is_empty()) {
            Some(stated) => self.notation.read(digits, stated),
            None => self
                .notation
                .read(self.text, unit)
                .map_err(|error| self.advise(error)),
        }
    }

    /// In a column of distances, `1+200` could count from the start or from the start station.
    fn advise(self, error: Error) -> Error {
        if self.column.field.name().contains("distance") && looks_like_station(self.text) {
            return error.advise("that is a station, so put it in a column named station");
        }
        error
    }

    fn unit_named(self, symbol: &str, usual: f64) -> Option<f64> {
        if symbol.is_empty() {
            return None;
        }
        let symbol = symbol.to_lowercase();
        match self.column.field.quantity {
            Quantity::Length if matches!(&*symbol, "'" | "′" | "’") => length_unit("ft", usual),
            Quantity::Length => length_unit(&symbol, usual),
            Quantity::Angle => angle_unit(&symbol),
            Quantity::Gradient => gradient_unit(&symbol),
            Quantity::Text | Quantity::Ignored => None,
        }
    }

    fn angle(self, unit: f64) -> Result<Number> {
        let (text, field) = (self.text, self.column.field);
        let is_one_number = text
            .trim_start_matches(['+', '-'])
            .chars()
            .all(is_in_number);
        match self.column.angle_style {
            AngleStyle::Packed if is_one_number => {
                return unpack(text).unwrap_or_else(|| Err(no_angle(text)));
            }
            AngleStyle::Sexagesimal if is_one_number && has_fraction(text) => {
                return Err(packed_or_decimal(text));
            }
            _ => {}
        }
        // No latitude or longitude has thousands, so its one mark is the decimal one.
        if is_one_number && [LATITUDE, LONGITUDE].contains(&field) {
            return Notation::STORED.read(&text.replace(',', "."), unit);
        }
        self.plain(unit).or_else(|error| {
            let written = WrittenAngle::parse(text).filter(|_| !is_one_number);
            let written = written.ok_or(error)??;
            in_sense_of(field, &written).ok_or_else(|| no_angle(text))
        })
    }
}

/// The angle as `field` counts it. `None` if its points of the compass do not suit the field.
fn in_sense_of(field: TableField, written: &WrittenAngle) -> Option<Number> {
    use CompassPoint::{East, North, South, West};
    let degrees = written.degrees;
    let value = match (written.before, written.after) {
        (None, None) => degrees.value,
        (Some(point), None) | (None, Some(point)) => match point {
            North if field == LATITUDE => degrees.value,
            South if field == LATITUDE => -degrees.value,
            East if field == LONGITUDE => degrees.value,
            West if field == LONGITUDE => -degrees.value,
            _ => return None,
        },
        _ if field.has_name("bearing") => written.quadrant_bearing()?.value,
        _ if field.has_name("direction") => 90.0 - written.quadrant_bearing()?.value,
        _ => return None,
    };
    Some(Number {
        value,
        unit: DEGREE,
        ..degrees
    })
}

fn is_in_number(character: char) -> bool {
    character.is_ascii_digit() || matches!(character, '.' | ',')
}

fn has_fraction(text: &str) -> bool {
    let fraction = text.split(['.', ',']).nth(1).unwrap_or_default();
    fraction.contains(|digit| digit != '0')
}

/// A number, and whatever follows its last digit or mark.
pub(super) fn split_suffix(text: &str) -> (&str, &str) {
    let digits = text.trim_end_matches(|c| !is_in_number(c));
    (digits, text[digits.len()..].trim_start())
}

/// The side that a word such as `L` or `Rt.` names.
pub(super) fn side_named(word: &str) -> Option<Side> {
    let word = word.trim_matches([' ', '.', '(', ')']);
    let mut sides = SIDE_WORDS.into_iter();
    let found = sides.find(|(_, words)| words.iter().any(|own| own.eq_ignore_ascii_case(word)));
    found.map(|(side, _)| side)
}

pub(super) fn is_centre_line(text: &str) -> bool {
    CENTRE_WORDS
        .iter()
        .any(|word| word.eq_ignore_ascii_case(text))
}

/// An offset without the side that stands after or before it, as in `3.5 L` and `RT 12`.
pub(super) fn split_side(text: &str) -> Option<(&str, Side)> {
    let bare = text.trim_end_matches(['.', ')']);
    let number = bare.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    if let Some(side) = side_named(&bare[number.len()..]) {
        return Some((number.trim_end_matches([' ', '\u{a0}', '(']), side));
    }
    let number = text.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let side = side_named(&text[..text.len() - number.len()])?;
    Some((
        number.strip_prefix(". ").unwrap_or(number).trim_start(),
        side,
    ))
}

/// Whether `text` has the form of a station with a plus sign or a word before it, in any unit.
pub(super) fn looks_like_station(text: &str) -> bool {
    let (metre, foot) = (Unit::length(1.0), Unit::length(0.3048));
    let measure = WrittenMeasure::parse(text, &metre);
    let is_measure = measure.is_some_and(|measure| {
        measure.is_no_station() && measure.post.bytes().all(|byte| byte.is_ascii_digit())
    });
    is_measure || parse_station(&text.replace(',', "."), &metre, &foot).is_ok()
}

/// Whether `text` has the form of a value of `field`, whatever the table's notation and units. It
/// tells rows of data from titles, and the right way to split a row from wrong ones.
pub(super) fn looks_numeric(text: &str, field: TableField) -> bool {
    let (digits, suffix) = split_suffix(split_side(text).map_or(text, |(number, _)| number));
    let has_unit = matches!(suffix, "" | "%" | "‰" | "'") || length_unit(suffix, 1.0).is_some();
    match field.quantity {
        Quantity::Text | Quantity::Ignored => false,
        Quantity::Angle if WrittenAngle::parse(text).is_some() => true,
        Quantity::Angle if angle_unit(suffix).is_some() => Notation::can_be_number(digits),
        _ if is_centre_line(text) => field.name().contains("offset"),
        _ => (has_unit && Notation::can_be_number(digits)) || looks_like_station(text),
    }
}

fn is_date(text: &str) -> Error {
    bad_table(format_args!(
        "it holds the date or time {text:.40}, not a number"
    ))
    .advise("a spreadsheet may have taken what was typed for one; format the cell and retype it")
}

fn no_angle(text: &str) -> Error {
    bad_table(format_args!("'{text:.40}' is no angle of this kind")).advise(
        "write 45.5 or 45°30'00\", a bearing also as N 45°30' E, and a latitude or longitude also \
         as 45°30' N",
    )
}

fn packed_or_decimal(text: &str) -> Error {
    bad_table(format_args!(
        "'{text:.40}' may be decimal degrees, or degrees with minutes and seconds after the mark"
    ))
    .advise("give the column the unit deg or dd.mmss")
}
