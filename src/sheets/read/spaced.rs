//! Splitting lines whose cells are apart by spaces.
//!
//! A space may also stand within a cell, and an empty cell leaves no trace but its place. So a line
//! is split in the first of these ways that puts numbers into the columns of numbers:
//!
//! 1. At wide gaps, if that gives each column a cell.
//! 2. At wide gaps, with each cell in the column whose heading it stands under.
//! 3. At wide gaps, from the left, if what has spaces within it looks like a name.
//! 4. At every gap, from the left.
//!
//! A wide gap is a tab, or two spaces or more. If the last column is text, it takes what is left.

use std::ops::Range;

use super::cell::{looks_like_station, looks_numeric, side_named, split_side};
use super::field::{Quantity, TableField};
use super::header::HeaderJudge;
use super::record::TableRecord;
use super::units_row::is_unit;

/// No heading that is known has more words.
const HEADING_WORDS: usize = 4;

/// A run of this many digits is a coordinate, and no part of a name such as `PI 12`.
pub(super) const COORDINATE_DIGITS: usize = 5;

/// The gaps at which a line is cut.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum CutAt {
    WideGaps,
    EveryGap,
}

/// The columns of a table with spaces.
pub(super) struct SpacedColumns {
    /// The field of each column that has one.
    fields: Vec<Option<TableField>>,
    /// The indexes of the columns of numbers.
    numeric_columns: Vec<usize>,
    /// The characters that each heading takes up in its line. Empty if there is no header.
    headings: Vec<Range<usize>>,
}

/// A part of a line.
#[derive(Clone)]
struct LinePiece {
    bytes: Range<usize>,
    characters: Range<usize>,
}

impl SpacedColumns {
    /// The columns of a list that has no header.
    pub(super) fn named(fields: Vec<Option<TableField>>) -> Self {
        let is_numeric = |at: &usize| fields[*at].is_some_and(|field| field.is_numeric());
        Self {
            numeric_columns: (0..fields.len()).filter(is_numeric).collect(),
            fields,
            headings: Vec::new(),
        }
    }

    /// The columns that `line` heads, and the line as their header.
    pub(super) fn headed_by(
        line: &TableRecord,
        cut_at: CutAt,
        judge: HeaderJudge<'_>,
    ) -> (Self, TableRecord) {
        let text = line.whole_text();
        let pieces = match cut_at {
            CutAt::WideGaps => cut(text, cut_at),
            CutAt::EveryGap => join_headings(text, &cut(text, cut_at), judge),
        };
        let header = record_of(line, pieces.iter().map(|piece| piece.text(text)));
        let columns = Self {
            headings: pieces.into_iter().map(|piece| piece.characters).collect(),
            ..Self::named(judge.fields(&header))
        };
        (columns, header)
    }

    /// The cells of `line`.
    pub(super) fn split(&self, line: &TableRecord) -> TableRecord {
        let text = line.whole_text();
        let cells = self
            .split_units(text)
            .or_else(|| self.split_at_wide_gaps(text))
            .unwrap_or_else(|| self.in_order(text, &self.words(text)));
        record_of(line, cells)
    }

    /// Whether `record` is long enough to have the last column of numbers.
    pub(super) fn is_reached_by(&self, record: &TableRecord) -> bool {
        let last = self.numeric_columns.last();
        last.is_none_or(|last| *last < record.width())
    }

    fn numeric_field(&self, column: usize) -> Option<TableField> {
        self.fields.get(column)?.filter(TableField::is_numeric)
    }

