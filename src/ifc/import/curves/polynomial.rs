//! Polynomials, given by their coefficients in rising powers, and the curves that they make.

use glam::DVec2;

use crate::geometry::{integrate, solve_rising};

/// The least parameter that a search for an arc length starts from.
const FIRST_REACH: f64 = 1e-9;

/// How often that search may multiply its reach by four.
const MAX_WIDENINGS: usize = 20;

pub(super) fn value(coefficients: &[f64], at: f64) -> f64 {
    let falling = coefficients.iter().rev();
    falling.fold(0.0, |sum, coefficient| sum * at + coefficient)
}

pub(super) fn derivative(coefficients: &[f64], at: f64) -> f64 {
    let falling = coefficients.iter().enumerate().skip(1).rev();
    falling.fold(0.0, |sum, (power, coefficient)| {
        sum * at + power as f64 * coefficient
    })
}

/// The integral from 0 to `at`.
pub(super) fn integral(coefficients: &[f64], at: f64) -> f64 {
    let falling = coefficients.iter().enumerate().rev();
    falling.fold(0.0, |sum, (power, coefficient)| {
        (sum + coefficient / (power + 1) as f64) * at
    })
}

/// The coefficient of `power`, if every other is 0 but for the constant.
pub(super) fn only_term(coefficients: &[f64], power: usize) -> Option<f64> {
    let is_alone =
        (1..coefficients.len()).all(|other| other == power || coefficients[other] == 0.0);
    coefficients.get(power).copied().filter(|_| is_alone)
}

/// A curve whose coordinates are polynomials in its parameter.
#[derive(Clone, Copy)]
pub(super) struct PolynomialCurve<'a> {
    pub x: &'a [f64],
    pub y: &'a [f64],
}

impl PolynomialCurve<'_> {
    pub(super) fn point(self, at: f64) -> DVec2 {
        DVec2::new(value(self.x, at), value(self.y, at))
    }

    pub(super) fn velocity(self, at: f64) -> DVec2 {
        DVec2::new(derivative(self.x, at), derivative(self.y, at))
    }

    /// The arc length from the parameter 0 to `parameter`.
    pub(super) fn arc_length(self, parameter: f64) -> f64 {
        let speed = |at| derivative(self.x, at).hypot(derivative(self.y, at));
        integrate(speed, 0.0, parameter)
    }
}

/// The parameter at which a curve of this speed has run `arc` from the parameter 0.
pub(super) fn parameter_at(speed: &dyn Fn(f64) -> f64, arc: f64) -> f64 {
    if arc == 0.0 {
        return 0.0;
    }
    let run = |at: f64| integrate(speed, 0.0, at);
    let first = arc.abs().max(FIRST_REACH);
    let far_enough = std::iter::successors(Some(first), |reach| Some(reach * 4.0))
        .take(MAX_WIDENINGS)
        .find(|reach| run(reach * arc.signum()).abs() >= arc.abs());
    let reach = far_enough.unwrap_or(0.0) * arc.signum();
    solve_rising(run, arc, reach.min(0.0), reach.max(0.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quadratic_has_its_value_slope_and_area() {
        let quadratic = [1.0, 2.0, 3.0];
        assert_eq!(value(&quadratic, 2.0), 1.0 + 4.0 + 12.0);
        assert_eq!(derivative(&quadratic, 2.0), 2.0 + 12.0);
        assert_eq!(integral(&quadratic, 2.0), 2.0 + 4.0 + 8.0);
    }

    #[test]
    fn a_slow_curve_needs_a_long_parameter_in_either_direction() {
        assert!((parameter_at(&|_| 0.01, 3.0) - 300.0).abs() < 1e-9);
        assert!((parameter_at(&|_| 0.01, -3.0) + 300.0).abs() < 1e-9);
    }
}
