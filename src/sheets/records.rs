//! From bytes in any encoding to rows of cells, streamed.

use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::ops::Range;

use csv_core::{ReadRecordResult, ReaderBuilder};
use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use smallvec::SmallVec;

use crate::error::{Error, Result, line_ends};
use crate::limits::{MAX_TABLE_COLUMNS, MAX_TABLE_ROW_BYTES};
use crate::text::{Encoding, UTF8_MARK, decode_narrow, utf16_order};

/// The bytes in which the header is looked for, and that are read at a time.
const HEAD: usize = 1 << 16;

/// The lines in which the header is looked for.
const TITLE_LINES: usize = 100;

/// The first wins a tie, so that a lone column keeps its decimal commas.
const DELIMITERS: [u8; 4] = *b"\t;,|";

/// One row that is not empty.
#[derive(Clone, Debug, Default)]
pub(crate) struct Record {
    /// The cells without their quotes, with the delimiter after each.
    text: String,
    ends: SmallVec<[u32; 10]>,
    line: usize,
    /// As a spreadsheet counts: a cell may hold several lines.
    pub(super) row: usize,
}

pub(super) struct Records<'a> {
    input: Box<dyn BufRead + 'a>,
    parser: csv_core::Reader,
    pub(super) delimiter: u8,
    /// The line that the input has reached.
    line: usize,
    lines_within_cells: usize,
    after_return: bool,
    bytes: Vec<u8>,
    ends: Vec<usize>,
    /// The first row that was not Unicode.
    pub(super) first_legacy_row: Option<usize>,
}

fn failed(cause: io::Error) -> Error {
    Error::io("read the table", &cause)
}

impl Record {
    fn span(&self, column: usize) -> Range<usize> {
        let start = column
            .checked_sub(1)
            .map_or(Some(0), |before| self.ends.get(before).map(|end| end + 1));
        let span = start
            .zip(self.ends.get(column))
            .map(|(start, end)| start as usize..*end as usize);
        span.unwrap_or(self.text.len()..self.text.len())
    }

    /// Trimmed, and empty if the row is too short to have it.
    pub(super) fn cell(&self, column: usize) -> &str {
        self.text[self.span(column)]
            .trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'))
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

    pub(super) fn size(&self) -> usize {
        self.text.len()
    }

    /// Shows the row with one cell, or all, marked.
    pub(super) fn mark(&self, error: Error, column: Option<usize>) -> Error {
        let shown = &self.text[..self.text.len().saturating_sub(1)];
        error.at_line(
            shown.as_bytes(),
            column.map_or(0..shown.len(), |column| self.span(column)),
            self.line,
        )
    }
}

impl<'a> Records<'a> {
    /// Finds the delimiter and the header together: they are those that `score` likes best, the earliest of equals.
    /// It says whether a row would do as the header, and how many columns it names.
    pub(super) fn open(
        reader: Box<dyn Read + 'a>,
        score: impl Fn(&Record) -> (bool, usize),
    ) -> Result<(Self, Record)> {
        let mut reader = without_utf16(reader)?;
        let mut head = Vec::new();
        reader
            .by_ref()
            .take(HEAD as u64)
            .read_to_end(&mut head)
            .map_err(failed)?;
        refuse_foreign(&head)?;
        let first = if head.starts_with(UTF8_MARK) {
            UTF8_MARK.len()
        } else {
            0
        };
        let after_breaks = memchr::memchr2_iter(b'\n', b'\r', &head).map(|at| at + 1);
        let starts = [first].into_iter().chain(after_breaks);
        let mut best: Option<((bool, usize), usize, u8)> = None;
        for start in starts
            .filter(|at| !matches!(head.get(*at), None | Some(b'\n' | b'\r')))
            .take(TITLE_LINES)
        {
            // Numbers below a header are data, which a fuller header further down must not turn into a title.
            let is_data = |delimiter| {
                let row = Records::new(&head[start..], delimiter, 1)
                    .next()
                    .ok()
                    .flatten()
                    .unwrap_or_default();
                row.cells().any(|cell| {
                    cell.trim_start_matches(['+', '-'])
                        .starts_with(|c: char| c.is_ascii_digit())
                })
            };
            if best.is_some_and(|((would_do, _), _, delimiter)| would_do && is_data(delimiter)) {
                break;
            }
            for delimiter in DELIMITERS {
                let Ok(Some(record)) = Records::new(&head[start..], delimiter, 1).next() else {
                    continue;
                };
                let points = score(&record);
                if record.line == 1 && best.is_none_or(|(most, _, _)| points > most) {
                    best = Some((points, start, delimiter));
                }
            }
        }
        let empty =
            || Error::invalid("the table is empty").advise("its first row has to name the columns");
        let (_, start, delimiter) = best.ok_or_else(empty)?;
        let line = 1 + line_ends(&head, 0..start);
        let rest = Cursor::new(head.split_off(start)).chain(reader);
        let mut records = Self::new(BufReader::with_capacity(HEAD, rest), delimiter, line);
        let header = records.next()?.ok_or_else(empty)?;
        Ok((records, header))
    }

