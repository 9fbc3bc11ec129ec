//! Choosing the sheet of a workbook that a job reads.

use super::excel::{read_xls, read_xlsx};
use super::grid::{CellBudget, Worksheet};
use super::open_document::read_ods;
use super::package::{WorkbookFormat, allowance, checked_format};
use crate::error::{Error, ErrorCode, Hint, Result};
use crate::report::{NAMED_IN_WARNING, first_few};
use crate::sheets::read::fault::bad_table;
use crate::sheets::read::record::TableRecord;

/// The sheet that a job reads.
pub(in crate::sheets::read) struct ChosenWorksheet {
    pub(in crate::sheets::read) name: String,
    pub(in crate::sheets::read) records: Vec<TableRecord>,
    /// Whether a percentage could be told from a plain number.
    pub(in crate::sheets::read) has_formats: bool,
}

/// The sheet with the name or the number `key`. With no key, it is the one visible sheet whose rows
/// `suit` the job, or the only one that holds anything.
pub(in crate::sheets::read) fn read_worksheet(
    bytes: &[u8],
    key: Option<&str>,
    suit: impl Fn(&[TableRecord]) -> bool,
) -> Result<ChosenWorksheet> {
    let format = checked_format(bytes)?;
    let mut budget = CellBudget(allowance(bytes));
    let is_wanted = |index, sheet: &Worksheet| match key {
        Some(key) => has_name(sheet, key) || has_number(index, key),
        None => !sheet.is_hidden,
    };
    let mut sheets = match format {
        WorkbookFormat::Xlsx => read_xlsx(bytes, is_wanted, &mut budget)?,
        WorkbookFormat::Xls => read_xls(bytes, &mut budget)?,
        WorkbookFormat::Ods => read_ods(bytes, &mut budget)?,
    };
    match key {
        Some(key) => sheets = vec![sheets.swap_remove(index_of(&sheets, key)?)],
        None => sheets.retain(|sheet| !sheet.is_hidden),
    }
    let mut candidates = Vec::new();
    for sheet in sheets {
        candidates.push(ChosenWorksheet {
            name: sheet.name,
            records: sheet.grid.into_records(&mut budget)?,
            has_formats: format != WorkbookFormat::Xls,
        });
    }
    only_suitable(candidates, suit)
}

fn has_name(sheet: &Worksheet, key: &str) -> bool {
    sheet.name.trim().to_lowercase() == key.trim().to_lowercase()
}

fn has_number(index: usize, key: &str) -> bool {
    key.trim().parse() == Ok(index + 1)
}

/// A name goes before a number, as sheets may be called 2 or 2024.
fn index_of(sheets: &[Worksheet], key: &str) -> Result<usize> {
    let named = sheets.iter().position(|sheet| has_name(sheet, key));
    let numbered = || (0..sheets.len()).find(|index| has_number(*index, key));
    named.or_else(numbered).ok_or_else(|| {
        let names = listed(sheets.iter().map(|sheet| &sheet.name));
        Error::query(format_args!(
            "the workbook has no sheet '{key:.40}'; it has {names}"
        ))
        .coded(ErrorCode::NotFound)
    })
}

fn only_suitable(
    mut sheets: Vec<ChosenWorksheet>,
    suit: impl Fn(&[TableRecord]) -> bool,
) -> Result<ChosenWorksheet> {
    sheets.retain(|sheet| !sheet.records.is_empty());
    let is_any_suitable = sheets.iter().any(|sheet| suit(&sheet.records));
    if is_any_suitable {
        sheets.retain(|sheet| suit(&sheet.records));
    }
    if sheets.len() < 2 {
        let is_empty = "the table is empty, or its sheet is hidden";
        return sheets.pop().ok_or_else(|| bad_table(is_empty));
    }
    let names = listed(sheets.iter().map(|sheet| &sheet.name));
    let error = if is_any_suitable {
        let message = format!("several sheets have the columns that are needed: {names}");
        Error::query(message).coded(ErrorCode::Ambiguous)
    } else {
        bad_table(format!(
            "none of the sheets {names} has the columns that are needed"
        ))
    };
    Err(error.hint(Hint::ChooseWorksheet))
}

fn listed<'n>(names: impl Iterator<Item = &'n String>) -> String {
    let quoted: Vec<_> = names.map(|name| format!("'{name:.40}'")).collect();
    first_few(&quoted, NAMED_IN_WARNING)
}
