//! Rows as a table with aligned columns, for a person to read.

use std::io::{self, Write};

use super::cell::Cell;
use crate::error::printable;
use crate::model::{Unit, format_station};

/// A longer cell pushes the rest of its row to the right, and does not widen its column.
const WIDEST_COLUMN: usize = 200;

/// Holds rows back until they are flushed. The first flush sets the widths for good.
pub(super) struct AlignedRows {
    /// The unit of stations.
    unit: Unit,
    /// Empty until the first flush.
    widths: Vec<usize>,
    held: Vec<Vec<AlignedCell>>,
    /// Whether a bar stands between the columns, so that the table can be read back.
    pub(super) is_ruled: bool,
}

/// Text keeps to the left, and numbers to the right.
struct AlignedCell {
    text: String,
    keeps_left: bool,
}

impl AlignedRows {
    pub(super) fn new(unit: &Unit) -> Self {
        Self {
            unit: unit.clone(),
            widths: Vec::new(),
            held: Vec::new(),
            is_ruled: false,
        }
    }

    /// How many rows are held back.
    pub(super) fn held(&self) -> usize {
        self.held.len()
    }

    pub(super) fn push(&mut self, row: &[Cell<'_>]) {
        let cells = row.iter().map(|cell| AlignedCell::new(cell, &self.unit));
        let mut cells: Vec<_> = cells.collect();
        for cell in cells.iter_mut().filter(|_| self.is_ruled) {
            // A reader would take these for the end of the cell, and for the start of a quotation.
            cell.text = cell.text.replace('|', "¦").replace('"', "'");
        }
        self.held.push(cells);
    }

    /// Writes the rows that are held back, and before the first of them the names of the `columns`.
    pub(super) fn flush(&mut self, columns: &[String], out: &mut dyn Write) -> io::Result<()> {
        if self.widths.is_empty() {
            self.held.insert(0, self.header(columns));
            self.widths = (0..columns.len())
                .map(|column| self.width(column))
                .collect();
        }
        let separator = if self.is_ruled { " | " } else { "  " };
        for row in self.held.drain(..) {
            let cells = row.iter().zip(&self.widths);
            let padded: Vec<_> = cells.map(|(cell, width)| cell.padded(*width)).collect();
            writeln!(out, "{}", padded.join(separator).trim_end())?;
        }
        Ok(())
    }

    /// A column's name keeps to the left if any of its cells does.
    fn header(&self, columns: &[String]) -> Vec<AlignedCell> {
        let names = columns.iter().enumerate();
        names
            .map(|(column, name)| AlignedCell {
                text: printable(name),
                keeps_left: self.cells_of(column).any(|cell| cell.keeps_left),
            })
            .collect()
    }

    fn width(&self, column: usize) -> usize {
        let lengths = self.cells_of(column).map(|cell| cell.text.chars().count());
        lengths.max().unwrap_or(0).min(WIDEST_COLUMN)
    }

    fn cells_of(&self, column: usize) -> impl Iterator<Item = &AlignedCell> {
        self.held.iter().filter_map(move |row| row.get(column))
    }
}

impl AlignedCell {
    fn new(cell: &Cell<'_>, unit: &Unit) -> Self {
        let text = match cell {
            Cell::Empty => String::new(),
            Cell::Text(text) => printable(text),
            Cell::Number { value, decimals } => rounded_text(*value, *decimals),
            Cell::Station(value) => format_station(value * unit.factor, unit),
        };
        Self {
            text,
            keeps_left: matches!(cell, Cell::Text(_)),
        }
    }

    fn padded(&self, width: usize) -> String {
        if self.keeps_left {
            format!("{:<width$}", self.text)
        } else {
            format!("{:>width$}", self.text)
        }
    }
}

/// A value that rounds to zero loses its sign.
fn rounded_text(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    if text.bytes().all(|byte| matches!(byte, b'-' | b'0' | b'.')) {
        text.replace('-', "")
    } else {
        text
    }
}
