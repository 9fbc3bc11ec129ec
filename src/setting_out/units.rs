//! Lengths in the unit that a table is written in.

use crate::model::Unit;

/// A value is tidied to this many parts of its unit.
const FINEST: f64 = 1e9;

/// `metres` in `unit`. A round number of feet comes out round, where converting there and back
/// would leave it a last digit off.
pub(crate) fn in_unit(metres: f64, unit: &Unit) -> f64 {
    let value = metres / unit.factor;
    let tidy = (value * FINEST).round() / FINEST;
    let is_noise = (tidy - value).abs() <= 2.0 * f64::EPSILON * value.abs();
    if is_noise { tidy } else { value }
}
