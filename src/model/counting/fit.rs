//! How well a profile or a cant lies on its plan.

use super::stated::UncountedLayout;
use crate::model::data::HorizontalAlignment;

/// Two places this close were meant to be one. Each is a sum of many rounded lengths.
pub(super) const COINCIDENT: f64 = 0.02;

/// A layout whose length is within this share of the plan's was made for the whole plan.
const ALIKE: f64 = 0.05;

/// The distances of the ends of a plan's segments, from 0 to its length.
pub(crate) struct PlanJoints(Vec<f64>);

impl PlanJoints {
    pub(crate) fn new(plan: &HorizontalAlignment) -> Self {
        Self::of_lengths(plan.segments.iter().map(|segment| segment.length))
    }

    /// The joints of segments of these lengths.
    pub(crate) fn of_lengths(lengths: impl Iterator<Item = f64>) -> Self {
        let mut joints = vec![0.0];
        let mut distance = 0.0;
        for length in lengths {
            distance += length;
            joints.push(distance);
        }
        Self(joints)
    }

    pub(crate) fn length(&self) -> f64 {
        self.0.last().copied().unwrap_or(0.0)
    }

    pub(super) fn distances(&self) -> &[f64] {
        &self.0
    }

    /// Whether a segment starts or ends at `distance`.
    pub(crate) fn has_joint_at(&self, distance: f64) -> bool {
        let index = self.0.partition_point(|at| *at < distance - COINCIDENT);
        let next = self.0.get(index);
        next.is_some_and(|at| *at <= distance + COINCIDENT)
    }
}

/// From where to where a layout lies along a plan.
#[derive(Clone, Copy, Debug)]
pub(in crate::model) struct Reach {
    pub(in crate::model) start: f64,
    pub(in crate::model) end: f64,
    pub(in crate::model) plan_length: f64,
}

impl Reach {
    pub(in crate::model) fn length(self) -> f64 {
        self.end - self.start
    }

    /// The length that layout and plan have in common.
    pub(in crate::model) fn covered(self) -> f64 {
        (self.end.min(self.plan_length) - self.start.max(0.0)).max(0.0)
    }

    /// The length of layout that has no plan.
    pub(in crate::model) fn overhang(self) -> f64 {
        self.length() - self.covered()
    }

    /// The length of plan that has no layout.
    pub(in crate::model) fn uncovered(self) -> f64 {
        self.plan_length - self.covered()
    }

    /// How much more of the plan the layout would cover if it were slid along. This is 0 both for
    /// a layout of a part of the plan and for one that overhangs the whole.
    pub(in crate::model) fn displacement(self) -> f64 {
        self.overhang().min(self.uncovered())
    }

    /// Whether the layout is about as long as the plan.
    pub(in crate::model) fn has_plans_length(self) -> bool {
        (self.length() - self.plan_length).abs() <= ALIKE * self.plan_length
    }

    /// How many of the layout's two ends are at the plan's.
    pub(super) fn ends_met(self) -> usize {
        let misses = [self.start, self.end - self.plan_length];
        misses.iter().filter(|by| by.abs() <= COINCIDENT).count()
    }
}

/// The evidence for one counting of a layout.
#[derive(Clone, Copy, Debug)]
pub(super) struct LayoutFit {
    pub(super) reach: Reach,
    /// The sum of the gaps and overlaps within the layout.
    pub(super) breaks: f64,
    /// How many joints a cant has, and how many of those are at joints of the plan.
    pub(super) joints: usize,
    pub(super) joints_met: usize,
}

impl LayoutFit {
    /// `distances` has one for each place of `layout`.
    pub(super) fn new(layout: &UncountedLayout, distances: &[f64], plan: &PlanJoints) -> Self {
        let mut fit = Self {
            reach: Reach {
                start: f64::INFINITY,
                end: f64::NEG_INFINITY,
                plan_length: plan.length(),
            },
            breaks: 0.0,
            joints: 0,
            joints_met: 0,
        };
        let mut last_joint = None;
        for (index, (place, &start)) in layout.places.iter().zip(distances).enumerate() {
            let end = start + place.length.unwrap_or(0.0);
            fit.reach.start = fit.reach.start.min(start);
            fit.reach.end = fit.reach.end.max(end);
            fit.breaks += match (distances.get(index + 1), place.length) {
                (Some(next), Some(_)) => (next - end).abs(),
                (Some(next), None) => (end - next).max(0.0),
                (None, _) => 0.0,
            };
            if place.is_joint && last_joint.replace(start) != Some(start) {
                fit.joints += 1;
                fit.joints_met += usize::from(plan.has_joint_at(start));
            }
        }
        fit
    }

    /// The length over which layout and plan do not match.
    pub(super) fn misfit(self) -> f64 {
        self.reach.overhang() + self.reach.uncovered() + self.breaks
    }

    /// Whether most joints are on the plan's. One may be there by chance, so it takes two.
    pub(super) fn follows_joints(self) -> bool {
        self.joints_met >= 2 && 2 * self.joints_met > self.joints
    }
}
