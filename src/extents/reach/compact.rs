//! The few points that decide the reach of a small, detailed mesh, such as a sleeper's.
//!
//! Beside such a mesh the plan is as good as an arc. Two quotients then rise with the distance and
//! with the offset, and cost far less than a foot. Their extremes are the four points to project.

use glam::{DAffine3, DVec2};

use super::interval::{REACH_TOLERANCE, ValueRange};
use super::ruler::{FEET_APART, Probe, Ruler};
use super::surface::PlacedSurface;
use crate::model::MILLIMETRE;

/// A mesh with fewer vertices is projected whole just as soon.
pub(super) const DETAILED: usize = 64;

/// The mesh has to lie within this share of the radius from the plan, so that each point has one
/// foot only.
const SHARE_OF_RADIUS: f64 = 0.25;

/// The points of `part` with the least and the greatest distance and offset, to a millimetre at
/// worst. `middle` is that of the part. `None` if the plan is not near enough to an arc there.
pub(super) fn deciding_points(
    ruler: &Ruler<'_>,
    part: &PlacedSurface,
    middle: &Probe,
) -> Option<[DVec2; 4]> {
    let foot = ruler.plan.at(middle.distance);
    let to_plan = DAffine3::from_translation(foot.position.extend(0.0))
        * DAffine3::from_rotation_z(foot.direction());
    let to_arc = to_plan.inverse() * part.transform;
    let [ahead, left, _] = part.surface.bounds.ranges(&to_arc);
    if !is_beside_an_arc(ruler, middle, ahead.magnitude(), left.magnitude()) {
        return None;
    }
    let mut search = ArcSearch::new(foot.curvature);
    let on_arc = part.moved(to_plan.inverse());
    search.add_vertices(&on_arc);
    let sag = foot.curvature.abs() * ahead.width().powi(2) / 8.0;
    if sag > REACH_TOLERANCE {
        search.add_edges(&on_arc);
    }
    let points = search.points;
    Some(points.map(|point| foot.position + foot.tangent.rotate(point)))
}

/// Whether the arc through the foot of `middle` stands for the plan, for points that are at most
/// `ahead` and `left` of that foot.
fn is_beside_an_arc(ruler: &Ruler<'_>, middle: &Probe, ahead: f64, left: f64) -> bool {
    let furthest = ahead + left;
    let half = FEET_APART * furthest;
    let (from, to) = (middle.distance - half, middle.distance + half);
    ruler.turning.bend(from, to).is_some_and(|bend| {
        let curvature = ValueRange::of([bend.least_curvature, bend.greatest_curvature]);
        let stray_angle = curvature.width() * ahead + bend.kinks;
        curvature.magnitude() * furthest <= SHARE_OF_RADIUS && stray_angle * furthest <= MILLIMETRE
    })
}

/// The extremes beside an arc that starts at the origin, along the x axis.
struct ArcSearch {
    curvature: f64,
    /// Of the quotients for the distance and for the offset.
    ranges: [ValueRange; 2],
    /// Where each of the two is least and greatest.
    points: [DVec2; 4],
}

impl ArcSearch {
    fn new(curvature: f64) -> Self {
        Self {
            curvature,
            ranges: [ValueRange::EMPTY; 2],
            points: [DVec2::ZERO; 4],
        }
    }

    /// Two numbers that rise with the distance and with the offset of `point`, and are near them.
    #[inline]
    fn quotients(&self, point: DVec2) -> [f64; 2] {
        [
            point.x / (1.0 - self.curvature * point.y),
            point.y - self.curvature * point.length_squared() / 2.0,
        ]
    }

    #[inline]
    fn add(&mut self, point: DVec2) {
        for (index, value) in self.quotients(point).into_iter().enumerate() {
            let range = &mut self.ranges[index];
            if value < range.least {
                (range.least, self.points[2 * index]) = (value, point);
            }
            if value > range.greatest {
                (range.greatest, self.points[2 * index + 1]) = (value, point);
            }
        }
    }

    fn add_vertices(&mut self, part: &PlacedSurface) {
        for (bounds, vertices) in part.surface.runs() {
            let [ahead, left, _] = bounds.ranges(&part.transform);
            if self.may_gain_in(ahead, left) {
                for vertex in vertices {
                    self.add(part.in_plan(*vertex));
                }
            }
        }
    }

    /// Over a rectangle, both quotients are extreme at a corner or on the y axis.
    #[inline]
    fn may_gain_in(&self, ahead: ValueRange, left: ValueRange) -> bool {
        let nearest_axis = ahead.least.max(0.0).min(ahead.greatest);
        let is_new = |x: f64, y: f64| {
            let values = self.quotients(DVec2::new(x, y));
            (0..2).any(|index| !self.ranges[index].nearly_holds(ValueRange::of([values[index]])))
        };
        [ahead.least, ahead.greatest, nearest_axis]
            .into_iter()
            .any(|x| is_new(x, left.least) || is_new(x, left.greatest))
    }

    /// Adds the point of each edge that is nearest to the arc's centre.
    fn add_edges(&mut self, part: &PlacedSurface) {
        let vertices = &part.surface.mesh.vertices;
        for ends in part.surface.edges() {
            let [a, b] = ends.map(|end| part.in_plan(vertices[end]));
            let way = b - a;
            let share = (way.y / self.curvature - a.dot(way)) / way.length_squared();
            if share > 0.0 && share < 1.0 {
                self.add(a + way * share);
            }
        }
    }
}
