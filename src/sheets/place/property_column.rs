//! One of a table's other columns as a property: its name, its type and the value of each cell.
//!
//! A column has one type, the narrowest that loses nothing of any cell. A property that the product
//! has already, or that the standard defines, keeps its type if the cell can be read as that.

use super::property_heading::{ColumnUnit, is_identifier, name_and_unit};
use super::texts::shows_text;
use crate::error::{Error, Result};
use crate::ifc::vocabulary::property_type;
use crate::model::{Property, PropertyValue, measured_quantity};
use crate::schema::Type;
use crate::sheets::read::{Notation, Row, Table};

/// An `IfcLabel` holds this many characters, and an `IfcText` any number.
const LONGEST_LABEL: usize = 255;

/// A number with more digits is not kept whole by a real, and is more likely an identifier.
const MOST_DIGITS: usize = 15;

/// Numbers that differ by less than this share are one, taken to another unit and back.
const ROUNDING: f64 = 1e-12;

/// A column whose cells become one property.
pub(super) struct PropertyColumn {
    pub(super) index: usize,
    pub(super) name: String,
    /// The unit that the heading states.
    unit: Option<ColumnUnit>,
    notation: Notation,
    /// The IFC type that all cells can be read as.
    value_type: &'static str,
    /// The standard's property of this name, with no value.
    standard: Option<Property>,
}

impl PropertyColumn {
    /// `set` is the name of the property set.
    pub(super) fn new(table: &Table, index: usize, set: &str) -> Self {
        let cells = Row::all(table).map(|row| row.text_at(index));
        let cells: Vec<_> = cells.filter(|cell| !cell.is_empty()).collect();
        let mut notation = table.notation;
        // The numbers that a workbook stores have a point, whatever mark its texts use.
        let written = Row::all(table).filter(|row| row.stored_number_at(index).is_none());
        for cell in written
            .map(|row| row.text_at(index))
            .filter(|cell| is_plain_number(cell))
        {
            notation.observe(cell);
        }
        let is_number = |row: Row<'_>| {
            let cell = row.text_at(index);
            cell.is_empty()
                || row.stored_number_at(index).is_some()
                || notation.read(cell, 1.0).is_ok()
        };
        let plain_type = |name| type_of(name, &cells, Row::all(table).all(is_number));
        // Over words alone, what looks like a unit is part of the name.
        let has_numbers = cells
            .iter()
            .any(|cell| cell.ends_with(|last: char| last.is_ascii_digit()));
        let heading = whole_heading(table, index);
        let split = name_and_unit(&heading, &table.unit).filter(|_| has_numbers);
        let (name, unit) = split.map_or((&*heading, None), |(name, unit)| (name, Some(unit)));
        Self {
            index,
            name: name.into(),
            unit,
            notation,
            value_type: unit.map_or_else(|| plain_type(name), |unit| unit.measure),
            standard: Property::standard(set, name),
        }
    }

    /// The property that the cell of `row` gives in place of the `present` one. `None` if the cell
    /// is empty, or only shows what is there.
    pub(super) fn read(
        &self,
        row: Row<'_>,
        present: Option<&Property>,
    ) -> Result<Option<Property>> {
        let cell = row.text_at(self.index);
        let present_text = present.and_then(|present| present.value.as_text());
        if cell.is_empty()
            || present_text.is_some_and(|text| text == cell || lost_its_zeros(cell, text))
        {
            return Ok(None);
        }
        let mut patterns = present.into_iter().chain(&self.standard);
        let own = Property::new(self.value_type, PropertyValue::Unset);
        let new = match patterns.find_map(|pattern| self.like(pattern, row).ok()) {
            Some(new) => new,
            None => self
                .like(&own, row)
                .map_err(|error| row.locate_at(self.index, error))?,
        };
        Ok(Some(new).filter(|new| !present.is_some_and(|present| is_same(present, new))))
    }

    /// The cell of `row` as a property with the type, the form and the unit of `pattern`.
    fn like(&self, pattern: &Property, row: Row<'_>) -> Result<Property> {
        let cell = row.text_at(self.index);
        let misfit = || Error::invalid(format_args!("'{cell:.40}' is no {}", pattern.value_type));
        let value = match (property_type(&pattern.value_type), self.unit) {
            (Some(Type::Real | Type::Number), _) => {
                let size = self.unit_size(pattern, row.table).ok_or_else(misfit)?;
                let number = self.number(row)? * size;
                let own_unit = pattern.unit.as_ref().filter(|_| self.unit.is_none());
                let scale = own_unit.and_then(|unit| unit.scale_of(&pattern.value_type));
                let number = scale.map_or(number, |scale| scale.to_si(number));
                number.is_finite().then_some(PropertyValue::Real(number))
            }
            (Some(Type::Integer), None) => cell.parse().ok().map(PropertyValue::Integer),
            (Some(Type::Boolean | Type::Logical), None) => truth(cell).map(PropertyValue::Boolean),
            (Some(Type::String { width, .. }), None) => {
                let fits = width.is_none_or(|width| cell.chars().count() <= width);
                fits.then(|| PropertyValue::Text(cell.into()))
            }
            _ => None,
        };
        let value = value.ok_or_else(misfit)?;
        let is_list = matches!(pattern.value, PropertyValue::List(_));
        Ok(Property {
            value: if is_list {
                PropertyValue::List(vec![value])
            } else {
                value
            },
            ..pattern.clone()
        })
    }

    fn number(&self, row: Row<'_>) -> Result<f64> {
        if let Some(stored) = row.stored_number_at(self.index) {
            return Ok(stored);
        }
        let number = self.notation.read(row.text_at(self.index), 1.0);
        let advice = "under a heading with a unit, a cell holds a number or nothing";
        Ok(number
            .map_err(|error| {
                if error.advice().is_none() {
                    error.advise(advice)
                } else {
                    error
                }
            })?
            .value)
    }

    /// The size of the unit that the cells are in, as a value like `pattern`. `None` if the
    /// heading's unit is of another quantity.
    fn unit_size(&self, pattern: &Property, table: &Table) -> Option<f64> {
        let quantity = measured_quantity(&pattern.value_type);
        match (self.unit, quantity.as_deref()) {
            (Some(unit), _) => (quantity == measured_quantity(unit.measure)).then_some(unit.size),
            (None, _) if pattern.unit.is_some() => Some(1.0),
            (None, Some("LENGTH")) => Some(table.unit.factor),
            (None, Some("PLANEANGLE")) => Some(1_f64.to_radians()),
            (None, _) => Some(1.0),
        }
    }
}

