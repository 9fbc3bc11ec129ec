//! How a plan bends, and what is known at one of its points.

use glam::DVec2;

use super::law::Law;

/// How a segment bends. Curvature is positive to the left.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum PlanShape {
    /// The curvature passes from `start` to `end` by `law`; [`Law::Constant`] uses `start` alone.
    /// `sway` is the factor of t²(1−t)²(1−2t) that a Viennese bend adds, and otherwise 0.
    Curvature {
        law: Law,
        start: f64,
        end: f64,
        sway: f64,
    },
    /// The stretch of y = `coefficient`·x³ that begins at the signed arc length `from` from x = 0
    /// and runs towards +x, moved rigidly onto the segment's start and direction.
    Cubic { coefficient: f64, from: f64 },
}

impl PlanShape {
    /// An arc, or a line if `curvature` is 0.
    pub(crate) fn arc(curvature: f64) -> Self {
        Self::Curvature {
            law: Law::Constant,
            start: curvature,
            end: curvature,
            sway: 0.0,
        }
    }

    pub(crate) fn clothoid(start: f64, end: f64) -> Self {
        Self::Curvature {
            law: Law::Linear,
            start,
            end,
            sway: 0.0,
        }
    }
}

/// A point of a plan, with the direction and curvature there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PlanPoint {
    pub(crate) position: DVec2,
    /// The direction of travel, of unit length.
    pub(crate) tangent: DVec2,
    pub(crate) curvature: f64,
}

impl PlanPoint {
    /// The direction of travel, counter-clockwise from +x, from −π to π.
    pub(crate) fn direction(&self) -> f64 {
        self.tangent.to_angle()
    }
}
