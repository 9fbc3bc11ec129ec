//! Weighs the layouts of every alignment: first the plans, then what lies along them.

use std::sync::Arc;

use glam::{DAffine3, DVec2};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::alike::are_plans_alike;
use super::along::PlacementsAlong;
use super::dispute::Dispute;
use super::kin::PlanSharing;
use super::overrule::DrawnSegments;
use super::recount::{
    StatedStations, has_doubtful_count, is_cached_as_written, recount_layouts, recount_placements,
};
use super::rivals::{Rival, Rivals};
use super::verdict::Witness;
use crate::geometry::Plan;
use crate::graph::Entity;
use crate::ifc::import::alignments::budget::SegmentBudget;
use crate::ifc::import::alignments::draft::AlignmentDraft;
use crate::ifc::import::alignments::index::{AlignmentIndex, PerAlignment};
use crate::ifc::import::alignments::set::Alignments;
use crate::ifc::import::alignments::trial_plan::trial_plan;
use crate::ifc::import::curves;
use crate::ifc::import::records::{
    LinearPlacementRecords, Records, closing_place, has_settled_curves, profile_closing_place,
};
use crate::model::{Alignment, Basis, CantAlignment, CountingJudge, Curves, LayoutKind};
use crate::report::Report;
use crate::threads::Spread;

type Drafts = PerAlignment<AlignmentDraft>;

/// Settles each layout that counts in stations or disagrees with its curve, and warns of it.
pub(in crate::ifc::import::alignments) fn weigh_all(
    alignments: &mut Alignments,
    records: &Records<'_>,
    placements: &LinearPlacementRecords,
    budget: &SegmentBudget,
    report: &mut Report,
) {
    let mut scales = Scales {
        records,
        budget,
        sharing: PlanSharing::new(alignments, &records.source),
        placements: PlacementsAlong::new(placements),
        plans: FxHashMap::default(),
        stations: FxHashMap::default(),
    };
    let drafts = &mut alignments.drafts;
    scales.plans = scales.prepare_plans(drafts, drafts.indices().collect());
    let disputed = scales.settle(drafts, LayoutKind::Horizontal, report);
    let settled = scales.prepare_plans(drafts, disputed);
    scales.plans.extend(settled);
    for index in drafts.indices() {
        scales.recount(drafts, index, report);
    }
    scales.settle(drafts, LayoutKind::Vertical, report);
    scales.settle(drafts, LayoutKind::Cant, report);
}

/// What the layouts are weighed with.
struct Scales<'a> {
    records: &'a Records<'a>,
    budget: &'a SegmentBudget,
    sharing: PlanSharing,
    placements: PlacementsAlong<'a>,
    /// Each sound plan along which anything may have to be weighed, by its owner.
    plans: FxHashMap<AlignmentIndex, Arc<Plan>>,
    /// By the owner of each plan along which a layout may count in stations.
    stations: FxHashMap<AlignmentIndex, Option<StatedStations>>,
}

