//! One warning for all the rows that have the same fault.

use crate::report::Report;
use crate::sheets::read::{NAME, Row, TableField};
use crate::warning::WarningCode;

/// The rows that one warning lists.
const LISTED_ROWS: usize = 25;

/// Rows that are at fault in one way, each with its particulars.
#[derive(Default)]
pub(super) struct RowFaults<'t>(Vec<(Row<'t>, String)>);

impl<'t> RowFaults<'t> {
    /// `fault` continues a sentence that starts with "row 3".
    pub(super) fn push(&mut self, row: Row<'t>, fault: String) {
        self.0.push((row, fault));
    }

    /// Lists a row by one of its cells.
    pub(super) fn push_cell(&mut self, row: Row<'t>, field: TableField) {
        let text = row.text(field).unwrap_or_default();
        self.push(row, format!("has {} {text:.40}", field.name()));
    }

    /// Warns once, if any row is at fault. The rows are listed between `summary` and `advice`.
    pub(super) fn warn(&self, code: WarningCode, summary: &str, advice: &str, report: &mut Report) {
        let Some((first, _)) = self.0.first() else {
            return;
        };
        let mut lines = Vec::new();
        for (row, fault) in self.0.iter().take(LISTED_ROWS) {
            let number = row.row_number();
            lines.push(match row.text(NAME) {
                Some(name) => format!("row {number} ({name:.40}) {fault}"),
                None => format!("row {number} {fault}"),
            });
        }
        if self.0.len() > LISTED_ROWS {
            lines.push(format!("and {} more", self.0.len() - LISTED_ROWS));
        }
        lines.push(advice.into());
        report.warn(code, || first.example_of(summary).advise(lines.join("\n")));
    }
}
