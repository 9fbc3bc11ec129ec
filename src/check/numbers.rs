//! Numbers as findings print them, with enough digits to show a small fault.

use crate::model::Unit;

/// A value below this is the rounding of floating point, and prints as 0.
const NOISE: f64 = 1e-9;

/// Below this, five decimals would leave a single digit, so an exponent is used.
const TINY: f64 = 1e-4;

/// Below this, three decimals would leave a single digit, so five are used.
const SMALL: f64 = 1e-2;

/// From here on, an exponent keeps a number from flooding its message.
const HUGE: f64 = 1e12;

/// `metres` in `unit`, with the unit's symbol.
pub(super) fn length_text(metres: f64, unit: &Unit) -> String {
    format!("{} {}", significant(metres / unit.factor), unit.symbol())
}

/// `value` with three decimals, or more if three would hide it.
pub(super) fn significant(value: f64) -> String {
    match value.abs() {
        ..NOISE => "0.000".into(),
        ..TINY | HUGE.. => format!("{value:.2e}"),
        ..SMALL => format!("{value:.5}"),
        _ => format!("{value:.3}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_small_value_keeps_its_digits() {
        assert_eq!(
            [-1e-12, 2.5e-5, -0.0056, 0.25, 3e15].map(significant),
            ["0.000", "2.50e-5", "-0.00560", "0.250", "3.00e15"]
        );
    }
}
