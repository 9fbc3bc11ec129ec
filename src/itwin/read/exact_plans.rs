//! Holds our exact plans against the plans in BIS.
//!
//! A path that is as we wrote it does not prove that the definition beside it is right. The
//! definition itself may have been edited, and so may the plan of a parent that a child shares. So
//! the exact plan is evaluated, and gives way to BIS's where it leads somewhere else.

use glam::{DAffine3, DVec2};
use rustc_hash::FxHashMap;

use super::instance::EcInstance;
use super::lifts::plan_parent;
use super::paths::UNCHANGED;
use crate::geometry::Plan;
use crate::model::{Alignment, Curves, HorizontalAlignment, Transform, prepare_plan};
use crate::report::Report;

/// An alignment whose plan may yet be replaced by the one in BIS.
pub(super) struct UnsettledAlignment<'a> {
    pub(super) source: EcInstance<'a>,
    pub(super) alignment: Alignment,
    /// Set while the alignment has our exact plan, or shares its parent's.
    pub(super) in_bis: Option<BisPlan>,
}

/// A plan as the BIS data alone gives it.
pub(super) struct BisPlan {
    pub(super) layout: HorizontalAlignment,
    pub(super) placement: Transform,
    /// How far the plan was allowed to be from the exact one when it was written, in metres.
    pub(super) tolerance: f64,
}

/// Gives each alignment whose exact plan is stale the plan in BIS.
pub(super) fn settle(alignments: &mut [UnsettledAlignment<'_>], report: &mut Report) {
    // A child that leaves its parent's plan takes its cant along, which can reshape the parent's
    // Viennese bends. The second pass sees that.
    for _ in 0..2 {
        replace_stale_plans(alignments, report);
    }
}

fn replace_stale_plans(alignments: &mut [UnsettledAlignment<'_>], report: &mut Report) {
    let mut without_profiles = Vec::new();
    // For each alignment that has a plan of its own, whether that is our exact one.
    let mut is_exact = FxHashMap::default();
    for found in &*alignments {
        without_profiles.push(Alignment {
            main_vertical: None,
            ..found.alignment.clone()
        });
        if found.alignment.horizontal.is_some() {
            is_exact.insert(found.alignment.global_id, found.in_bis.is_some());
        }
    }
    let prepared = Curves::prepare_all(&without_profiles);
    for (found, curves) in alignments.iter_mut().zip(prepared) {
        let parent = plan_parent(&found.alignment);
        let has_exact_plan = parent.is_none_or(|parent| is_exact.get(&parent) == Some(&true));
        let is_stale = |in_bis: &mut BisPlan| match &curves {
            Ok(Some(exact)) if has_exact_plan => !in_bis.follows(exact),
            _ => true,
        };
        if let Some(in_bis) = found.in_bis.take_if(is_stale) {
            found.alignment.horizontal = Some(in_bis.layout);
            found.alignment.placement = in_bis.placement;
            found.source.warn_of_edit(report);
        }
    }
}

impl BisPlan {
    /// Whether this plan has the length of the `exact` one, and meets it in the middle of each
    /// segment.
    fn follows(&self, exact: &Curves) -> bool {
        let Ok(plan) = prepare_plan(&self.layout, None) else {
            return false;
        };
        // Lengths drift apart along approximated curves, by less than the tolerance for each.
        let tolerance = (self.tolerance + UNCHANGED) * (1 + exact.plan.segments().len()) as f64;
        let placement = self.placement.affine();
        let is_near = |index: usize| {
            let start = plan.start_distance(index);
            let middle = start.midpoint(plan.start_distance(index + 1));
            let wanted = seen_from_above(&exact.plan, exact.placement, middle);
            wanted.distance(seen_from_above(&plan, placement, middle)) <= tolerance
        };
        (exact.plan.length() - plan.length()).abs() <= tolerance
            && (0..plan.segments().len()).all(is_near)
    }
}

fn seen_from_above(plan: &Plan, placement: DAffine3, distance: f64) -> DVec2 {
    let position = plan.at(distance).position;
    placement.transform_point3(position.extend(0.0)).truncate()
}
