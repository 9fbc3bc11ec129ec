//! The header of a table: which column holds which field, and in which unit.

use std::fmt::Display;

use super::dialect::HeaderScore;
use super::field::{Quantity, TableField, TableSchema};
use super::heading::{Heading, heading};
use super::record::CsvRecord;
use crate::error::{Error, ErrorCode, Result};
use crate::report::Report;
use crate::warning::WarningCode;

/// The row that names the columns, and what it has been found to mean.
pub(crate) struct TableHeader {
    /// What messages call the table.
    pub(super) table_name: String,
    record: CsvRecord,
    columns: Vec<TableColumn>,
}

/// Where a table has a field.
#[derive(Clone, Copy)]
pub(crate) struct TableColumn {
    pub(super) field: TableField,
    /// From 0 for the leftmost.
    pub(crate) index: usize,
    /// The size of the unit that the header states.
    pub(crate) unit: Option<f64>,
}

/// A header cell that names a field.
struct NamedCell {
    heading: Heading,
    index: usize,
}

/// How well `record` would do as the header. `length_unit` is the size of the table's unit.
pub(super) fn score(record: &CsvRecord, schema: &TableSchema, length_unit: f64) -> HeaderScore {
    let cells = named_cells(record, schema, length_unit);
    HeaderScore {
        has_required_columns: missing_group(&cells, schema).is_none(),
        known_columns: cells.len(),
    }
}

impl TableHeader {
    /// Gives each field of `schema` the column that names it best.
    pub(super) fn new(
        table_name: String,
        record: CsvRecord,
        schema: &TableSchema,
        length_unit: f64,
        report: &mut Report,
    ) -> Result<Self> {
        let mut cells = named_cells(&record, schema, length_unit);
        if let Some(group) = missing_group(&cells, schema) {
            let error = record.mark(missing_column(group, schema), None);
            return Err(error.in_file(&table_name));
        }
        let mut header = Self {
            table_name,
            record,
            columns: Vec::new(),
        };
        cells.sort_by_key(|cell| (cell.heading.field, cell.heading.rank));
        for rivals in cells.chunk_by(|a, b| a.heading.field == b.heading.field) {
            let best = &rivals[0];
            let field = schema.fields[best.heading.field];
            if let Some(second) = rivals.get(1)
                && field.quantity != Quantity::Ignored
            {
                header.check_rivals(field, best, second, report)?;
            }
            header.columns.push(TableColumn {
                field,
                index: best.index,
                unit: best.heading.unit,
            });
        }
        Ok(header)
    }

    /// Of two columns for one field, warns that the better name is used, or refuses equal names.
    fn check_rivals(
        &self,
        field: TableField,
        best: &NamedCell,
        second: &NamedCell,
        report: &mut Report,
    ) -> Result<()> {
        let both = format!(
            "columns {} and {} both give {}",
            self.label(best.index),
            self.label(second.index),
            field.name()
        );
        if second.heading.rank == best.heading.rank {
            let error = self.error(second.index, both);
            return Err(error.advise("rename or remove one of them"));
        }
        report.warn(WarningCode::RivalColumns, || {
            self.error(second.index, format_args!("{both}; the former is used"))
        });
        Ok(())
    }

    pub(super) fn columns(&self) -> &[TableColumn] {
        &self.columns
    }

    pub(crate) fn column(&self, field: TableField) -> Option<TableColumn> {
        self.columns.iter().find(|own| own.field == field).copied()
    }

    pub(crate) fn has(&self, field: TableField) -> bool {
        self.column(field).is_some()
    }

    /// The field that is read from a column.
    #[cfg(feature = "cli")]
    pub(crate) fn field_at(&self, index: usize) -> Option<TableField> {
        let column = self.columns.iter().find(|own| own.index == index)?;
        Some(column.field)
    }

    pub(crate) fn cell(&self, index: usize) -> &str {
        self.record.cell(index)
    }

    /// The cells up to the last that is not empty.
    #[cfg(feature = "cli")]
    pub(crate) fn cells(&self) -> impl Iterator<Item = &str> {
        self.record.cells().take(self.width())
    }

    pub(super) fn width(&self) -> usize {
        self.record.width()
    }

    /// What messages call a column, such as `C (radius)`.
    pub(super) fn label(&self, index: usize) -> String {
        format!("{} ({:.40})", letters(index), self.cell(index))
    }

    /// An error that shows the header, with one cell marked.
    pub(crate) fn error(&self, index: usize, message: impl Display) -> Error {
        let error = Error::invalid(message)
            .coded(ErrorCode::BadTable)
            .in_file(&self.table_name);
        self.record.mark(error, Some(index))
    }
}

fn named_cells(record: &CsvRecord, schema: &TableSchema, length_unit: f64) -> Vec<NamedCell> {
    let mut named = Vec::new();
    for (index, cell) in record.cells().enumerate() {
        if let Some(heading) = heading(cell, schema.fields, length_unit) {
            named.push(NamedCell { heading, index });
        }
    }
    named
}

/// The first required group of which the cells name no field.
fn missing_group(cells: &[NamedCell], schema: &TableSchema) -> Option<&'static [TableField]> {
    schema.required.iter().copied().find(|group| {
        let mut named = cells.iter().map(|cell| schema.fields[cell.heading.field]);
        !named.any(|field| group.contains(&field))
    })
}

fn missing_column(group: &[TableField], schema: &TableSchema) -> Error {
    let needed: Vec<_> = group.iter().map(TableField::name).collect();
    let useful: Vec<_> = schema
        .fields
        .iter()
        .filter(|field| field.quantity != Quantity::Ignored)
        .map(TableField::name)
        .collect();
    let (needed, useful) = (needed.join(" or "), useful.join(", "));
    Error::invalid(format_args!("the header has no column for {needed}"))
        .coded(ErrorCode::BadTable)
        .advise(format_args!(
            "a row has to name the columns, apart by commas, semicolons or tabs: {useful}"
        ))
}

/// The name of a column in a spreadsheet: A to Z, then AA.
fn letters(index: usize) -> String {
    let last = char::from(b'A' + (index % 26) as u8);
    match index / 26 {
        0 => last.into(),
        rounds => format!("{}{last}", letters(rounds - 1)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_are_lettered_as_in_a_spreadsheet() {
        let names = [0, 25, 26, 701, 702, 16_383].map(letters);
        assert_eq!(names, ["A", "Z", "AA", "ZZ", "AAA", "XFD"]);
    }
}
