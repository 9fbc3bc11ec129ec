//! Halves each edge and face for as long as a part of it may reach further.
//!
//! Along an edge, the offset changes by the sine of the angle between the edge and the plan. That
//! angle changes by no more than the plan turns between the feet of the edge's ends, which bounds
//! what lies between them. Most edges are ruled out at once.

use std::collections::VecDeque;

use glam::DVec2;

use super::compact::{DETAILED, deciding_points};
use super::interval::{PlanReach, REACH_TOLERANCE, ValueRange};
use super::ruler::{CLOSE, Probe, Ruler};
use super::surface::PlacedSurface;

/// Halvings of one edge. An extreme takes about twenty, so only an edge that runs along the very
/// middle between two arms comes near this. Parts are halved in turn, the longest first.
const MOST_EDGE_HALVINGS: usize = 1 << 16;

/// As [`MOST_EDGE_HALVINGS`], for one triangle.
const MOST_FACE_HALVINGS: usize = 1 << 12;

/// A gap of fewer metres than this between the distances of a shape's parts is not worth noting.
const LEAST_GAP: f64 = 1.0;

/// Which foot a point takes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum FootRule {
    Nearest,
    /// The foot to which that of a neighbouring point slides.
    Sliding,
}

/// The reach of the points, edges and faces that have been added.
pub(super) struct ReachScan<'r> {
    ruler: &'r Ruler<'r>,
    rule: FootRule,
    pub(super) reach: PlanReach,
    /// Whether the foot leaps to another arm within an edge, or between close vertices.
    pub(super) has_leap: bool,
    /// The distances that the shape has. They may overlap, and are in no order.
    covered: Vec<ValueRange>,
}

impl<'r> ReachScan<'r> {
    pub(super) fn new(ruler: &'r Ruler<'r>, rule: FootRule) -> Self {
        Self {
            ruler,
            rule,
            reach: PlanReach::EMPTY,
            has_leap: false,
            covered: Vec::new(),
        }
    }

    /// Adds the vertices and edges of `part`, whose `middle` is known if feet slide. Gives the
    /// distances of the vertices.
    pub(super) fn add_part(&mut self, part: &PlacedSurface, middle: Option<&Probe>) -> ValueRange {
        let vertices = &part.surface.mesh.vertices;
        if vertices.len() >= DETAILED
            && let Some(distances) = self.add_compact(part, middle)
        {
            return distances;
        }
        let probes: Vec<_> = vertices
            .iter()
            .map(|vertex| self.probe(part.in_plan(*vertex), middle))
            .collect();
        probes.iter().for_each(|probe| self.add_point(probe));
        for [a, b] in part.surface.edges() {
            self.add_edge(&probes[a], &probes[b]);
        }
        // The panels of a wall may be one mesh, with no edge from each to the next.
        self.has_leap |= probes
            .array_windows()
            .any(|[a, b]| !a.shares_arm_with(b) && a.point.distance(b.point) <= CLOSE);
        ValueRange::of(probes.iter().map(|probe| probe.distance))
    }

    /// Adds `part` by its deciding points, if it has any, and gives its distances.
    fn add_compact(&mut self, part: &PlacedSurface, middle: Option<&Probe>) -> Option<ValueRange> {
        let ruler = self.ruler;
        let middle = middle.map_or_else(|| ruler.nearest(part.middle().truncate()), |it| *it);
        let [a, b, c, d] =
            deciding_points(ruler, part, &middle)?.map(|it| ruler.slide(&middle, it));
        let probes = [a?, b?, c?, d?];
        probes.iter().for_each(|probe| self.add_point(probe));
        let distances = ValueRange::of(probes.map(|probe| probe.distance));
        self.cover(distances);
        Some(distances)
    }

    #[inline]
    pub(super) fn add_point(&mut self, probe: &Probe) {
        self.reach.distance.add(probe.distance);
        self.reach.offset_left.add(probe.offset_left);
        self.cover(ValueRange::around(probe.distance, 0.0));
    }

    /// Adds what lies between two points that have been added.
    #[inline]
    pub(super) fn add_edge(&mut self, a: &Probe, b: &Probe) {
        if self.may_gain_between(a, b) {
            self.halve_edge([*a, *b]);
        } else {
            self.settle_edge(a, b);
        }
    }

    fn halve_edge(&mut self, edge: [Probe; 2]) {
        let mut pending = VecDeque::from([edge]);
        let mut halvings = 0;
        while let Some([a, b]) = pending.pop_front() {
            if halvings < MOST_EDGE_HALVINGS && self.may_gain_between(&a, &b) {
                let middle = self.probe(a.point.midpoint(b.point), Some(&a));
                self.add_point(&middle);
                pending.extend([[a, middle], [middle, b]]);
                halvings += 1;
            } else {
                self.settle_edge(&a, &b);
            }
        }
    }

