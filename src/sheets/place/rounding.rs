//! Telling an edited number from one that a spreadsheet has rounded unasked.
//!
//! A spreadsheet saves numbers as it shows them, so 3 may be 3.2 rounded, or an edit. Rounding
//! comes from a column's format and strikes all its cells alike, whereas an edit is one short
//! number among long ones. So a cell is only taken to be as coarse as the finest in its column.

use rustc_hash::FxHashMap;

use super::rows::{NumberCell, ProductRow};
use crate::model::MILLIMETRE;
use crate::report::Report;
use crate::sheets::read::{Number, Quantity, Row, X, Y};
use crate::warning::WarningCode;

/// Rounding up to this is never an edit. It is that of three decimals of a metre, and two of a
/// degree.
const FINE_LENGTH: f64 = MILLIMETRE / 2.0;
const FINE_ANGLE: f64 = 0.005 * std::f64::consts::PI / 180.0;

/// Added to the slack, in metres or radians, because a tie may round either way.
const TIE: f64 = 1e-9;

/// The share of a number that a spreadsheet loses by keeping 15 digits.
const SPREADSHEET_PRECISION: f64 = 1e-14;

/// The most digits that the cells of each column show, by the name of the column's field.
pub(super) struct TableRounding(FxHashMap<&'static str, ColumnDigits>);

/// A format keeps either so many decimals or so many significant digits.
#[derive(Clone, Copy)]
struct ColumnDigits {
    decimals: i32,
    significant: i32,
}

impl TableRounding {
    pub(super) fn new(rows: &[ProductRow<'_>]) -> Self {
        let mut columns = FxHashMap::default();
        for NumberCell { field, number } in rows.iter().flat_map(ProductRow::numbers) {
            let own = ColumnDigits {
                decimals: number.decimals,
                significant: number.decimals + magnitude(number),
            };
            let most = columns.entry(field.name()).or_insert(own);
            most.decimals = most.decimals.max(own.decimals);
            most.significant = most.significant.max(own.significant);
        }
        Self(columns)
    }

    /// The cell of `row`, if it is there and is not the `current` value rounded. Warns if more than
    /// a millimetre is put down to rounding.
    pub(super) fn edited(
        &self,
        row: Row<'_>,
        cell: Option<NumberCell>,
        current: f64,
        report: &mut Report,
    ) -> Option<NumberCell> {
        let cell = cell?;
        if !self.shows(cell, current) {
            return Some(cell);
        }
        if (cell.si() - current).abs() > MILLIMETRE {
            report.warn(WarningCode::Rounded, || {
                let message = "it is taken for the present value rounded, and so as no change";
                row.error(cell.field, message).advise(
                    "to set exactly this value, write it with more decimals, or remove the \
                     columns x and y",
                )
            });
        }
        None
    }

    /// Whether the cell is `value` rounded.
    pub(super) fn shows(&self, cell: NumberCell, value: f64) -> bool {
        (cell.si() - value).abs() <= self.slack(cell)
    }

    /// How far a cell may be from a value and still only show it rounded.
    pub(super) fn slack(&self, cell: NumberCell) -> f64 {
        let fine_limit = match cell.field.quantity {
            Quantity::Angle => FINE_ANGLE,
            _ => FINE_LENGTH,
        };
        let fine = cell.number.half_digit().min(fine_limit);
        let coarse = self.coarse_slack(cell).unwrap_or(0.0);
        fine.max(coarse) + TIE + SPREADSHEET_PRECISION * cell.si().abs()
    }

    /// Half the last digit of the cell's column, if the column seems to have been rounded.
    ///
    /// That is believed only of a table that `chainage placements` printed, which has coordinates.
    /// Under two decimals, the coordinates have to be as coarse, since people type such numbers.
    fn coarse_slack(&self, NumberCell { field, number }: NumberCell) -> Option<f64> {
        let coordinate_decimals = self.coordinate_decimals()?;
        let column = self.0.get(field.name())?;
        let by_format = column.decimals.min(column.significant - magnitude(number));
        let decimals = by_format.max(number.decimals);
        let is_rounded = decimals >= 2 || coordinate_decimals <= decimals;
        is_rounded.then(|| Number { decimals, ..number }.half_digit())
    }

    /// The most decimals of any x or y, if the table has those.
    fn coordinate_decimals(&self) -> Option<i32> {
        let columns = [X, Y]
            .into_iter()
            .filter_map(|field| self.0.get(field.name()));
        columns.map(|column| column.decimals).max()
    }
}

/// The digits before the decimal mark; for a small number, less the zeros after the mark.
fn magnitude(number: Number) -> i32 {
    if number.value == 0.0 {
        0
    } else {
        number.value.abs().log10().floor() as i32 + 1
    }
}
