//! Finding out how a text is laid out: its delimiter, and the line of its header.
//!
//! People put titles above a table, and spreadsheets choose the delimiter by locale. So each of the
//! first lines is split with each delimiter, and the split that names the most columns is the
//! header. Spaces are tried only if no delimiter gives the columns that the job needs. Where the
//! caller names the columns, the split that puts numbers into them is taken.

use std::io::{BufReader, Cursor, Read};

use super::csv::CsvReader;
use super::fault::bad_table;
use super::header::{HeaderJudge, HeaderScore, TITLE_ROWS};
use super::named_columns::NamedColumns;
use super::record::TableRecord;
use super::records::RecordStream;
use super::spaced::{CutAt, SpacedColumns};
use super::text::{HEAD_BYTES, TableText};
use crate::error::{Result, line_ends};
use crate::text::UTF8_MARK;

/// The first wins a tie, so that a lone column keeps its decimal commas.
const DELIMITERS: [u8; 4] = *b"\t;,|";

/// How the cells of a line are divided.
#[derive(Clone, Copy)]
enum Division {
    Delimiter(u8),
    Spaces(CutAt),
}

/// One line, split in one way.
#[derive(Clone, Copy)]
pub(super) struct HeaderCandidate {
    pub(super) score: HeaderScore,
    /// The offset of the line in the file's head.
    start: usize,
    division: Division,
}

/// How well one way of splitting suits the columns that the caller has named.
#[derive(Clone, Copy)]
struct SplitScore {
    fitting_rows: usize,
    numbers: usize,
}

/// The line with the best score as a header, and the earliest of equals.
pub(super) fn find_header(head: &[u8], judge: HeaderJudge<'_>) -> Option<HeaderCandidate> {
    let delimited = best_candidate(head, &DELIMITERS.map(Division::Delimiter), judge)?;
    if delimited.score.has_required_columns {
        return Some(delimited);
    }
    let by_spaces = [CutAt::WideGaps, CutAt::EveryGap].map(Division::Spaces);
    let spaced = best_candidate(head, &by_spaces, judge);
    let is_better = |spaced: &HeaderCandidate| spaced.score > delimited.score;
    spaced.filter(is_better).or(Some(delimited))
}

/// The header that `candidate` stands for, and the records below it.
pub(super) fn open_below<'a>(
    text: TableText<'a>,
    candidate: HeaderCandidate,
    judge: HeaderJudge<'_>,
) -> Result<Option<(TableRecord, RecordStream<'a>)>> {
    let cut_at = match candidate.division {
        Division::Spaces(cut_at) => cut_at,
        Division::Delimiter(delimiter) => {
            let mut rows = reader_from(text, candidate.start, Some(delimiter));
            return Ok(rows.next()?.map(|row| (row, RecordStream::delimited(rows))));
        }
    };
    let first_lines = first_records(&text.head[candidate.start..], None);
    let mut lines = reader_from(text, candidate.start, None);
    let Some(line) = lines.next()? else {
        return Ok(None);
    };
    let (columns, header) = SpacedColumns::headed_by(&line, cut_at, judge);
    if cut_at == CutAt::EveryGap && candidate.score.has_required_columns {
        check_reach(&columns, &header, first_lines.get(1..).unwrap_or_default())?;
    }
    Ok(Some((header, RecordStream::spaced(lines, columns))))
}

/// An unknown heading of two words makes two columns, and shifts all that follow. No row then
/// reaches the last column of numbers.
fn check_reach(columns: &SpacedColumns, header: &TableRecord, lines: &[TableRecord]) -> Result<()> {
    let rows = lines.iter().map(|line| columns.split(line));
    let mut data = rows.filter(TableRecord::has_number).peekable();
    if data.peek().is_none() || data.any(|row| columns.is_reached_by(&row)) {
        return Ok(());
    }
    let message = "the header has more words than the rows have cells, so it is not clear which \
                   heading is whose";
    let error = header.mark(bad_table(message), None);
    Err(error.advise("put two spaces between the headings, or remove those of empty columns"))
}

