//! Columns that the caller names, for a list that has no header.
//!
//! With no header to go by, the numbers have to show how the rows are split and where they begin.

use super::cell::looks_numeric;
use super::field::{TableField, TableSchema};
use super::header::HeaderJudge;
use super::record::TableRecord;
use super::spaced::COORDINATE_DIGITS;
use crate::error::Result;

/// What each letter of a format such as PNEZD stands for.
const LETTERS: [(char, &str); 12] = [
    ('P', "point"),
    ('N', "northing"),
    ('E', "easting"),
    ('X', "x"),
    ('Y', "y"),
    ('Z', "elevation"),
    ('H', "elevation"),
    ('D', "description"),
    ('C', "code"),
    ('S', "station"),
    ('O', "offset"),
    ('R', "radius"),
];

/// A header that the table lacks.
pub(super) struct NamedColumns {
    pub(super) header: TableRecord,
    /// The field of each column that has one.
    pub(super) fields: Vec<Option<TableField>>,
    required: &'static [&'static [TableField]],
}

impl NamedColumns {
    /// `list` is letters, or names apart by commas or else by spaces. Refuses a list that lacks a
    /// column which the job needs.
    pub(super) fn parse(list: &str, judge: HeaderJudge<'_>) -> Result<Self> {
        let mut header = TableRecord::new(0, 0, list.len());
        for name in names_in(list.trim(), judge) {
            header.push_cell(name, b',');
        }
        judge.check_given(&header)?;
        let TableSchema { required, .. } = *judge.schema;
        Ok(Self {
            fields: judge.fields(&header),
            header,
            required,
        })
    }

    /// Whether `record` has a value for each column that the job needs, and so is split rightly.
    /// `1 234` is one number only where something else divides the cells, which a comma may not.
    pub(super) fn fit(&self, record: &TableRecord, delimiter: u8) -> bool {
        let is_split = record.width() > 1 || self.fields.len() == 1;
        let suits = |field: TableField, text: &str| {
            let may_be_two = delimiter == b',' && has_two_numbers(text);
            !text.is_empty() && (!field.is_numeric() || (looks_numeric(text, field) && !may_be_two))
        };
        is_split
            && self.required.iter().all(|group| {
                let mut cells = self.cells(record);
                cells.any(|(field, text)| group.contains(&field) && suits(field, text))
            })
    }

    /// How many of the columns of numbers hold one.
    pub(super) fn count_numbers(&self, record: &TableRecord) -> usize {
        let cells = self.cells(record);
        cells
            .filter(|(field, text)| looks_numeric(text, *field))
            .count()
    }

    /// Whether a row before the first of data is a comment, a title, or a header that is replaced.
    /// A row with any number in its place is data, so that a slip in it is reported.
    pub(super) fn is_title(&self, record: &TableRecord) -> bool {
        let first = record.cell(0);
        let is_comment = first == "#" || first.starts_with("# ") || first.starts_with("//");
        is_comment || !(self.count_numbers(record) > 0 || self.may_be_data(record))
    }

    /// Whether a row with no number in its place is still more like data than like a title: it is
    /// divided otherwise than the rest, or its only number is mistyped.
    fn may_be_data(&self, record: &TableRecord) -> bool {
        let words = record
            .whole_text()
            .split(|c: char| c.is_whitespace() || ",;|".contains(c));
        let coordinates = words.filter(|word| {
            let is_number = word.parse::<f64>().is_ok_and(f64::is_finite);
            is_number && (word.contains('.') || word.len() >= COORDINATE_DIGITS)
        });
        let first = record.cell(0);
        let first_field = self.fields.first().copied().flatten();
        let starts_with_number = first_field.is_some_and(|field| field.is_numeric())
            && (first.starts_with(|c: char| c.is_ascii_digit()) || first.contains('+'));
        starts_with_number || coordinates.count() > 1 || self.fit(record, b'\t')
    }

    fn cells<'r>(&self, record: &'r TableRecord) -> impl Iterator<Item = (TableField, &'r str)> {
        let cells = self.fields.iter().zip(record.cells());
        cells.filter_map(|(field, text)| Some(((*field)?, text)))
    }
}

fn names_in<'l>(list: &'l str, judge: HeaderJudge<'_>) -> Vec<&'l str> {
    if list.contains(',') {
        return list.split(',').collect();
    }
    if judge.field(list).is_some() {
        return vec![list];
    }
    let has_x = list.contains(['X', 'x']);
    let by_letters = list
        .chars()
        .map(|letter| match letter.to_ascii_uppercase() {
            'Z' if has_x => Some("z"),
            letter => Some(LETTERS.iter().find(|(own, _)| *own == letter)?.1),
        });
    let by_letters: Option<Vec<_>> = by_letters.collect();
    by_letters.unwrap_or_else(|| list.split_whitespace().collect())
}

fn has_two_numbers(text: &str) -> bool {
    let words = text.split_whitespace();
    let numbers = words.filter(|word| word.starts_with(|c: char| c.is_ascii_digit()));
    numbers.count() > 1
}
