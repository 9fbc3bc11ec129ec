//! The moving frame in which offsets from an alignment are measured.

use glam::{DAffine3, DVec3};

use super::cant::CantPoint;
use super::plan_shape::PlanPoint;
use super::profile::ProfilePoint;

/// A point of the 3D curve with its three unit axes, which are right-handed in this order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct CurveFrame {
    pub(crate) origin: DVec3,
    pub(crate) tangent: DVec3,
    pub(crate) left: DVec3,
    /// Square to the slope and to the cant, so not plumb.
    pub(crate) up: DVec3,
}

impl CurveFrame {
    /// Without a profile the curve is level at height 0. Cant lifts the origin and rolls the frame
    /// about the tangent.
    #[inline]
    pub(crate) fn new(
        plan: &PlanPoint,
        profile: Option<&ProfilePoint>,
        cant: Option<&CantPoint>,
    ) -> Self {
        let (height, gradient) = profile.map_or((0.0, 0.0), |point| (point.height, point.gradient));
        let cosine = 1.0 / (1.0 + gradient * gradient).sqrt();
        let sine = gradient * cosine;
        let mut frame = Self {
            origin: plan.position.extend(height),
            tangent: (plan.tangent * cosine).extend(sine),
            left: plan.tangent.perp().extend(0.0),
            up: (plan.tangent * -sine).extend(cosine),
        };
        if let Some(&CantPoint { lift, lean, .. }) = cant {
            let upright = (1.0 - lean * lean).sqrt();
            frame.origin.z += lift;
            (frame.left, frame.up) = (
                frame.left * upright - frame.up * lean,
                frame.up * upright + frame.left * lean,
            );
        }
        frame
    }

    /// Maps (ahead, left, up) to the alignment's coordinates.
    pub(crate) fn to_affine(self) -> DAffine3 {
        DAffine3::from_cols(self.tangent, self.left, self.up, self.origin)
    }
}