/// The heading of a column, with what a row of units says of it in brackets.
fn whole_heading(table: &Table, index: usize) -> String {
    let heading = table.header.cell(index);
    let unit = table.header.stated_unit(index).unwrap_or_default();
    match unit.trim_matches(['(', ')', '[', ']', '-', ' ']) {
        unit if unit.is_empty() || heading.is_empty() || heading.ends_with([')', ']']) => {
            heading.into()
        }
        unit => format!("{heading} ({unit})"),
    }
}

/// The type of a column whose heading states no unit. `are_readable` tells whether every cell can
/// be read as a number.
fn type_of(heading: &str, cells: &[&str], are_readable: bool) -> &'static str {
    let all = |test: &dyn Fn(&str) -> bool| cells.iter().all(|cell| test(cell));
    let has_numbers = !is_identifier(heading) && all(&is_plain_number);
    if has_numbers && all(&|cell| cell.parse::<i64>().is_ok()) {
        "IfcInteger"
    } else if has_numbers && are_readable {
        "IfcReal"
    } else if all(&|cell| truth(cell).is_some()) {
        "IfcBoolean"
    } else if all(&|cell| cell.chars().count() <= LONGEST_LABEL) {
        "IfcLabel"
    } else {
        "IfcText"
    }
}

/// Whether a cell is a number as one is written that is no identifier: not 007, +4930, 12E3,
/// 10.0.0.1 or 555 0123.
fn is_plain_number(cell: &str) -> bool {
    let unsigned = cell.strip_prefix('-').unwrap_or(cell);
    let (whole, fraction) = unsigned.rsplit_once(['.', ',']).unwrap_or((unsigned, "0"));
    let mark = unsigned[whole.len()..].chars().next();
    let is_part =
        |letter: char| letter.is_ascii_digit() || (".,".contains(letter) && Some(letter) != mark);
    (whole == "0" || whole.starts_with(|first: char| matches!(first, '1'..='9')))
        && whole.len() <= MOST_DIGITS
        && whole.chars().all(is_part)
        && fraction.bytes().all(|byte| byte.is_ascii_digit())
}

fn truth(cell: &str) -> Option<bool> {
    let is_any = |words: [&str; 2]| words.iter().any(|word| word.eq_ignore_ascii_case(cell));
    let is_true = is_any(["true", "yes"]);
    (is_true || is_any(["false", "no"])).then_some(is_true)
}

/// Whether `cell` is what a spreadsheet makes of a text such as 007.
fn lost_its_zeros(cell: &str, text: &str) -> bool {
    text.starts_with('0') && !cell.starts_with('0') && shows_text(cell, text)
}

fn is_same(present: &Property, new: &Property) -> bool {
    match present.value.as_number().zip(new.value.as_number()) {
        Some((old, number)) if present.value_type == new.value_type => {
            (old - number).abs() <= ROUNDING * old.abs()
        }
        _ => present == new,
    }
}
