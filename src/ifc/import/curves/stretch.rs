//! The part of its parent curve that a curve segment stands for.

use std::f64::consts::{PI, TAU};

use super::polynomial;
use crate::ifc::import::records::SpiralTerms;

/// A stretch of a parent curve, by arc length in metres.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct ParentStretch {
    pub start: f64,
    /// Negative for a stretch that runs its parent backwards.
    pub length: f64,
    /// 1, or −1 for a stretch that is its parent's mirror image.
    pub hand: f64,
}

impl ParentStretch {
    /// The curvature of `spiral` at `s` into the stretch, in the direction of travel.
    pub(super) fn curvature(&self, spiral: &SpiralTerms, s: f64) -> f64 {
        let sense = self.length.signum();
        let at = self.start + sense * s;
        let whole = self.length.abs();
        let waves =
            spiral.cosine * (PI * at / whole).cos() + spiral.sine * (TAU * at / whole).sin();
        (polynomial::value(&spiral.powers, at) + waves) * sense * self.hand
    }

    /// The change of direction of `spiral` over the first `s` of the stretch.
    pub(super) fn turn(&self, spiral: &SpiralTerms, s: f64) -> f64 {
        let end = self.start + self.length.signum() * s;
        (self.direction(spiral, end) - self.direction(spiral, self.start)) * self.hand
    }

    /// An integral of the parent's curvature, at the parent's own arc length `at`.
    fn direction(&self, spiral: &SpiralTerms, at: f64) -> f64 {
        let whole = self.length.abs();
        polynomial::integral(&spiral.powers, at)
            + spiral.cosine * whole / PI * (PI * at / whole).sin()
            - spiral.sine * whole / TAU * (TAU * at / whole).cos()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_clothoid_that_is_run_backwards_unwinds_to_the_other_side() {
        let mut clothoid = SpiralTerms::default();
        clothoid.powers[1] = 0.25;
        let backwards = ParentStretch {
            start: 2.0,
            length: -2.0,
            hand: 1.0,
        };
        assert_eq!(backwards.curvature(&clothoid, 0.0), -0.5);
        assert_eq!(backwards.curvature(&clothoid, 2.0), 0.0);
        assert_eq!(backwards.turn(&clothoid, 2.0), -0.5);
    }
}
