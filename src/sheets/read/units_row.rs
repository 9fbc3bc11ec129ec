//! Telling a row of units under the header from a row of data.

use super::field::{Quantity, TableField};
use super::heading::unit_in_cell;
use super::record::TableRecord;

/// Whether `record` gives units: no column of numbers holds a number, and one at least holds a
/// unit. A row of nothing but dashes says that there are none. `fields` are those of the columns
/// of `header`.
pub(super) fn is_units_row(
    record: &TableRecord,
    header: &TableRecord,
    fields: &[Option<TableField>],
) -> bool {
    let mut has_unit = false;
    for (column, field) in fields.iter().enumerate() {
        let cell = record.cell(column);
        if !field.is_some_and(|field| field.is_numeric()) || says_nothing(cell, header.cell(column))
        {
            continue;
        }
        if cell.contains(|c: char| c.is_ascii_digit()) {
            return false;
        }
        has_unit |= is_unit(cell);
    }
    has_unit || record.cells().all(|cell| says_nothing(cell, ""))
}

/// Whether a cell names a unit of any kind.
pub(super) fn is_unit(cell: &str) -> bool {
    let mut quantities = [Quantity::Length, Quantity::Angle, Quantity::Gradient].into_iter();
    quantities.any(|quantity| unit_in_cell(cell, quantity, 1.0).is_some())
}

/// Whether a cell of a row of units is empty, a dash, or its `heading` merged over both rows.
pub(super) fn says_nothing(cell: &str, heading: &str) -> bool {
    cell == heading || cell.chars().all(|c| "-–—/()[] ".contains(c))
}
