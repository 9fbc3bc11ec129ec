//! The cells of one row as texts, lengths, stations, angles and choices.
//!
//! Every accessor takes a field, and gives `None` both for an empty cell and for a column that the
//! table lacks. Errors name the row and the column.

use std::fmt::Display;

use super::field::{Quantity, TableField, first_name, rank_among, squeezed};
use super::header::TableColumn;
use super::heading::{FOOT, gradient_unit};
use super::number::{Number, count_decimals};
use super::record::CsvRecord;
use super::table::Table;
use crate::error::{Error, ErrorCode, Result};
use crate::model::{Unit, parse_station};
use crate::sheets::options::Side;

const SIDES: [(Side, &str); 2] = [
    (Side::Left, "left l lt ccw"),
    (Side::Right, "right r rt cw"),
];

/// One row of a [`Table`].
#[derive(Clone, Copy)]
pub(crate) struct Row<'t> {
    pub(crate) table: &'t Table,
    record: &'t CsvRecord,
}

/// The text without the apostrophe that keeps a spreadsheet from running it as a formula.
pub(crate) fn without_formula_guard(text: &str) -> &str {
    let Some(rest) = text.strip_prefix('\'') else {
        return text;
    };
    let bare = rest.trim_start_matches('\'').trim_start();
    let is_formula = bare.starts_with(['=', '+', '-', '@']);
    if is_formula { rest } else { text }
}

impl<'t> Row<'t> {
    /// The rows that `table` holds, in order.
    pub(crate) fn all(table: &'t Table) -> impl ExactSizeIterator<Item = Self> {
        table
            .records
            .iter()
            .map(move |record| Self { table, record })
    }

    /// The number that a spreadsheet shows beside the row.
    pub(crate) fn row_number(&self) -> usize {
        self.record.row
    }

    fn cell(&self, field: TableField) -> Option<(TableColumn, &'t str)> {
        let column = self.table.header.column(field)?;
        let text = self.record.cell(column.index);
        (!text.is_empty()).then_some((column, text))
    }