impl Scales<'_> {
    fn prepare_plans(
        &self,
        drafts: &Drafts,
        owners: Vec<AlignmentIndex>,
    ) -> FxHashMap<AlignmentIndex, Arc<Plan>> {
        let prepare = |owner| {
            let alignment = &drafts[owner].alignment;
            let is_needed = self.users(drafts, owner).any(|user| {
                user.main_curves.values().any(Option::is_some)
                    || has_doubtful_count(&user.alignment)
            });
            let plan =
                is_needed.then(|| trial_plan(alignment, self.swaying_cant(drafts, owner)))??;
            Some((owner, Arc::new(plan)))
        };
        owners
            .into_par_iter()
            .spread(1)
            .filter_map(prepare)
            .collect()
    }

    fn users<'d>(
        &self,
        drafts: &'d Drafts,
        owner: AlignmentIndex,
    ) -> impl Iterator<Item = &'d AlignmentDraft> {
        self.sharing.users(owner).map(|user| &drafts[user])
    }

    /// The cant that the Viennese bends of a plan sway with.
    fn swaying_cant<'d>(
        &self,
        drafts: &'d Drafts,
        owner: AlignmentIndex,
    ) -> Option<&'d CantAlignment> {
        self.users(drafts, owner)
            .find_map(|user| user.alignment.cant.as_ref())
    }

    fn recount(&mut self, drafts: &mut Drafts, index: AlignmentIndex, report: &mut Report) {
        if !has_doubtful_count(&drafts[index].alignment) {
            return;
        }
        let owner = self.sharing.owner(index);
        if !self.stations.contains_key(&owner) {
            let users: Vec<_> = self.users(drafts, owner).collect();
            let stations = StatedStations::read(self.records, &self.placements, &users);
            self.stations.insert(owner, stations);
        }
        if self.has_confirmed_profile(&drafts[index], owner) == Some(true) {
            return;
        }
        let (draft, source) = (&mut drafts[index], &self.records.source);
        if let Some(stations) = &self.stations[&owner]
            && let Some(first) = recount_layouts(draft, source, stations, report)
            && let Some(plan) = self.plans.get(&owner)
        {
            // The curve in plan that a child shows is its parent's.
            let kinds = &LayoutKind::ALL[usize::from(owner != index)..];
            let curves = kinds.iter().flat_map(|&kind| &draft.origin.curves[kind]);
            let placements = self.placements.on(curves.copied().collect());
            recount_placements(draft, source, &placements, (plan, first), report);
        }
    }

    /// Whether cached positions bear out the main profile as it is written. `None` if there is no
    /// such profile, or no plan along which to tell.
    fn has_confirmed_profile(&self, draft: &AlignmentDraft, owner: AlignmentIndex) -> Option<bool> {
        Some(is_cached_as_written(
            draft.alignment.main_vertical.as_ref()?,
            self.stations.get(&owner)?.as_ref()?,
            self.plans.get(&owner)?,
            &self.placements.on(draft.origin.curves.vertical.clone()),
        ))
    }

    /// Settles the layouts of one kind, and returns the alignments where one was in dispute.
    fn settle(
        &self,
        drafts: &mut Drafts,
        kind: LayoutKind,
        report: &mut Report,
    ) -> Vec<AlignmentIndex> {
        let indices: Vec<_> = drafts.indices().collect();
        let disputes: Vec<_> = indices
            .into_par_iter()
            .spread(1)
            .filter_map(|index| Some((index, self.dispute(drafts, index, kind)?)))
            .collect();
        let disputed = disputes.iter().map(|(index, _)| *index).collect();
        for (index, dispute) in disputes {
            dispute.settle(&mut drafts[index], &self.records.source, kind, report);
        }
        disputed
    }

    /// `None` where the file has only one of layout and curve, where they agree, and where either
    /// cannot be evaluated: a layout is then reported later, and a curve by `check`.
    fn dispute(&self, drafts: &Drafts, index: AlignmentIndex, kind: LayoutKind) -> Option<Dispute> {
        let draft = &drafts[index];
        draft.origin.layouts[kind]
            .as_ref()
            .filter(|origin| !origin.segments.is_empty())?;
        let id = self
            .concerned(drafts, index, kind)
            .find_map(|it| it.main_curves[kind])?;
        let curve = self.records.source.graph.get(id).ok()?;
        let layout = self.by_layouts(draft, index, kind)?;
        let (drawn, curve) = self.by_curve(drafts, index, (kind, &curve), &layout.curves)?;
        let rivals = Rivals {
            kind,
            layout,
            curve,
            is_curve_settled: has_settled_curves(&self.records.source),
        };
        Dispute::weigh(&rivals, id, drawn, || self.witnesses(drafts, index, kind))
    }

    /// The alignments whose shape depends on one layout.
    fn concerned<'d>(
        &self,
        drafts: &'d Drafts,
        index: AlignmentIndex,
        kind: LayoutKind,
    ) -> impl Iterator<Item = &'d AlignmentDraft> {
        let count = if kind == LayoutKind::Horizontal {
            usize::MAX
        } else {
            1
        };
        self.users(drafts, index).take(count)
    }

    fn by_layouts(
        &self,
        draft: &AlignmentDraft,
        index: AlignmentIndex,
        kind: LayoutKind,
    ) -> Option<Rival> {
        let alignment = &draft.alignment;
        let mut curves = Curves {
            plan: self.plans.get(&self.sharing.owner(index))?.clone(),
            profile: None,
            cant: None,
            placement: DAffine3::IDENTITY,
        };
        if kind != LayoutKind::Horizontal {
            curves.profile = alignment
                .main_vertical
                .as_ref()
                .and_then(|it| it.prepare().ok());
            curves.cant = alignment.cant.as_ref().and_then(|it| it.prepare().ok());
        }
        let closing = match kind {
            LayoutKind::Horizontal => draft.next_starts.last()?.map(|next| next.point),
            LayoutKind::Vertical => self.profile_closing(draft),
            LayoutKind::Cant => None,
        };
        Some(Rival { curves, closing })
    }

    /// The closing segment of a layout that has been moved is still in stations, and tells nothing.
    fn profile_closing(&self, draft: &AlignmentDraft) -> Option<DVec2> {
        let origin = draft.origin.layouts.vertical.as_ref()?;
        profile_closing_place(&self.records.source, origin)
            .filter(|_| !draft.origin.is_restated.vertical)
    }

    /// The segments of `curve`, and `stated` with those in the place of its layout's. `None` also
    /// for a curve that is plainly its layout.
    fn by_curve(
        &self,
        drafts: &Drafts,
        index: AlignmentIndex,
        (kind, curve): (LayoutKind, &Entity<'_>),
        stated: &Curves,
    ) -> Option<(DrawnSegments, Rival)> {
        let source = &self.records.source;
        self.budget.check().ok()?;
        let report = &mut Report::without_warnings();
        let mut rival = Rival {
            curves: stated.clone(),
            closing: closing_place(source, curve),
        };
        let mut judge = self.judge_for_curve(drafts, index, kind);
        let (drawn, recount) = match kind {
            LayoutKind::Horizontal => {
                let cant = self.swaying_cant(drafts, index);
                let plan = curves::plan(source, curve, cant, report).ok()?.horizontal;
                let own = drafts[index].alignment.horizontal.as_ref();
                if own.is_some_and(|own| are_plans_alike(&own.segments, &plan.segments)) {
                    return None;
                }
                let drawn = Alignment::new("", plan);
                rival.curves.plan = Arc::new(trial_plan(&drawn, cant)?);
                (DrawnSegments::Plan(drawn.horizontal?.segments), None)
            }
            LayoutKind::Vertical => {
                let mut profile = curves::profile(source, curve, report).ok()??;
                let recount = judge
                    .as_mut()
                    .and_then(|it| it.settle_profile(&mut profile));
                rival.curves.profile.as_ref()?;
                rival.curves.profile = Some(profile.prepare().ok()?);
                (DrawnSegments::Profile(profile.segments), recount)
            }
            LayoutKind::Cant => {
                rival
                    .curves
                    .cant
                    .as_ref()
                    .filter(|_| has_settled_curves(source))?;
                let mut cant = curves::cant(source, curve, report).ok()??;
                let recount = judge.as_mut().and_then(|it| it.settle_cant(&mut cant));
                rival.curves.cant = Some(cant.prepare().ok()?);
                (DrawnSegments::Cant(cant), recount)
            }
        };
        rival.closing.take_if(|_| recount.is_some());
        Some((drawn, rival))
    }

    /// An exporter that has written stations into a layout may have written them into its curve.
    fn judge_for_curve(
        &self,
        drafts: &Drafts,
        index: AlignmentIndex,
        kind: LayoutKind,
    ) -> Option<CountingJudge<'_>> {
        let stations = self.stations.get(&self.sharing.owner(index))?.as_ref()?;
        drafts[index].origin.is_restated[kind].then(|| stations.judge())
    }

    /// The placements on the curves of this kind, and on those that are based on them.
    fn witnesses(&self, drafts: &Drafts, index: AlignmentIndex, kind: LayoutKind) -> Vec<Witness> {
        let bases = [Basis::Plan, Basis::Profile, Basis::Cant];
        let mut witnesses = Vec::new();
        for (level, basis) in LayoutKind::ALL
            .into_iter()
            .zip(bases)
            .filter(|(it, _)| *it >= kind)
        {
            let curves = self
                .concerned(drafts, index, kind)
                .filter_map(|it| it.main_curves[level]);
            let placements = self.placements.on(curves.collect()).into_iter();
            witnesses.extend(placements.map(|placement| {
                Witness {
                    distance: drafts[index]
                        .origin
                        .distance_from_start(placement.point.distance),
                    basis,
                    offsets: placement.point.offsets,
                    cached: placement.cached.map(|cached| cached.frame.translation),
                }
            }));
        }
        witnesses
    }
}
