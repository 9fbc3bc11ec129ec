//! A table whose columns are known, and the reader that fills it with records.

use std::fmt::Display;

use super::cell::{split_side, split_suffix};
use super::fault::bad_table;
use super::field::{Quantity, TableField, TableSchema};
use super::header::{HeaderJudge, TableHeader};
use super::heading::heading;
use super::number::Notation;
use super::opening;
use super::record::{CellKind, TableRecord};
use super::records::RecordStream;
use crate::error::{Error, Hint, Result};
use crate::model::Unit;
use crate::report::Report;
use crate::sheets::options::SheetOptions;
use crate::sheets::sheet::Sheet;
use crate::warning::WarningCode;

/// Rows and bytes that are read before any is interpreted. They settle the notation, and bound a
/// stream's memory.
const BATCH_ROWS: usize = 1 << 14;
const BATCH_BYTES: usize = 1 << 22;

/// The unknown columns that one warning lists.
const LISTED_COLUMNS: usize = 20;

/// Some records, and everything that is needed to interpret them.
pub(crate) struct Table {
    pub(crate) header: TableHeader,
    /// The unit of lengths whose header states none.
    pub(crate) unit: Unit,
    /// The unit of the model, whose style stations may have.
    pub(super) model_unit: Unit,
    pub(crate) notation: Notation,
    /// All the rows below the header, or the current batch of a stream.
    pub(super) records: Vec<TableRecord>,
}

/// A [`Table`] and the input that has not been read yet.
pub(crate) struct TableReader<'a> {
    table: Table,
    input: RecordStream<'a>,
}

impl Table {
    /// Reads a whole table, and warns of the columns that `schema` does not know.
    pub(crate) fn read(
        sheet: Sheet<'_>,
        schema: &TableSchema,
        options: &SheetOptions,
        model_unit: &Unit,
        report: &mut Report,
    ) -> Result<Self> {
        let (table, _) = Self::read_with_others(sheet, schema, options, model_unit, report)?;
        table.warn_of_unknown_columns(schema, report);
        Ok(table)
    }

    /// Reads a whole table, and gives the indexes of the columns that no field is read from.
    pub(crate) fn read_with_others(
        sheet: Sheet<'_>,
        schema: &TableSchema,
        options: &SheetOptions,
        model_unit: &Unit,
        report: &mut Report,
    ) -> Result<(Self, Vec<usize>)> {
        let mut reader = TableReader::open(sheet, schema, options, model_unit, report)?;
        while reader.append_batch(report)? > 0 {}
        let table = reader.table;
        table.check_formulas()?;
        let others = (0..table.header.width()).filter(|at| table.header.field_at(*at).is_none());
        let others = others.collect();
        Ok((table, others))
    }

    /// Refuses a formula without a result in any column that is read, even as a name.
    fn check_formulas(&self) -> Result<()> {
        let columns = self.header.columns().iter();
        let read = columns.filter(|column| column.field.quantity != Quantity::Ignored);
        for record in &self.records {
            for index in read.clone().map(|column| column.index) {
                let checked = record.kind(index).check_has_value(record.cell(index));
                checked.map_err(|error| self.locate(error, record, Some(index)))?;
            }
        }
        Ok(())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.records.is_empty()
    }

    /// Adds a record, and learns from its numbers which decimal mark the table uses.
    fn push(&mut self, record: TableRecord) {
        for column in self.header.columns() {
            if column.field.is_numeric() && record.kind(column.index) == CellKind::Text {
                let cell = record.cell(column.index);
                let cell = split_side(cell).map_or(cell, |(number, _)| number);
                self.notation.observe(split_suffix(cell).0);
            }
        }
        self.records.push(record);
    }

    /// A misspelt header would otherwise lose its column in silence. Empty columns lose nothing.
    fn warn_of_unknown_columns(&self, schema: &TableSchema, report: &mut Report) {
        let unknown: Vec<_> = (0..self.header.width())
            .filter(|index| heading(self.header.cell(*index), schema.fields, 1.0).is_none())
            .filter(|index| self.records.iter().any(|row| !row.cell(*index).is_empty()))
            .take(LISTED_COLUMNS)
            .collect();
        let Some(&first) = unknown.first() else {
            return;
        };
        report.warn(WarningCode::UnknownColumns, || {
            let labels: Vec<_> = unknown.iter().map(|at| self.header.label(*at)).collect();
            let message = format!("unknown and not used: column {}", labels.join(", "));
            self.header.error(first, message)
        });
    }

