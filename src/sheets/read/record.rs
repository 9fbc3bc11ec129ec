//! One row of a table, as text.

use std::ops::Range;

use smallvec::SmallVec;

use super::fault::bad_table;
use crate::error::{Error, Result};

/// The cells of one row, and where the row stands in its file.
#[derive(Clone, Debug)]
pub(super) struct TableRecord {
    /// The cells without their quotes, with the delimiter after each. Errors show this text.
    text: String,
    /// Where each cell ends in `text`.
    ends: SmallVec<[u32; 10]>,
    /// The kind of each cell. Empty in a row of a text file, where all is text.
    kinds: SmallVec<[CellKind; 16]>,
    /// The line on which the row starts, as a text editor counts. 0 for a header that the caller
    /// has given.
    pub(super) line: usize,
    /// The row's number as a spreadsheet counts, where a cell may hold several lines.
    pub(super) row: usize,
}

/// What a cell holds, where its source says so.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum CellKind {
    #[default]
    Text,
    /// A number, whose text has a decimal point whatever the table's notation.
    Number,
    /// A [`Self::Number`] that is a ratio, and is shown in percent.
    Percentage,
    /// A date or a time.
    Date,
    /// The failure of a formula, such as `#DIV/0!`.
    Failure,
    /// A formula whose result the workbook does not hold.
    BareFormula,
}

impl CellKind {
    /// Refuses a cell of this kind, which shows `text`, if it stands for no value.
    pub(super) fn check_has_value(self, text: &str) -> Result<()> {
        let (fault, advice) = match self {
            Self::Failure => ("its formula has failed with", "correct the formula"),
            Self::BareFormula => (
                "the workbook holds no result for the formula",
                "open the workbook in a spreadsheet and save it, which works the formulas out",
            ),
            _ => return Ok(()),
        };
        Err(bad_table(format_args!("{fault} {text:.40}")).advise(advice))
    }
}

/// Whether a character is trimmed from cells: white space, or an invisible mark that copying and
/// pasting leave behind.
pub(crate) fn is_padding(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}')
}

impl TableRecord {
    /// A record with no cells yet, and room for `capacity` bytes.
    pub(super) fn new(line: usize, row: usize, capacity: usize) -> Self {
        Self {
            text: String::with_capacity(capacity),
            ends: SmallVec::new(),
            kinds: SmallVec::new(),
            line,
            row,
        }
    }

    pub(super) fn push_cell(&mut self, cell: &str, delimiter: u8) {
        self.text.push_str(cell);
        self.ends.push(self.text.len() as u32);
        self.text.push(delimiter.into());
    }

    pub(super) fn push_stored_cell(&mut self, cell: &str, kind: CellKind, delimiter: u8) {
        self.push_cell(cell, delimiter);
        self.kinds.push(kind);
    }

    pub(super) fn kind(&self, column: usize) -> CellKind {
        self.kinds.get(column).copied().unwrap_or_default()
    }

    /// All cells, untrimmed and with their delimiters.
    pub(super) fn whole_text(&self) -> &str {
        &self.text[..self.text.len().saturating_sub(1)]
    }

    /// Whether a cell starts as a number does.
    pub(super) fn has_number(&self) -> bool {
        self.cells().any(|cell| {
            cell.trim_start_matches(['+', '-'])
                .starts_with(|c: char| c.is_ascii_digit())
        })
    }

    /// Where a cell lies in `text`. A cell that the row is too short to have is empty, at the end.
    fn span(&self, column: usize) -> Range<usize> {
        let Some(&end) = self.ends.get(column) else {
            return self.text.len()..self.text.len();
        };
        let start = match column {
            0 => 0,
            _ => self.ends[column - 1] + 1,
        };
        start as usize..end as usize
    }

    /// The trimmed text of a cell, which is empty if the row is too short to have the cell.
    pub(super) fn cell(&self, column: usize) -> &str {
        self.text[self.span(column)].trim_matches(is_padding)
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.ends.len()).map(|column| self.cell(column))
    }

    /// The number of cells up to the last that is not empty.
    pub(super) fn width(&self) -> usize {
        (0..self.ends.len())
            .rfind(|column| !self.cell(*column).is_empty())
            .map_or(0, |last| last + 1)
    }

    /// The bytes of text that the record holds.
    pub(super) fn size(&self) -> usize {
        self.text.len()
    }

    /// Makes `error` show the row, with one cell marked, or else all.
    pub(super) fn mark(&self, error: Error, column: Option<usize>) -> Error {
        if self.line == 0 {
            return error;
        }
        let shown = self.whole_text();
        let marked = column.map_or(0..shown.len(), |column| self.span(column));
        error.at_line(shown.as_bytes(), marked, self.line)
    }
}
