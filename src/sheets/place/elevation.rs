//! Bringing products to the elevations of their rows.
//!
//! The offset that reaches an elevation depends on where the product ends up, which a moved post or
//! a moved owner can decide. So this is done last, on the model with every other change made.

use super::context::PlaceContext;
use super::coordinates::PlacedRows;
use super::rows::{EndCells, NumberCell};
use crate::error::{Hint, Result};
use crate::model::carry::{Move, Moves, positions_mut};
use crate::model::{Basis, Centreline, DistanceExpression, Network, Position};
use crate::report::Report;
use crate::warning::WarningCode;

/// Few things are built further than this many metres above or below their alignment.
const FAR_FROM_PROFILE: f64 = 50.0;

/// One end of a location whose row has an elevation.
struct ElevatedEnd<'a> {
    cells: &'a EndCells<'a>,
    elevation: NumberCell,
    line: &'a Centreline<'a>,
    basis: Basis,
    now: Position,
    /// Where the end was before the table was placed, if it was anywhere.
    before: Option<Position>,
    /// The place of the end among the positions of its product.
    index: usize,
}

/// Holds the products of a model against their elevations.
pub(super) struct ElevationCheck<'a> {
    /// Has the model before the table's changes.
    pub(super) context: &'a PlaceContext<'a>,
    pub(super) after: &'a Network<'a>,
}

impl<'a> ElevationCheck<'a> {
    /// The moves that bring every product to its elevations.
    pub(super) fn moves(&self, products: &'a [PlacedRows<'a>]) -> Result<Moves> {
        let mut moves = Moves::default();
        for product in products {
            let Some((element, _)) = self.after.located(product.product) else {
                continue;
            };
            for end in self.ends(product) {
                if let Some(up) = self.offset_up(&end)? {
                    let new = moves
                        .entry(product.product)
                        .or_insert_with(|| Move::staying(element));
                    if let Some(position) = positions_mut(&mut new.locations).nth(end.index) {
                        position.vertical_offset = up;
                    }
                }
            }
        }
        Ok(moves)
    }

    /// Warns of elevations that are more likely in another unit, or from another zero.
    pub(super) fn warn_of_far_ones(&self, products: &'a [PlacedRows<'a>], report: &mut Report) {
        let (datum, map) = (&self.context.datum, &self.after.model.map_conversion);
        for end in products.iter().flat_map(|product| self.ends(product)) {
            let point = end.line.at(end.now.distance).ok();
            let Some(profile) = point.and_then(|at| Some([at.x, at.y, at.z?])) else {
                continue;
            };
            let above = end.elevation.si() - datum.elevation(profile.into());
            if above.abs() <= FAR_FROM_PROFILE {
                continue;
            }
            report.warn(WarningCode::ElevationFarFromProfile, || {
                let row = end.cells.row;
                let side = if above > 0.0 { "above" } else { "below" };
                let way = row.table.length_text(above.abs());
                let error = row.error(
                    end.elevation.field,
                    format!("it is {way} {side} the profile"),
                );
                match map
                    .as_ref()
                    .filter(|map| !datum.is_map && map.to_map(profile)[2] != profile[2])
                {
                    Some(_) => error.hint(Hint::ElevationOnMap),
                    None => error.advise("for a height above the profile, use offset_up"),
                }
            });
        }
    }

    fn ends(&self, product: &'a PlacedRows<'a>) -> Vec<ElevatedEnd<'a>> {
        let mut ends = Vec::new();
        if !product.has_elevation() {
            return ends;
        }
        let mut earlier = self.context.network.placements_of(product.product);
        let mut index = 0;
        for (new, row) in self.after.placements_of(product.product).zip(&product.rows) {
            let old = earlier.next();
            let at = (
                row.map(|row| &row.at),
                new.at,
                old.as_ref().map(|old| old.at),
            );
            let to = new
                .to
                .map(|to| (row.map(|row| &row.to), to, old.and_then(|old| old.to)));
            for (cells, now, before) in std::iter::once(at).chain(to) {
                if let Some(cells) = cells
                    && let Some(elevation) = cells.elevation
                    && let Some(line) = self.after.centreline_of(new.element.along)
                {
                    let basis = new.element.basis;
                    ends.push(ElevatedEnd {
                        cells,
                        elevation,
                        line,
                        basis,
                        now,
                        before,
                        index,
                    });
                }
                index += 1;
            }
        }
        ends
    }

    /// The offset that `end` needs, or `None` if it is at its elevation but for rounding.
    fn offset_up(&self, end: &ElevatedEnd<'_>) -> Result<Option<f64>> {
        let PlaceContext {
            rounding, datum, ..
        } = self.context;
        let ElevatedEnd {
            cells,
            elevation,
            now,
            ..
        } = *end;
        let is_edit = |up: &NumberCell| {
            end.before
                .is_none_or(|old| !rounding.shows(*up, old.offset_up))
        };
        let stated_up = cells.up.filter(is_edit);
        let slack = rounding.slack(elevation) + stated_up.map_or(0.0, |up| rounding.slack(up));
        let reached = datum.elevation(now.frame.origin.into());
        if (reached - elevation.si()).abs() <= slack {
            return Ok(None);
        }
        if stated_up.is_some() {
            let reached = cells.row.table.length_text(reached);
            let message = format!("the row's offset up gives another elevation, {reached}");
            return Err(cells
                .row
                .error(elevation.field, message)
                .advise("empty one of the two cells"));
        }
        let position = DistanceExpression {
            longitudinal_offset: now.offset_along,
            ..DistanceExpression::default().offset(now.offset_right, 0.0)
        };
        let frame = end.line.curves.frame(now.distance, end.basis);
        let up = datum.offset_up(frame, position.offsets(), elevation.si());
        let message = "the alignment lies on its side here, so no offset up reaches the elevation";
        up.map(Some)
            .ok_or_else(|| cells.row.error(elevation.field, message))
    }
}
