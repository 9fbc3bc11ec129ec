//! A table whose columns are known: its cells as texts, lengths, stations and angles.

use std::fmt::Display;

use super::columns::{Field, Heading, Quantity, gradient_unit, heading, squeezed};
use super::number::{Notation, Number};
use super::records::{Record, Records};
use super::{Sheet, SheetOptions, Side};
use crate::error::{Error, Result};
use crate::model::{Unit, parse_station};
use crate::report::Report;
use crate::warning::WarningCode;

/// Rows and bytes that are read before any is interpreted. They settle the notation, and bound a stream's memory.
const BATCH_ROWS: usize = 1 << 14;
const BATCH_BYTES: usize = 1 << 22;

/// The columns of one kind of table.
pub(super) struct Schema {
    pub(super) fields: &'static [Field],
    /// The header needs one field of each of these groups.
    pub(super) required: &'static [&'static [Field]],
}

/// Everything needed to interpret a row.
pub(super) struct Table {
    name: String,
    pub(super) header: Record,
    columns: Vec<Column>,
    notation: Notation,
    /// The unit of lengths whose header states none.
    pub(super) unit: Unit,
    /// The unit of the model, whose style stations may have.
    model_unit: Unit,
}

#[derive(Clone, Copy)]
pub(super) struct Column {
    field: Field,
    pub(super) index: usize,
    /// The size of the unit that the header states.
    pub(super) unit: Option<f64>,
}

#[derive(Clone, Copy)]
pub(super) struct Row<'t> {
    pub(super) table: &'t Table,
    pub(super) record: &'t Record,
}

/// The name of a column in a spreadsheet: A to Z, then AA.
fn letters(index: usize) -> String {
    let places = std::iter::successors(Some(index), |rest| (rest / 26).checked_sub(1));
    places.fold(String::new(), |later, place| {
        format!("{}{later}", char::from(b'A' + (place % 26) as u8))
    })
}

/// Without the apostrophe that keeps a spreadsheet from running text as a formula.
pub(super) fn undefused(text: &str) -> &str {
    let would_run = |rest: &&str| {
        rest.trim_start_matches('\'')
            .trim_start()
            .starts_with(['=', '+', '-', '@'])
    };
    text.strip_prefix('\'').filter(would_run).unwrap_or(text)
}