    pub(crate) fn text(&self, field: TableField) -> Option<&'t str> {
        let (_, text) = self.cell(field)?;
        Some(without_formula_guard(text))
    }

    /// The text in any column, known or not.
    #[cfg(feature = "cli")]
    pub(crate) fn text_at(&self, index: usize) -> &'t str {
        without_formula_guard(self.record.cell(index))
    }

    /// A number in the unit that a sign after it states (`%`, `‰` or `°`), or else in the header's
    /// unit, or else in a unit of size `usual`.
    pub(crate) fn number_in(&self, field: TableField, usual: f64) -> Result<Option<Number>> {
        let Some((column, text)) = self.cell(field) else {
            return Ok(None);
        };
        let digits = text.trim_end_matches(['%', '‰', '°']);
        let unit_of_sign = match (field.quantity, &text[digits.len()..]) {
            (Quantity::Angle, "°") => Some(1_f64.to_radians()),
            (Quantity::Gradient, sign) => gradient_unit(sign),
            _ => None,
        };
        let number = match unit_of_sign {
            Some(unit) => self.table.notation.read(digits.trim_end(), unit),
            None => self.table.notation.read(text, column.unit.unwrap_or(usual)),
        };
        number.map(Some).map_err(|error| self.locate(field, error))
    }

    /// A length as it is written.
    pub(crate) fn number(&self, field: TableField) -> Result<Option<Number>> {
        self.number_in(field, self.table.unit.factor)
    }

    pub(crate) fn metres(&self, field: TableField) -> Result<Option<f64>> {
        Ok(self.number(field)?.map(Number::si))
    }

    /// A length in metres that cannot be negative.
    pub(crate) fn size(&self, field: TableField) -> Result<Option<f64>> {
        match self.metres(field)? {
            Some(metres) if metres < 0.0 => Err(self.error(field, "it cannot be negative")),
            other => Ok(other),
        }
    }

    /// A radius in metres. An infinite one is 0, as in IFC.
    pub(crate) fn radius(&self, field: TableField) -> Result<Option<f64>> {
        if self.text(field).is_some_and(is_infinity) {
            return Ok(Some(0.0));
        }
        self.metres(field)
    }

    /// A plain number, `12+345.6` or `123+45.6`.
    pub(crate) fn station(&self, field: TableField) -> Result<Option<Number>> {
        match self.text(field) {
            None => Ok(None),
            Some(text) if has_station_plus(text) => self.split_station(field, text).map(Some),
            Some(_) => self.number(field),
        }
    }

    /// A station that is written with a plus sign.
    fn split_station(&self, field: TableField, text: &str) -> Result<Number> {
        let table = self.table;
        let plain = text.replace(',', ".").replace(['−', '–'], "-");
        let header_unit = table.header.column(field).and_then(|column| column.unit);
        let header_unit = header_unit.map(Unit::length);
        let unit = header_unit.as_ref().unwrap_or(&table.unit);
        let metres = parse_station(&plain, unit, &table.model_unit)
            .map_err(|error| self.locate(field, error))?;
        // Two digits after the plus sign are feet, and three are metres.
        let rest = plain.rsplit('+').next().unwrap_or_default().trim();
        let (whole, fraction) = rest.split_once('.').unwrap_or((rest, ""));
        let unit = if whole.len() == 2 { FOOT } else { 1.0 };
        Ok(Number {
            value: metres / unit,
            unit,
            decimals: count_decimals(fraction),
        })
    }

    /// The choice that the cell names. Each choice comes with its names, apart by spaces.
    pub(crate) fn choice<T: Copy>(
        &self,
        field: TableField,
        choices: &[(T, &str)],
    ) -> Result<Option<T>> {
        let Some(text) = self.text(field) else {
            return Ok(None);
        };
        let key = squeezed(text);
        for &(choice, names) in choices {
            if rank_among(names, &key).is_some() {
                return Ok(Some(choice));
            }
        }
        let names: Vec<_> = choices.iter().map(|(_, names)| first_name(names)).collect();
        let error = self.error(field, format_args!("'{text:.40}' is not known"));
        Err(error.advise(format_args!("write one of {}", names.join(", "))))
    }

    pub(crate) fn side(&self, field: TableField) -> Result<Option<Side>> {
        self.choice(field, &SIDES)
    }

    /// The value, or an error that the cell of `field` is empty.
    pub(crate) fn need<T>(&self, field: TableField, value: Option<T>) -> Result<T> {
        value.ok_or_else(|| self.error(field, format!("a value for {} is needed", field.name())))
    }

    /// A length in metres whose cell cannot be empty.
    pub(crate) fn need_metres(&self, field: TableField) -> Result<f64> {
        self.need(field, self.metres(field)?)
    }

    /// An error in the cell of `field`.
    pub(crate) fn error(&self, field: TableField, message: impl Display) -> Error {
        self.locate(field, Error::invalid(message).coded(ErrorCode::BadTable))
    }

    /// An error in the row as a whole.
    pub(crate) fn fault(&self, message: impl Display) -> Error {
        self.table.locate(
            Error::invalid(message).coded(ErrorCode::BadTable),
            self.record,
            None,
        )
    }

    /// An error in the table as a whole, which shows this row as an example.
    pub(crate) fn example_of(&self, message: impl Display) -> Error {
        self.record.mark(self.table.error(message), None)
    }

    /// Makes `error` name and show the cell of `field`.
    pub(crate) fn locate(&self, field: TableField, error: Error) -> Error {
        let index = self.table.header.column(field).map(|column| column.index);
        self.table.locate(error, self.record, index)
    }
}

fn is_infinity(text: &str) -> bool {
    ["inf", "infinity", "∞"]
        .iter()
        .any(|word| text.eq_ignore_ascii_case(word))
}

/// Whether the last plus sign follows a digit, unlike those of `+5` and `1E+03`.
fn has_station_plus(text: &str) -> bool {
    text.rsplit_once('+')
        .is_some_and(|(before, _)| before.trim_end().ends_with(char::is_numeric))
}
