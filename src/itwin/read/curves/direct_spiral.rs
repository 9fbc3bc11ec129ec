//! The spirals that give x and y directly, as the railways of various countries define them.
//!
//! Each leaves the origin along x, straight, and has a nominal radius R after a nominal length L.
//! Most are a cubic y = c·x³, which the model has, and differ only in c and in the x at which they
//! end. The others are approximated.

use std::f64::consts::PI;

use glam::DVec2;

use super::curve::PathCurve;
use super::spiral_design::SpiralValues;
use crate::error::{Error, Result};
use crate::geometry::{PlanSegment, PlanShape, integrate, solve_rising};

/// The spiral of the type `kind`, between two fractions of its length.
pub(super) fn curve(kind: &str, values: SpiralValues, active: [f64; 2]) -> Result<PathCurve> {
    let values = SpiralValues {
        start_curvature: values.start_curvature.or(Some(0.0)),
        start_bearing: values.start_bearing.or(Some(0.0)),
        // These curves turn only nearly as a clothoid does, so the end bearing is no check.
        end_bearing: values.end_bearing.filter(|_| values.length.is_none()),
        ..values
    };
    let design = values.complete()?;
    let nominal = NominalSpiral {
        curvature: design.end_curvature,
        length: design.length,
    };
    let Some(curve) = nominal.curve(kind, active) else {
        return Err(Error::invalid(format_args!(
            "the type '{kind:.40}' is not one that iTwin's geometry library has"
        )));
    };
    if design.start_curvature != 0.0 || design.start_bearing != 0.0 || !nominal.rate().is_normal() {
        return Err(Error::invalid(format_args!(
            "a {kind} spiral starts straight at a bearing of 0, and has a length and an end radius"
        )));
    }
    Ok(curve)
}

/// The nominal values at the end of a spiral.
#[derive(Clone, Copy)]
struct NominalSpiral {
    curvature: f64,
    length: f64,
}

/// y = `coefficient`·x³, from 0 to x = `run`.
struct NationalCubic {
    coefficient: f64,
    run: f64,
}

impl NominalSpiral {
    /// The change of curvature in each metre.
    fn rate(self) -> f64 {
        self.curvature / self.length
    }

    /// The angle that a clothoid of these values turns by.
    fn turn(self) -> f64 {
        self.curvature * self.length / 2.0
    }

    /// `None` for a type that is not known.
    fn curve(self, kind: &str, active: [f64; 2]) -> Option<PathCurve> {
        let function: fn(Self, f64) -> (DVec2, DVec2) = match kind.to_ascii_lowercase().as_str() {
            "arema" | "chinesecubic" => |spiral, fraction| spiral.series(fraction, 1.0),
            "westernaustralian" => |spiral, fraction| spiral.series(fraction, 0.0),
            "halfcosine" => Self::half_cosine,
            other => return Some(self.cubic(other)?.curve(active)),
        };
        let name = format!("the {kind} spiral");
        Some(PathCurve::stretch(name, active, move |fraction| {
            function(self, fraction)
        }))
    }

    /// The position and derivative from the first two terms of a clothoid's series. The second term
    /// of y is multiplied by `second_y_term`, which is 1 or 0.
    fn series(self, fraction: f64, second_y_term: f64) -> (DVec2, DVec2) {
        let angle = self.turn() * fraction * fraction;
        let correction = second_y_term * angle.powi(3);
        let chord = DVec2::new(1.0 - angle * angle / 10.0, angle / 3.0 - correction / 42.0);
        let tangent = DVec2::new(1.0 - angle * angle / 2.0, angle - correction / 6.0);
        (chord * (fraction * self.length), tangent * self.length)
    }

    /// The position and derivative of the curve whose y″ rises as half a cosine wave along x.
    fn half_cosine(self, fraction: f64) -> (DVec2, DVec2) {
        let (sine, cosine) = (PI * fraction).sin_cos();
        let scale = self.turn() * self.length;
        let y = fraction * fraction / 2.0 - (1.0 - cosine) / (PI * PI);
        (
            DVec2::new(fraction * self.length, scale * y),
            DVec2::new(self.length, scale * (fraction - sine / PI)),
        )
    }

