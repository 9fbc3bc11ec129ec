//! What plans and profiles from intersection points share.
//!
//! Straights run from point to point. A curve is fitted into each inner corner, and takes its two
//! tangent lengths off the straights on either side.

use crate::error::{Error, Result};
use crate::model::MILLIMETRE;
use crate::sheets::read::{Row, TableField};

pub(super) const RADIUS: TableField =
    TableField::length("radius radius_of_curvature curve_radius r");

/// A change of direction or gradient below this is none: a millimetre in 1,000 km.
pub(crate) const NO_TURN: f64 = 1e-9;

/// A straight that is shorter is only what rounding leaves between curves that touch.
const SHORTEST_STRAIGHT: f64 = MILLIMETRE / 2.0;

/// The segments that round one intersection point.
pub(crate) struct FittedCorner<S> {
    pub(crate) segments: Vec<S>,
    /// How far before the point the segments start.
    pub(crate) tangent_in: f64,
    /// How far after the point the segments end.
    pub(crate) tangent_out: f64,
}

/// Two curves that do not fit between their intersection points.
pub(crate) struct CornerOverlap {
    /// The index of the second point.
    pub(crate) index: usize,
    pub(crate) needed: f64,
    pub(crate) apart: f64,
}

impl<S> FittedCorner<S> {
    /// A corner with no curve.
    pub(crate) const SHARP: Self = Self {
        segments: Vec::new(),
        tangent_in: 0.0,
        tangent_out: 0.0,
    };
}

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

/// The length of the straight that is left between two corners whose points are `apart`, if it is
/// worth a segment. `index` is that of the second corner.
pub(super) fn straight_length<S>(
    [from, to]: &[FittedCorner<S>; 2],
    apart: f64,
    index: usize,
) -> Result<Option<f64>, CornerOverlap> {
    let needed = from.tangent_out + to.tangent_in;
    if needed > apart + MILLIMETRE {
        return Err(CornerOverlap {
            index,
            needed,
            apart,
        });
    }
    let length = apart - needed;
    Ok((length >= SHORTEST_STRAIGHT).then_some(length))
}

impl CornerOverlap {
    /// `rows` are those of all the points.
    pub(super) fn error(&self, rows: &[Row<'_>]) -> Error {
        let row = rows[self.index];
        let [needed, apart] = [self.needed, self.apart].map(|metres| row.table.length_text(metres));
        let error = row.fault(format_args!(
            "the curves of this point and the one before need {needed}, but the points are \
             {apart} apart"
        ));
        error.advise("shorten a curve, or move the points apart")
    }
}
