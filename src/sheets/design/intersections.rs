//! What the tables of intersection points in plan and in profile share.

use crate::error::{Error, Result};
use crate::model::{CornerOverlap, FittedCorner};
use crate::sheets::read::{Row, TableField};

pub(super) const RADIUS: TableField =
    TableField::length("radius radius_of_curvature curve_radius r");

/// A corner for each row. `fit` makes the inner ones from their index. The first and the last are
/// sharp, and may state none of the `curve_fields`.
pub(super) fn fit_corners<S>(
    rows: &[Row<'_>],
    curve_fields: &[TableField],
    mut fit: impl FnMut(usize) -> Result<FittedCorner<S>>,
) -> Result<Vec<FittedCorner<S>>> {
    if let [only] = rows {
        return Err(only.fault("one point makes no line; at least two are needed"));
    }
    let mut corners = Vec::with_capacity(rows.len());
    for (index, row) in rows.iter().enumerate() {
        if index == 0 || index + 1 == rows.len() {
            refuse_curve_at_end(*row, curve_fields)?;
            corners.push(FittedCorner::SHARP);
        } else {
            corners.push(fit(index)?);
        }
    }
    Ok(corners)
}

fn refuse_curve_at_end(row: Row<'_>, curve_fields: &[TableField]) -> Result<()> {
    for &field in curve_fields {
        if row.radius(field)?.is_some_and(|size| size != 0.0) {
            let error = row.error(field, "the first and the last point can have no curve");
            return Err(error.advise("add the point at which the alignment starts or ends"));
        }
    }
    Ok(())
}

/// The error for two curves that do not fit. `rows` are those of all the points.
pub(super) fn overlap_fault(overlap: &CornerOverlap, rows: &[Row<'_>]) -> Error {
    let row = rows[overlap.index];
    let [needed, apart] =
        [overlap.needed, overlap.apart].map(|metres| row.table.length_text(metres));
    let error = row.fault(format_args!(
        "the curves of this point and the one before need {needed}, but the points are \
         {apart} apart"
    ));
    error.advise("shorten a curve, or move the points apart")
}
