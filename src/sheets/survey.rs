//! A table of surveyed points, streamed in batches so that its length does not matter.
//!
//! Only the coordinates are interpreted. The other cells pass through to the output as text.

use std::fmt::Display;

use rustc_hash::FxHashSet;

use super::options::SheetOptions;
use super::read::{Row, TableField, TableReader, TableSchema, X, Y, without_formula_guard};
use super::sheet::Sheet;
use crate::error::{Error, Result};
use crate::model::Unit;
use crate::report::Report;

const Z: TableField = TableField::length(
    "z elevation elev height level altitude z_coordinate coordinate_z z_coord coord_z höhe rl h",
);

const SCHEMA: TableSchema = TableSchema {
    fields: &[X, Y, Z],
    required: &[&[X], &[Y]],
};

/// A table of points that is being read.
pub(crate) struct Survey<'a>(TableReader<'a>);

/// One row of a [`Survey`].
#[derive(Clone, Copy)]
pub(crate) struct SurveyPoint<'t>(Row<'t>);

impl<'a> Survey<'a> {
    /// Reads as far as the header. Coordinates are in `unit` unless the header or the options say
    /// otherwise.
    pub(crate) fn open(
        sheet: Sheet<'a>,
        options: &SheetOptions,
        unit: &Unit,
        report: &mut Report,
    ) -> Result<Self> {
        TableReader::open(sheet, &SCHEMA, options, unit, report).map(Self)
    }

    /// The table's own columns and then `added`, with the former renamed until no two are alike.
    pub(crate) fn columns_with(&self, added: &[&str]) -> Vec<String> {
        let mut columns = Vec::new();
        let mut taken = FxHashSet::default();
        for (number, cell) in (1_usize..).zip(self.0.table().header.cells()) {
            let mut name = match without_formula_guard(cell) {
                "" => format!("column_{number}"),
                own if added.iter().any(|name| name.eq_ignore_ascii_case(own)) => {
                    format!("input_{own}")
                }
                own => own.into(),
            };
            while !taken.insert(name.to_lowercase()) {
                name = format!("{name}_{number}");
            }
            columns.push(name);
        }
        columns.extend(added.iter().map(|name| name.to_string()));
        columns
    }

    /// The next rows, or none at the end.
    pub(crate) fn next_batch(&mut self, report: &mut Report) -> Result<Vec<SurveyPoint<'_>>> {
        let table = self.0.next_batch(report)?;
        Ok(Row::all(table).map(SurveyPoint).collect())
    }
}

impl<'t> SurveyPoint<'t> {
    /// x, y and perhaps z, in metres.
    pub(crate) fn coordinates(&self) -> Result<(f64, f64, Option<f64>)> {
        let row = self.0;
        Ok((row.need_metres(X)?, row.need_metres(Y)?, row.metres(Z)?))
    }

    /// The text of a cell.
    pub(crate) fn text(&self, column: usize) -> &'t str {
        self.0.text_at(column)
    }

    /// The value of a cell, in the unit that it is written in, if it is a coordinate.
    pub(crate) fn value(&self, column: usize) -> Option<f64> {
        let field = self.0.table.header.field_at(column)?;
        let number = self.0.number(field).ok()??;
        Some(number.value)
    }

    /// An error that shows the point's row.
    pub(crate) fn fault(&self, message: impl Display) -> Error {
        self.0.fault(message)
    }
}