    /// The cubic of a type in lower case.
    fn cubic(self, kind: &str) -> Option<NationalCubic> {
        let plain = self.rate() / 6.0;
        let (coefficient, run) = match kind {
            // c = 1/(6RL), with L measured along x or along the curve.
            "japanesecubic" => (plain, self.length),
            "polishcubic" => (plain, self.run_by(|x| arc_length(plain, x))),
            "czech" => (self.corrected_coefficient(self.length), self.length),
            "mxcubicalongarc" => {
                let run = self.length * (1.0 - self.sine_squared(self.length) / 10.0);
                (self.curvature / (6.0 * run), run)
            }
            "italian" => return Some(self.italian()),
            "australianrailcorp" => return Some(self.australian()),
            _ => return None,
        };
        Some(NationalCubic { coefficient, run })
    }

    /// The x at which `length_to` reaches the nominal length.
    fn run_by(self, length_to: impl Fn(f64) -> f64) -> f64 {
        solve_rising(length_to, self.length, 0.0, 2.0 * self.length)
    }

    /// The square of the sine of the end angle, which is taken to be `run`/(2R).
    fn sine_squared(self, run: f64) -> f64 {
        (run * self.curvature / 2.0).powi(2)
    }

    /// 1/(6R·`run`), divided by the cosine of the end angle.
    fn corrected_coefficient(self, run: f64) -> f64 {
        self.curvature / (6.0 * run * (1.0 - self.sine_squared(run)).sqrt())
    }

    /// The corrected cubic, with its length taken from a series.
    fn italian(self) -> NationalCubic {
        // The share by which the curve is longer than its run.
        let excess = |run: f64| self.sine_squared(run) / (10.0 * (1.0 - self.sine_squared(run)));
        let nominal_run = self.length * (1.0 - excess(self.length));
        NationalCubic {
            coefficient: self.corrected_coefficient(nominal_run),
            run: self.run_by(|x| x * (1.0 + excess(nominal_run) * (x / nominal_run).powi(4))),
        }
    }

    /// The cubic whose true curvature and true length at its end are the nominal ones.
    fn australian(self) -> NationalCubic {
        let run = self.run_by(|x| {
            if x > 0.0 {
                arc_length(self.exact_coefficient(x), x)
            } else {
                0.0
            }
        });
        let coefficient = self.exact_coefficient(run);
        NationalCubic { coefficient, run }
    }

    /// The coefficient that gives the nominal curvature at x = `run`. The sine of the end angle
    /// obeys a cubic equation, which is solved by trisecting an angle.
    fn exact_coefficient(self, run: f64) -> f64 {
        let sine = 0.75 * 3_f64.sqrt() * run * self.curvature;
        let third = sine.clamp(-1.0, 1.0).asin() / 3.0;
        let end_angle = (2.0 / 3_f64.sqrt() * third.sin()).asin();
        end_angle.tan() / (3.0 * run * run)
    }
}

impl NationalCubic {
    /// The part between two fractions of the run. Backwards it is the opposite half of the curve,
    /// turned round.
    fn curve(self, active: [f64; 2]) -> PathCurve {
        let coefficient = self.coefficient;
        let [from, to] = active.map(|fraction| fraction * self.run);
        let [first, last] = [from, to].map(|x| arc_length(coefficient, x));
        let sense = (to - from).signum();
        PathCurve::Segment(PlanSegment {
            start: DVec2::new(from, coefficient * from.powi(3)),
            direction: (DVec2::new(1.0, 3.0 * coefficient * from * from) * sense).to_angle(),
            length: (last - first).abs(),
            shape: PlanShape::Cubic {
                coefficient,
                from: first * sense,
            },
        })
    }
}

/// The length along y = c·x³ from 0 to `x`.
fn arc_length(c: f64, x: f64) -> f64 {
    x * integrate(|t| (3.0 * c * (t * x).powi(2)).hypot(1.0), 0.0, 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_australian_cubic_ends_with_its_nominal_curvature() {
        let nominal = NominalSpiral {
            curvature: 1.0 / 300.0,
            length: 90.0,
        };
        let NationalCubic { coefficient, run } = nominal.australian();
        let slope = 3.0 * coefficient * run * run;
        let curvature = 6.0 * coefficient * run / (1.0 + slope * slope).powf(1.5);
        assert!((curvature * 300.0 - 1.0).abs() < 1e-12, "{curvature}");
    }
}
