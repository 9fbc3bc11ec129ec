//! Which of several alignments a shape takes.
//!
//! The nearest as a whole is the one with the least mean square of the separations of points that
//! are spread over the shape. A wall is thus measured along the line that it follows, and not along
//! one that crosses it. Of alignments that are as near in plan, as those that share one are, the
//! shape takes the one that the file locates it along, or else the nearest in height.

use std::sync::{Arc, OnceLock};

use glam::{DAffine2, DAffine3, DVec2};
use indexmap::{IndexMap, IndexSet};

use super::reach::{
    PlacedSurface, PlanBox, PlanReach, Ruler, ValueRange, WeightedPoint, reach_of, spread_points,
};
use crate::geometry::{NearestIndex, Plan};
use crate::model::{Centreline, GlobalId, Network, StationEquation};

/// Plans whose separations from a shape differ by fewer metres than this are equally near.
const EQUALLY_NEAR: f64 = 1e-3;

/// A product that is over this many metres from its line is more likely misplaced than built there.
pub(super) const FAR_OFF: f64 = 1000.0;

/// How many of the plans around a shape's middle are weighed, beside those nearest to its points.
const MOST_NEIGHBOURS: usize = 32;

/// Profiles that share a plan are metres apart, so this many of a shape's points tell which is
/// nearest. They are all those of a box.
const POINTS_FOR_HEIGHT: usize = 72;

/// The alignments that products are measured along.
pub(super) struct Lines<'n> {
    lines: Vec<MeasuringLine<'n>>,
    plans: Vec<PlanOfLines<'n>>,
    /// Over `plans`, in project coordinates. It is made only if there is a choice.
    index: OnceLock<NearestIndex>,
}

pub(super) struct MeasuringLine<'n> {
    pub(super) centreline: &'n Centreline<'n>,
    /// What a table calls the alignment.
    pub(super) key: String,
    pub(super) equations: Vec<StationEquation>,
    plan: usize,
}

/// A plan, with the lines that share it.
struct PlanOfLines<'n> {
    plan: &'n Plan,
    /// From project coordinates to the plan's own.
    to_local: DAffine3,
    lines: Vec<usize>,
    ruler: OnceLock<Ruler<'n>>,
}

/// Where a shape reaches.
#[derive(Clone, Copy)]
pub(super) struct ShapeReach {
    /// The index among the [`Lines`].
    pub(super) line: usize,
    pub(super) plan: PlanReach,
    /// In the coordinates of the shape's own file.
    pub(super) heights: ValueRange,
    pub(super) bounds: PlanBox,
}

impl<'n> Lines<'n> {
    /// `centrelines` are some of the network's, and at least one.
    pub(super) fn new(network: &Network<'n>, centrelines: &'n [Centreline<'n>]) -> Self {
        let mut plans = IndexMap::new();
        let mut lines = Vec::with_capacity(centrelines.len());
        for centreline in centrelines {
            let entry = plans.entry(Arc::as_ptr(&centreline.curves.plan));
            let plan = entry.index();
            let shared = entry.or_insert_with(|| PlanOfLines {
                plan: &centreline.curves.plan,
                to_local: centreline.curves.placement.inverse(),
                lines: Vec::new(),
                ruler: OnceLock::new(),
            });
            shared.lines.push(lines.len());
            lines.push(MeasuringLine {
                centreline,
                key: network.key(centreline),
                equations: centreline.equations().collect(),
                plan,
            });
        }
        Self {
            lines,
            plans: plans.into_values().collect(),
            index: OnceLock::new(),
        }
    }

    pub(super) fn get(&self, line: usize) -> &MeasuringLine<'n> {
        &self.lines[line]
    }

