//! Holding the x, y and z of a row against where its product is.
//!
//! Coordinates never move a product, so a row whose coordinates are not those of its result has
//! asked for something that it has not got. But the row of a moved product still has those that
//! were printed, and nothing is wrong with that.

use glam::{DAffine3, DVec3};
use rustc_hash::FxHashSet;

use super::context::PlaceContext;
use super::products::ListedProduct;
use super::rows::{EndCells, NumberCell, ProductRow};
use crate::model::{GlobalId, MILLIMETRE, Network, Position};
use crate::report::Report;
use crate::sheets::read::TableField;
use crate::warning::WarningCode;

/// The rows of one product, in the order of its locations. A location may have none.
pub(super) struct PlacedRows<'t> {
    pub(super) product: GlobalId,
    pub(super) rows: Vec<Option<&'t ProductRow<'t>>>,
}

impl PlacedRows<'_> {
    pub(super) fn has_elevation(&self) -> bool {
        let mut rows = self.rows.iter().flatten();
        rows.any(|row| row.at.elevation.or(row.to.elevation).is_some())
    }
}

/// Compares the coordinates of rows with points of the project.
pub(super) struct CoordinateCheck<'a> {
    context: &'a PlaceContext<'a>,
}

/// One way in which the coordinates of a table can be meant.
#[derive(Clone, Copy)]
struct CoordinateReading {
    /// From the project's coordinates to the table's, both in metres.
    transform: DAffine3,
    /// The size of the unit of the cells, if it is not the one that they were read in.
    unit: Option<f64>,
}

/// How the coordinates of a row differ from a point.
struct CoordinateMiss {
    /// The first column that differs.
    field: TableField,
    metres: f64,
}

impl<'a> CoordinateCheck<'a> {
    pub(super) fn new(context: &'a PlaceContext<'a>) -> Self {
        Self { context }
    }

    /// Whether such coordinates as `end` has are those of `point`, but for rounding.
    pub(super) fn fits(&self, end: &EndCells<'_>, point: DVec3) -> bool {
        self.miss(end, point, None).is_none()
    }

    /// The referents that are no longer at the coordinates of their rows.
    pub(super) fn moved_referents(&self, products: &[ListedProduct<'_>]) -> FxHashSet<GlobalId> {
        let mut moved = FxHashSet::default();
        for ListedProduct { id, rows } in products {
            if let Some(now) = id.and_then(|id| self.context.network.placements_of(id).next())
                && now.element.class.is_referent()
                && !self.fits(&rows[0].at, now.at.frame.origin.into())
            {
                moved.insert(now.element.global_id);
            }
        }
        moved
    }

    /// Warns of each row whose coordinates are neither those of its product in `after` nor those
    /// that the product had.
    pub(super) fn warn_of_misses(
        &self,
        placed: &PlacedRows<'_>,
        after: &Network<'_>,
        report: &mut Report,
    ) {
        let mut before = self.context.network.placements_of(placed.product);
        for (new, product) in after.placements_of(placed.product).zip(&placed.rows) {
            let old = before.next();
            let Some(product) = product else { continue };
            self.warn_of_miss(&product.at, new.at, old.map(|old| old.at), report);
            if let Some(to) = new.to {
                self.warn_of_miss(&product.to, to, old.and_then(|old| old.to), report);
            }
        }
    }

    fn warn_of_miss(
        &self,
        end: &EndCells<'_>,
        new: Position,
        old: Option<Position>,
        report: &mut Report,
    ) {
        let old = old.map(|old| old.frame.origin.into());
        let Some(miss) = self.miss(end, new.frame.origin.into(), old) else {
            return;
        };
        report.warn(WarningCode::CoordinatesEdited, || {
            let message = format!(
                "the product is {} from these coordinates, and they do not move it",
                end.row.table.length_text(miss.metres)
            );
            end.row.error(miss.field, message).advise(
                "edit its distance or station and its offsets, which `chainage locate` finds for \
                 a point, or empty the coordinates",
            )
        });
    }

    /// The least miss under any reading, or `None` if under one of them each coordinate is that of
    /// `new` or that of `old`.
    fn miss(&self, end: &EndCells<'_>, new: DVec3, old: Option<DVec3>) -> Option<CoordinateMiss> {
        // A product that is placed by rounded numbers is off by as much as they are.
        let slacks = end
            .linear_numbers()
            .map(|cell| self.context.rounding.slack(cell));
        let slack = MILLIMETRE / 2.0 + slacks.sum::<f64>();
        let mut least: Option<CoordinateMiss> = None;
        for reading in self.readings() {
            let miss = reading.miss(end, new, old, slack)?;
            if least
                .as_ref()
                .is_none_or(|least| miss.metres < least.metres)
            {
                least = Some(miss);
            }
        }
        least
    }

    /// A table does not say whether its coordinates are the project's or the map's. The map's are
    /// printed in the map's unit unless another was asked for.
    fn readings(&self) -> impl Iterator<Item = CoordinateReading> {
        let project = CoordinateReading {
            transform: DAffine3::IDENTITY,
            unit: None,
        };
        let map = self.context.map.iter();
        std::iter::once(project).chain(map.flat_map(|map| {
            [None, Some(map.map_unit.factor)].map(|unit| CoordinateReading {
                transform: map.affine(),
                unit,
            })
        }))
    }
}

impl CoordinateReading {
    /// `None` if each coordinate of `end` is within `slack`, and its own rounding, of that of `new`
    /// or that of `old`.
    fn miss(
        &self,
        end: &EndCells<'_>,
        new: DVec3,
        old: Option<DVec3>,
        slack: f64,
    ) -> Option<CoordinateMiss> {
        let [new, old] =
            [new, old.unwrap_or(new)].map(|point| self.transform.transform_point3(point));
        let mut first = None;
        let mut way = DVec3::ZERO;
        for (axis, cell) in end.point.into_iter().enumerate() {
            let Some(NumberCell { field, mut number }) = cell else {
                continue;
            };
            number.unit = self.unit.unwrap_or(number.unit);
            way[axis] = number.si() - new[axis];
            let nearer = way[axis].abs().min((number.si() - old[axis]).abs());
            if nearer > slack + number.half_digit() {
                first.get_or_insert(field);
            }
        }
        first.map(|field| CoordinateMiss {
            field,
            metres: way.length(),
        })
    }
}
