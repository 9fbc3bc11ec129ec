//! The cells of one row as texts, lengths, stations, angles and choices.
//!
//! Every accessor takes a field, and gives `None` both for an empty cell and for a column that the
//! table lacks. Errors name the row and the column.

use std::fmt::Display;

use glam::DVec2;

use super::angle::DEGREE;
use super::cell::{NumericCell, is_centre_line, looks_like_station, split_side};
use super::fault::bad_table;
use super::field::{LATITUDE, LONGITUDE, TableField, first_name, rank_among, squeezed};
use super::header::TableColumn;
use super::heading::FOOT;
use super::number::{Notation, Number, count_decimals};
use super::record::{CellKind, TableRecord};
use super::table::Table;
use crate::error::{Error, Result};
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
    record: &'t TableRecord,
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
    pub(crate) fn text_at(&self, index: usize) -> &'t str {
        without_formula_guard(self.record.cell(index))
    }

    /// The number in any column, if the table stores it as one and not as text.
    pub(crate) fn stored_number_at(&self, index: usize) -> Option<f64> {
        let kind = self.record.kind(index);
        let is_number = matches!(kind, CellKind::Number | CellKind::Percentage);
        is_number.then(|| self.record.cell(index).parse().ok())?
    }

    fn numeric_cell(&self, field: TableField) -> Option<NumericCell<'t>> {
        let (column, text) = self.cell(field)?;
        Some(NumericCell {
            text,
            kind: self.record.kind(column.index),
            column,
            notation: &self.table.notation,
        })
    }

    /// A number in the unit that the cell states, as `2%`, `3 ft` and `45°30'` do, or else in the
    /// header's unit, or else in a unit of size `usual`.
    pub(crate) fn number_in(&self, field: TableField, usual: f64) -> Result<Option<Number>> {
        let number = self.numeric_cell(field).map(|cell| cell.number(usual));
        number
            .transpose()
            .map_err(|error| self.locate(field, error))
    }

    /// A length with its written sign, and the side that its cell names, as `3.5 L` does. `CL`
    /// is 0.
    pub(crate) fn sided(&self, field: TableField) -> Result<Option<(Number, Option<Side>)>> {
        let Some(cell) = self.numeric_cell(field) else {
            return Ok(None);
        };
        if is_centre_line(cell.text) {
            return Ok(Some((Notation::STORED.read("0.0000", 1.0)?, None)));
        }
        let (text, side) = match split_side(cell.text) {
            Some((text, side)) if !text.is_empty() => (text, Some(side)),
            _ => (cell.text, None),
        };
        let number = NumericCell { text, ..cell }.number(self.table.unit.factor);
        let number = number.map_err(|error| self.locate(field, error))?;
        Ok(Some((number, side)))
    }

    /// A length as it is written.
    pub(crate) fn number(&self, field: TableField) -> Result<Option<Number>> {
        self.number_in(field, self.table.unit.factor)
    }

    pub(crate) fn metres(&self, field: TableField) -> Result<Option<f64>> {
        Ok(self.number(field)?.map(Number::si))
    }

    /// The longitude and the latitude in degrees, whose cells cannot be empty.
    pub(crate) fn degrees(&self) -> Result<DVec2> {
        // Longitudes may be counted eastwards all the way round.
        let [longitude, latitude] = [(LONGITUDE, 360.0), (LATITUDE, 90.0)].map(|(field, most)| {
            let number = self.need(field, self.number_in(field, DEGREE)?)?;
            let degrees = number.value * (number.unit / DEGREE);
            if degrees.abs() > most {
                let error = self.error(field, format!("no {} is over {most}°", field.name()));
                return Err(error.advise("check which column is which, and that they are degrees"));
            }
            Ok(degrees)
        });
        Ok(DVec2::new(longitude?, latitude?))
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

    /// A plain number, `12+345.6` or `123+45.6`, with perhaps a word such as `K` or `Sta.` before.
    pub(crate) fn station(&self, field: TableField) -> Result<Option<Number>> {
        let Some(text) = self.text(field) else {
            return Ok(None);
        };
        let plain = if has_station_plus(text) {
            text.replace(',', ".").replace(['−', '–'], "-")
        } else if text.starts_with(char::is_alphabetic) && looks_like_station(text) {
            self.with_plain_number(field, text)?
        } else {
            return self.number(field);
        };
        self.written_station(field, &plain).map(Some)
    }

    /// A word and a number, as in `km 12,3`, with the number as Rust writes it.
    fn with_plain_number(&self, field: TableField, text: &str) -> Result<String> {
        let start = text.find(|c: char| c.is_ascii_digit()).unwrap_or(0);
        let (word, digits) = text.split_at(start);
        let number = self.table.notation.read(digits, 1.0);
        let number = number.map_err(|error| self.locate(field, error))?;
        let decimals = number.decimals.max(0) as usize;
        Ok(format!("{word}{:.decimals$}", number.value))
    }

    /// A station that is written with a plus sign or a word, and with a decimal point if any.
    fn written_station(&self, field: TableField, plain: &str) -> Result<Number> {
        let table = self.table;
        let header_unit = table.header.column(field).and_then(|column| column.unit);
        let header_unit = header_unit.map(Unit::length);
        let unit = header_unit.as_ref().unwrap_or(&table.unit);
        let metres = parse_station(plain, unit, &table.model_unit)
            .map_err(|error| self.locate(field, error))?;
        // Two digits after the plus sign are feet, and three are metres.
        let rest = plain
            .rsplit(|c: char| !c.is_ascii_digit() && c != '.')
            .next();
        let rest = rest.unwrap_or_default();
        let (whole, fraction) = rest.split_once('.').unwrap_or((rest, ""));
        let is_imperial = !unit.is_metric() || !table.model_unit.is_metric();
        let unit = if is_imperial && whole.len() == 2 {
            FOOT
        } else {
            1.0
        };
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

    /// Whether the cell says `CL` or the like.
    pub(crate) fn names_centre_line(&self, field: TableField) -> bool {
        self.text(field).is_some_and(is_centre_line)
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
        self.locate(field, bad_table(message))
    }

    /// An error in the row as a whole.
    pub(crate) fn fault(&self, message: impl Display) -> Error {
        self.table.locate(bad_table(message), self.record, None)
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

    /// Makes `error` name and show the cell in any column, known or not.
    pub(crate) fn locate_at(&self, index: usize, error: Error) -> Error {
        self.table.locate(error, self.record, Some(index))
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
