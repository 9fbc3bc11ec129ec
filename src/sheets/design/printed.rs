//! Tables that `setting_out` has printed, and in which someone may have edited a cell.
//!
//! A report says things twice: a clothoid has a length and a parameter, and a segment has an end
//! that follows from its start. After an edit the repeats are stale, and that shows which cell was
//! edited. A printed table is known by its column `unit`, together with the repeats of its kind.

use rustc_hash::FxHashMap;

use super::faults::RowFaults;
use crate::error::Result;
use crate::model::MILLIMETRE;
use crate::report::Report;
use crate::sheets::read::{Number, Quantity, Row, Table, TableField};
use crate::warning::WarningCode;

/// The unit of the table's lengths.
pub(super) const TABLE_UNIT: TableField = TableField::text("unit length_unit");

/// Rounding the cells that a size follows from moves it by less than this share.
const PRINTED_SHARE: f64 = 1e-4;

/// In another program's table, rounded gradients and lengths leave a size in doubt by this share.
pub(super) const FOREIGN_SHARE: f64 = 0.02;

/// Rounding the cells that an angle or a gradient follows from moves it by less.
pub(super) const SAME_ANGLE: f64 = 1e-6;

/// Whether `table` has a unit and these columns, as a printed table of its kind has.
pub(super) fn is_printed(table: &Table, repeats: &[TableField]) -> bool {
    table.header.has(TABLE_UNIT) && repeats.iter().all(|field| table.header.has(*field))
}

/// How far a printed cell may have been rounded. CSV drops trailing zeros, so 600.0 is taken to
/// have at least as many decimals as any report shows.
pub(super) fn rounding(cell: Number, quantity: Quantity) -> f64 {
    let least = if quantity == Quantity::Gradient { 5 } else { 2 };
    let decimals = cell.decimals.max(least);
    Number { decimals, ..cell }.half_digit()
}

/// The number in a cell of any quantity. An angle that states no unit is in degrees.
pub(super) fn number_of(row: Row<'_>, field: TableField) -> Result<Option<Number>> {
    match field.quantity {
        Quantity::Angle => row.number_in(field, 1_f64.to_radians()),
        Quantity::Gradient => row.number_in(field, 1.0),
        _ => row.number(field),
    }
}

/// Whether a printed cell holds something else than `value`, which is no coordinate.
pub(super) fn differs(row: Row<'_>, field: TableField, value: f64) -> Result<bool> {
    let slack = match field.quantity {
        Quantity::Length => MILLIMETRE,
        _ => SAME_ANGLE,
    };
    let slack = slack + PRINTED_SHARE * value.abs();
    let cell = number_of(row, field)?;
    Ok(cell.is_some_and(|cell| (cell.si() - value).abs() > rounding(cell, field.quantity) + slack))
}

/// The cells of one table that follow from others, but do not agree with them.
#[derive(Default)]
pub(super) struct StaleCells<'t> {
    cells: Vec<(Row<'t>, TableField)>,
    /// By the number of each row, how many signs of an edit it shows.
    signs: FxHashMap<usize, usize>,
    /// Whether the table is another program's, in which no edit explains a stale cell.
    is_foreign: bool,
}

impl<'t> StaleCells<'t> {
    /// Holds a cell of a printed table against the `value` that it should have.
    pub(super) fn compare(&mut self, row: Row<'t>, field: TableField, value: f64) -> Result<()> {
        if differs(row, field, value)? {
            self.push(row, field);
        }
        Ok(())
    }

    /// Holds a size in another program's table against the `value` that it should have.
    pub(super) fn compare_foreign(
        &mut self,
        row: Row<'t>,
        field: TableField,
        value: f64,
    ) -> Result<()> {
        if let Some(cell) = row.number(field)?.filter(|cell| cell.value != 0.0)
            && (cell.si().abs() - value).abs() > cell.half_digit() + FOREIGN_SHARE * value
        {
            self.is_foreign = true;
            self.push(row, field);
        }
        Ok(())
    }

    pub(super) fn push(&mut self, row: Row<'t>, field: TableField) {
        self.cells.push((row, field));
        self.explain(row);
    }

    /// Records that an edit of `row` has been taken, which leaves cells stale around it.
    pub(super) fn explain(&mut self, row: Row<'t>) {
        *self.signs.entry(row.row_number()).or_default() += 1;
    }

    /// An edit of a cell that counts leaves several stale, which is harmless. One that is stale
    /// alone has been edited itself, to no effect.
    pub(super) fn report(&self, report: &mut Report) {
        let (mut edited, mut outdated) = (RowFaults::default(), RowFaults::default());
        for &(row, field) in &self.cells {
            let number = row.row_number();
            let around = (number - 1..=number + 1).filter_map(|near| self.signs.get(&near));
            if self.is_foreign || around.sum::<usize>() == 1 {
                edited.push_cell(row, field);
            } else {
                outdated.push_cell(row, field);
            }
        }
        warn_of_unused(&edited, report);
        outdated.warn(
            WarningCode::StaleCells,
            "cells that follow from edited ones are out of date, and are not used",
            "print the table again from the new file",
            report,
        );
    }
}

/// Warns of cells that look edited, but only report what follows from others.
pub(super) fn warn_of_unused(cells: &RowFaults<'_>, report: &mut Report) {
    cells.warn(
        WarningCode::DerivedCell,
        "a cell does not agree with those that it follows from, and is not used",
        "edit the cells that it follows from, or empty it",
        report,
    );
}
