//! Streams rows in the chosen style.

use std::io::{self, Write};

use clap::ValueEnum;
use rayon::prelude::*;

use super::aligned::AlignedRows;
use super::cell::Cell;
use super::{csv, json};
use crate::cli::console::print_failed;
use crate::error::Result;
use crate::model::Unit;

/// Rows that one thread formats at a time.
const CHUNK: usize = 512;

/// Rows that are formatted before any is written. The first batch sets the widths of an aligned
/// table.
const BATCH: usize = 32 * CHUNK;

/// The bytes that are reserved for a row, which few rows exceed.
const ROW_BYTES: usize = 256;

// Doc comments on the variants would change the layout of `--help`.
#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub(in crate::cli) enum TableStyle {
    #[default]
    #[value(alias = "table")]
    Text,
    Csv,
    Json,
}

/// Writes one table. Its end is written only by [`Self::finish`].
pub(in crate::cli) struct TableWriter<'a> {
    out: &'a mut dyn Write,
    columns: Vec<String>,
    state: StyleState,
}

/// What a style has to remember from one row to the next.
enum StyleState {
    Text(AlignedRows),
    Csv,
    Json { has_rows: bool },
}

impl<'a> TableWriter<'a> {
    /// Starts a table whose lengths and stations are in `unit`.
    pub(in crate::cli) fn new(
        out: &'a mut dyn Write,
        style: TableStyle,
        columns: &[&str],
        unit: &Unit,
    ) -> Result<Self> {
        let mut head = Vec::new();
        let state = match style {
            TableStyle::Text => StyleState::Text(AlignedRows::new(unit)),
            TableStyle::Csv => {
                let names: Vec<_> = columns.iter().copied().map(Cell::text).collect();
                csv::write_row(&mut head, &names);
                StyleState::Csv
            }
            TableStyle::Json => {
                head.push(b'[');
                StyleState::Json { has_rows: false }
            }
        };
        out.write_all(&head).map_err(print_failed)?;
        let columns = columns.iter().map(ToString::to_string).collect();
        Ok(Self {
            out,
            columns,
            state,
        })
    }

    /// Puts a bar between the columns of an aligned table.
    pub(in crate::cli) fn ruled(mut self) -> Self {
        if let StyleState::Text(rows) = &mut self.state {
            rows.is_ruled = true;
        }
        self
    }

    /// Adds a row for each item. `fill` is given an empty row to fill.
    pub(in crate::cli) fn extend<'c, T: Sync>(
        &mut self,
        items: &'c [T],
        fill: impl Fn(&'c T, &mut Vec<Cell<'c>>) + Sync,
    ) -> Result<()> {
        for batch in items.chunks(BATCH) {
            self.write_batch(batch, &fill).map_err(print_failed)?;
        }
        Ok(())
    }

    pub(in crate::cli) fn finish(self) -> Result<()> {
        let written = match self.state {
            StyleState::Text(mut rows) => rows.flush(&self.columns, self.out),
            StyleState::Csv => Ok(()),
            StyleState::Json { .. } => self.out.write_all(b"\n]\n"),
        };
        written.map_err(print_failed)
    }

    fn write_batch<'c, T: Sync>(
        &mut self,
        items: &'c [T],
        fill: &(impl Fn(&'c T, &mut Vec<Cell<'c>>) + Sync),
    ) -> io::Result<()> {
        let columns = &self.columns;
        match &mut self.state {
            StyleState::Text(rows) => {
                for item in items {
                    let mut row = Vec::new();
                    fill(item, &mut row);
                    rows.push(&row);
                    if rows.held() == BATCH {
                        rows.flush(columns, self.out)?;
                    }
                }
            }
            StyleState::Csv => {
                for text in format_in_parallel(items, fill, csv::write_row) {
                    self.out.write_all(&text)?;
                }
            }
            StyleState::Json { has_rows } => {
                let chunks =
                    format_in_parallel(items, fill, |out, row| json::write_row(out, columns, row));
                for text in chunks {
                    // Each row brings the comma before it, which the first must not have.
                    let start = if *has_rows { 0 } else { 1 };
                    self.out.write_all(&text[start..])?;
                    *has_rows = true;
                }
            }
        }
        Ok(())
    }
}

/// The text of the rows of `items`, chunk by chunk and in order.
fn format_in_parallel<'c, T: Sync>(
    items: &'c [T],
    fill: &(impl Fn(&'c T, &mut Vec<Cell<'c>>) + Sync),
    write_row: impl Fn(&mut Vec<u8>, &[Cell<'_>]) + Sync,
) -> Vec<Vec<u8>> {
    let format_chunk = |chunk: &'c [T]| {
        let mut text = Vec::with_capacity(chunk.len() * ROW_BYTES);
        let mut row = Vec::new();
        for item in chunk {
            row.clear();
            fill(item, &mut row);
            write_row(&mut text, &row);
        }
        text
    };
    items.par_chunks(CHUNK).map(format_chunk).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn table(style: TableStyle, names: &[&str]) -> String {
        let mut out = Vec::new();
        let mut table =
            TableWriter::new(&mut out, style, &["name", "x"], &Unit::length(1.0)).unwrap();
        table
            .extend(names, |name, row| {
                row.extend([Cell::text(*name), Cell::length(-0.0001)])
            })
            .unwrap();
        table.finish().unwrap();
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn a_formula_stays_text_in_csv() {
        let text = table(
            TableStyle::Csv,
            &["=1+1", "@SUM(A1)", "-2+3", "-2.5", "a,\"b\""],
        );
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
            table(TableStyle::Text, &["a\x1b[0mb"]),
            "name        x\na [0mb  0.000\n"
        );
    }

    #[test]
    fn json_is_a_list_of_objects_even_when_empty() {
        let parse = |names| {
            serde_json::from_str::<serde_json::Value>(&table(TableStyle::Json, names)).unwrap()
        };
        assert_eq!(parse(&[]), serde_json::json!([]));
        assert_eq!(
            parse(&["a", "\""]),
            serde_json::json!([{"name": "a", "x": -0.0001}, {"name": "\"", "x": -0.0001}])
        );
    }
}
