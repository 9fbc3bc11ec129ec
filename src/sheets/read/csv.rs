//! Splitting a stream into records, with a known delimiter.
//!
//! `csv_core` does the parsing. This module feeds it, bounds the size of a row, counts lines for
//! messages, and decodes each cell by itself, as UTF-8 or else as Windows-1252.

use std::io::{self, BufRead};

use csv_core::{ReadRecordResult, ReaderBuilder};

use super::fault::bad_table;
use super::record::TableRecord;
use crate::error::{Error, Result, line_ends};
use crate::limits::{MAX_TABLE_COLUMNS, MAX_TABLE_ROW_BYTES};
use crate::text::{Encoding, decode_narrow};

/// A stream of records.
pub(super) struct CsvReader<'a> {
    input: Box<dyn BufRead + 'a>,
    parser: csv_core::Reader,
    pub(super) delimiter: u8,
    lines: LineCounter,
    /// The line ends within the cells read so far, by which rows lag behind lines.
    lines_within_cells: usize,
    /// The parser's output for the current row: the bytes of its cells, and where each cell ends.
    bytes: Vec<u8>,
    ends: Vec<usize>,
    /// The first row that was not Unicode.
    pub(super) first_legacy_row: Option<usize>,
}

/// Counts lines that end in CR, LF or both.
struct LineCounter {
    /// The line that the input has reached.
    current: usize,
    after_return: bool,
}

/// How much the parser has seen of the current row.
#[derive(Clone, Copy, Default)]
struct RowProgress {
    bytes: usize,
    cells: usize,
    quotes: usize,
}

pub(super) fn read_failed(cause: io::Error) -> Error {
    Error::io("read the table", &cause)
}

impl LineCounter {
    fn pass(&mut self, byte: u8) {
        self.current += usize::from(byte == b'\r' || (byte == b'\n' && !self.after_return));
        self.after_return = byte == b'\r';
    }

    /// The number of the line that lies `count` lines back.
    fn back(&self, count: usize) -> usize {
        self.current.saturating_sub(count).max(1)
    }
}

impl<'a> CsvReader<'a> {
    /// `line` is the number, in the whole file, of the first line of `input`. With no delimiter,
    /// each line is one cell, and quotation marks are kept.
    pub(super) fn new(input: impl BufRead + 'a, delimiter: Option<u8>, line: usize) -> Self {
        let mut parser = ReaderBuilder::new();
        parser.quoting(delimiter.is_some());
        // No text holds a NUL.
        let delimiter = delimiter.unwrap_or(0);
        Self {
            input: Box::new(input),
            parser: parser.delimiter(delimiter).build(),
            delimiter,
            lines: LineCounter {
                current: line,
                after_return: false,
            },
            lines_within_cells: 0,
            bytes: vec![0; 256],
            ends: vec![0; 32],
            first_legacy_row: None,
        }
    }

    /// The next row that is not empty.
    pub(super) fn next(&mut self) -> Result<Option<TableRecord>> {
        while let Some(record) = self.next_even_if_empty()? {
            if record.width() > 0 {
                return Ok(Some(record));
            }
        }
        Ok(None)
    }

    fn next_even_if_empty(&mut self) -> Result<Option<TableRecord>> {
        let mut row = RowProgress::default();
        loop {
            match self.feed_parser(&mut row)? {
                ReadRecordResult::InputEmpty => {}
                ReadRecordResult::Record => return self.finish_record(row).map(Some),
                ReadRecordResult::OutputFull if row.bytes < MAX_TABLE_ROW_BYTES => {
                    self.bytes.resize(2 * row.bytes, 0);
                }
                ReadRecordResult::OutputEndsFull if row.cells < MAX_TABLE_COLUMNS => {
                    self.ends.resize(2 * row.cells, 0);
                }
                ReadRecordResult::OutputFull | ReadRecordResult::OutputEndsFull => {
                    let error = Error::limit(format_args!(
                        "a row is past the limit of {MAX_TABLE_ROW_BYTES} bytes or \
                         {MAX_TABLE_COLUMNS} cells"
                    ));
                    return Err(self.blame_open_quote(error, row, 0));
                }
                ReadRecordResult::End if row.bytes == 0 => return Ok(None),
                ReadRecordResult::End => {
                    let error = bad_table("a quoted cell never ends");
                    return Err(self.blame_open_quote(error, row, 0));
                }
            }
        }
    }

    /// Gives the parser the input that is buffered. The result is `End` when the input has run out
    /// without completing a row.
    fn feed_parser(&mut self, row: &mut RowProgress) -> Result<ReadRecordResult> {
        let buffered = self.input.fill_buf().map_err(read_failed)?;
        // One more line end closes the last row, unless that row stops within quotes.
        let at_end = buffered.is_empty();
        let input = if at_end { b"\n" } else { buffered };
        let (result, read, written, ended) = self.parser.read_record(
            input,
            &mut self.bytes[row.bytes..],
            &mut self.ends[row.cells..],
        );
        row.bytes += written;
        row.cells += ended;
        for &byte in &input[..read] {
            self.lines.pass(byte);
            row.quotes += usize::from(byte == b'"');
        }
        self.input.consume(if at_end { 0 } else { read });
        Ok(match result {
            ReadRecordResult::InputEmpty if at_end => ReadRecordResult::End,
            other => other,
        })
    }

    /// Makes `error` show the current row from its first line. `lines_since` is the number of line
    /// ends that were read after the row's cells.
    fn blame_open_quote(&self, error: Error, row: RowProgress, lines_since: usize) -> Error {
        let bytes = &self.bytes[..row.bytes];
        let line = self
            .lines
            .back(lines_since + line_ends(bytes, 0..row.bytes));
        error
            .at_line(bytes, 0..row.bytes, line)
            .advise("look for a quotation mark that is not closed")
    }

    /// Numbers and decodes the row that the parser has completed.
    fn finish_record(&mut self, row: RowProgress) -> Result<TableRecord> {
        let bytes = &self.bytes[..row.bytes];
        let inner_lines = match row.quotes {
            0 => 0,
            _ => line_ends(bytes, 0..row.bytes),
        };
        // A stray quotation mark swallows the rows as far as the next quoted cell.
        if inner_lines > 0 && row.quotes % 2 == 1 {
            let error = bad_table("a quoted cell runs on into the rows below");
            return Err(self.blame_open_quote(error, row, 1));
        }
        let line = self.lines.back(1 + inner_lines);
        let number = line.saturating_sub(self.lines_within_cells);
        self.lines_within_cells += inner_lines;

        let mut record = TableRecord::new(line, number, row.bytes + row.cells);
        let mut start = 0;
        for &end in &self.ends[..row.cells] {
            let (text, encoding) = decode_narrow(&bytes[start..end]);
            if encoding == Encoding::Windows1252 {
                self.first_legacy_row.get_or_insert(number);
            }
            record.push_cell(&text, self.delimiter);
            start = end;
        }
        Ok(record)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_lag_behind_lines_after_a_cell_of_several_lines() {
        let mut reader = CsvReader::new(&b"a,\"b\nc\"\n,\nd, e"[..], Some(b','), 1);
        let first = reader.next().unwrap().unwrap();
        assert_eq!((first.line, first.row, first.cell(1)), (1, 1, "b\nc"));
        let last = reader.next().unwrap().unwrap();
        assert_eq!((last.line, last.row, last.cell(1)), (4, 3, "e"));
        assert!(reader.next().unwrap().is_none());
    }
}
