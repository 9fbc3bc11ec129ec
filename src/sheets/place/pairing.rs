//! Finding the row of each location, for a product that has several.
//!
//! Rows may have been sorted or filtered, so their order says little. First the rows that show a
//! location unchanged are paired with it, then the rows that at least start where a location does.
//! The rest are paired in order, which is only safe if no row is missing.

use super::context::PlaceContext;
use super::measure::RowMeasure;
use super::rows::{EndCells, NumberCell, ProductRow};
use crate::error::Result;
use crate::model::{MILLIMETRE, Placement, Position};

/// The search takes quadratic time, so a product with more rows than this has them paired in order.
const MAX_SEARCHED_ROWS: usize = 1000;

/// The row of each placement, if it has one.
pub(super) fn pair_rows<'t>(
    placements: &[Placement<'_>],
    rows: &[&'t ProductRow<'t>],
    context: &PlaceContext<'_>,
) -> Result<Vec<Option<&'t ProductRow<'t>>>> {
    let mut paired = vec![None; placements.len()];
    let mut unpaired = rows.to_vec();
    if rows.len() <= MAX_SEARCHED_ROWS {
        for fits in [shows_location, shows_start] {
            unpaired.retain(|product| {
                let mut slots = paired.iter_mut().zip(placements);
                let Some((slot, _)) =
                    slots.find(|(slot, old)| slot.is_none() && fits(product, old, context))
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
fn shows_location(
    product: &ProductRow<'_>,
    old: &Placement<'_>,
    context: &PlaceContext<'_>,
) -> bool {
    shows_start(product, old, context)
        && shows_offsets(&product.at, &old.at, context)
        && match &old.to {
            Some(to) => {
                shows_place(&product.to, to, old, context)
                    && shows_offsets(&product.to, to, context)
            }
            None => !product.to.has_place(),
        }
}

/// Whether a row starts where along the alignment a location does.
fn shows_start(product: &ProductRow<'_>, old: &Placement<'_>, context: &PlaceContext<'_>) -> bool {
    shows_place(&product.at, &old.at, old, context)
}

fn shows_offsets(end: &EndCells<'_>, old: &Position, context: &PlaceContext<'_>) -> bool {
    agrees(end.right, old.offset_right, context) && agrees(end.up, old.offset_up, context)
}

/// `old` is one end of `placement`. A measure from a post counts only where it stands alone.
fn shows_place(
    end: &EndCells<'_>,
    old: &Position,
    placement: &Placement<'_>,
    context: &PlaceContext<'_>,
) -> bool {
    let line = context.network.centreline_of(placement.element.along);
    match (end.measure, line) {
        (Some(cells), Some(line)) if !end.has_absolute_place() => {
            let measure = RowMeasure::read(end.row, cells, None, line, context);
            let miss = measure
                .ok()
                .and_then(|measure| measure.miss(old.distance, line, context));
            miss.is_some_and(|miss| miss <= MILLIMETRE)
        }
        _ => {
            agrees(end.distance, old.distance, context) && agrees(end.station, old.station, context)
        }
    }
}

/// An empty cell agrees with any value.
fn agrees(cell: Option<NumberCell>, value: f64, context: &PlaceContext<'_>) -> bool {
    cell.is_none_or(|cell| context.rounding.shows(cell, value))
}
