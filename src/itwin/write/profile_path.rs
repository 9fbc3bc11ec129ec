//! A profile as IModelJson curves, with the distance as x and the elevation as y.

use glam::DVec2;
use serde_json::Value;

use super::curves::{self, FIT_SHARE, WrittenPath};
use crate::error::Result;
use crate::geometry::{Profile, ProfileSegment, ProfileShape, fit_profile};

/// A vertical circle of a larger radius is within a micrometre of a parabola for a kilometre.
const LARGEST_VERTICAL_RADIUS: f64 = 1e7;

/// The profile, raised by `lift`. Parabolas stand in for a clothoid.
pub(super) fn write(profile: &Profile, lift: f64, tolerance: f64) -> Result<WrittenPath> {
    let mut path = WrittenPath::default();
    for (index, segment) in profile.segments().iter().enumerate() {
        let height_and_gradient = |distance: f64| {
            let point = profile.at_segment(index, distance - segment.start);
            (point.height, point.gradient)
        };
        let end = segment.start + segment.length;
        let parts = if let ProfileShape::Clothoid { .. } = segment.shape {
            path.approximated.push("clothoid in a profile");
            let ends = [segment.start, end];
            fit_profile(height_and_gradient, &ends, FIT_SHARE * tolerance)?
        } else {
            vec![*segment]
        };
        let (end_height, _) = height_and_gradient(end);
        for (number, part) in parts.iter().enumerate() {
            let next_height = parts.get(number + 1).map(|next| next.height);
            path.curves
                .push(curve(part, next_height.unwrap_or(end_height), lift));
        }
    }
    Ok(path)
}

/// A gradient, a circle or a parabola that ends at `end_height`.
fn curve(segment: &ProfileSegment, end_height: f64, lift: f64) -> Value {
    let first = DVec2::new(segment.start, segment.height + lift);
    let last = DVec2::new(segment.start + segment.length, end_height + lift);
    let [from, to] = [segment.start_gradient, segment.end_gradient].map(f64::atan);
    let radius = segment.length / (to.sin() - from.sin());
    match segment.shape {
        ProfileShape::Gradient => curves::line(first, last),
        ProfileShape::Circle if radius.abs() < LARGEST_VERTICAL_RADIUS => {
            curves::arc(first, DVec2::from_angle(from), radius, to - from)
        }
        _ => {
            let middle = first + DVec2::new(1.0, segment.start_gradient) * (segment.length / 2.0);
            curves::parabola([first, middle, last])
        }
    }
}
