use std::cell::Cell;

use super::*;

#[test]
fn quadrature_matches_closed_forms() {
    assert_abs_diff_eq!(
        integrate(f64::exp, 0.0, 1.0),
        1.0_f64.exp() - 1.0,
        epsilon = 1e-15
    );
    assert_abs_diff_eq!(integrate(f64::sin, PI, 0.0), -2.0, epsilon = 1e-15);
    assert_abs_diff_eq!(integrate(f64::abs, -1.0, 2.0), 2.5, epsilon = 1e-12);
    assert_near(
        integrate(DVec2::from_angle, 0.0, 600.0),
        dvec2(600_f64.sin(), 1.0 - 600_f64.cos()),
        1e-11,
    );
}

#[test]
fn quadrature_ends_on_wild_functions() {
    assert!(integrate(|_| f64::NAN, 0.0, 1.0).is_nan());
    assert!(integrate(|x: f64| (1e300 * x).sin(), 0.0, 1.0).abs() <= 1.0);
    assert!(!integrate(|x| x, 0.0, f64::INFINITY).is_finite());
}

#[test]
fn a_smooth_root_takes_few_steps() {
    let calls = Cell::new(0);
    let cube = |x: f64| {
        calls.set(calls.get() + 1);
        x.powi(3)
    };
    assert_abs_diff_eq!(
        solve_rising(cube, 2.0, 0.0, 2.0),
        2_f64.cbrt(),
        epsilon = 1e-15
    );
    assert!(calls.get() < 20, "{} calls", calls.get());
}

#[test]
fn a_root_stays_in_its_bracket() {
    assert_eq!(solve_rising(|x| x, -1.0, 0.0, 1.0), 0.0);
    assert_eq!(solve_rising(|x| x, 2.0, 0.0, 1.0), 1.0);
    assert_abs_diff_eq!(
        solve_rising(|x| (x - 0.3).signum(), 0.9, 0.0, 1.0),
        0.3,
        epsilon = 1e-15
    );
    assert!((0.0..=1.0).contains(&solve_rising(|_| f64::NAN, 0.0, 0.0, 1.0)));
}