impl Table {
    /// Reads as far as the header.
    pub(super) fn open<'a>(
        sheet: Sheet<'a>,
        schema: &Schema,
        options: &SheetOptions,
        model_unit: &Unit,
        report: &mut Report,
    ) -> Result<(Self, Records<'a>)> {
        let unit = options.unit.as_ref().unwrap_or(model_unit).clone();
        let factor = unit.factor;
        let meaning = |cell: &str| heading(cell, schema.fields, factor);
        let lacking = |record: &Record| {
            let found: Vec<_> = record
                .cells()
                .filter_map(meaning)
                .map(|found| schema.fields[found.field])
                .collect();
            (
                schema
                    .required
                    .iter()
                    .find(|group| !group.iter().any(|field| found.contains(field))),
                found.len(),
            )
        };
        let score = |record: &Record| {
            let (missing, count) = lacking(record);
            (missing.is_none(), count)
        };
        let (records, header) =
            Records::open(sheet.reader, score).map_err(|error| error.in_file(&sheet.name))?;
        if let (Some(group), _) = lacking(&header) {
            let names = |fields: &[Field], glue| {
                fields
                    .iter()
                    .map(Field::name)
                    .collect::<Vec<_>>()
                    .join(glue)
            };
            let useful: Vec<_> = schema
                .fields
                .iter()
                .copied()
                .filter(|f| f.quantity != Quantity::Ignored)
                .collect();
            let error = Error::invalid(format_args!(
                "the header has no column for {}",
                names(group, " or ")
            ))
            .advise(format_args!(
                "a row has to name the columns, apart by commas, semicolons or tabs: {}",
                names(&useful, ", ")
            ));
            return Err(header.mark(error, None).in_file(&sheet.name));
        }
        let mut headings: Vec<_> = header
            .cells()
            .zip(0..)
            .filter_map(|(cell, i)| Some((meaning(cell)?, i)))
            .collect();
        headings.sort_by_key(|(found, _)| (found.field, found.rank));
        let notation = Notation::new(options.decimal_mark, records.delimiter);
        let model_unit = model_unit.clone();
        let mut table = Self {
            name: sheet.name,
            header,
            columns: Vec::new(),
            notation,
            unit,
            model_unit,
        };
        for rivals in headings.chunk_by(|a, b| a.0.field == b.0.field) {
            table.add_column(schema.fields[rivals[0].0.field], rivals, report)?;
        }
        Ok((table, records))
    }

    fn add_column(
        &mut self,
        field: Field,
        rivals: &[(Heading, usize)],
        report: &mut Report,
    ) -> Result<()> {
        let (best, index) = rivals[0];
        if let Some(&(second, other)) = rivals
            .get(1)
            .filter(|_| field.quantity != Quantity::Ignored)
        {
            let both = format!(
                "columns {} and {} both give {}",
                self.label(index),
                self.label(other),
                field.name()
            );
            if second.rank == best.rank {
                return Err(self
                    .header_error(other, both)
                    .advise("rename or remove one of them"));
            }
            report.warn(WarningCode::RivalColumns, || {
                self.header_error(other, format_args!("{both}; the former is used"))
            });
        }
        self.columns.push(Column {
            field,
            index,
            unit: best.unit,
        });
        Ok(())
    }

    /// Reads a whole table that has to have rows, and warns of the columns that it does not use.
    pub(super) fn read(
        sheet: Sheet<'_>,
        schema: &Schema,
        options: &SheetOptions,
        model_unit: &Unit,
        report: &mut Report,
    ) -> Result<(Self, Vec<Record>)> {
        let (mut table, mut records) = Self::open(sheet, schema, options, model_unit, report)?;
        let mut all = Vec::new();
        while table.read_batch(&mut records, &mut all, report)? {}
        let is_unknown = |index: &usize| {
            heading(table.header.cell(*index), schema.fields, 1.0).is_none()
                && all.iter().any(|record| !record.cell(*index).is_empty())
        };
        let unknown: Vec<_> = (0..table.header.width())
            .filter(is_unknown)
            .take(20)
            .collect();
        if let Some(&first) = unknown.first() {
            let labels = unknown
                .iter()
                .map(|index| table.label(*index))
                .collect::<Vec<_>>()
                .join(", ");
            report.warn(WarningCode::UnknownColumns, || {
                table.header_error(first, format_args!("unknown and not used: column {labels}"))
            });
        }
        Ok((table, all))
    }

    /// Appends some rows, and returns whether there were any.
    pub(super) fn read_batch(
        &mut self,
        records: &mut Records<'_>,
        batch: &mut Vec<Record>,
        report: &mut Report,
    ) -> Result<bool> {
        let (first, width, mut size) = (batch.len(), self.header.width(), 0);
        while batch.len() - first < BATCH_ROWS && size < BATCH_BYTES {
            let Some(record) = records.next().map_err(|error| error.in_file(&self.name))? else {
                break;
            };
            if record.width() > width {
                let error = self.row(&record).fault(format_args!(
                    "it has {} cells, but the header {width}",
                    record.width()
                ));
                return Err(
                    error.advise("name every column, and quote a cell that holds the delimiter")
                );
            }
            for column in self
                .columns
                .iter()
                .filter(|c| !matches!(c.field.quantity, Quantity::Text | Quantity::Ignored))
            {
                self.notation.observe(
                    record
                        .cell(column.index)
                        .trim_end_matches(['%', '‰', '°', ' ']),
                );
            }
            size += record.size();
            batch.push(record);
        }
        if batch.len() == first
            && let Some(row) = records.first_legacy_row.take()
        {
            report.warn(WarningCode::CodePage, || {
                self.error(format_args!(
                    "row {row} is not Unicode, so it is read as Windows-1252"
                ))
                .advise("if letters come out wrong, save the table as CSV in UTF-8")
            });
        }
        Ok(batch.len() > first)
    }

    pub(super) fn row<'t>(&'t self, record: &'t Record) -> Row<'t> {
        Row {
            table: self,
            record,
        }
    }

    pub(super) fn rows<'t>(&'t self, records: &'t [Record]) -> Vec<Row<'t>> {
        records.iter().map(|record| self.row(record)).collect()
    }

    pub(super) fn column(&self, field: Field) -> Option<Column> {
        self.columns
            .iter()
            .find(|column| column.field == field)
            .copied()
    }

    pub(super) fn has(&self, field: Field) -> bool {
        self.column(field).is_some()
    }

    fn label(&self, index: usize) -> String {
        format!("{} ({:.40})", letters(index), self.header.cell(index))
    }

    pub(super) fn error(&self, message: impl Display) -> Error {
        Error::invalid(message).in_file(&self.name)
    }

    pub(super) fn header_error(&self, index: usize, message: impl Display) -> Error {
        self.header.mark(self.error(message), Some(index))
    }

    pub(super) fn length_text(&self, metres: f64) -> String {
        self.unit.length_text(metres)
    }
}

impl<'t> Row<'t> {
    fn cell(&self, field: Field) -> Option<(Column, &'t str)> {
        let column = self.table.column(field)?;
        Some((column, self.record.cell(column.index))).filter(|(_, text)| !text.is_empty())
    }

