//! The tolerances, in metres, that plan, profile and cant are all read with.

/// An element this short is a point that was written twice.
pub(super) const NO_LENGTH: f64 = 1e-6;

/// Attributes that are rounded to two decimals can miss the points by this much. Past it they
/// contradict the points.
pub(super) const ROUNDING: f64 = 0.01;