    /// The cells of a line of nothing but units, which has none for the columns of text. If it is
    /// not clear whose each is, the line stays one cell, which is then reported as no number.
    fn split_units<'l>(&self, line: &'l str) -> Option<Vec<&'l str>> {
        if line.contains(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let words = cut(line, CutAt::EveryGap);
        if !words.iter().all(|word| is_unit(word.text(line))) || words.len() == self.fields.len() {
            return None;
        }
        let numeric = &self.numeric_columns;
        let placed = if numeric.len() == words.len() {
            let texts = words.iter().map(|word| word.text(line));
            numeric.iter().copied().zip(texts).collect()
        } else {
            let by_place = self.by_place(line, &words);
            if by_place
                .as_ref()
                .is_some_and(|cells| cells.iter().all(|cell| !cell.contains(' ')))
            {
                return by_place;
            }
            vec![(*numeric.first()?, line)]
        };
        Some(in_columns(placed))
    }

    fn split_at_wide_gaps<'l>(&self, line: &'l str) -> Option<Vec<&'l str>> {
        let pieces = cut(line, CutAt::WideGaps);
        if pieces.len() < 2 && self.fields.len() > 1 {
            return None;
        }
        let in_order = Some(self.in_order(line, &pieces)).filter(|cells| self.has_numbers(cells));
        if pieces.len() == self.fields.len() && in_order.is_some() {
            return in_order;
        }
        let by_place = self.by_place(line, &pieces);
        let by_place = by_place.filter(|cells| self.has_numbers(cells));
        by_place.or(in_order.filter(|cells| self.has_plain_names(cells)))
    }

    /// A cell for each piece. If the last column is text, it takes those that are left over.
    fn in_order<'l>(&self, line: &'l str, pieces: &[LinePiece]) -> Vec<&'l str> {
        let mut cells: Vec<_> = pieces.iter().map(|piece| piece.text(line)).collect();
        let last = self.fields.len().saturating_sub(1);
        if let Some([first, .., end]) = pieces.get(last..)
            && self.numeric_field(last).is_none()
        {
            cells.truncate(last);
            cells.push(first.through(end).text(line));
        }
        cells
    }

    /// Each piece in the column of the one heading that it stands under. Words that follow text,
    /// and stand under no other heading, go on with that text.
    fn by_place<'l>(&self, line: &'l str, pieces: &[LinePiece]) -> Option<Vec<&'l str>> {
        let mut placed: Vec<(usize, LinePiece)> = Vec::new();
        for piece in pieces {
            let Range { start, end } = piece.characters;
            let first = self.headings.partition_point(|own| own.end <= start);
            let next = self.headings.partition_point(|own| own.start < end);
            match placed.last_mut() {
                Some((column, before)) if next == *column + 1 => {
                    if !piece.text(line).contains(char::is_alphabetic) {
                        return None;
                    }
                    *before = before.through(piece);
                }
                _ if next == first + 1 => placed.push((first, piece.clone())),
                _ => return None,
            }
        }
        let texts = placed
            .iter()
            .map(|(column, piece)| (*column, piece.text(line)));
        Some(in_columns(texts))
    }

    /// Whether each column of numbers is empty or holds one value.
    fn has_numbers(&self, cells: &[&str]) -> bool {
        cells.iter().enumerate().all(|(column, text)| {
            let field = self.numeric_field(column);
            text.is_empty() || field.is_none_or(|field| is_one_value(text, field))
        })
    }

    /// Whether the cells of text before the last column hold nothing that may be a number's column.
    fn has_plain_names(&self, cells: &[&str]) -> bool {
        let before_last = cells.iter().take(self.fields.len().saturating_sub(1));
        let mut texts = before_last.enumerate();
        texts.all(|(column, text)| self.numeric_field(column).is_some() || is_plain_name(text))
    }

    /// The words of a line, with those of a value such as `Sta. 12+50` or `3.5 L` joined.
    fn words(&self, line: &str) -> Vec<LinePiece> {
        let mut pieces: Vec<LinePiece> = Vec::new();
        for word in cut(line, CutAt::EveryGap) {
            let column = pieces.len().saturating_sub(1);
            match pieces.last_mut() {
                Some(last) if self.continues(column, last.text(line), word.text(line)) => {
                    *last = last.through(&word);
                }
                _ => pieces.push(word),
            }
        }
        pieces
    }

    /// Whether `word` is more of the value in `column`, which begins with `start`.
    fn continues(&self, column: usize, start: &str, word: &str) -> bool {
        let Some(field) = self.numeric_field(column) else {
            return false;
        };
        // Only a value that is still short can go on, which also keeps a long line linear.
        if start.split_whitespace().nth(HEADING_WORDS).is_some() {
            return false;
        }
        if field.quantity == Quantity::Angle {
            return continues_angle(start, word);
        }
        let next = self.fields.get(column + 1).copied().flatten();
        let has_side_column = next.is_some_and(|next| next.has_name("side"));
        let has_digit = start.contains(|c: char| c.is_ascii_digit());
        (is_offset(field) && !has_side_column && has_digit && side_named(word).is_some())
            || (!has_digit && looks_like_station(&format!("{start} {word}")))
    }
}

impl LinePiece {
    /// The piece's text, without the quotation marks around it.
    fn text<'l>(&self, line: &'l str) -> &'l str {
        let text = &line[self.bytes.clone()];
        let inner = text
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'));
        inner.unwrap_or(text)
    }

    /// This piece, `last` and all between them.
    fn through(&self, last: &Self) -> Self {
        Self {
            bytes: self.bytes.start..last.bytes.end,
            characters: self.characters.start..last.characters.end,
        }
    }
}

