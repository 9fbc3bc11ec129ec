//! Rows as an aligned table, CSV or JSON, streamed.

use std::borrow::Cow;
use std::io::Write;

use clap::ValueEnum;
use rayon::prelude::*;

use super::console::print_failed;
use crate::error::{Result, printable};
use crate::model::{Unit, format_station};

/// Rows that one thread formats at a time.
const CHUNK: usize = 512;

/// Rows that are formatted before any is written. The first batch sets the widths of an aligned table.
const BATCH: usize = 32 * CHUNK;

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub(super) enum Style {
    #[default]
    #[value(alias = "table")]
    Text,
    Csv,
    Json,
}

pub(super) enum Cell<'a> {
    Empty,
    Text(Cow<'a, str>),
    /// With the decimals that an aligned table shows.
    Number(f64, usize),
    /// In the table's unit.
    Station(f64),
}

impl Cell<'_> {
    pub(super) fn length(value: impl Into<Option<f64>>) -> Self {
        value
            .into()
            .map_or(Self::Empty, |value| Self::Number(value, 3))
    }

    pub(super) fn ratio(value: impl Into<Option<f64>>) -> Self {
        value
            .into()
            .map_or(Self::Empty, |value| Self::Number(value, 6))
    }
}

pub(super) struct Table<'a> {
    out: &'a mut dyn Write,
    layout: Layout,
    rows: usize,
    /// Empty until an aligned table has seen its first rows.
    widths: Vec<usize>,
    held: Vec<Vec<(String, bool)>>,
}

struct Layout {
    style: Style,
    columns: Vec<String>,
    unit: Unit,
}

impl<'a> Table<'a> {
    pub(super) fn new(
        out: &'a mut dyn Write,
        style: Style,
        columns: &[&str],
        unit: &Unit,
    ) -> Result<Self> {
        let layout = Layout {
            style,
            columns: columns.iter().map(|name| name.to_string()).collect(),
            unit: unit.clone(),
        };
        let mut head = Vec::new();
        match style {
            Style::Csv => csv_row(
                &mut head,
                &columns
                    .iter()
                    .map(|name| Cell::Text((*name).into()))
                    .collect::<Vec<_>>(),
            ),
            Style::Json => head.push(b'['),
            Style::Text => {}
        }
        out.write_all(&head).map_err(print_failed)?;
        Ok(Self {
            out,
            layout,
            rows: 0,
            widths: Vec::new(),
            held: Vec::new(),
        })
    }

    /// Adds a row for each item. `cells` is given an empty row to fill.
    pub(super) fn extend<'c, T: Sync>(
        &mut self,
        items: &'c [T],
        cells: impl Fn(&'c T, &mut Vec<Cell<'c>>) + Sync,
    ) -> Result<()> {
        let layout = &self.layout;
        if layout.style == Style::Text {
            for item in items {
                let mut row = Vec::new();
                cells(item, &mut row);
                self.held
                    .push(row.iter().map(|cell| self.layout.shown(cell)).collect());
                if self.held.len() == BATCH {
                    self.write_aligned()?;
                }
            }
            return Ok(());
        }
        for batch in items.chunks(BATCH) {
            let format = |chunk: &'c [T]| {
                let (mut text, mut row) = (Vec::with_capacity(chunk.len() * 256), Vec::new());
                for item in chunk {
                    row.clear();
                    cells(item, &mut row);
                    if layout.style == Style::Csv {
                        csv_row(&mut text, &row)
                    } else {
                        layout.json_row(&mut text, &row)
                    }
                }
                text
            };
            for text in batch.par_chunks(CHUNK).map(format).collect::<Vec<_>>() {
                let leading_comma = usize::from(layout.style == Style::Json && self.rows == 0);
                self.out
                    .write_all(&text[leading_comma..])
                    .map_err(print_failed)?;
                self.rows += 1;
            }
        }
        Ok(())
    }

    pub(super) fn finish(mut self) -> Result<()> {
        match self.layout.style {
            Style::Text => self.write_aligned(),
            Style::Csv => Ok(()),
            Style::Json => self.out.write_all(b"\n]\n").map_err(print_failed),
        }
    }

    fn write_aligned(&mut self) -> Result<()> {
        if self.widths.is_empty() {
            let is_text = |column: usize| {
                self.held
                    .iter()
                    .any(|row| row.get(column).is_some_and(|cell| cell.1))
            };
            let head = self
                .layout
                .columns
                .iter()
                .enumerate()
                .map(|(column, name)| (printable(name), is_text(column)))
                .collect();
            self.held.insert(0, head);
            let width = |column: usize| {
                self.held
                    .iter()
                    .filter_map(|row| row.get(column))
                    .map(|cell| cell.0.chars().count())
                    .max()
            };
            self.widths = (0..self.layout.columns.len())
                .map(|column| width(column).unwrap_or(0).min(200))
                .collect();
        }
        for row in self.held.drain(..) {
            let pad = |((text, is_text), width): (&(String, bool), &usize)| {
                if *is_text {
                    format!("{text:<width$}")
                } else {
                    format!("{text:>width$}")
                }
            };
            let line = row
                .iter()
                .zip(&self.widths)
                .map(pad)
                .collect::<Vec<_>>()
                .join("  ");
            writeln!(self.out, "{}", line.trim_end()).map_err(print_failed)?;
        }
        Ok(())
    }
}

