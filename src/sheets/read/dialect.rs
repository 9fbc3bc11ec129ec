//! Finding out how a file is saved: its encoding, its delimiter and the line of its header.
//!
//! People put titles above a table, and spreadsheets choose the delimiter by locale. So each of the
//! first lines is split with each delimiter, and the split that names the most columns is the
//! header.

use std::io::{BufReader, Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::csv::{CsvReader, read_failed};
use super::record::CsvRecord;
use crate::code_page::CodePage;
use crate::error::{Error, ErrorCode, Result, line_ends};
use crate::text::{Encoding, UTF8_MARK, utf16_order};

/// The bytes in which the header is looked for, and that are read at a time.
const HEAD_BYTES: usize = 1 << 16;

/// The lines in which the header is looked for.
const TITLE_LINES: usize = 100;

/// The first wins a tie, so that a lone column keeps its decimal commas.
const DELIMITERS: [u8; 4] = *b"\t;,|";

/// How well a row would do as the header. Greater is better, and the fields count in their order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct HeaderScore {
    pub(super) has_required_columns: bool,
    pub(super) known_columns: usize,
}

/// One line, split with one delimiter.
#[derive(Clone, Copy)]
struct HeaderCandidate {
    score: HeaderScore,
    /// The offset of the line in the file's head.
    start: usize,
    delimiter: u8,
}

/// Returns a reader that stands at the row below the header, and the header. That is the row with
/// the best `score`, and the earliest of equals.
pub(super) fn open<'a>(
    reader: Box<dyn Read + 'a>,
    code_page: Option<CodePage>,
    score: impl Fn(&CsvRecord) -> HeaderScore,
) -> Result<(CsvReader<'a>, CsvRecord)> {
    let mut reader = decoded(reader, code_page)?;
    let mut head = read_up_to(&mut reader, HEAD_BYTES)?;
    refuse_foreign(&head)?;
    let best = best_candidate(&head, score).ok_or_else(empty_table)?;
    let line = 1 + line_ends(&head, 0..best.start);
    let rest = Cursor::new(head.split_off(best.start)).chain(reader);
    let rest = BufReader::with_capacity(HEAD_BYTES, rest);
    let mut records = CsvReader::new(rest, best.delimiter, line);
    let header = records.next()?.ok_or_else(empty_table)?;
    Ok((records, header))
}

fn empty_table() -> Error {
    Error::invalid("the table is empty")
        .coded(ErrorCode::BadTable)
        .advise("its first row has to name the columns")
}

fn best_candidate(
    head: &[u8],
    score: impl Fn(&CsvRecord) -> HeaderScore,
) -> Option<HeaderCandidate> {
    let mut best: Option<HeaderCandidate> = None;
    for start in line_starts(head).take(TITLE_LINES) {
        // Numbers below a header are data, which a fuller header further down must not turn into
        // a title.
        if let Some(best) = best
            && best.score.has_required_columns
            && first_record(&head[start..], best.delimiter).is_some_and(|row| has_number(&row))
        {
            break;
        }
        for delimiter in DELIMITERS {
            let Some(record) = first_record(&head[start..], delimiter) else {
                continue;
            };
            let score = score(&record);
            // The reader skips a line of empty cells, and the row after it gets its own turn.
            if record.line == 1 && best.is_none_or(|best| score > best.score) {
                best = Some(HeaderCandidate {
                    score,
                    start,
                    delimiter,
                });
            }
        }
    }
    best
}

/// The offsets of the lines that are not empty.
fn line_starts(head: &[u8]) -> impl Iterator<Item = usize> {
    let first = if head.starts_with(UTF8_MARK) {
        UTF8_MARK.len()
    } else {
        0
    };
    let after_breaks = memchr::memchr2_iter(b'\n', b'\r', head).map(|at| at + 1);
    std::iter::once(first)
        .chain(after_breaks)
        .filter(|at| !matches!(head.get(*at), None | Some(b'\n' | b'\r')))
}

fn first_record(bytes: &[u8], delimiter: u8) -> Option<CsvRecord> {
    CsvReader::new(bytes, delimiter, 1).next().ok().flatten()
}

fn has_number(record: &CsvRecord) -> bool {
    record.cells().any(|cell| {
        cell.trim_start_matches(['+', '-'])
            .starts_with(|c: char| c.is_ascii_digit())
    })
}

fn read_up_to(reader: &mut impl Read, count: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut limited = reader.take(count as u64);
    limited.read_to_end(&mut bytes).map_err(read_failed)?;
    Ok(bytes)
}

/// Turns UTF-16 or a named code page into UTF-8. Other bytes pass, as only a whole cell shows
/// whether it is UTF-8.
fn decoded<'a>(
    mut reader: Box<dyn Read + 'a>,
    code_page: Option<CodePage>,
) -> Result<Box<dyn Read + 'a>> {
    let head = read_up_to(&mut reader, HEAD_BYTES)?;
    let encoding = match utf16_order(&head) {
        Some(Encoding::Utf16Be) => Some(UTF_16BE),
        Some(_) => Some(UTF_16LE),
        None => code_page
            .filter(|page| page.applies_to(&head))
            .map(|page| page.0),
    };
    let whole = Cursor::new(head).chain(reader);
    let Some(encoding) = encoding else {
        return Ok(Box::new(whole));
    };
    let mut decoder = DecodeReaderBytesBuilder::new();
    Ok(Box::new(decoder.encoding(Some(encoding)).build(whole)))
}

/// Says what the file is, if it is one of the things that people give in place of a table.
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
    Err(
        Error::invalid(format_args!("a table is needed, but the file is {what}"))
            .coded(ErrorCode::BadTable)
            .advise(advice),
    )
}