    #[inline]
    fn may_gain_between(&self, a: &Probe, b: &Probe) -> bool {
        let turning = a.turned.across(b.turned);
        let length = a.point.distance(b.point);
        if length * turning.min(2.0) <= REACH_TOLERANCE {
            return false;
        }
        let offsets = ValueRange::of([a.offset_left, b.offset_left]);
        // The mean sine and cosine of the angle between the edge and the plan.
        let sine = offsets.width() / length;
        let cosine = (1.0 - sine * sine).max(0.0).sqrt();
        // All that lies outside a kink has the kink's distance.
        let may_turn_back = cosine <= turning && a.distance != b.distance;
        let bulged = offsets.widened(length * turning / 4.0);
        may_turn_back || (sine <= turning && !self.reach.offset_left.nearly_holds(bulged))
    }

    #[inline]
    fn settle_edge(&mut self, a: &Probe, b: &Probe) {
        if a.shares_arm_with(b) {
            self.cover(ValueRange::of([a.distance, b.distance]));
        } else {
            self.has_leap = true;
        }
    }

    /// Adds the inner points of the faces of `part`, with their nearest feet. Such a point can be
    /// furthest from the plan only if the plan runs round it.
    pub(super) fn add_faces(&mut self, part: &PlacedSurface) {
        let mesh = &part.surface.mesh;
        let vertices = mesh.vertices.iter();
        let probes: Vec<_> = vertices
            .map(|vertex| self.ruler.nearest(part.in_plan(*vertex)))
            .collect();
        let mut pending = VecDeque::new();
        for corners in &mesh.triangles {
            pending.push_back(corners.map(|corner| probes[corner as usize]));
            self.halve_faces(&mut pending);
        }
    }

    fn halve_faces(&mut self, pending: &mut VecDeque<[Probe; 3]>) {
        let mut halvings = 0;
        while let Some(mut corners) = pending.pop_front() {
            if halvings == MOST_FACE_HALVINGS || !self.may_gain_within(&corners) {
                continue;
            }
            let (first, _) = longest_side(&corners);
            corners.rotate_left(first);
            let [a, b, c] = corners;
            let middle = self.ruler.nearest(a.point.midpoint(b.point));
            self.add_point(&middle);
            pending.extend([[a, middle, c], [middle, b, c]]);
            halvings += 1;
        }
    }

    fn may_gain_within(&self, corners: &[Probe; 3]) -> bool {
        let [a, b, c] = corners;
        let is_on_one_arm = a.shares_arm_with(b) && b.shares_arm_with(c) && c.shares_arm_with(a);
        let (_, size) = longest_side(corners);
        if is_on_one_arm || size <= REACH_TOLERANCE || corners.iter().all(|it| it.beyond != 0.0) {
            return false;
        }
        let furthest = ValueRange::around(0.0, self.greatest_separation(corners));
        let nearby = ValueRange::of(corners.map(|it| it.offset_left)).widened(size);
        let possible = ValueRange {
            least: furthest.least.max(nearby.least),
            greatest: furthest.greatest.min(nearby.greatest),
        };
        !self.reach.offset_left.nearly_holds(possible)
    }

    /// A bound on how far a triangle gets from the plan. No point is further than the mean of its
    /// ways to some feet, and such a mean is greatest at a corner.
    fn greatest_separation(&self, corners: &[Probe; 3]) -> f64 {
        let feet = corners.map(|corner| self.ruler.foot_of(&corner));
        let bound = |chosen: &[usize]| {
            let sum = |point: DVec2| chosen.iter().map(|&it| point.distance(feet[it])).sum();
            ValueRange::of(corners.map(|corner| sum(corner.point))).greatest / chosen.len() as f64
        };
        ValueRange::of([&[0, 1][..], &[1, 2], &[2, 0], &[0, 1, 2]].map(bound)).least
    }

    /// The distances that the shape has, in no order.
    pub(super) fn covered(&mut self) -> &mut [ValueRange] {
        &mut self.covered
    }

    #[inline]
    fn cover(&mut self, distances: ValueRange) {
        match self.covered.last_mut() {
            Some(last) if last.gap_to(distances) < LEAST_GAP => *last = last.union(distances),
            _ => self.covered.push(distances),
        }
    }

    #[inline]
    fn probe(&self, point: DVec2, neighbour: Option<&Probe>) -> Probe {
        neighbour
            .filter(|_| self.rule == FootRule::Sliding)
            .and_then(|neighbour| self.ruler.slide(neighbour, point))
            .unwrap_or_else(|| self.ruler.nearest(point))
    }
}

/// The corner at which a triangle's longest side starts, and that side's length.
fn longest_side(corners: &[Probe; 3]) -> (usize, f64) {
    let side = |start: usize| {
        corners[start]
            .point
            .distance(corners[(start + 1) % 3].point)
    };
    let sides = (1..3).map(|start| (start, side(start)));
    sides.fold((0, side(0)), |a, b| if b.1 > a.1 { b } else { a })
}
