//! The foot of a point on one plan: the nearest, or the one that follows on from another.
//!
//! Two places are on the same *arm* of a plan if it turns by little more than a right angle
//! between them. On one arm, a point takes its nearest foot. A foot gets to another arm only by
//! sliding round the bend, as its point moves.

use std::f64::consts::PI;

use glam::{DAffine2, DVec2};

use crate::geometry::{Foot, NearestIndex, Plan, Turned, Turning};
use crate::model::MILLIMETRE;

/// The most that one arm turns, in radians. The two legs of a street corner are then one arm, and
/// those of a hairpin are not.
pub(super) const ARM_TURNING: f64 = 100.0 / 180.0 * PI;

/// Things within this many metres of each other are beside the same arm. No road or railway turns
/// back on itself in less.
pub(super) const CLOSE: f64 = 5.0;

/// A point is moved in steps so short that the plan turns by at most this between their feet.
pub(super) const STEP_TURNING: f64 = PI / 6.0;

/// Two feet of a point lie at most twice its separation apart, and the arm between them is under
/// 1.6 times as long as that.
pub(super) const FEET_APART: f64 = 3.2;

/// How often the part of the plan around a foot is halved, in search of a foot within it.
const NARROWINGS: usize = 8;

/// Steps that one slide may take. A full turn takes a few dozen, and a leap twice as many.
const MOST_STEPS: usize = 4096;

/// A foot this near the end of the part that was searched, in metres, is only that end.
const AT_END: f64 = 1e-6;

/// One plan, ready for points in its own coordinates.
pub(in crate::extents) struct Ruler<'p> {
    pub(super) plan: &'p Plan,
    pub(super) turning: Turning,
    index: NearestIndex,
}

/// A point with its foot.
#[derive(Clone, Copy, Debug)]
pub(in crate::extents) struct Probe {
    pub(super) point: DVec2,
    /// Beyond an end, it goes on along the tangent.
    pub distance: f64,
    pub(super) offset_left: f64,
    /// How far the point is past an end.
    pub(super) beyond: f64,
    pub(super) turned: Turned,
}

impl Probe {
    /// How far the point is from the plan.
    #[inline]
    pub fn separation(&self) -> f64 {
        DVec2::new(self.offset_left, self.beyond).length()
    }

    pub(super) fn shares_arm_with(&self, other: &Self) -> bool {
        self.turned.between(other.turned) <= ARM_TURNING
    }
}

impl<'p> Ruler<'p> {
    pub fn new(plan: &'p Plan) -> Self {
        Self {
            plan,
            turning: Turning::new(plan),
            index: NearestIndex::new(&[(plan, DAffine2::IDENTITY)]),
        }
    }

    /// `point` with its nearest foot. The point has to be finite.
    #[inline]
    pub fn nearest(&self, point: DVec2) -> Probe {
        const NOWHERE: Foot = Foot {
            plan: 0,
            distance: 0.0,
            offset_left: f64::INFINITY,
            beyond: 0.0,
        };
        self.probe(point, self.index.nearest(point).unwrap_or(NOWHERE))
    }

    /// `point` with the foot to which that of `start` slides, as its point moves straight there.
    /// `None` if the foot would have to leap, as it does behind a centre of curvature.
    pub(super) fn slide(&self, start: &Probe, point: DVec2) -> Option<Probe> {
        let mut here = *start;
        let mut step = f64::INFINITY;
        for _ in 0..MOST_STEPS {
            let left = here.point.distance(point);
            step = step.min(left);
            let target = match step < left {
                true => here.point.lerp(point, step / left),
                false => point,
            };
            let is_shortest = step <= MILLIMETRE;
            let next = self.nearest_on_arm(&here, target);
            match next.filter(|it| is_shortest || it.turned.between(here.turned) <= STEP_TURNING) {
                Some(next) if step >= left => return Some(next),
                Some(next) => (here, step) = (next, 2.0 * step),
                None if is_shortest => return None,
                None => step /= 2.0,
            }
        }
        None
    }

    /// Whether the plan turns from one arm to another between two distances.
    pub(super) fn changes_arm(&self, from: f64, to: f64) -> bool {
        self.turning.at(from).between(self.turning.at(to)) > ARM_TURNING
    }

    /// Where the foot of `probe` is.
    pub(super) fn foot_of(&self, probe: &Probe) -> DVec2 {
        self.plan.at(probe.distance - probe.beyond).position
    }

    /// `point` with its nearest foot on the arm of `near`. Where the arm curls towards the point,
    /// its very end may be nearer than any foot, and then less of it is searched.
    fn nearest_on_arm(&self, near: &Probe, point: DVec2) -> Option<Probe> {
        let length = self.plan.length();
        let [first, last] = self.turning.within(near.turned, ARM_TURNING);
        let middle = (near.distance - near.beyond).clamp(0.0, length);
        let mut half = FEET_APART * (near.separation() + near.point.distance(point));
        half = half.min((last - middle).max(middle - first));
        for _ in 0..NARROWINGS {
            // An arm may end on a sharp kink, which is the foot of all that lies outside it.
            let from = ((middle - half).max(first).min(middle) - MILLIMETRE).max(0.0);
            let to = ((middle + half).min(last).max(middle) + MILLIMETRE).min(length);
            let foot = self.index.nearest_between(point, from, to)?;
            let is_cut_short = (from > 0.0 && foot.distance - from < AT_END)
                || (to < length && to - foot.distance < AT_END);
            if !is_cut_short {
                return Some(self.probe(point, foot));
            }
            half /= 2.0;
        }
        None
    }

    #[inline]
    fn probe(&self, point: DVec2, foot: Foot) -> Probe {
        Probe {
            point,
            distance: foot.distance + foot.beyond,
            offset_left: foot.offset_left,
            beyond: foot.beyond,
            turned: self.turning.at(foot.distance),
        }
    }
}
