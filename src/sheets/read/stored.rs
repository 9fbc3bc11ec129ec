//! Cells that come with a type: those of a workbook, and those that a program hands over.

use super::record::{CellKind, TableRecord};
use crate::error::{Error, Result};
use crate::limits::{MAX_TABLE_COLUMNS, MAX_TABLE_ROW_BYTES};
use crate::sheets::value::SheetValue;

/// What stands between the cells where a message shows such a row.
const SHOWN_DELIMITER: u8 = b'|';

/// A value as text, and what kind of value it was.
#[derive(Clone, Debug, Default)]
pub(super) struct StoredCell {
    pub(super) kind: CellKind,
    pub(super) text: String,
}

impl StoredCell {
    pub(super) fn new(kind: CellKind, text: impl Into<String>) -> Self {
        Self {
            kind,
            text: text.into(),
        }
    }

    pub(super) fn text(text: impl Into<String>) -> Self {
        Self::new(CellKind::Text, text)
    }

    /// The text is the shortest that reads back as `number`, and has no exponent.
    pub(super) fn number(number: f64) -> Self {
        Self::new(CellKind::Number, number.to_string())
    }

    /// A ratio that its sheet shows as so many percent.
    pub(super) fn percentage(ratio: f64) -> Self {
        Self::new(CellKind::Percentage, ratio.to_string())
    }

    pub(super) fn boolean(is_true: bool) -> Self {
        Self::text(if is_true { "TRUE" } else { "FALSE" })
    }

    fn of_value(value: SheetValue) -> Self {
        match value {
            SheetValue::Number(number) if !number.is_nan() => Self::number(number),
            SheetValue::Text(text) => Self::text(text),
            SheetValue::Empty | SheetValue::Number(_) => Self::default(),
        }
    }
}

/// The record of row `number`, counted from 1.
pub(super) fn record_of(number: usize, cells: Vec<StoredCell>) -> Result<TableRecord> {
    let bytes: usize = cells.iter().map(|cell| cell.text.len()).sum();
    if bytes > MAX_TABLE_ROW_BYTES || cells.len() > MAX_TABLE_COLUMNS {
        return Err(Error::limit(format_args!(
            "row {number} is past the limit of {MAX_TABLE_ROW_BYTES} bytes or {MAX_TABLE_COLUMNS} \
             cells"
        )));
    }
    let mut record = TableRecord::new(number, number, bytes + cells.len());
    for cell in cells {
        record.push_stored_cell(&cell.text, cell.kind, SHOWN_DELIMITER);
    }
    Ok(record)
}

/// The records of the rows that are not empty.
pub(super) fn records_of(rows: Vec<Vec<SheetValue>>) -> Result<Vec<TableRecord>> {
    let mut records = Vec::with_capacity(rows.len());
    for (number, row) in (1..).zip(rows) {
        let record = record_of(number, row.into_iter().map(StoredCell::of_value).collect())?;
        if record.width() > 0 {
            records.push(record);
        }
    }
    Ok(records)
}
