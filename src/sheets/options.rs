//! What the caller can say about a table that the table does not say itself.

use crate::error::Result;
use crate::model::Unit;

/// What a table may leave unsaid. A unit in a column's header, such as `offset (mm)`, or in a row
/// of units under it, overrides these.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SheetOptions {
    /// The unit of lengths. The default is the model's, and metres for a new one.
    pub unit: Option<Unit>,
    /// The unit of angles. By default rotations are degrees, and directions take the unit that
    /// makes segments meet.
    pub angle_unit: Option<Unit>,
    /// The decimal mark, for a table whose numbers do not show it.
    pub decimal_mark: Option<DecimalMark>,
    /// The side on which lateral offsets are positive, for a table whose header does not say.
    pub offsets: Option<Side>,
}

impl SheetOptions {
    /// Refuses a unit whose size is not a number above 0.
    pub(super) fn check(&self) -> Result<()> {
        self.unit.iter().try_for_each(Unit::check_length)?;
        self.angle_unit.iter().try_for_each(Unit::check_angle)
    }

    /// Sets [`Self::unit`].
    #[must_use]
    pub fn with_unit(mut self, unit: Unit) -> Self {
        self.unit = Some(unit);
        self
    }

    /// Sets [`Self::angle_unit`].
    #[must_use]
    pub fn with_angle_unit(mut self, unit: Unit) -> Self {
        self.angle_unit = Some(unit);
        self
    }

    /// Sets [`Self::decimal_mark`].
    #[must_use]
    pub fn with_decimal_mark(mut self, mark: DecimalMark) -> Self {
        self.decimal_mark = Some(mark);
        self
    }

    /// Sets [`Self::offsets`].
    #[must_use]
    pub fn with_offsets(mut self, side: Side) -> Self {
        self.offsets = Some(side);
        self
    }
}

/// What stands between the whole part of a number and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

/// A side of an alignment, seen in the direction of rising distance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The left, as in IFC.
    Left,
    /// The right, as in BIS.
    Right,
}

impl DecimalMark {
    pub(super) fn character(self) -> char {
        match self {
            Self::Point => '.',
            Self::Comma => ',',
        }
    }

    /// The mark that stands between thousands where this one stands before the fraction.
    pub(super) fn other(self) -> Self {
        match self {
            Self::Point => Self::Comma,
            Self::Comma => Self::Point,
        }
    }
}

impl Side {
    /// The factor that turns an offset to this side into an offset to the right.
    pub(super) fn rightward(self) -> f64 {
        match self {
            Self::Left => -1.0,
            Self::Right => 1.0,
        }
    }
}
