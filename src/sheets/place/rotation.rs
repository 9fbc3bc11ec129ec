//! Turning a known product by the rotation in its rows.

use std::f64::consts::{PI, TAU};

use super::rounding::TableRounding;
use super::rows::ProductRow;
use crate::error::Result;
use crate::model::Orientation;
use crate::report::Report;

/// The orientation that a product's rows ask for in place of `old`. The rows that edit the
/// rotation have to agree.
pub(super) fn requested_orientation(
    old: Orientation,
    rows: &[&ProductRow<'_>],
    rounding: &TableRounding,
    report: &mut Report,
) -> Result<Orientation> {
    let old_turn = old.turn();
    let mut new_turn = None;
    for ProductRow { row, rotation, .. } in rows {
        let Some(cell) = *rotation else { continue };
        let turn = cell.si();
        // The old turn, within half a circle of the cell's, so that 270° shows -90°.
        let current = turn + (old_turn - turn + PI).rem_euclid(TAU) - PI;
        if rounding.edited(*row, *rotation, current, report).is_none() {
            continue;
        }
        if *new_turn.get_or_insert(turn) != turn {
            let message = "another row gives the same product another rotation";
            return Err(row.error(cell.field, message));
        }
    }
    Ok(new_turn.map_or(old, |turn| old.with_turn(turn)))
}
