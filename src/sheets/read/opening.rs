//! From a [`Sheet`] of any kind to its header, its row of units and the records below them.

use std::io::Read;

use super::csv::read_failed;
use super::dialect;
use super::fault::bad_table;
use super::header::{HeaderJudge, TITLE_ROWS};
use super::named_columns::NamedColumns;
use super::record::TableRecord;
use super::records::RecordStream;
use super::stored::records_of;
use super::text::TableText;
use super::units_row::is_units_row;
use super::workbook::{is_workbook, read_worksheet};
use crate::error::{Error, Hint, Result};
use crate::limits::MAX_FILE_BYTES;
use crate::sheets::sheet::{ColumnNaming, Sheet, SheetContent};

/// A table that has been read as far as its first row of data.
pub(super) struct OpenedSheet<'a> {
    pub(super) header: TableRecord,
    pub(super) units: Option<TableRecord>,
    pub(super) records: RecordStream<'a>,
    pub(super) origin: SheetOrigin,
}

/// What the kind of a table's source means for its messages and its numbers.
pub(super) struct SheetOrigin {
    /// What messages call the table.
    pub(super) name: String,
    /// Whether a program has handed the cells over, which writes decimal points.
    pub(super) is_from_program: bool,
    /// Whether the cells have number formats that could not be read.
    pub(super) hides_formats: bool,
}

/// What is known of the columns before the table is looked at.
struct ColumnSearch<'s> {
    judge: HeaderJudge<'s>,
    /// The columns that take the place of a header.
    named: Option<NamedColumns>,
    /// Whether a header goes before `named`, if the table has one.
    prefers_header: bool,
}

pub(super) fn open<'a>(sheet: Sheet<'a>, judge: HeaderJudge<'_>) -> Result<OpenedSheet<'a>> {
    let name = sheet.name.clone();
    open_unnamed(sheet, judge).map_err(|error| error.in_file(name))
}

fn open_unnamed<'a>(sheet: Sheet<'a>, judge: HeaderJudge<'_>) -> Result<OpenedSheet<'a>> {
    let search = ColumnSearch::new(&sheet.naming, judge)?;
    let mut origin = SheetOrigin {
        name: sheet.name,
        is_from_program: matches!(sheet.content, SheetContent::Cells(_)),
        hides_formats: false,
    };
    let text = match sheet.content {
        SheetContent::Cells(rows) => return search.open_stored(records_of(rows)?, origin),
        SheetContent::Bytes(reader) => TableText::start(reader)?,
    };
    if is_workbook(&text.head) {
        let key = sheet.worksheet.as_deref();
        let chosen = read_worksheet(&whole(text)?, key, |records| search.is_met_by(records))?;
        origin.name = format!("{}, sheet '{:.40}'", origin.name, chosen.name);
        origin.hides_formats = !chosen.has_formats;
        return search.open_stored(chosen.records, origin);
    }
    if let Some(key) = sheet.worksheet {
        let message = format!("the table is no workbook, so it has no sheet '{key:.40}'");
        return Err(Error::query(message));
    }
    search.open_text(text.decoded(sheet.code_page)?, origin)
}

/// A workbook has its directory at its end, so it cannot be streamed.
fn whole(text: TableText<'_>) -> Result<Vec<u8>> {
    let TableText { mut head, rest } = text;
    let mut limited = rest.take(MAX_FILE_BYTES);
    limited.read_to_end(&mut head).map_err(read_failed)?;
    Ok(head)
}

impl<'s> ColumnSearch<'s> {
    fn new(naming: &ColumnNaming, judge: HeaderJudge<'s>) -> Result<Self> {
        let list = match naming {
            ColumnNaming::Header => None,
            ColumnNaming::Given(list) => Some(list.as_str()),
            ColumnNaming::HeaderOr(list) => Some(*list),
        };
        Ok(Self {
            judge,
            named: list
                .map(|list| NamedColumns::parse(list, judge))
                .transpose()?,
            prefers_header: !matches!(naming, ColumnNaming::Given(_)),
        })
    }

    /// The named columns, if they are to be used for a table that `has_header` or not.
    fn named_for(&self, has_header: bool) -> Option<&NamedColumns> {
        let yields = self.prefers_header && has_header;
        self.named.as_ref().filter(|_| !yields)
    }

    /// Whether a sheet with these records has the columns that the job needs.
    fn is_met_by(&self, records: &[TableRecord]) -> bool {
        let found = self.judge.best_of(records);
        let has_header = found.is_some_and(|(_, score)| score.has_required_columns);
        match self.named_for(has_header) {
            Some(named) => {
                let mut first = records.iter().take(TITLE_ROWS);
                first.any(|record| named.fit(record, b'\t'))
            }
            None => has_header,
        }
    }

    fn open_stored<'a>(
        &self,
        mut records: Vec<TableRecord>,
        origin: SheetOrigin,
    ) -> Result<OpenedSheet<'a>> {
        let (index, score) = self.judge.best_of(&records).ok_or_else(empty_table)?;
        if let Some(named) = self.named_for(score.has_required_columns) {
            return self.below_titles(named, RecordStream::stored(records), origin);
        }
        let below = records.split_off(index + 1);
        self.below_header(
            records.swap_remove(index),
            RecordStream::stored(below),
            origin,
        )
    }

    fn open_text<'a>(&self, text: TableText<'a>, origin: SheetOrigin) -> Result<OpenedSheet<'a>> {
        let candidate = dialect::find_header(&text.head, self.judge).ok_or_else(empty_table)?;
        if let Some(named) = self.named_for(candidate.score.has_required_columns) {
            return self.below_titles(named, dialect::open_list(text, named), origin);
        }
        let opened = dialect::open_below(text, candidate, self.judge)?;
        let (header, records) = opened.ok_or_else(empty_table)?;
        self.below_header(header, records, origin)
    }

    fn below_header<'a>(
        &self,
        header: TableRecord,
        mut records: RecordStream<'a>,
        origin: SheetOrigin,
    ) -> Result<OpenedSheet<'a>> {
        self.judge
            .check_found(&header)
            .map_err(|error| error.in_file(&origin.name))?;
        let fields = self.judge.fields(&header);
        Ok(OpenedSheet {
            units: records.next_if(|record| is_units_row(record, &header, &fields))?,
            header,
            records,
            origin,
        })
    }

    /// Passes over the rows before the first of data. The last of them may give the units.
    fn below_titles<'a>(
        &self,
        named: &NamedColumns,
        mut records: RecordStream<'a>,
        origin: SheetOrigin,
    ) -> Result<OpenedSheet<'a>> {
        let mut titles = Vec::new();
        while titles.len() < TITLE_ROWS
            && let Some(title) = records.next_if(|record| named.is_title(record))?
        {
            titles.push(title);
        }
        let has_data = !records.is_at_end()?;
        if let Some(title) = titles.first().filter(|_| !has_data) {
            let names = named.header.whole_text();
            let message = format!("no row has numbers where the columns {names:.80} need them");
            let error = bad_table(message).hint(Hint::NameColumns);
            return Err(title.mark(error, None).in_file(&origin.name));
        }
        let header = named.header.clone();
        let units = titles.pop();
        Ok(OpenedSheet {
            units: units.filter(|record| is_units_row(record, &header, &named.fields)),
            header,
            records,
            origin,
        })
    }
}

fn empty_table() -> Error {
    bad_table("the table is empty").advise("its first row has to name the columns")
}
