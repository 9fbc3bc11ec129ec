//! `sineHalfWave`, the transition of Japan's high-speed lines.
//!
//! Its cosine runs along the tangent at the straight end, not along the arc as IFC's does:
//! y = X²/R · (a²/4 − (1 − cos πa) / 2π²), with a = x/X. The model has no such kind, so clothoids
//! follow it.

use std::f64::consts::PI;

use glam::{DAffine2, DVec2};

use crate::geometry::{angle_between, fit_plan, integrate, solve_rising};
use crate::model::HorizontalSegment;

/// The clothoids stay this close, in metres: a hundredth of what files round to.
const FOLLOWED: f64 = 1e-5;

/// A transition that turns further, in radians, is no longer drawn over its tangent.
const MAX_TURN: f64 = 1.0;

/// The curve in coordinates of its own, which start at its flatter end.
pub(super) struct HalfSine {
    /// X, the length along the tangent at the flatter end.
    abscissa: f64,
    /// The second derivatives at the flatter and at the sharper end.
    bends: [f64; 2],
    /// Whether travel is from the sharper end.
    is_leaving: bool,
}

impl HalfSine {
    /// The curve whose arc is `length` long. `None` if the curvatures differ in sign, or turn it
    /// too far.
    pub(super) fn new(length: f64, [first, last]: [f64; 2]) -> Option<Self> {
        let turn = length * (first + last).abs() / 2.0;
        if first * last < 0.0 || first == last || turn > MAX_TURN {
            return None;
        }
        let is_leaving = first.abs() > last.abs();
        // Seen from its far end, a curve turns the other way.
        let bends = if is_leaving {
            [-last, -first]
        } else {
            [first, last]
        };
        let over = |abscissa| Self {
            abscissa,
            bends,
            is_leaving,
        };
        let arc = |abscissa| over(abscissa).arc_length();
        Some(over(solve_rising(arc, length, length / 2.0, length)))
    }

    fn arc_length(&self) -> f64 {
        integrate(|x| self.at(x).1.length(), 0.0, self.abscissa)
    }

    /// The point over `x`, and its derivative.
    fn at(&self, x: f64) -> (DVec2, DVec2) {
        let [flat, sharp] = self.bends;
        let wave = self.abscissa / PI;
        let (sin, cos) = (x / wave).sin_cos();
        let half_change = (sharp - flat) / 2.0;
        let y = flat * x * x / 2.0 + half_change * (x * x / 2.0 - wave * wave * (1.0 - cos));
        let slope = flat * x + half_change * (x - wave * sin);
        (DVec2::new(x, y), DVec2::new(1.0, slope))
    }

    /// Like [`Self::at`], with the parameter and the derivative in the sense of travel.
    fn travelled(&self, x: f64) -> (DVec2, DVec2) {
        if !self.is_leaving {
            return self.at(x);
        }
        let (position, derivative) = self.at(self.abscissa - x);
        (position, -derivative)
    }

    /// The direction in which the curve has to start for its chord to lie along `chord`.
    pub(super) fn direction_along(&self, chord: DVec2) -> f64 {
        let (start, tangent) = self.travelled(0.0);
        let own_chord = self.travelled(self.abscissa).0 - start;
        chord.to_angle() - angle_between(tangent, own_chord)
    }

    /// Segments that follow the curve from `start` in `direction`.
    pub(super) fn segments(&self, start: DVec2, direction: f64) -> Option<Vec<HorizontalSegment>> {
        let (origin, tangent) = self.travelled(0.0);
        let turn = DAffine2::from_angle(direction - tangent.to_angle());
        let curve = |x| {
            let (position, derivative) = self.travelled(x);
            let position = turn.transform_vector2(position - origin);
            (position, turn.transform_vector2(derivative))
        };
        // The fit is made near the origin, where map coordinates take none of its digits.
        let fits = fit_plan(curve, &[0.0, self.abscissa], FOLLOWED).ok()?;
        let placed = fits.into_iter().map(|(mut segment, _)| {
            segment.start += start;
            HorizontalSegment::from_plan(&segment)
        });
        Some(placed.collect())
    }
}
