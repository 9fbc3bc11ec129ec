//! Plain quadrature and root finding, for one-off use.

use std::collections::VecDeque;
use std::ops::{Add, Mul, Sub};

use glam::DVec2;

/// The positive nodes of the eight-point Gauss–Legendre rule, with their weights.
const GAUSS_RULE: [(f64, f64); 4] = [
    (0.183_434_642_495_649_8, 0.362_683_783_378_362),
    (0.525_532_409_916_329, 0.313_706_645_877_887_3),
    (0.796_666_477_413_626_7, 0.222_381_034_453_374_5),
    (0.960_289_856_497_536_3, 0.101_228_536_290_376_3),
];

/// A panel is done when halving it changes the sum by this share of ∫|f|: some fifty times the
/// rounding error.
const QUADRATURE_TOLERANCE: f64 = 1e-14;

/// Enough halvings for several hundred full turns of a spiral, and few enough to give up within
/// milliseconds.
const MAX_HALVINGS: usize = 4096;

/// Every fourth step halves the bracket, so this many narrow it by 2⁻⁶⁴ at worst. A smooth function
/// takes about ten.
const MAX_ROOT_STEPS: usize = 256;

/// A value that can be integrated.
pub(crate) trait Integrand:
    Copy + Default + Add<Output = Self> + Sub<Output = Self> + Mul<f64, Output = Self>
{
    fn size(self) -> f64;
}

impl Integrand for f64 {
    fn size(self) -> f64 {
        self.abs()
    }
}

impl Integrand for DVec2 {
    fn size(self) -> f64 {
        self.x.abs() + self.y.abs()
    }
}

/// The integral of `f` from `a` to `b`, to about 1e-14 of ∫|f| where `f` is smooth. It always ends:
/// a wild `f` gets the best estimate that [`MAX_HALVINGS`] allow.
pub(crate) fn integrate<T: Integrand>(f: impl Fn(f64) -> T, a: f64, b: f64) -> T {
    let tolerance = QUADRATURE_TOLERANCE * gauss(&|x| f(x).size(), a, b).abs();
    let mut panels = VecDeque::from([(a, b, gauss(&f, a, b))]);
    let mut sum = T::default();
    for _ in 0..MAX_HALVINGS {
        let Some((a, b, whole)) = panels.pop_front() else {
            break;
        };
        let middle = a.midpoint(b);
        let (first, second) = (gauss(&f, a, middle), gauss(&f, middle, b));
        if (first + second - whole).size() > tolerance {
            panels.extend([(a, middle, first), (middle, b, second)]);
        } else {
            sum = sum + first + second;
        }
    }
    panels
        .into_iter()
        .fold(sum, |sum, (_, _, estimate)| sum + estimate)
}

fn gauss<T: Integrand>(f: &impl Fn(f64) -> T, a: f64, b: f64) -> T {
    let (middle, half) = (a.midpoint(b), (b - a) / 2.0);
    let pair =
        |&(node, weight): &(f64, f64)| (f(middle - half * node) + f(middle + half * node)) * weight;
    GAUSS_RULE.iter().map(pair).fold(T::default(), T::add) * half
}

/// Where the rising function `f` reaches `target` between `low` and `high`, to rounding error. If
/// it does not, the nearer end. It always ends, and never calls `f` outside the bracket.
pub(crate) fn solve_rising(
    f: impl Fn(f64) -> f64,
    target: f64,
    mut low: f64,
    mut high: f64,
) -> f64 {
    let (mut below, mut above) = (f(low) - target, f(high) - target);
    if below >= 0.0 {
        return low;
    }
    if above <= 0.0 {
        return high;
    }
    // False position, with the Illinois rule: an end that stays twice counts half.
    let mut low_moved_last = None;
    for step in 1..=MAX_ROOT_STEPS {
        let secant = low - below * (high - low) / (above - below);
        let is_inside = |x: f64| low < x && x < high;
        let x = if step % 4 != 0 && is_inside(secant) {
            secant
        } else {
            low.midpoint(high)
        };
        if !is_inside(x) {
            break;
        }
        let miss = f(x) - target;
        if miss.abs() <= f64::EPSILON * target.abs() {
            return x;
        }
        let low_moves = miss < 0.0;
        let weight = if low_moved_last.replace(low_moves) == Some(low_moves) {
            0.5
        } else {
            1.0
        };
        if low_moves {
            (low, below, above) = (x, miss, above * weight);
        } else {
            (high, above, below) = (x, miss, below * weight);
        }
    }
    low.midpoint(high)
}
