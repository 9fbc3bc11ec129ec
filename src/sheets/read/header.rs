//! The header of a table: which column holds which field, and in which unit.

use std::fmt::Display;

use super::fault::bad_table;
use super::field::{Quantity, TableField, TableSchema, squeezed};
use super::heading::{AngleStyle, Heading, StatedUnit, heading, unit_in_cell};
use super::record::TableRecord;
use super::units_row::says_nothing;
use crate::error::{Error, Hint, Result};
use crate::report::Report;
use crate::warning::WarningCode;

/// The rows in which the header is looked for.
pub(super) const TITLE_ROWS: usize = 100;

/// Headings of two words that lists of points have, whether or not the job reads the column.
const POINT_HEADINGS: [&str; 8] = [
    "pointid",
    "pointno",
    "pointnr",
    "pointnumber",
    "pointname",
    "pointcode",
    "ptno",
    "featurecode",
];

/// Tells what a row would mean as the header of a job's table.
#[derive(Clone, Copy)]
pub(super) struct HeaderJudge<'s> {
    pub(super) schema: &'s TableSchema,
    /// The size of the table's unit of length.
    pub(super) length_unit: f64,
}

/// How well a row would do as the header. Greater is better, and the fields count in their order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct HeaderScore {
    pub(super) has_required_columns: bool,
    pub(super) known_columns: usize,
}

/// The row that names the columns, and what it has been found to mean.
pub(crate) struct TableHeader {
    /// What messages call the table.
    pub(super) table_name: String,
    record: TableRecord,
    /// The row of units under the header.
    units: Option<TableRecord>,
    columns: Vec<TableColumn>,
}

/// Where a table has a field.
#[derive(Clone, Copy)]
pub(crate) struct TableColumn {
    pub(super) field: TableField,
    /// From 0 for the leftmost.
    pub(crate) index: usize,
    /// The size of the unit that the header or the row of units states.
    pub(crate) unit: Option<f64>,
    pub(super) angle_style: AngleStyle,
}

/// A header cell that names a field.
struct NamedCell {
    heading: Heading,
    index: usize,
}

impl HeaderJudge<'_> {
    pub(super) fn score(self, record: &TableRecord) -> HeaderScore {
        let cells = self.named_cells(record);
        HeaderScore {
            has_required_columns: missing_group(&cells, self.schema).is_none(),
            known_columns: cells.len(),
        }
    }

    /// The index and the score of the best header among the first records, and the earliest of
    /// equals. Numbers below a header are data, and end the search.
    pub(super) fn best_of(self, records: &[TableRecord]) -> Option<(usize, HeaderScore)> {
        let mut best: Option<(usize, HeaderScore)> = None;
        for (index, record) in records.iter().enumerate().take(TITLE_ROWS) {
            if best.is_some_and(|(_, best)| best.has_required_columns) && record.has_number() {
                break;
            }
            let score = self.score(record);
            if best.is_none_or(|(_, best)| score > best) {
                best = Some((index, score));
            }
        }
        best
    }

    /// The field that a cell of a header names.
    pub(super) fn field(self, cell: &str) -> Option<TableField> {
        let found = heading(cell, self.schema.fields, self.length_unit)?;
        Some(self.schema.fields[found.field])
    }

    /// The field that each cell of a header names.
    pub(super) fn fields(self, record: &TableRecord) -> Vec<Option<TableField>> {
        let cells = record.cells().take(record.width());
        cells.map(|cell| self.field(cell)).collect()
    }

    /// Whether several words are one heading. `Point X` and `X Easting` are more likely two, as
    /// their last word is a heading by itself and their first names a column too.
    pub(super) fn is_one_heading(self, words: &str) -> bool {
        let (first, rest) = words.split_once([' ', '\t']).unwrap_or((words, ""));
        let is_column = |word: &str| {
            self.field(word).is_some() || ["point", "pt"].contains(&squeezed(word).as_str())
        };
        POINT_HEADINGS.contains(&squeezed(words).as_str())
            || (self.field(words).is_some()
                && !squeezed(first).is_empty()
                && !(is_column(first) && is_column(rest)))
    }

    /// Refuses a table's own header if it lacks a column that the job needs.
    pub(super) fn check_found(self, record: &TableRecord) -> Result<()> {
        let Some(needed) = self.missing_names(record) else {
            return Ok(());
        };
        let useful = self.useful_names();
        let error = bad_table(format_args!("the header has no column for {needed}"));
        let advice = format!(
            "a row has to name the columns: {useful}\n{}",
            Hint::NameColumns
        );
        Err(record.mark(error.advise(advice).quoting(Hint::NameColumns), None))
    }

    /// Refuses columns that the caller has named, if they lack one that the job needs.
    pub(super) fn check_given(self, record: &TableRecord) -> Result<()> {
        let Some(needed) = self.missing_names(record) else {
            return Ok(());
        };
        let (given, useful) = (record.whole_text(), self.useful_names());
        let message = format!("the columns '{given:.80}' have none for {needed}");
        Err(Error::query(message).advise(format_args!(
            "write letters out of PNEXYZHDCSOR, or names apart by commas: {useful}"
        )))
    }

    fn missing_names(self, record: &TableRecord) -> Option<String> {
        let group = missing_group(&self.named_cells(record), self.schema)?;
        let names: Vec<_> = group.iter().map(TableField::name).collect();
        Some(names.join(" or "))
    }

    fn useful_names(self) -> String {
        let fields = self.schema.fields.iter();
        let useful = fields.filter(|field| field.quantity != Quantity::Ignored);
        useful.map(TableField::name).collect::<Vec<_>>().join(", ")
    }

    fn named_cells(self, record: &TableRecord) -> Vec<NamedCell> {
        let mut named = Vec::new();
        for (index, cell) in record.cells().enumerate() {
            if let Some(heading) = heading(cell, self.schema.fields, self.length_unit) {
                named.push(NamedCell { heading, index });
            }
        }
        named
    }
}

