//! A table whose columns are known, and the reader that fills it with records.

use std::fmt::Display;

use super::csv::CsvReader;
use super::dialect;
use super::field::TableSchema;
use super::header::{self, TableHeader};
use super::heading::heading;
use super::number::Notation;
use super::record::CsvRecord;
use crate::error::{Error, ErrorCode, Hint, Result};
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
    pub(super) notation: Notation,
    /// All the rows below the header, or the current batch of a stream.
    pub(super) records: Vec<CsvRecord>,
}

/// A [`Table`] and the input that has not been read yet.
pub(crate) struct TableReader<'a> {
    table: Table,
    input: CsvReader<'a>,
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
        let mut reader = TableReader::open(sheet, schema, options, model_unit, report)?;
        while reader.append_batch(report)? > 0 {}
        reader.table.warn_of_unknown_columns(schema, report);
        Ok(reader.table)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.records.is_empty()
    }

    /// Adds a record, and learns from its numbers which decimal mark the table uses.
    fn push(&mut self, record: CsvRecord) {
        for column in self.header.columns() {
            if column.field.is_numeric() {
                let cell = record.cell(column.index);
                self.notation
                    .observe(cell.trim_end_matches(['%', '‰', '°', ' ']));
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

    /// An error in the table as a whole.
    pub(crate) fn error(&self, message: impl Display) -> Error {
        Error::invalid(message)
            .coded(ErrorCode::BadTable)
            .in_file(&self.header.table_name)
    }

    /// Makes `error` name and show a record, and the cell in column `index` if there is one.
    pub(super) fn locate(&self, error: Error, record: &CsvRecord, index: Option<usize>) -> Error {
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
        let unit = options.unit.as_ref().unwrap_or(model_unit).clone();
        let score = |record: &CsvRecord| header::score(record, schema, unit.factor);
        let (input, record) = dialect::open(sheet.reader, sheet.code_page, score)
            .map_err(|error| error.in_file(&sheet.name))?;
        let table = Table {
            header: TableHeader::new(sheet.name, record, schema, unit.factor, report)?,
            unit,
            model_unit: model_unit.clone(),
            notation: Notation::new(options.decimal_mark, input.delimiter),
            records: Vec::new(),
        };
        Ok(Self { table, input })
    }

    #[cfg(feature = "cli")]
    pub(crate) fn table(&self) -> &Table {
        &self.table
    }

    /// The table with the next rows in place of those before. At the end it is empty.
    #[cfg(feature = "cli")]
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
    fn next_record(&mut self, width: usize) -> Result<Option<CsvRecord>> {
        let name = &self.table.header.table_name;
        match self.input.next().map_err(|error| error.in_file(name))? {
            Some(record) if record.width() > width => {
                let cells = record.width();
                let error = Error::invalid(format!("it has {cells} cells, but the header {width}"))
                    .coded(ErrorCode::BadTable);
                let error = self.table.locate(error, &record, None);
                Err(error.advise("name every column, and quote a cell that holds the delimiter"))
            }
            next => Ok(next),
        }
    }

    fn warn_of_code_page(&mut self, report: &mut Report) {
        let Some(row) = self.input.first_legacy_row.take() else {
            return;
        };
        report.warn(WarningCode::CodePage, || {
            let message = format!("row {row} is not Unicode, so it is read as Windows-1252");
            let error = self.table.error(message);
            error.hint(Hint::NameCodePage)
        });
    }
}