    fn new(input: impl BufRead + 'a, delimiter: u8, line: usize) -> Self {
        Self {
            input: Box::new(input),
            parser: ReaderBuilder::new().delimiter(delimiter).build(),
            delimiter,
            line,
            lines_within_cells: 0,
            after_return: false,
            bytes: vec![0; 256],
            ends: vec![0; 32],
            first_legacy_row: None,
        }
    }

    /// The next row that is not empty.
    pub(super) fn next(&mut self) -> Result<Option<Record>> {
        while let Some(record) = self.next_of_any()? {
            if record.width() > 0 {
                return Ok(Some(record));
            }
        }
        Ok(None)
    }

    fn next_of_any(&mut self) -> Result<Option<Record>> {
        let (mut size, mut cells, mut quotes) = (0, 0, 0);
        loop {
            let buffered = self.input.fill_buf().map_err(failed)?;
            // One more line end closes the last row, unless it stops within quotes.
            let at_end = buffered.is_empty();
            let input = if at_end { b"\n" } else { buffered };
            let (result, read, written, ended) =
                self.parser
                    .read_record(input, &mut self.bytes[size..], &mut self.ends[cells..]);
            (size, cells) = (size + written, cells + ended);
            for &byte in &input[..read] {
                self.line += usize::from(byte == b'\r' || (byte == b'\n' && !self.after_return));
                self.after_return = byte == b'\r';
                quotes += usize::from(byte == b'"');
            }
            self.input.consume(if at_end { 0 } else { read });
            match result {
                ReadRecordResult::Record => return self.record(size, cells, quotes).map(Some),
                ReadRecordResult::OutputFull if size < MAX_TABLE_ROW_BYTES => {
                    self.bytes.resize(2 * size, 0)
                }
                ReadRecordResult::OutputEndsFull if cells < MAX_TABLE_COLUMNS => {
                    self.ends.resize(2 * cells, 0)
                }
                ReadRecordResult::OutputFull | ReadRecordResult::OutputEndsFull => {
                    let limits =
                        format!("{MAX_TABLE_ROW_BYTES} bytes or {MAX_TABLE_COLUMNS} cells");
                    return Err(self.broken(
                        Error::limit(format_args!("a row is past the limit of {limits}")),
                        size,
                        0,
                    ));
                }
                ReadRecordResult::InputEmpty if !at_end => {}
                _ if size == 0 => return Ok(None),
                _ => return Err(self.broken(Error::invalid("a quoted cell never ends"), size, 0)),
            }
        }
    }

    /// `passed` is the number of line ends read since the row's cells.
    fn broken(&self, error: Error, size: usize, passed: usize) -> Error {
        let line = self
            .line
            .saturating_sub(passed + line_ends(&self.bytes[..size], 0..size))
            .max(1);
        error
            .at_line(&self.bytes[..size], 0..size, line)
            .advise("look for a quotation mark that is not closed")
    }

    fn record(&mut self, size: usize, cells: usize, quotes: usize) -> Result<Record> {
        let bytes = &self.bytes[..size];
        let inner_lines = if quotes == 0 {
            0
        } else {
            line_ends(bytes, 0..size)
        };
        if inner_lines > 0 && quotes % 2 == 1 {
            return Err(self.broken(
                Error::invalid("a quoted cell runs on into the rows below"),
                size,
                1,
            ));
        }
        let line = self.line.saturating_sub(1 + inner_lines).max(1);
        let row = line.saturating_sub(self.lines_within_cells);
        self.lines_within_cells += inner_lines;
        let mut record = Record {
            text: String::with_capacity(size + cells),
            ends: SmallVec::new(),
            line,
            row,
        };
        let mut start = 0;
        for &end in &self.ends[..cells] {
            let (text, encoding) = decode_narrow(&bytes[start..end]);
            if encoding == Encoding::Windows1252 {
                self.first_legacy_row.get_or_insert(row);
            }
            record.text.push_str(&text);
            record.ends.push(record.text.len() as u32);
            record.text.push(self.delimiter.into());
            start = end;
        }
        Ok(record)
    }
}

/// UTF-16 becomes UTF-8. Other bytes pass, as only a whole cell shows whether it is UTF-8.
fn without_utf16<'a>(mut reader: Box<dyn Read + 'a>) -> Result<Box<dyn Read + 'a>> {
    let mut start = Vec::new();
    reader
        .by_ref()
        .take(2)
        .read_to_end(&mut start)
        .map_err(failed)?;
    let encoding = utf16_order(&start).map(|order| {
        if order == Encoding::Utf16Be {
            UTF_16BE
        } else {
            UTF_16LE
        }
    });
    let whole = Cursor::new(start).chain(reader);
    Ok(match encoding {
        Some(_) => Box::new(
            DecodeReaderBytesBuilder::new()
                .encoding(encoding)
                .build(whole),
        ),
        None => Box::new(whole),
    })
}

fn refuse_foreign(head: &[u8]) -> Result<()> {
    let (what, advice) = match head {
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            ("a workbook", "save the sheet as CSV")
        }
        _ if head.starts_with(b"ISO-10303-21") => ("IFC", "check the order of the arguments"),
        _ if head.contains(&0) => (
            "not text in UTF-8, UTF-16 or Windows-1252",
            "save the sheet as CSV in UTF-8",
        ),
        _ => return Ok(()),
    };
    Err(Error::invalid(format_args!("a table is needed, but the file is {what}")).advise(advice))
}
