//! Refusing a table that `chainage placements` printed in another unit.
//!
//! The printed header states no unit, so a table in metres that is fed to a file in feet would move
//! every product. It gives itself away: read in the right unit, most distances are unchanged.

use super::products::ListedProduct;
use super::rounding::TableRounding;
use super::rows::NumberCell;
use crate::error::{Hint, Result};
use crate::model::{MILLIMETRE, Network, Unit};
use crate::sheets::read::{Table, X};

/// The sizes of the units that are tried after the model's own: the metre, the millimetre, the foot
/// and the US survey foot.
const COMMON_UNITS: [f64; 4] = [1.0, MILLIMETRE, 0.3048, 1200.0 / 3937.0];

/// The distance that a product has in the model, and the cell that the table has for it.
struct KnownDistance {
    cell: NumberCell,
    current: f64,
}

/// Fails if another unit leaves most distances as they are, and more than the table's unit does.
pub(super) fn check(
    table: &Table,
    products: &[ListedProduct<'_>],
    network: &Network<'_>,
    rounding: &TableRounding,
) -> Result<()> {
    // A table without coordinates was not printed by `placements`.
    if !table.header.has(X) {
        return Ok(());
    }
    let distances: Vec<_> = products
        .iter()
        .filter_map(|product| KnownDistance::of(product, network))
        .collect();
    let Some(first) = distances.first() else {
        return Ok(());
    };
    let taken = first.cell.number.unit;
    let to_beat = count_unchanged(&distances, taken, rounding).max(distances.len() / 2);
    let mut units = std::iter::once(network.model.units.length.factor).chain(COMMON_UNITS);
    let Some(likely) = units.find(|unit| count_unchanged(&distances, *unit, rounding) > to_beat)
    else {
        return Ok(());
    };
    let (likely, taken) = (Unit::length(likely), Unit::length(taken));
    let (likely, taken) = (likely.symbol(), taken.symbol());
    let message = format!("the distances are the file's own in {likely}, but are read as {taken}");
    Err(table
        .error(message)
        .hint(Hint::StateLengthUnit(likely.to_string())))
}

impl KnownDistance {
    /// `None` also for a distance of 0, which is the same in every unit.
    fn of(product: &ListedProduct<'_>, network: &Network<'_>) -> Option<Self> {
        let cell = product.rows[0].at.distance?;
        let (_, distances) = network.located(product.id?)?;
        let current = distances[0];
        (current != 0.0).then_some(Self { cell, current })
    }
}

/// The number of cells that show the current distance, if they are in a unit of size `unit`.
fn count_unchanged(distances: &[KnownDistance], unit: f64, rounding: &TableRounding) -> usize {
    let is_unchanged = |known: &&KnownDistance| {
        let mut cell = known.cell;
        cell.number.unit = unit;
        rounding.shows(cell, known.current)
    };
    distances.iter().filter(is_unchanged).count()
}
