//! What a corner is, in plan and in profile alike.

use crate::model::tolerance::MILLIMETRE;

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

/// The length of the straight that is left between two corners whose points are `apart`, if it is
/// worth a segment. `index` is that of the second corner.
pub(crate) fn straight_length<S>(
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
