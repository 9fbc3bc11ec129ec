//! The geometry of a profile of intersection points, each rounded by a parabola or a circle.
//!
//! A point's x is its distance and its y is its height. All lengths are measured in plan.

use glam::DVec2;

use crate::model::{
    CornerOverlap, FittedCorner, VerticalKind as Kind, VerticalSegment, straight_length,
};

/// A gradient of 1 in percent, by which K counts.
const PERCENT: f64 = 100.0;

/// What the kind of a vertical curve and its two gradients settle, whatever its size.
pub(crate) struct CurveProportions {
    kind: Kind,
    gradients: [f64; 2],
    pub(crate) length_per_radius: f64,
    /// K is the length for each percent by which the gradient changes.
    pub(crate) length_per_k: f64,
    /// The share of the length that lies before the intersection point.
    pub(crate) share_before: f64,
}

pub(crate) fn gradient_between(from: DVec2, to: DVec2) -> f64 {
    (to.y - from.y) / (to.x - from.x)
}

/// The segments of the corners, with the constant gradients between them.
pub(crate) fn join_profile_corners(
    points: &[DVec2],
    corners: &[FittedCorner<VerticalSegment>],
) -> Result<Vec<VerticalSegment>, CornerOverlap> {
    let mut segments = Vec::new();
    for (index, pair @ [from, to]) in corners.array_windows().enumerate() {
        let (point, next) = (points[index], points[index + 1]);
        if let Some(length) = straight_length(pair, next.x - point.x, index + 1)? {
            let gradient = gradient_between(point, next);
            let start = point + DVec2::new(1.0, gradient) * from.tangent_out;
            segments.push(VerticalSegment::new(
                Kind::ConstantGradient,
                start.x,
                length,
                start.y,
                [gradient; 2],
            ));
        }
        segments.extend_from_slice(&to.segments);
    }
    Ok(segments)
}

impl CurveProportions {
    /// A circle's two tangents are equal along the slope, and a parabola's in plan.
    pub(crate) fn new(kind: Kind, gradients: [f64; 2]) -> Self {
        let change = (gradients[1] - gradients[0]).abs();
        let (length_per_radius, share_before) = if kind == Kind::CircularArc {
            let [entry, exit] = gradients.map(f64::atan);
            let share_before = entry.cos() / (entry.cos() + exit.cos());
            ((exit.sin() - entry.sin()).abs(), share_before)
        } else {
            (change, 0.5)
        };
        Self {
            kind,
            gradients,
            length_per_radius,
            length_per_k: change * PERCENT,
            share_before,
        }
    }

    /// The curve of this `length` round `point`.
    pub(crate) fn fit(&self, point: DVec2, length: f64) -> FittedCorner<VerticalSegment> {
        let tangent_in = length * self.share_before;
        let start = point - DVec2::new(1.0, self.gradients[0]) * tangent_in;
        let segment = VerticalSegment::new(self.kind, start.x, length, start.y, self.gradients);
        FittedCorner {
            segments: vec![segment],
            tangent_in,
            tangent_out: length - tangent_in,
        }
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;

    #[test]
    fn a_circle_has_equal_tangents_along_the_slope() {
        // A rise of 3 in 4 has a sine of 0.6, and a tangent on it covers 0.8 of its length in plan.
        let circle = CurveProportions::new(Kind::CircularArc, [0.0, 0.75]);
        assert_abs_diff_eq!(circle.length_per_radius, 0.6, epsilon = 1e-12);
        assert_abs_diff_eq!(circle.share_before, 1.0 / 1.8, epsilon = 1e-12);
    }
}
