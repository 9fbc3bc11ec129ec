//! Telling an edit from what a spreadsheet does to a cell unasked.

use rustc_hash::FxHashMap;

use super::DecimalMark;
use super::columns::{Quantity, X, Y};
use super::number::{Notation, Number};
use super::product_rows::{Entry, ProductRow};
use crate::model::MILLIMETRE;

/// Rounding up to this is never an edit. It is that of three decimals of a metre, and two of a degree.
const FINE_LENGTH: f64 = MILLIMETRE / 2.0;
const FINE_ANGLE: f64 = 0.005 * std::f64::consts::PI / 180.0;

/// The most digits that the cells of each column show.
pub(super) struct Rounding(FxHashMap<&'static str, Digits>);

#[derive(Clone, Copy)]
struct Digits {
    decimals: i32,
    significant: i32,
}

/// The digits before the decimal mark; for a small number, less the zeros after it.
fn magnitude(number: Number) -> i32 {
    if number.value == 0.0 {
        0
    } else {
        number.value.abs().log10().floor() as i32 + 1
    }
}

impl Rounding {
    pub(super) fn new(rows: &[ProductRow<'_>]) -> Self {
        let mut columns = FxHashMap::default();
        for Entry { field, number } in rows.iter().flat_map(ProductRow::entries) {
            let own = Digits {
                decimals: number.decimals,
                significant: number.decimals + magnitude(number),
            };
            let most = columns.entry(field.name()).or_insert(own);
            *most = Digits {
                decimals: most.decimals.max(own.decimals),
                significant: most.significant.max(own.significant),
            };
        }
        Self(columns)
    }

    /// How far a cell may be from a value and still only show it rounded.
    ///
    /// 3 may be 3.2 rounded, or an edit. It is taken as rounded only in a table that `placements` printed, which has
    /// coordinates, and only if its whole column is as coarse. With under two decimals, the coordinates have to be too.
    pub(super) fn slack(&self, Entry { field, number }: Entry) -> f64 {
        let fine = number
            .half_digit()
            .min(if field.quantity == Quantity::Angle {
                FINE_ANGLE
            } else {
                FINE_LENGTH
            });
        let of_coordinates = [X, Y]
            .iter()
            .filter_map(|field| Some(self.0.get(field.name())?.decimals))
            .max();
        let coarse =
            self.0
                .get(field.name())
                .zip(of_coordinates)
                .and_then(|(column, of_coordinates)| {
                    let decimals = column
                        .decimals
                        .min(column.significant - magnitude(number))
                        .max(number.decimals);
                    (decimals >= 2 || of_coordinates <= decimals)
                        .then(|| Number { decimals, ..number }.half_digit())
                });
        // A spreadsheet keeps 15 digits, and a tie may round either way.
        fine.max(coarse.unwrap_or(0.0)) + 1e-9 + 1e-14 * number.si().abs()
    }

    pub(super) fn shows(&self, entry: Entry, value: f64) -> bool {
        (entry.si() - value).abs() <= self.slack(entry)
    }
}

/// Whether `cell` is what printing `own` and a trip through a spreadsheet can make of it: blanks for control
/// characters, question marks for what a code page lacks, and digits read as a number.
pub(super) fn shows_text(cell: &str, own: &str) -> bool {
    let is_blank =
        |c: char| c.is_control() || c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}');
    let letters = |text: &str| {
        text.trim_start_matches('\'')
            .chars()
            .filter(|c| !is_blank(*c))
            .collect::<Vec<_>>()
    };
    let (shown, real) = (letters(cell), letters(own));
    let words = |text: &str| text.split(is_blank).filter(|word| !word.is_empty()).count();
    let is_kept =
        |(shown, real): (&char, &char)| shown == real || (*shown == '?' && !real.is_ascii());
    if shown.len() == real.len()
        && shown.iter().zip(&real).all(is_kept)
        && words(cell) == words(own)
    {
        return true;
    }
    let notation = Notation::new(Some(DecimalMark::Point), b',');
    let number = |text: &str| notation.read(&text.trim().replace(',', "."), 1.0).ok();
    number(cell).zip(number(own)).is_some_and(|(shown, real)| {
        // A whole number is more likely a new name than an old one rounded.
        let slack = if shown.decimals == 0 {
            0.0
        } else {
            shown.half_digit() * (1.0 + 1e-6)
        };
        (shown.value - real.value).abs() <= slack
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_a_spreadsheet_does_to_a_name_is_no_edit() {
        for (cell, own) in [
            ("7", "007"),
            ("1,5", "1.50"),
            ("1.23E+11", "123456789012"),
            ("S?d 1", "Süd\u{1b}1"),
        ] {
            assert!(shows_text(cell, own), "{cell}");
        }
        for (cell, own) in [("8", "007"), ("1", "1.4"), ("S?d", "Sud"), ("S 1", "S1")] {
            assert!(!shows_text(cell, own), "{cell}");
        }
    }
}
