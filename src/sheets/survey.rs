//! A table of surveyed points, streamed in batches.

use std::fmt::Display;

use rustc_hash::FxHashSet;

use super::columns::{Field, X, Y};
use super::records::{Record, Records};
use super::table::{Schema, Table, undefused};
use super::{Sheet, SheetOptions};
use crate::error::{Error, Result};
use crate::model::Unit;
use crate::report::Report;

const Z: Field = Field::length(
    "z elevation elev height level altitude z_coordinate coordinate_z z_coord coord_z höhe rl h",
);

const SCHEMA: Schema = Schema {
    fields: &[X, Y, Z],
    required: &[&[X], &[Y]],
};

pub(crate) struct Survey<'a> {
    table: Table,
    records: Records<'a>,
    batch: Vec<Record>,
}

/// One row of a [`Survey`].
#[derive(Clone, Copy)]
pub(crate) struct SurveyPoint<'t> {
    table: &'t Table,
    record: &'t Record,
}

impl<'a> Survey<'a> {
    pub(crate) fn open(
        sheet: Sheet<'a>,
        options: &SheetOptions,
        unit: &Unit,
        report: &mut Report,
    ) -> Result<Self> {
        let (table, records) = Table::open(sheet, &SCHEMA, options, unit, report)?;
        Ok(Self {
            table,
            records,
            batch: Vec::new(),
        })
    }

    /// The table's own columns and then `added`, with the former renamed until no two are alike.
    pub(crate) fn columns_with(&self, added: &[&str]) -> Vec<String> {
        let header = &self.table.header;
        let mut taken = FxHashSet::default();
        let mut unique = |(number, cell): (usize, &str)| {
            let mut name = match undefused(cell) {
                "" => format!("column_{number}"),
                own if added.iter().any(|name| name.eq_ignore_ascii_case(own)) => {
                    format!("input_{own}")
                }
                own => own.into(),
            };
            while !taken.insert(name.to_lowercase()) {
                name = format!("{name}_{number}");
            }
            name
        };
        let own = (1..)
            .zip(header.cells().take(header.width()))
            .map(&mut unique);
        own.chain(added.iter().map(|name| name.to_string()))
            .collect()
    }

    /// The next rows, or none at the end.
    pub(crate) fn next_batch(&mut self, report: &mut Report) -> Result<Vec<SurveyPoint<'_>>> {
        self.batch.clear();
        self.table
            .read_batch(&mut self.records, &mut self.batch, report)?;
        Ok(self
            .batch
            .iter()
            .map(|record| SurveyPoint {
                table: &self.table,
                record,
            })
            .collect())
    }
}

impl<'t> SurveyPoint<'t> {
    /// x, y and perhaps z, in metres.
    pub(crate) fn coordinates(&self) -> Result<(f64, f64, Option<f64>)> {
        let row = self.table.row(self.record);
        Ok((
            row.need(X, row.metres(X)?)?,
            row.need(Y, row.metres(Y)?)?,
            row.metres(Z)?,
        ))
    }

    /// The text of a cell.
    pub(crate) fn text(&self, column: usize) -> &'t str {
        undefused(self.record.cell(column))
    }

    /// The value of a cell, in the unit that it is written in, if it is a coordinate.
    pub(crate) fn value(&self, column: usize) -> Option<f64> {
        let is_there = |field: &Field| {
            self.table
                .column(*field)
                .is_some_and(|own| own.index == column)
        };
        Some(
            self.table
                .row(self.record)
                .number([X, Y, Z].into_iter().find(is_there)?)
                .ok()??
                .value,
        )
    }

    pub(crate) fn fault(&self, message: impl Display) -> Error {
        self.table.row(self.record).fault(message)
    }
}
