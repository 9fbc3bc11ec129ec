//! Where a chain of points crosses or touches itself.
//!
//! A short chain has each pair of its edges compared. For a long one that would be quadratic, and
//! so would a tree of boxes if the edges are long and oblique. So a line sweeps over the chain as
//! Shamos and Hoey have it, and edges are compared when they come side by side on that line, which
//! the first two that cross do. Edges that only come near may share no line, so a second sweep goes
//! at right angles to the first, and the corners are searched for two that coincide.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::ops::Bound::{Excluded, Unbounded};

use glam::{DVec2, DVec3, Vec2Swizzles};

use super::points::coinciding;

/// Up to this many edges are compared pair by pair.
const FEW_EDGES: usize = 32;

/// How many edges on each side an edge is compared with. The nearest may be its own neighbour in
/// the chain, which it has to touch.
const SIDE_BY_SIDE: usize = 2;

/// A chain, in which no point coincides with the next.
#[derive(Clone, Copy)]
struct EdgeChain<'a> {
    points: &'a [DVec2],
    precision: f64,
}

/// An edge with its ends in the order of the sweep. Edges that do not cross sort from the bottom.
#[derive(Clone, Copy)]
struct SweptEdge {
    from: DVec2,
    to: DVec2,
    position: usize,
}

/// A place where two edges of the chain through `points` come within `precision` of each other,
/// other than where one leads on to the next.
pub(super) fn first_crossing(points: &[DVec2], precision: f64) -> Option<DVec2> {
    let chain = EdgeChain { points, precision };
    let count = points.len().checked_sub(1)?;
    if count <= FEW_EDGES {
        let mut pairs = (0..count).flat_map(|b| (0..b).map(move |a| (a, b)));
        return pairs.find_map(|(a, b)| chain.meeting(a, b));
    }
    let corners: Vec<DVec3> = points[..count].iter().map(|at| at.extend(0.0)).collect();
    if let Some([corner, _]) = coinciding(&corners, precision) {
        return Some(points[corner]);
    }
    chain.sweep(|at| at).or_else(|| chain.sweep(DVec2::yx))
}

impl EdgeChain<'_> {
    fn edge(&self, position: usize) -> [DVec2; 2] {
        [self.points[position], self.points[position + 1]]
    }

    /// Where the edges at two positions meet, if they do where they should not.
    fn meeting(&self, a: usize, b: usize) -> Option<DVec2> {
        let (first, second) = (a.min(b), a.max(b));
        let (one, other) = (self.edge(first), self.edge(second));
        let touching = |at: DVec2, edge| (distance(at, edge) < self.precision).then_some(at);
        // Neighbours share a corner, and are at fault if one doubles back along the other.
        if second == first + 1 {
            return touching(one[0], other).or_else(|| touching(other[1], one));
        }
        if first == 0 && second == self.points.len() - 2 && one[0] == other[1] {
            return touching(one[1], other).or_else(|| touching(other[0], one));
        }
        let ends = [
            (one[0], other),
            (one[1], other),
            (other[0], one),
            (other[1], one),
        ];
        let touch = ends.into_iter().find_map(|(at, edge)| touching(at, edge));
        touch.or_else(|| intersection(one, other))
    }

    /// Sweeps along the x axis of the points as `turned` gives them.
    fn sweep(&self, turned: fn(DVec2) -> DVec2) -> Option<DVec2> {
        let positions = 0..self.points.len() - 1;
        let edges = positions.map(|at| SweptEdge::new(self.edge(at).map(turned), at));
        let edges: Vec<SweptEdge> = edges.collect();
        let mut events: Vec<(DVec2, bool, usize)> = Vec::with_capacity(2 * edges.len());
        for edge in &edges {
            events.extend([
                (edge.from, true, edge.position),
                (edge.to, false, edge.position),
            ]);
        }
        // At a corner, the edge that ends leaves before the one that starts comes in.
        events.sort_unstable_by(|a, b| along(a.0, b.0).then((a.1, a.2).cmp(&(b.1, b.2))));
        let mut on_line = BTreeSet::new();
        for (_, starts, position) in events {
            let edge = edges[position];
            match starts {
                true => on_line.insert(edge),
                false => on_line.remove(&edge),
            };
            let below = on_line.range(..edge).rev().take(SIDE_BY_SIDE);
            let above = on_line
                .range((Excluded(edge), Unbounded))
                .take(SIDE_BY_SIDE);
            let mut beside = below.clone().chain(above.clone());
            let across = below.take(1).zip(above).next();
            let meeting = beside.find_map(|other| self.meeting(position, other.position));
            let meeting = meeting.or_else(|| self.meeting(across?.0.position, across?.1.position));
            if meeting.is_some() {
                return meeting;
            }
        }
        None
    }
}

/// The order of the sweep: by x, and then by y.
fn along(a: DVec2, b: DVec2) -> Ordering {
    let order = a.to_array().partial_cmp(&b.to_array());
    order.unwrap_or(Ordering::Equal)
}

fn distance(point: DVec2, [from, to]: [DVec2; 2]) -> f64 {
    let (run, offset) = (to - from, point - from);
    let share = (offset.dot(run) / run.length_squared()).clamp(0.0, 1.0);
    offset.distance(run * share)
}

/// Where two edges cross, with the ends of each on opposite sides of the other.
fn intersection(one: [DVec2; 2], other: [DVec2; 2]) -> Option<DVec2> {
    // Rounding could put edges that are far apart on one line on opposite sides of each other.
    let is_apart = |a: [DVec2; 2], b: [DVec2; 2]| a[0].max(a[1]).cmplt(b[0].min(b[1])).any();
    if is_apart(one, other) || is_apart(other, one) {
        return None;
    }
    let sides =
        |[from, to]: [DVec2; 2], ends: [DVec2; 2]| ends.map(|at| (to - from).perp_dot(at - from));
    let ([a, b], [c, d]) = (sides(other, one), sides(one, other));
    (a * b < 0.0 && c * d < 0.0).then(|| one[0].lerp(one[1], a / (a - b)))
}

impl SweptEdge {
    fn new([a, b]: [DVec2; 2], position: usize) -> Self {
        let (from, to) = if along(a, b).is_le() { (a, b) } else { (b, a) };
        Self { from, to, position }
    }

    /// Whether this edge is below or above one that starts no sooner.
    fn against_later(&self, later: &Self) -> Ordering {
        let side = |at: DVec2| {
            let turn = (self.to - self.from).perp_dot(at - self.from);
            0.0.partial_cmp(&turn).unwrap_or(Ordering::Equal)
        };
        side(later.from).then_with(|| side(later.to))
    }
}

impl Ord for SweptEdge {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_position = self.position.cmp(&other.position);
        let by_height = match along(self.from, other.from).then(by_position) {
            Ordering::Less => self.against_later(other),
            Ordering::Equal => Ordering::Equal,
            Ordering::Greater => other.against_later(self).reverse(),
        };
        by_height.then(by_position)
    }
}

impl PartialOrd for SweptEdge {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for SweptEdge {
    fn eq(&self, other: &Self) -> bool {
        self.position == other.position
    }
}

impl Eq for SweptEdge {}
