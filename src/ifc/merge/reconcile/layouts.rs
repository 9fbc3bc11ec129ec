//! Puts an alignment from another format in the base's terms.
//!
//! Such a format applies the placement to the coordinates, copies a shared plan, approximates some
//! curves and drops the segments' ids. None of that is an edit. So a layout that lies where the
//! base's does is replaced by the base's, and one that does not inherits what it can.

use std::mem;

use glam::{DAffine3, DVec3};

use super::profiles::ProfileFinder;
use crate::error::Error;
use crate::model::baseline::SourceKind;
use crate::model::carry::{
    APPROXIMATED, LabelledLayout, RESTATED, cant_gap, inherit_gravity_heights, move_layouts,
    plan_gap, profile_gap,
};
use crate::model::{Alignment, Centreline, Curves, Network, Transform, VerticalAlignment};
use crate::report::Report;
use crate::warning::WarningCode;

/// A rotation or a shift this small, in radians or metres, is the rounding of two that cancel.
const NO_MOTION: f64 = 1e-9;

/// One alignment, as the source and the base have it.
struct LineVersions<'a> {
    kind: SourceKind,
    source: &'a Centreline<'a>,
    base: &'a Centreline<'a>,
    /// From the coordinates of the source's layouts to those of the base's.
    to_base: DAffine3,
}

/// `alignment` is a copy of one of `source`. It is left as it is if the base lacks it, or if it is
/// tilted against the base's, since no layout can then stay.
pub(super) fn restate_alignment(
    alignment: &mut Alignment,
    kind: SourceKind,
    source: &Network<'_>,
    base: &Network<'_>,
    report: &mut Report,
) {
    let id = alignment.global_id;
    let (Some(own), Some(other)) = (source.centreline_of(id), base.centreline_of(id)) else {
        return;
    };
    let versions = LineVersions {
        kind,
        source: own,
        base: other,
        to_base: motion_between(&own.curves, &other.curves),
    };
    if !versions.to_base.z_axis.abs_diff_eq(DVec3::Z, NO_MOTION) {
        return;
    }
    move_layouts(alignment, versions.to_base);
    let parent = other
        .alignment
        .parent
        .and_then(|id| source.centreline_of(id));
    let has_new_plan = versions.restate_plan(alignment, parent);
    versions.restate_profiles(alignment);
    versions.restate_cant(alignment);
    if has_new_plan {
        warn_of_kept_layouts(alignment, other.alignment, kind, report);
    }
}

/// From the coordinates of the layouts of `one` to those of `other`.
fn motion_between(one: &Curves, other: &Curves) -> DAffine3 {
    let motion = other.placement.inverse() * one.placement;
    if one.placement == other.placement || motion.abs_diff_eq(DAffine3::IDENTITY, NO_MOTION) {
        DAffine3::IDENTITY
    } else {
        motion
    }
}

fn warn_of_kept_layouts(
    alignment: &Alignment,
    base: &Alignment,
    kind: SourceKind,
    report: &mut Report,
) {
    let keeps_profile = alignment.main_vertical.is_none() && base.main_vertical.is_some();
    let keeps_cant = alignment.cant.is_none() && base.cant.is_some();
    let kept = match (keeps_profile && kind != SourceKind::Itwin, keeps_cant) {
        (true, true) => "profile and cant",
        (true, false) => "profile",
        (false, true) => "cant",
        (false, false) => return,
    };
    report.warn(WarningCode::LayoutKept, || {
        Error::invalid(format_args!(
            "the alignment {} gets a new plan from a source that lacks its {kept}, \
             so the base's stays at the old distances",
            base.object()
        ))
    });
}

impl LineVersions<'_> {
    /// `parent` is the source's version of the alignment's parent in the base. Returns whether the
    /// plan is another than the base's.
    fn restate_plan(&self, alignment: &mut Alignment, parent: Option<&Centreline<'_>>) -> bool {
        let former = self.base.alignment;
        let gap = plan_gap(&self.source.curves, &self.base.curves);
        let Some(plan) = &mut alignment.horizontal else {
            return false;
        };
        alignment.placement = former.placement;
        if let Some(former) = &former.horizontal {
            self.restate(plan, former, gap);
            inherit_gravity_heights(plan, former);
        } else if gap <= APPROXIMATED
            || parent.is_some_and(|it| plan_gap(&self.source.curves, &it.curves) <= APPROXIMATED)
        {
            alignment.horizontal = None;
        } else {
            alignment.placement = Transform::from_affine(self.base.curves.placement);
        }
        gap > APPROXIMATED
    }

    fn restate_profiles(&self, alignment: &mut Alignment) {
        let former = self.base.alignment;
        match (&mut alignment.main_vertical, &former.main_vertical) {
            (Some(main), Some(former)) => self.restate(main, former, profile_gap(main, former)),
            // A further profile reads as the main one where LandXML has no other.
            (Some(main), None) => {
                let first = former.other_verticals.first();
                if first.is_some_and(|first| profile_gap(main, first) <= APPROXIMATED) {
                    let main = alignment.main_vertical.take();
                    alignment.other_verticals.splice(..0, main);
                }
            }
            _ => {}
        }
        if self.kind != SourceKind::Itwin && !alignment.other_verticals.is_empty() {
            let stated = mem::take(&mut alignment.other_verticals);
            alignment.other_verticals = self.further_profiles(stated);
        }
    }

    /// The base's further profiles with the `stated` ones in their places, or else after them.
    fn further_profiles(&self, stated: Vec<VerticalAlignment>) -> Vec<VerticalAlignment> {
        let formers = &self.base.alignment.other_verticals;
        let mut finder = ProfileFinder::new(formers);
        let mut profiles = formers.clone();
        for (index, mut profile) in stated.into_iter().enumerate() {
            let Some(place) = finder.take(&profile, index) else {
                profiles.push(profile);
                continue;
            };
            let gap = profile_gap(&profile, &formers[place]);
            self.restate(&mut profile, &formers[place], gap);
            profiles[place] = profile;
        }
        profiles
    }

    fn restate_cant(&self, alignment: &mut Alignment) {
        if let (Some(cant), Some(former)) = (&mut alignment.cant, &self.base.alignment.cant)
            && let (Some(own), Some(other)) = (&self.source.curves.cant, &self.base.curves.cant)
        {
            self.restate(cant, former, cant_gap(own, other, self.kind));
        }
    }

    /// `gap` is the furthest that `layout` lies from `former`.
    fn restate<L: LabelledLayout>(&self, layout: &mut L, former: &L, gap: f64) {
        let is_precise = self.kind != SourceKind::LandXml && layout.is_like(former);
        if layout.has_ids() && self.to_base == DAffine3::IDENTITY {
            return;
        }
        if gap <= if is_precise { RESTATED } else { APPROXIMATED } {
            layout.clone_from(former);
        } else if !layout.has_ids() {
            layout.inherit(former);
        }
    }
}
