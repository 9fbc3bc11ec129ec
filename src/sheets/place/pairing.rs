//! Finding the row of each location, for a product that has several.
//!
//! Rows may have been sorted or filtered, so their order says little. First the rows that show a
//! location unchanged are paired with it, then the rows that at least start where a location does.
//! The rest are paired in order, which is only safe if no row is missing.

use super::rounding::TableRounding;
use super::rows::{EndCells, NumberCell, ProductRow};
use crate::error::Result;
use crate::model::{Placement, Position};

/// The search takes quadratic time, so a product with more rows than this has them paired in order.
const MAX_SEARCHED_ROWS: usize = 1000;

/// The row of each placement, if it has one.
pub(super) fn pair_rows<'t>(
    placements: &[Placement<'_>],
    rows: &[&'t ProductRow<'t>],
    rounding: &TableRounding,
) -> Result<Vec<Option<&'t ProductRow<'t>>>> {
    let mut paired = vec![None; placements.len()];
    let mut unpaired = rows.to_vec();
    if rows.len() <= MAX_SEARCHED_ROWS {
        for fits in [shows_location, shows_start] {
            unpaired.retain(|product| {
                let mut slots = paired.iter_mut().zip(placements);
                let Some((slot, _)) =
                    slots.find(|(slot, old)| slot.is_none() && fits(product, old, rounding))
                else {
                    return true;
                };
                *slot = Some(*product);
                false
            });
        }
    }
    if let Some(last) = unpaired.last()
        && rows.len() != placements.len()
    {
        let (locations, rows) = (placements.len(), rows.len());
        let message = format!("the product has {locations} location(s), but {rows} row(s)");
        let advice = "keep one row for each location; for a new product, empty the global_id";
        return Err(last.row.fault(message).advise(advice));
    }
    let free_slots = paired.iter_mut().filter(|slot| slot.is_none());
    for (slot, product) in free_slots.zip(unpaired) {
        *slot = Some(product);
    }
    Ok(paired)
}

/// Whether a row shows a location with both ends as they are.
fn shows_location(product: &ProductRow<'_>, old: &Placement<'_>, rounding: &TableRounding) -> bool {
    shows_end(&product.at, &old.at, rounding)
        && match &old.to {
            Some(to) => shows_end(&product.to, to, rounding),
            None => !product.to.has_place(),
        }
}

/// Whether a row starts at the distance and the station at which a location does.
fn shows_start(product: &ProductRow<'_>, old: &Placement<'_>, rounding: &TableRounding) -> bool {
    shows_place(&product.at, &old.at, rounding)
}

fn shows_end(end: &EndCells<'_>, old: &Position, rounding: &TableRounding) -> bool {
    shows_place(end, old, rounding)
        && agrees(end.right, old.offset_right, rounding)
        && agrees(end.up, old.offset_up, rounding)
}

fn shows_place(end: &EndCells<'_>, old: &Position, rounding: &TableRounding) -> bool {
    agrees(end.distance, old.distance, rounding) && agrees(end.station, old.station, rounding)
}

/// An empty cell agrees with any value.
fn agrees(cell: Option<NumberCell>, value: f64, rounding: &TableRounding) -> bool {
    cell.is_none_or(|cell| rounding.shows(cell, value))
}
