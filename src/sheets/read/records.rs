//! The rows of a table one after another, from whichever kind of source.

use super::csv::CsvReader;
use super::record::TableRecord;
use super::spaced::SpacedColumns;
use crate::error::Result;

/// The rows that are not empty and have not been read yet.
pub(super) struct RecordStream<'a> {
    source: RecordSource<'a>,
    /// A row that was read to be looked at.
    put_back: Option<TableRecord>,
}

enum RecordSource<'a> {
    Delimited(CsvReader<'a>),
    /// Whole lines, and the columns that they are split into.
    Spaced(CsvReader<'a>, SpacedColumns),
    Stored(std::vec::IntoIter<TableRecord>),
}

impl<'a> RecordStream<'a> {
    pub(super) fn delimited(rows: CsvReader<'a>) -> Self {
        Self::new(RecordSource::Delimited(rows))
    }

    pub(super) fn spaced(lines: CsvReader<'a>, columns: SpacedColumns) -> Self {
        Self::new(RecordSource::Spaced(lines, columns))
    }

    pub(super) fn stored(records: Vec<TableRecord>) -> Self {
        Self::new(RecordSource::Stored(records.into_iter()))
    }

    fn new(source: RecordSource<'a>) -> Self {
        Self {
            source,
            put_back: None,
        }
    }

    pub(super) fn next(&mut self) -> Result<Option<TableRecord>> {
        if let Some(record) = self.put_back.take() {
            return Ok(Some(record));
        }
        loop {
            let record = match &mut self.source {
                RecordSource::Delimited(rows) => rows.next()?,
                RecordSource::Spaced(lines, columns) => {
                    lines.next()?.map(|line| columns.split(&line))
                }
                RecordSource::Stored(records) => return Ok(records.next()),
            };
            if !record.as_ref().is_some_and(is_blank_or_rule) {
                return Ok(record);
            }
        }
    }

    /// The next row if it `is_wanted`. Otherwise it stays the next.
    pub(super) fn next_if(
        &mut self,
        is_wanted: impl FnOnce(&TableRecord) -> bool,
    ) -> Result<Option<TableRecord>> {
        self.put_back = self.next()?;
        Ok(self.put_back.take_if(|record| is_wanted(record)))
    }

    pub(super) fn is_at_end(&mut self) -> Result<bool> {
        self.put_back = self.next()?;
        Ok(self.put_back.is_none())
    }

    /// Whether the way that the cells are divided makes the point of `1.234` a decimal one, unless
    /// other numbers show otherwise. Where spaces divide the cells, nobody groups thousands.
    pub(super) fn implies_decimal_point(&self) -> bool {
        match &self.source {
            RecordSource::Delimited(rows) => rows.delimiter == b',',
            RecordSource::Spaced(..) => true,
            RecordSource::Stored(_) => false,
        }
    }

    /// The first row that was not Unicode, once.
    pub(super) fn take_first_legacy_row(&mut self) -> Option<usize> {
        match &mut self.source {
            RecordSource::Delimited(reader) | RecordSource::Spaced(reader, _) => {
                reader.first_legacy_row.take()
            }
            RecordSource::Stored(_) => None,
        }
    }
}

/// Whether a row is empty, a line such as `-----|-----` that rules off a header, or the fence of
/// Markdown around a table.
fn is_blank_or_rule(record: &TableRecord) -> bool {
    let text = record.whole_text();
    let is_rule = text.chars().all(|c| "-=_+:| \t".contains(c))
        && ["---", "===", "___"].iter().any(|run| text.contains(run));
    is_rule || text.starts_with("```") || record.width() == 0
}