impl TableHeader {
    /// Gives each field of the job the column that names it best.
    pub(super) fn new(
        table_name: String,
        record: TableRecord,
        units: Option<TableRecord>,
        judge: HeaderJudge<'_>,
        report: &mut Report,
    ) -> Result<Self> {
        let mut cells = judge.named_cells(&record);
        let mut header = Self {
            table_name,
            record,
            units,
            columns: Vec::new(),
        };
        cells.sort_by_key(|cell| (cell.heading.field, cell.heading.rank));
        for rivals in cells.chunk_by(|a, b| a.heading.field == b.heading.field) {
            let best = &rivals[0];
            let field = judge.schema.fields[best.heading.field];
            if let Some(second) = rivals.get(1)
                && field.quantity != Quantity::Ignored
            {
                header.check_rivals(field, best, second, report)?;
            }
            let unit = header.unit_of(best, field, judge.length_unit)?;
            header.columns.push(TableColumn {
                field,
                index: best.index,
                unit: unit.size,
                angle_style: unit.angle_style,
            });
        }
        header.check_plan_units(judge.length_unit)?;
        Ok(header)
    }

    /// Refuses a row of units that gives only one of x and y a unit other than the `usual` one, as
    /// a cell that is merged over both does.
    fn check_plan_units(&self, usual: f64) -> Result<()> {
        let mut axes = self.columns.iter().filter(|column| {
            self.units.is_some() && ["x", "y"].iter().any(|name| column.field.has_name(name))
        });
        let (Some(one), Some(other)) = (axes.next(), axes.next()) else {
            return Ok(());
        };
        let bare = match (one.unit, other.unit) {
            (Some(size), None) if size != usual => other.index,
            (None, Some(size)) if size != usual => one.index,
            _ => return Ok(()),
        };
        let message = format!(
            "column {} has no unit, but the other axis has",
            self.label(bare)
        );
        Err(self.error(bare, message).advise("give each its unit"))
    }

