//! Sees from the parameters alone that a curve is its layout, as in every sound file.
//!
//! That spares preparing the curve and comparing its points.

use glam::DVec2;

use crate::model::HorizontalSegment;

/// The metres by which a difference in one parameter may move a point. All of them together stay
/// far below what counts as a disagreement.
const NEGLIGIBLE: f64 = 1e-4;

/// Whether two plans have the same segments, but for rounding.
pub(super) fn are_plans_alike(stated: &[HorizontalSegment], drawn: &[HorizontalSegment]) -> bool {
    let pairs = stated.iter().zip(drawn);
    let drift: f64 = pairs
        .clone()
        .map(|(a, b)| (a.length - b.length).abs())
        .sum();
    stated.len() == drawn.len() && drift <= NEGLIGIBLE && pairs.into_iter().all(are_alike)
}

fn are_alike((a, b): (&HorizontalSegment, &HorizontalSegment)) -> bool {
    let shift = DVec2::from(a.start_point).distance(b.start_point.into());
    let [from, to] = [a, b].map(|segment| DVec2::from_angle(segment.start_direction));
    let turn = from.distance(to) * a.length;
    let [own, other] = [a, b].map(|segment| DVec2::from(segment.curvatures()));
    let bend = own.distance(other) * a.length * a.length;
    a.kind == b.kind
        && a.cubic_coefficient == b.cubic_coefficient
        && a.gravity_center_line_height == b.gravity_center_line_height
        && [shift, turn, bend].iter().all(|&miss| miss <= NEGLIGIBLE)
}