    /// Under a heading in percent, a cell that shows 2% holds 0.02, and one that shows 2 holds 2.
    fn warn_of_unseen_percentages(&self, report: &mut Report) {
        for column in self.header.columns() {
            let is_scaled = column.unit.is_some_and(|size| size != 1.0);
            if column.field.quantity == Quantity::Gradient && is_scaled {
                report.warn(WarningCode::CellFormats, || {
                    let message = "the formats of an .xls workbook are not read, so a gradient \
                                   that is formatted as a percentage comes out too flat";
                    let error = self.header.error(column.index, message);
                    error.advise("if the cells show a % sign, save the workbook as .xlsx")
                });
            }
        }
    }

    /// An error in the table as a whole.
    pub(crate) fn error(&self, message: impl Display) -> Error {
        bad_table(message).in_file(&self.header.table_name)
    }

    /// Makes `error` name and show a record, and the cell in column `index` if there is one.
    pub(super) fn locate(&self, error: Error, record: &TableRecord, index: Option<usize>) -> Error {
        let place = match index {
            Some(index) => format!("row {}, column {}", record.row, self.header.label(index)),
            None => format!("row {}", record.row),
        };
        record
            .mark(error.context(place), index)
            .in_file(&self.header.table_name)
    }

    /// A length for a message, in the table's unit.
    pub(crate) fn length_text(&self, metres: f64) -> String {
        self.unit.length_text(metres)
    }
}

impl<'a> TableReader<'a> {
    /// Reads as far as the header.
    pub(crate) fn open(
        sheet: Sheet<'a>,
        schema: &TableSchema,
        options: &SheetOptions,
        model_unit: &Unit,
        report: &mut Report,
    ) -> Result<Self> {
        options.check()?;
        let unit = options.unit.as_ref().unwrap_or(model_unit).clone();
        let judge = HeaderJudge {
            schema,
            length_unit: unit.factor,
        };
        let opened = opening::open(sheet, judge)?;
        let (input, origin) = (opened.records, opened.origin);
        let implies_point = origin.is_from_program || input.implies_decimal_point();
        let table = Table {
            header: TableHeader::new(origin.name, opened.header, opened.units, judge, report)?,
            unit,
            model_unit: model_unit.clone(),
            notation: Notation::new(
                options.decimal_mark,
                if implies_point { b',' } else { b';' },
            ),
            records: Vec::new(),
        };
        if origin.hides_formats {
            table.warn_of_unseen_percentages(report);
        }
        Ok(Self { table, input })
    }

    /// Changes the unit of lengths whose header states none.
    pub(crate) fn set_unit(&mut self, unit: &Unit) {
        self.table.unit = unit.clone();
    }

    /// Leaves the column of `field` unread.
    pub(crate) fn forget(&mut self, field: TableField) {
        self.table.header.forget(field);
    }

    pub(crate) fn table(&self) -> &Table {
        &self.table
    }

    /// The table with the next rows in place of those before. At the end it is empty.
    pub(crate) fn next_batch(&mut self, report: &mut Report) -> Result<&Table> {
        self.table.records.clear();
        self.append_batch(report)?;
        Ok(&self.table)
    }

    /// Adds some rows to the table, and returns how many.
    fn append_batch(&mut self, report: &mut Report) -> Result<usize> {
        let width = self.table.header.width();
        let (mut rows, mut bytes) = (0, 0);
        while rows < BATCH_ROWS && bytes < BATCH_BYTES {
            let Some(record) = self.next_record(width)? else {
                break;
            };
            rows += 1;
            bytes += record.size();
            self.table.push(record);
        }
        if rows == 0 {
            self.warn_of_code_page(report);
        }
        Ok(rows)
    }

    /// Refuses a row that is wider than the header's `width`, as decimal commas can make it.
    fn next_record(&mut self, width: usize) -> Result<Option<TableRecord>> {
        let name = &self.table.header.table_name;
        match self.input.next().map_err(|error| error.in_file(name))? {
            Some(record) if record.width() > width => {
                let cells = record.width();
                let error = bad_table(format!("it has {cells} cells, but the header {width}"));
                let error = self.table.locate(error, &record, None);
                Err(error.advise("name every column, and quote a cell that holds the delimiter"))
            }
            next => Ok(next),
        }
    }

    fn warn_of_code_page(&mut self, report: &mut Report) {
        let Some(row) = self.input.take_first_legacy_row() else {
            return;
        };
        report.warn(WarningCode::CodePage, || {
            let message = format!("row {row} is not Unicode, so it is read as Windows-1252");
            let error = self.table.error(message);
            error.hint(Hint::NameCodePage)
        });
    }
}