/// All records of a list whose columns are `named`.
pub(super) fn open_list<'a>(text: TableText<'a>, named: &NamedColumns) -> RecordStream<'a> {
    let start = line_starts(&text.head).next().unwrap_or(0);
    let head = &text.head[start..];
    let columns = SpacedColumns::named(named.fields.clone());
    let lines = first_records(head, None);
    let spaced: Vec<_> = lines.iter().map(|line| columns.split(line)).collect();
    let by_spaces = SplitScore::of(&spaced, named, b' ');
    let scores = DELIMITERS.map(|delimiter| {
        let records = first_records(head, Some(delimiter));
        (SplitScore::of(&records, named, delimiter), delimiter)
    });
    let best = scores
        .into_iter()
        .rev()
        .max_by_key(|(score, _)| score.rank());
    match best.filter(|(score, _)| score.holds_against(by_spaces)) {
        Some((_, delimiter)) => RecordStream::delimited(reader_from(text, start, Some(delimiter))),
        None => RecordStream::spaced(reader_from(text, start, None), columns),
    }
}

impl SplitScore {
    fn of(records: &[TableRecord], named: &NamedColumns, delimiter: u8) -> Self {
        let fitting = records.iter().filter(|row| named.fit(row, delimiter));
        Self {
            fitting_rows: fitting.count(),
            numbers: records.iter().map(|row| named.count_numbers(row)).sum(),
        }
    }

    /// Mere numbers count only where no row fits, so that the error is about the right cell.
    fn rank(self) -> (usize, usize) {
        let numbers = if self.fitting_rows == 0 {
            self.numbers
        } else {
            0
        };
        (self.fitting_rows, numbers)
    }

    /// Whether a delimiter with this score is taken, and not spaces. Spaces close up empty cells,
    /// so they can fit a few more rows and still be wrong.
    fn holds_against(self, spaces: Self) -> bool {
        match spaces.fitting_rows {
            0 => self.rank() >= spaces.rank(),
            rows => 2 * self.fitting_rows >= rows,
        }
    }
}

/// A reader from the line at offset `start`. With no delimiter, each line is one cell.
fn reader_from<'a>(text: TableText<'a>, start: usize, delimiter: Option<u8>) -> CsvReader<'a> {
    let TableText { mut head, rest } = text;
    let line = 1 + line_ends(&head, 0..start);
    let input = Cursor::new(head.split_off(start)).chain(rest);
    CsvReader::new(BufReader::with_capacity(HEAD_BYTES, input), delimiter, line)
}

fn best_candidate(
    head: &[u8],
    divisions: &[Division],
    judge: HeaderJudge<'_>,
) -> Option<HeaderCandidate> {
    let mut best: Option<HeaderCandidate> = None;
    for start in line_starts(head).take(TITLE_ROWS) {
        let split = |division| split_line(&head[start..], division, judge);
        // Numbers below a header are data, which a fuller header further down must not turn into
        // a title.
        if let Some(best) = best
            && best.score.has_required_columns
            && split(best.division).is_some_and(|row| row.has_number())
        {
            break;
        }
        for &division in divisions {
            let Some(record) = split(division) else {
                continue;
            };
            let score = judge.score(&record);
            // A title such as "Station list 2024" has a heading among its words.
            let is_title =
                matches!(division, Division::Spaces(CutAt::EveryGap)) && score.known_columns < 2;
            // The reader skips a line of empty cells, and the row after it gets its own turn.
            if record.line == 1 && !is_title && best.is_none_or(|best| score > best.score) {
                best = Some(HeaderCandidate {
                    score,
                    start,
                    division,
                });
            }
        }
    }
    best
}

/// The first row of `bytes` as a header.
fn split_line(bytes: &[u8], division: Division, judge: HeaderJudge<'_>) -> Option<TableRecord> {
    let first = |delimiter| CsvReader::new(bytes, delimiter, 1).next().ok().flatten();
    match division {
        Division::Delimiter(delimiter) => first(Some(delimiter)),
        Division::Spaces(cut_at) => Some(SpacedColumns::headed_by(&first(None)?, cut_at, judge).1),
    }
}

/// The records by which a layout is judged.
fn first_records(bytes: &[u8], delimiter: Option<u8>) -> Vec<TableRecord> {
    let mut reader = CsvReader::new(bytes, delimiter, 1);
    let records = std::iter::from_fn(|| reader.next().ok().flatten());
    records.take(2 * TITLE_ROWS).collect()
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
