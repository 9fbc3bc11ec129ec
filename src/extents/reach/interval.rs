//! Least and greatest values.

/// The search for a greater reach stops when at most this many metres are left to gain. Tables
/// show millimetres.
pub(super) const REACH_TOLERANCE: f64 = 2.5e-4;

/// The least and the greatest of some values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::extents) struct ValueRange {
    pub least: f64,
    pub greatest: f64,
}

/// The distances and the offsets of a shape along one plan.
#[derive(Clone, Copy, Debug)]
pub(in crate::extents) struct PlanReach {
    pub distance: ValueRange,
    pub offset_left: ValueRange,
}

impl ValueRange {
    pub const EMPTY: Self = Self {
        least: f64::INFINITY,
        greatest: f64::NEG_INFINITY,
    };

    #[inline]
    pub fn of(values: impl IntoIterator<Item = f64>) -> Self {
        let mut range = Self::EMPTY;
        values.into_iter().for_each(|value| range.add(value));
        range
    }

    #[inline]
    pub fn around(middle: f64, half: f64) -> Self {
        Self {
            least: middle - half,
            greatest: middle + half,
        }
    }

    #[inline]
    pub fn add(&mut self, value: f64) {
        self.least = self.least.min(value);
        self.greatest = self.greatest.max(value);
    }

    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self {
            least: self.least.min(other.least),
            greatest: self.greatest.max(other.greatest),
        }
    }

    /// The range, longer by `margin` at each end.
    #[inline]
    pub fn widened(self, margin: f64) -> Self {
        Self {
            least: self.least - margin,
            greatest: self.greatest + margin,
        }
    }

    #[inline]
    pub fn width(self) -> f64 {
        self.greatest - self.least
    }

    /// The greatest absolute value.
    pub fn magnitude(self) -> f64 {
        self.greatest.max(-self.least)
    }

    /// How far apart two ranges are, or 0 if they meet.
    #[inline]
    pub fn gap_to(self, other: Self) -> f64 {
        let upwards = other.least - self.greatest;
        upwards.max(self.least - other.greatest).max(0.0)
    }

    /// Whether `other` passes neither end by more than [`REACH_TOLERANCE`].
    #[inline]
    pub fn nearly_holds(self, other: Self) -> bool {
        other.least >= self.least - REACH_TOLERANCE
            && other.greatest <= self.greatest + REACH_TOLERANCE
    }
}

impl PlanReach {
    pub const EMPTY: Self = Self {
        distance: ValueRange::EMPTY,
        offset_left: ValueRange::EMPTY,
    };

    pub fn union(self, other: Self) -> Self {
        Self {
            distance: self.distance.union(other.distance),
            offset_left: self.offset_left.union(other.offset_left),
        }
    }
}
