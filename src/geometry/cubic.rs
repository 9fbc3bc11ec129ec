//! The cubic parabola y = c·x³, by arc length.
//!
//! With z = x·√(3|c|) every cubic is the same curve, y = z³/3, whose gradient is z².

use glam::DVec2;

/// ∫dz/√(1+z⁴) from 0 to ∞, which is the complete elliptic integral K(1/√2).
const WHOLE_INTEGRAL: f64 = 1.854_074_677_301_372;

/// 5^(−1/4): the z at which a cubic is tightest.
const TIGHTEST: f64 = 0.668_740_304_976_422;

/// Both iterations here settle in under ten steps on a real curve.
const MAX_STEPS: usize = 40;

/// Newton's method stops at a step of this share of the value. The error left is about its square.
const LAST_STEP: f64 = 1e-8;

/// A cubic whose coefficient is not zero.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cubic {
    /// z divided by x.
    scale: f64,
    /// 1 if the cubic turns left where x > 0, else −1.
    hand: f64,
}

impl Cubic {
    pub(super) fn new(coefficient: f64) -> Self {
        Self {
            scale: (3.0 * coefficient.abs()).sqrt(),
            hand: coefficient.signum(),
        }
    }

    /// The x at a signed arc length from x = 0, to rounding error.
    pub(super) fn abscissa(self, arc: f64) -> f64 {
        let target = (arc * self.scale).abs();
        // Both guesses are too large and the arc length is convex, so Newton's method falls
        // straight to the root.
        let mut z = if target < 1.0 {
            target
        } else {
            (3.0 * target).cbrt()
        };
        for _ in 0..MAX_STEPS {
            let step = (unit_arc_length(z) - target) / (1.0 + z.powi(4)).sqrt();
            z -= step;
            if step <= LAST_STEP * z {
                break;
            }
        }
        z.copysign(arc) / self.scale
    }

    fn position(self, x: f64) -> DVec2 {
        DVec2::new(x, self.hand * (x * self.scale).powi(2) * x / 3.0)
    }

    pub(super) fn tangent(self, x: f64) -> DVec2 {
        DVec2::new(1.0, self.hand * (x * self.scale).powi(2)).normalize()
    }

    pub(super) fn curvature(self, x: f64) -> f64 {
        let z = x * self.scale;
        let speed_squared = 1.0 + z.powi(4);
        2.0 * self.hand * self.scale * z / (speed_squared * speed_squared.sqrt())
    }

    /// The x of the two extremes of curvature.
    pub(super) fn tightest(self) -> [f64; 2] {
        [-TIGHTEST / self.scale, TIGHTEST / self.scale]
    }
}

/// ∫√(1+z⁴) from 0 to `z` ≥ 0.
fn unit_arc_length(z: f64) -> f64 {
    let elliptic = if z <= 1.0 {
        elliptic_integral(z)
    } else {
        WHOLE_INTEGRAL - elliptic_integral(1.0 / z)
    };
    (z * (1.0 + z.powi(4)).sqrt() + 2.0 * elliptic) / 3.0
}

/// ∫dz/√(1+z⁴) from 0 to `z` ≤ 1, by the series ₂F₁(½, 1; 5⁄4; w), whose terms at least halve.
fn elliptic_integral(z: f64) -> f64 {
    let speed_squared = 1.0 + z.powi(4);
    let w = z.powi(4) / speed_squared;
    let (mut sum, mut term, mut n) = (1.0, 1.0, 0.0);
    while term > f64::EPSILON {
        term *= w * (n + 0.5) / (n + 1.25);
        sum += term;
        n += 1.0;
    }
    z * sum / speed_squared.sqrt()
}

/// The coefficient of the cubic whose end is nearest `next_start`, for a stretch that begins at the
/// arc length κ0·L/(κ1−κ0). Exporters disagree on the formula, but all of them write where the next
/// segment starts.
///
/// `None` if the curvatures are equal, or if no cubic that turns their way comes nearest.
pub(crate) fn fit_cubic(
    start: DVec2,
    direction: f64,
    length: f64,
    start_curvature: f64,
    end_curvature: f64,
    next_start: DVec2,
) -> Option<f64> {
    /// The relative step of the difference quotient: far above rounding error, and small enough to
    /// be a derivative.
    const PROBE: f64 = 1e-5;
    let change = end_curvature - start_curvature;
    let from = start_curvature * length / change;
    let mut coefficient = change / (6.0 * length);
    if !(length > 0.0 && from.is_finite() && coefficient.is_normal()) {
        return None;
    }
    let target = DVec2::from_angle(-direction).rotate(next_start - start);
    let end = |coefficient: f64| {
        let cubic = Cubic::new(coefficient);
        let (first, last) = (cubic.abscissa(from), cubic.abscissa(from + length));
        let (tangent, chord) = (
            cubic.tangent(first),
            cubic.position(last) - cubic.position(first),
        );
        DVec2::new(tangent.dot(chord), tangent.perp_dot(chord))
    };
    for _ in 0..MAX_STEPS {
        let here = end(coefficient);
        let rate = (end(coefficient * (1.0 + PROBE)) - here) / PROBE;
        let step = (target - here).dot(rate) / rate.length_squared();
        coefficient *= 1.0 + step.clamp(-0.5, 1.0);
        if step.abs() < LAST_STEP {
            return Some(coefficient);
        }
    }
    None
}
