//! The size of a vertical curve, which a row may give as a length, a radius and K.

use super::intersections::RADIUS;
use super::printed::{StaleCells, differs};
use super::profile_corners::CurveProportions;
use crate::error::Result;
use crate::sheets::read::{Row, TableField};

/// The length for each percent by which the gradient changes.
pub(super) const K_VALUE: TableField = TableField::length("k k_value k_factor");

/// The length that each of a row's cells gives a vertical curve.
pub(super) struct CurveSize<'t> {
    row: Row<'t>,
    pub(super) proportions: CurveProportions,
    pub(super) stated: Option<f64>,
    pub(super) by_radius: Option<f64>,
    pub(super) by_k: Option<f64>,
}

impl<'t> CurveSize<'t> {
    /// Programs disagree on the signs of radius and K, and the gradients settle the matter.
    pub(super) fn read(
        row: Row<'t>,
        stated: Option<f64>,
        proportions: CurveProportions,
    ) -> Result<Self> {
        let (radius, k) = (row.radius(RADIUS)?, row.radius(K_VALUE)?);
        Ok(Self {
            row,
            stated,
            by_radius: radius.map(|radius| radius.abs() * proportions.length_per_radius),
            by_k: k.map(|k| k.abs() * proportions.length_per_k),
            proportions,
        })
    }

    /// The first length above 0.
    pub(super) fn first(&self) -> Option<f64> {
        let lengths = [self.stated, self.by_radius, self.by_k];
        lengths.into_iter().flatten().find(|length| *length > 0.0)
    }

    /// The length in a printed row. Two of its three cells still agree, and the third is the edit.
    /// An edited gradient leaves the radius and K agreeing, so the length is then kept.
    pub(super) fn printed(&self, stale: &mut StaleCells<'t>) -> Result<Option<f64>> {
        let (Some(stated), Some(by_radius), Some(by_k)) = (self.stated, self.by_radius, self.by_k)
        else {
            return Ok(self.first());
        };
        let (field, edited, other, per_unit) = if (by_radius - stated).abs() > (by_k - stated).abs()
        {
            (RADIUS, by_radius, by_k, self.proportions.length_per_radius)
        } else {
            (K_VALUE, by_k, by_radius, self.proportions.length_per_k)
        };
        let is_odd_one = (other - stated).abs() < (other - edited).abs();
        if is_odd_one && self.size_differs(field, stated / per_unit)? {
            stale.explain(self.row);
            return Ok(Some(edited));
        }
        Ok(Some(stated))
    }

    /// Records which of the printed radius and K are not those of a curve of this `length`.
    pub(super) fn find_stale(&self, length: f64, stale: &mut StaleCells<'t>) -> Result<()> {
        let sizes = [
            (RADIUS, self.proportions.length_per_radius),
            (K_VALUE, self.proportions.length_per_k),
        ];
        for (field, per_unit) in sizes {
            if self.size_differs(field, length / per_unit)? {
                stale.push(self.row, field);
            }
        }
        Ok(())
    }

    /// Whether a cell holds another size than this, with either sign. An infinite one holds none.
    fn size_differs(&self, field: TableField, size: f64) -> Result<bool> {
        match self.row.radius(field)? {
            Some(0.0) => Ok(true),
            Some(cell) => differs(self.row, field, size.copysign(cell)),
            None => Ok(false),
        }
    }

    /// Holds the K of another program's table against a curve of this `length`.
    pub(super) fn check_foreign_k(&self, length: f64, stale: &mut StaleCells<'t>) -> Result<()> {
        if self.by_k.is_some_and(|by_k| by_k > 0.0) {
            stale.compare_foreign(self.row, K_VALUE, length / self.proportions.length_per_k)?;
        }
        Ok(())
    }
}