    /// `None` for an empty cell or a missing column, as in the other accessors.
    pub(super) fn text(&self, field: Field) -> Option<&'t str> {
        self.cell(field).map(|(_, text)| undefused(text))
    }

    /// `usual` is the size of the unit, if neither the header nor a sign after the number states one.
    pub(super) fn number_in(&self, field: Field, usual: f64) -> Result<Option<Number>> {
        let Some((column, text)) = self.cell(field) else {
            return Ok(None);
        };
        let digits = text.trim_end_matches(['%', '‰', '°']);
        let stated = match (field.quantity, &text[digits.len()..]) {
            (Quantity::Angle, "°") => Some(1_f64.to_radians()),
            (Quantity::Gradient, sign) => gradient_unit(sign),
            _ => None,
        };
        let (text, unit) = stated.map_or((text, column.unit.unwrap_or(usual)), |unit| {
            (digits.trim_end(), unit)
        });
        self.table
            .notation
            .read(text, unit)
            .map(Some)
            .map_err(|error| self.locate(field, error))
    }

    pub(super) fn number(&self, field: Field) -> Result<Option<Number>> {
        self.number_in(field, self.table.unit.factor)
    }

    pub(super) fn metres(&self, field: Field) -> Result<Option<f64>> {
        Ok(self.number(field)?.map(Number::si))
    }

    /// A length that cannot be negative.
    pub(super) fn size(&self, field: Field) -> Result<Option<f64>> {
        match self.metres(field)? {
            Some(metres) if metres < 0.0 => Err(self.error(field, "it cannot be negative")),
            other => Ok(other),
        }
    }

    /// A radius, of which infinity is 0.
    pub(super) fn radius(&self, field: Field) -> Result<Option<f64>> {
        let is_endless = |text: &str| {
            ["inf", "infinity", "∞"]
                .iter()
                .any(|word| text.eq_ignore_ascii_case(word))
        };
        if self.text(field).is_some_and(is_endless) {
            Ok(Some(0.0))
        } else {
            self.metres(field)
        }
    }

    /// A number, `12+345.6` or `123+45.6`.
    pub(super) fn station(&self, field: Field) -> Result<Option<Number>> {
        let Some(text) = self.text(field) else {
            return Ok(None);
        };
        let is_split = text
            .rsplit_once('+')
            .is_some_and(|(whole, _)| whole.trim_end().ends_with(char::is_numeric));
        if !is_split {
            return self.number(field);
        }
        let plain = text.replace(',', ".").replace(['−', '–'], "-");
        let stated = self
            .table
            .column(field)
            .and_then(|column| column.unit)
            .map(Unit::length);
        let metres = parse_station(
            &plain,
            stated.as_ref().unwrap_or(&self.table.unit),
            &self.table.model_unit,
        )
        .map_err(|error| self.locate(field, error))?;
        let rest = plain.rsplit('+').next().unwrap_or_default().trim();
        let (whole, fraction) = rest.split_once('.').unwrap_or((rest, ""));
        let unit = if whole.len() == 2 { 0.3048 } else { 1.0 };
        Ok(Some(Number {
            value: metres / unit,
            unit,
            decimals: fraction.len().min(400) as i32,
        }))
    }

    /// The choice that the cell names. Each comes with its names, apart by spaces.
    pub(super) fn choice<T: Copy>(
        &self,
        field: Field,
        choices: &[(T, &'static str)],
    ) -> Result<Option<T>> {
        let Some(text) = self.text(field) else {
            return Ok(None);
        };
        let key = squeezed(text);
        let found = choices
            .iter()
            .find(|(_, names)| Field::text(names).rank(&key).is_some());
        found.map(|choice| Some(choice.0)).ok_or_else(|| {
            let names: Vec<_> = choices
                .iter()
                .map(|(_, names)| Field::text(names).name())
                .collect();
            self.error(field, format_args!("'{text:.40}' is not known"))
                .advise(format_args!("write one of {}", names.join(", ")))
        })
    }

    pub(super) fn side(&self, field: Field) -> Result<Option<Side>> {
        self.choice(
            field,
            &[
                (Side::Left, "left l lt ccw"),
                (Side::Right, "right r rt cw"),
            ],
        )
    }

    /// The value, or an error that the cell is empty.
    pub(super) fn need<T>(&self, field: Field, value: Option<T>) -> Result<T> {
        value.ok_or_else(|| {
            self.error(
                field,
                format_args!("a value for {} is needed", field.name()),
            )
        })
    }

    pub(super) fn error(&self, field: Field, message: impl Display) -> Error {
        self.locate(field, Error::invalid(message))
    }

    /// An error in the row as a whole.
    pub(super) fn fault(&self, message: impl Display) -> Error {
        self.at_column(None, Error::invalid(message))
    }

    /// Names the cell of `field` in an error.
    pub(super) fn locate(&self, field: Field, error: Error) -> Error {
        self.at_column(self.table.column(field).map(|column| column.index), error)
    }

    fn at_column(&self, index: Option<usize>, error: Error) -> Error {
        let column = index
            .map(|index| format!(", column {}", self.table.label(index)))
            .unwrap_or_default();
        self.record
            .mark(
                error.context(format_args!("row {}{column}", self.record.row)),
                index,
            )
            .in_file(&self.table.name)
    }
}