/// The pieces between the gaps. A gap between quotation marks does not count.
fn cut(line: &str, cut_at: CutAt) -> Vec<LinePiece> {
    let mut pieces: Vec<LinePiece> = Vec::new();
    // Text from a web page has only no-break spaces. Among plain ones, they hold words together.
    let has_plain_gaps = line.contains([' ', '\t']);
    let is_gap = |c: char| matches!(c, ' ' | '\t') || (!has_plain_gaps && c.is_whitespace());
    let last_quote = line.rfind('"');
    let (mut gap, mut is_quoted) = (0, false);
    let widest_within = usize::from(cut_at == CutAt::WideGaps);
    for (column, (at, character)) in line.char_indices().enumerate() {
        if !is_quoted && is_gap(character) {
            gap += if character == '\t' { 2 } else { 1 };
            continue;
        }
        let own = LinePiece {
            bytes: at..at + character.len_utf8(),
            characters: column..column + 1,
        };
        if character == '"' {
            let starts_word = gap > 0 || pieces.is_empty();
            is_quoted = !is_quoted && starts_word && Some(at) != last_quote;
        }
        match pieces.last_mut() {
            Some(last) if gap <= widest_within => *last = last.through(&own),
            _ => pieces.push(own),
        }
        gap = 0;
    }
    pieces
}

/// The headings of a line in which single spaces divide both the headings and their words. Words
/// go together if they are one known heading, and so does a unit in brackets with the word before.
fn join_headings(line: &str, mut words: &[LinePiece], judge: HeaderJudge<'_>) -> Vec<LinePiece> {
    let mut headings: Vec<LinePiece> = Vec::new();
    while let [first, ..] = words {
        let is_known = |count: &usize| {
            let joined = first.through(&words[count - 1]);
            judge.is_one_heading(joined.text(line))
        };
        let longest = (2..=HEADING_WORDS.min(words.len())).rfind(is_known);
        let (own, rest) = words.split_at(longest.unwrap_or(1));
        let piece = first.through(&own[own.len() - 1]);
        match headings.last_mut() {
            Some(last) if piece.text(line).starts_with(['(', '[']) => *last = last.through(&piece),
            // A header is often written as a comment.
            None if piece.text(line) == "#" && judge.field("#").is_none() => {}
            _ => headings.push(piece),
        }
        words = rest;
    }
    headings
}

fn record_of<'l>(line: &TableRecord, cells: impl IntoIterator<Item = &'l str>) -> TableRecord {
    let mut record = TableRecord::new(line.line, line.row, line.size());
    for cell in cells {
        record.push_cell(cell, b' ');
    }
    record
}

/// The cells of a row from the texts of some, each with its column, in rising order.
fn in_columns<'l>(texts: impl IntoIterator<Item = (usize, &'l str)>) -> Vec<&'l str> {
    let mut cells = Vec::new();
    for (column, text) in texts {
        cells.resize(column, "");
        cells.push(text);
    }
    cells
}

fn is_offset(field: TableField) -> bool {
    field.name().contains("offset")
}

/// After a length and a space, a word such as `FT` or `L` is more likely a point's code than a unit
/// or a side.
fn is_one_value(text: &str, field: TableField) -> bool {
    let may_have_spaces = field.quantity != Quantity::Length
        || (is_offset(field) && split_side(text).is_some())
        || looks_like_station(text);
    (may_have_spaces || !text.contains(' ')) && looks_numeric(text, field)
}

/// Whether a text is one word, or words such as `Main line` and `PI 12`.
fn is_plain_name(text: &str) -> bool {
    let Some((first, rest)) = text.split_once(' ') else {
        return true;
    };
    let is_coordinate = |word: &str| {
        let digits = word.chars().filter(char::is_ascii_digit).count();
        digits >= COORDINATE_DIGITS || (digits > 0 && word.contains(['.', ',', '+']))
    };
    !first.contains(|c: char| c.is_ascii_digit()) && !rest.split(' ').any(is_coordinate)
}

/// Whether `word` goes on with an angle that begins with `start`, as in `N 45° 30' 15" E`.
fn continues_angle(start: &str, word: &str) -> bool {
    let is_point = |text: &str| matches!(text, "N" | "E" | "S" | "W");
    let has_point = |text: &str| text.contains(['N', 'E', 'S', 'W']);
    let awaits_east_or_west = start.starts_with(['N', 'S']) && !start.ends_with(['E', 'W']);
    let is_part = word.starts_with(|c: char| c.is_ascii_digit())
        && word.contains(['\'', '′', '"', '″'])
        && !word.contains(['°', 'º']);
    is_point(start)
        || is_part
        || (matches!(word, "E" | "W") && awaits_east_or_west)
        || (is_point(word) && !has_point(start))
}
