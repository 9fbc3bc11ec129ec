//! Directions as surveyors give them.

use std::f64::consts::{FRAC_PI_2, TAU};

/// The bearing, from 0 up to 2π, of a direction that is counter-clockwise from the x axis.
pub(super) fn bearing_of(direction: f64) -> f64 {
    // The remainder of a tiny negative angle rounds to a full turn.
    (FRAC_PI_2 - direction).rem_euclid(TAU) % TAU
}