impl Layout {
    /// The cell in an aligned table, and whether it keeps to the left.
    fn shown(&self, cell: &Cell<'_>) -> (String, bool) {
        match *cell {
            Cell::Empty => (String::new(), false),
            Cell::Text(ref text) => (printable(text), true),
            Cell::Number(value, decimals) => {
                let text = format!("{value:.decimals$}");
                let rounds_to_zero = text.bytes().all(|byte| matches!(byte, b'-' | b'0' | b'.'));
                (
                    if rounds_to_zero {
                        text.replace('-', "")
                    } else {
                        text
                    },
                    false,
                )
            }
            Cell::Station(value) => (format_station(value * self.unit.factor, &self.unit), false),
        }
    }

    /// Each row brings the comma before it.
    fn json_row(&self, out: &mut Vec<u8>, row: &[Cell<'_>]) {
        let quoted =
            |out: &mut Vec<u8>, text: &str| serde_json::to_writer(out, text).unwrap_or_default();
        for (column, (name, cell)) in self.columns.iter().zip(row).enumerate() {
            out.extend_from_slice(if column == 0 { b",\n  {" } else { b", " });
            quoted(out, name);
            out.extend_from_slice(b": ");
            match cell {
                Cell::Text(text) => quoted(out, text),
                Cell::Number(value, _) | Cell::Station(value) if value.is_finite() => {
                    number(out, *value)
                }
                _ => out.extend_from_slice(b"null"),
            }
        }
        out.push(b'}');
    }
}

fn number(out: &mut Vec<u8>, value: f64) {
    out.extend_from_slice(zmij::Buffer::new().format(value + 0.0).as_bytes());
}

fn csv_row(out: &mut Vec<u8>, row: &[Cell<'_>]) {
    for (column, cell) in row.iter().enumerate() {
        if column > 0 {
            out.push(b',');
        }
        match cell {
            Cell::Empty => {}
            Cell::Number(value, _) | Cell::Station(value) => number(out, *value),
            Cell::Text(text) => csv_text(out, text),
        }
    }
    out.push(b'\n');
}

/// An apostrophe goes before text that a spreadsheet would run as a formula. A plain number is left as it is.
fn csv_text(out: &mut Vec<u8>, text: &str) {
    if text
        .bytes()
        .all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b' ' | b'_' | b'$' | b'.'))
    {
        return out.extend_from_slice(text.as_bytes());
    }
    let would_run = text
        .trim_start_matches('\'')
        .trim_start_matches(' ')
        .starts_with(['=', '+', '-', '@', '\t', '\r'])
        && !text
            .bytes()
            .skip(1)
            .all(|byte| byte.is_ascii_digit() || matches!(byte, b'.' | b','))
        || text.starts_with('=');
    let needs_quotes = text
        .bytes()
        .any(|byte| matches!(byte, b',' | b';' | b'"' | b'\n' | b'\r' | b'\t'));
    out.extend(
        needs_quotes
            .then_some(b'"')
            .into_iter()
            .chain(would_run.then_some(b'\'')),
    );
    for character in text.chars() {
        match character {
            '"' => out.extend_from_slice(b"\"\""),
            '\n' | '\r' | '\t' => out.push(character as u8),
            // CSV is also printed to terminals.
            _ if character.is_control() => out.push(b' '),
            _ => out.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
    out.extend(needs_quotes.then_some(b'"'));
}

#[cfg(test)]
mod tests {
    use super::*;

    fn table(style: Style, names: &[&str]) -> String {
        let mut out = Vec::new();
        let mut table = Table::new(&mut out, style, &["name", "x"], &Unit::length(1.0)).unwrap();
        table
            .extend(names, |name, row| {
                row.extend([Cell::Text((*name).into()), Cell::length(-0.0001)])
            })
            .unwrap();
        table.finish().unwrap();
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn a_formula_stays_text_in_csv() {
        let text = table(Style::Csv, &["=1+1", "@SUM(A1)", "-2+3", "-2.5", "a,\"b\""]);
        let names: Vec<_> = text
            .lines()
            .skip(1)
            .map(|line| line.trim_end_matches(",-0.0001"))
            .collect();
        assert_eq!(
            names,
            ["'=1+1", "'@SUM(A1)", "'-2+3", "-2.5", "\"a,\"\"b\"\"\""]
        );
    }

    #[test]
    fn an_aligned_table_has_no_control_characters() {
        assert_eq!(
            table(Style::Text, &["a\x1b[0mb"]),
            "name        x\na [0mb  0.000\n"
        );
    }

    #[test]
    fn json_is_a_list_of_objects_even_when_empty() {
        let parse =
            |names| serde_json::from_str::<serde_json::Value>(&table(Style::Json, names)).unwrap();
        assert_eq!(parse(&[]), serde_json::json!([]));
        assert_eq!(
            parse(&["a", "\""]),
            serde_json::json!([{"name": "a", "x": -0.0001}, {"name": "\"", "x": -0.0001}])
        );
    }
}