    pub(super) fn ruler(&self, line: usize) -> &Ruler<'n> {
        self.plans[self.lines[line].plan].ruler()
    }

    /// Measures `shape` along the nearest line. `motion` takes it to the lines' coordinates, and
    /// `stated` is the alignment that the file locates it along.
    pub(super) fn measure(
        &self,
        shape: &[PlacedSurface],
        motion: DAffine3,
        stated: Option<GlobalId>,
    ) -> ShapeReach {
        let moved = |motion| Vec::from_iter(shape.iter().map(|part| part.moved(motion)));
        let in_project = moved(motion);
        let bounds = PlanBox::around(&in_project);
        let line = self.choose(&in_project, bounds, stated);
        let plan = &self.plans[self.lines[line].plan];
        ShapeReach {
            line,
            plan: reach_of(plan.ruler(), &moved(plan.to_local * motion)),
            heights: (shape.iter()).fold(ValueRange::EMPTY, |all, part| part.add_heights(all)),
            bounds,
        }
    }

    /// How far a point of the project is from the nearest plan.
    pub(super) fn separation(&self, point: DVec2) -> f64 {
        let foot = self.index().nearest(point);
        foot.map_or(f64::INFINITY, |foot| foot.separation())
    }

    fn choose(&self, shape: &[PlacedSurface], bounds: PlanBox, stated: Option<GlobalId>) -> usize {
        let mut plans = self.plans_around(bounds);
        if let [only] = plans[..]
            && let [line] = self.plans[only].lines[..]
        {
            return line;
        }
        let points = spread_points(shape);
        if plans.len() > 1 {
            plans = self.nearest_plans(plans, &points);
        }
        let lines = plans.iter().flat_map(|&plan| &self.plans[plan].lines);
        let lines: Vec<usize> = lines.copied().collect();
        let id = |line: usize| self.lines[line].centreline.alignment().global_id;
        match (&lines[..], lines.iter().find(|&&it| Some(id(it)) == stated)) {
            ([line], _) | (_, Some(line)) => *line,
            _ => self.nearest_in_height(&lines, &points),
        }
    }

    /// The plans that may be the nearest to a shape in `bounds`. There is at least one.
    fn plans_around(&self, bounds: PlanBox) -> Vec<usize> {
        let middle = bounds.middle();
        let has_choice = self.plans.len() > 1;
        let Some(foot) = has_choice.then(|| self.index().nearest(middle)).flatten() else {
            return vec![0];
        };
        // Each point of the shape is nearer to the plan of `foot` than to one beyond this radius.
        let radius = foot.separation() + bounds.diagonal() + EQUALLY_NEAR;
        let mut plans = IndexSet::from([foot.plan]);
        for plan in self.index().plans_within(middle, radius) {
            plans.insert(plan);
            if plans.len() == MOST_NEIGHBOURS.min(self.plans.len()) {
                break;
            }
        }
        plans.into_iter().collect()
    }

    /// The plan that is nearest to `points` as a whole, and any that are as near.
    fn nearest_plans(&self, mut plans: Vec<usize>, points: &[WeightedPoint]) -> Vec<usize> {
        if plans.len() == MOST_NEIGHBOURS {
            let feet = (points.iter()).filter_map(|it| self.index().nearest(it.point.truncate()));
            let all: IndexSet<_> = plans.into_iter().chain(feet.map(|it| it.plan)).collect();
            plans = all.into_iter().collect();
        }
        let mut least = f64::INFINITY;
        let mut weighed = Vec::new();
        for plan in plans {
            if let Some(separation) = self.plans[plan].separation(points, least + EQUALLY_NEAR) {
                least = least.min(separation);
                weighed.push((plan, separation));
            }
        }
        weighed.retain(|(_, separation)| *separation <= least + EQUALLY_NEAR);
        weighed.into_iter().map(|(plan, _)| plan).collect()
    }

    /// A line whose profile reaches the points goes before one whose profile does not. Of equal
    /// ones, the owner of a plan goes first, and then the earliest.
    fn nearest_in_height(&self, lines: &[usize], points: &[WeightedPoint]) -> usize {
        let rank = |&line: &usize| {
            let MeasuringLine {
                centreline, plan, ..
            } = &self.lines[line];
            let (curves, plan) = (&centreline.curves, &self.plans[*plan]);
            let (mut has_profile, mut gap) = (false, 0.0);
            for WeightedPoint { point, weight } in points.iter().take(POINTS_FOR_HEIGHT) {
                let point = plan.to_local.transform_point3(*point);
                let distance = plan.ruler().nearest(point.truncate()).distance;
                has_profile |= curves.has_profile_at(distance);
                gap += weight * (point.z - curves.local_height(distance)).abs();
            }
            let steps = has_profile.then(|| (gap / EQUALLY_NEAR) as u64);
            let is_child = centreline.alignment().horizontal.is_none();
            (!has_profile, steps, is_child, line)
        };
        lines.iter().copied().min_by_key(rank).unwrap_or_default()
    }

    fn index(&self) -> &NearestIndex {
        self.index.get_or_init(|| {
            let placed = self.plans.iter().map(|it| (it.plan, it.seen_from_above()));
            NearestIndex::new(&placed.collect::<Vec<_>>())
        })
    }
}

impl<'n> PlanOfLines<'n> {
    fn ruler(&self) -> &Ruler<'n> {
        self.ruler.get_or_init(|| Ruler::new(self.plan))
    }

    /// The plan's placement without any tilt, which is near enough to find its neighbours by.
    fn seen_from_above(&self) -> DAffine2 {
        let placement = self.to_local.inverse();
        let angle = placement.x_axis.truncate().to_angle();
        DAffine2::from_angle_translation(angle, placement.translation.truncate())
    }

    /// The root of the mean squared separation of `points`, unless it is over `limit`.
    fn separation(&self, points: &[WeightedPoint], limit: f64) -> Option<f64> {
        let mut sum = 0.0;
        for WeightedPoint { point, weight } in points {
            let point = self.to_local.transform_point3(*point).truncate();
            sum += weight * self.ruler().nearest(point).separation().powi(2);
            if sum > limit * limit {
                return None;
            }
        }
        Some(sum.sqrt())
    }
}

impl ShapeReach {
    /// The reach of two shapes along the same line.
    pub(super) fn union(self, other: Self) -> Self {
        Self {
            line: self.line,
            plan: self.plan.union(other.plan),
            heights: self.heights.union(other.heights),
            bounds: self.bounds.union(other.bounds),
        }
    }

    /// How near the shape may come to its line, which has this `length`.
    pub(super) fn clearance(&self, length: f64) -> f64 {
        let beside = self.plan.offset_left.gap_to(ValueRange::of([0.0]));
        beside.hypot(self.plan.distance.gap_to(ValueRange::of([0.0, length])))
    }
}