    /// The unit that a column's heading or the row of units states. The two have to agree.
    fn unit_of(&self, cell: &NamedCell, field: TableField, usual: f64) -> Result<StatedUnit> {
        let above = cell.heading.unit;
        let stated = self.stated_unit(cell.index).filter(|_| field.is_numeric());
        let (Some(text), Some(row)) = (stated, &self.units) else {
            return Ok(above);
        };
        let fault = match unit_in_cell(text, field.quantity, usual) {
            Some(below) if below.size.is_none() => return Ok(above),
            Some(below) if above.size.is_none() || above == below => return Ok(below),
            Some(_) => format!("'{text:.40}' is not the unit that the heading states"),
            None => format!("'{text:.40}' is no known unit for {}", field.name()),
        };
        let place = format!("row {}, column {}", row.row, self.label(cell.index));
        let error = bad_table(fault).context(place);
        Err(row.mark(error.in_file(&self.table_name), Some(cell.index)))
    }

    /// What the row of units says of any column, known or not.
    pub(crate) fn stated_unit(&self, index: usize) -> Option<&str> {
        let cell = self.units.as_ref()?.cell(index);
        (!says_nothing(cell, self.cell(index))).then_some(cell)
    }

    /// Stops reading the column of `field`, which becomes one like any unknown other.
    pub(super) fn forget(&mut self, field: TableField) {
        self.columns.retain(|column| column.field != field);
    }

    /// Of two columns for one field, warns that the better name is used, or refuses equal names.
    fn check_rivals(
        &self,
        field: TableField,
        best: &NamedCell,
        second: &NamedCell,
        report: &mut Report,
    ) -> Result<()> {
        let both = format!(
            "columns {} and {} both give {}",
            self.label(best.index),
            self.label(second.index),
            field.name()
        );
        if second.heading.rank == best.heading.rank {
            let error = self.error(second.index, both);
            return Err(error.advise("rename or remove one of them"));
        }
        report.warn(WarningCode::RivalColumns, || {
            self.error(second.index, format_args!("{both}; the former is used"))
        });
        Ok(())
    }

    pub(super) fn columns(&self) -> &[TableColumn] {
        &self.columns
    }

    pub(crate) fn column(&self, field: TableField) -> Option<TableColumn> {
        self.columns.iter().find(|own| own.field == field).copied()
    }

    pub(crate) fn has(&self, field: TableField) -> bool {
        self.column(field).is_some()
    }

    /// The field that is read from a column.
    pub(crate) fn field_at(&self, index: usize) -> Option<TableField> {
        let column = self.columns.iter().find(|own| own.index == index)?;
        Some(column.field)
    }

    pub(crate) fn cell(&self, index: usize) -> &str {
        self.record.cell(index)
    }

    /// The cells up to the last that is not empty.
    pub(crate) fn cells(&self) -> impl Iterator<Item = &str> {
        self.record.cells().take(self.width())
    }

    pub(super) fn width(&self) -> usize {
        self.record.width()
    }

    /// What messages call a column, such as `C (radius)`.
    pub(super) fn label(&self, index: usize) -> String {
        format!("{} ({:.40})", letters(index), self.cell(index))
    }

    /// An error that shows the header, with one cell marked.
    pub(crate) fn error(&self, index: usize, message: impl Display) -> Error {
        let error = bad_table(message).in_file(&self.table_name);
        self.record.mark(error, Some(index))
    }
}

/// The first required group of which the cells name no field.
fn missing_group(cells: &[NamedCell], schema: &TableSchema) -> Option<&'static [TableField]> {
    schema.required.iter().copied().find(|group| {
        let mut named = cells.iter().map(|cell| schema.fields[cell.heading.field]);
        !named.any(|field| group.contains(&field))
    })
}

/// The name of a column in a spreadsheet: A to Z, then AA.
fn letters(index: usize) -> String {
    let last = char::from(b'A' + (index % 26) as u8);
    match index / 26 {
        0 => last.into(),
        rounds => format!("{}{last}", letters(rounds - 1)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_are_lettered_as_in_a_spreadsheet() {
        let names = [0, 25, 26, 701, 702, 16_383].map(letters);
        assert_eq!(names, ["A", "Z", "AA", "ZZ", "AAA", "XFD"]);
    }
}
