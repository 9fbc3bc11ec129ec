//! Longitudes wrap round at the antimeridian, where RFC 7946 asks that lines be cut.

use glam::DVec2;

use crate::crs::within_half_turn;

/// The parts of a line in degrees. Each crossing ends one part and starts the next.
pub(super) fn cut_at_antimeridian(points: Vec<DVec2>) -> Vec<Vec<DVec2>> {
    let mut parts = Vec::new();
    let mut part: Vec<DVec2> = Vec::new();
    for point in points {
        if let Some(&last) = part.last()
            && (point.x - last.x).abs() > 180.0
        {
            let crossing = crossing(last, point);
            part.push(crossing);
            parts.push(part);
            part = vec![DVec2::new(-crossing.x, crossing.y)];
        }
        part.push(point);
    }
    parts.push(part);
    parts
}

/// Where the chord between two points meets the antimeridian, on the side of `from`.
fn crossing(from: DVec2, to: DVec2) -> DVec2 {
    let edge = 180f64.copysign(from.x);
    let share = (edge - from.x) / within_half_turn(to.x - from.x);
    // A chord that runs along the antimeridian has no one crossing.
    let latitude = if share.is_finite() {
        from.y + (to.y - from.y) * share
    } else {
        from.y
    };
    DVec2::new(edge, latitude)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_westward_line_is_cut_in_proportion() {
        let line = |points: [[f64; 2]; 2]| points.map(DVec2::from).to_vec();
        assert_eq!(
            cut_at_antimeridian(line([[-179.0, 10.0], [177.0, 14.0]])),
            [
                line([[-179.0, 10.0], [-180.0, 11.0]]),
                line([[180.0, 11.0], [177.0, 14.0]])
            ]
        );
    }
}
