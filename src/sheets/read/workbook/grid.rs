//! The cells of one sheet that hold something, and a bound on the memory that they take.

use std::collections::BTreeMap;

use crate::error::{Error, Result};
use crate::limits::{MAX_TABLE_COLUMNS, MAX_ZIP_RATIO};
use crate::sheets::read::record::TableRecord;
use crate::sheets::read::stored::{StoredCell, record_of};

/// About the bytes that a cell takes beside its text, and those of an empty cell within a row.
const CELL_BYTES: usize = 128;
const GAP_BYTES: usize = 32;

/// One sheet of a workbook.
pub(super) struct Worksheet {
    pub(super) name: String,
    pub(super) is_hidden: bool,
    pub(super) grid: CellGrid,
}

/// The bytes that the cells of a workbook may still take. A repeat or a shared text makes many of
/// them out of a few bytes of the file.
pub(super) struct CellBudget(pub(super) u64);

/// Rows and columns count from 0.
#[derive(Default)]
pub(super) struct CellGrid {
    /// Each cell with its column.
    rows: BTreeMap<u32, Vec<(u32, StoredCell)>>,
    merges: Vec<MergedRows>,
}

/// A cell that is merged with those below it.
pub(super) struct MergedRows {
    pub(super) column: u32,
    pub(super) first_row: u32,
    pub(super) last_row: u32,
}

impl CellBudget {
    fn spend(&mut self, bytes: usize) -> Result<()> {
        self.0 = self.0.checked_sub(bytes as u64).ok_or_else(too_large)?;
        Ok(())
    }
}

pub(super) fn too_large() -> Error {
    Error::limit(format_args!(
        "the workbook unpacks to more than the limit of {MAX_ZIP_RATIO} times its size"
    ))
    .advise("if it is sound, save the sheet as CSV")
}

impl CellGrid {
    /// Of two cells in one place, the earlier counts.
    pub(super) fn put(
        &mut self,
        (row, column): (u32, u32),
        cell: StoredCell,
        budget: &mut CellBudget,
    ) -> Result<()> {
        if cell.text.is_empty() {
            return Ok(());
        }
        if column as usize >= MAX_TABLE_COLUMNS {
            let message = format!("a row is past the limit of {MAX_TABLE_COLUMNS} cells");
            return Err(Error::limit(message));
        }
        let cells = self.rows.entry(row).or_default();
        let gap = column.saturating_sub(cells.last().map_or(0, |(last, _)| *last));
        budget.spend(CELL_BYTES + cell.text.len() + GAP_BYTES * gap as usize)?;
        cells.push((column, cell));
        Ok(())
    }

    pub(super) fn merge(&mut self, merged: MergedRows) {
        if merged.last_row > merged.first_row {
            self.merges.push(merged);
        }
    }

    /// The rows that are not empty, under the numbers that the sheet shows.
    pub(super) fn into_records(mut self, budget: &mut CellBudget) -> Result<Vec<TableRecord>> {
        self.fill_merged_rows(budget)?;
        let mut records = Vec::with_capacity(self.rows.len());
        for (row, mut cells) in self.rows {
            cells.sort_by_key(|(column, _)| *column);
            cells.dedup_by_key(|(column, _)| *column);
            let mut dense = Vec::with_capacity(cells.len());
            for (column, cell) in cells {
                dense.resize_with(column as usize, StoredCell::default);
                dense.push(cell);
            }
            let record = record_of(row as usize + 1, dense)?;
            if record.width() > 0 {
                records.push(record);
            }
        }
        Ok(records)
    }

    /// A cell that is merged downwards is meant for each of its rows, but is stored in the first.
    fn fill_merged_rows(&mut self, budget: &mut CellBudget) -> Result<()> {
        let mut copies = Vec::new();
        for merged in &self.merges {
            let Some(cell) = self.cell(merged.first_row, merged.column) else {
                continue;
            };
            for (row, _) in self.rows.range(merged.first_row + 1..=merged.last_row) {
                budget.spend(CELL_BYTES + cell.text.len())?;
                copies.push(((*row, merged.column), cell.clone()));
            }
        }
        for (place, cell) in copies {
            self.put(place, cell, budget)?;
        }
        Ok(())
    }

    /// Every format stores the cells of a row from left to right.
    fn cell(&self, row: u32, column: u32) -> Option<&StoredCell> {
        let cells = self.rows.get(&row)?;
        let index = cells.binary_search_by_key(&column, |(own, _)| *own).ok()?;
        Some(&cells[index].1)
    }
}
