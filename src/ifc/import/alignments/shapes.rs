//! An alignment's curves: which of them stand for its layouts, and what they add to those.
//!
//! Where a layout and a curve say the same thing twice, the curve is only noted here: for
//! placements on it to find their alignment, and for `weighing` to hold it against the layout.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::AlignmentDraft;
use super::layouts::add_curve_layouts;
use super::{cubics, items, missing, sketches};
use crate::error::Result;
use crate::geometry::Profile;
use crate::graph::Entity;
use crate::ifc::import::curves;
use crate::ifc::import::records::{
    CurveChain, CurveLayouts, Records, has_curve_segments, has_no_length, has_segments,
    shape_chains,
};
use crate::ifc::import::source::SourceFile;
use crate::ifc::link_kind::LinkKind;
use crate::instance_id::InstanceId;
use crate::model::{Alignment, CantAlignment, LayoutKind, MILLIMETRE};
use crate::report::Report;
use crate::warning::WarningCode;

/// The shares of each segment's length at which two profiles are compared.
const SAMPLES: [f64; 2] = [0.25, 0.75];

/// The further profiles that a gradient curve is tried against. Each try reads the curve again.
const TRIED_PROFILES: usize = 4;

/// Whose plan an alignment has.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum PlanOwner {
    Itself,
    Parent,
}

/// Notes the curves of an alignment and its layouts, and reads those that no layout stands for.
pub(super) fn add_curves<'g>(
    draft: &mut AlignmentDraft,
    records: &Records<'g>,
    chains: impl Iterator<Item = Result<CurveChain<'g>>>,
    report: &mut Report,
) -> Result<()> {
    let source = &records.source;
    let mut chains = sound_chains(draft, chains, report)?;
    chains.sort_by_key(|chain| Reverse(chain.fullness()));
    let own = chains.iter().find(|chain| chain.offsets.is_empty());
    if !source.is_as_in_version_1 {
        cubics::take_from_curves(draft, source, own.map(|own| &own.plan), report);
    }
    let is_designed = draft.has_own_plan();
    if let Some(fullest) = chains.first() {
        let plan_owner = plan_owner(draft, source);
        add_missing_layouts(draft, records, fullest, plan_owner, report)?;
    }
    if !source.is_as_in_version_1 {
        if is_designed {
            sketches::weigh(draft, source, &sketches_among(source, &chains), report);
        } else {
            join_items(draft, source, &chains);
        }
    }
    drop_other_profiles(&draft.alignment, source, &mut chains);
    note_curves(draft, &chains);
    note_main_curves(draft, source, &chains);
    missing::warn_of_lost_heights(draft, source, &chains, report);
    Ok(())
}

/// The curves in plan that are polylines or the like, each once.
fn sketches_among<'c, 'g>(
    source: &SourceFile<'_>,
    chains: &'c [CurveChain<'g>],
) -> Vec<&'c Entity<'g>> {
    let mut seen = FxHashSet::default();
    let unshifted = chains.iter().filter(|chain| chain.offsets.is_empty());
    unshifted
        .map(|chain| &chain.plan)
        .filter(|plan| !has_curve_segments(source, plan) && seen.insert(plan.id()))
        .collect()
}

/// Makes one plan of the fullest curves, if they are curves in plan that follow one another.
fn join_items(draft: &mut AlignmentDraft, source: &SourceFile<'_>, chains: &[CurveChain<'_>]) {
    let Some(fullest) = chains.first().filter(|_| draft.has_own_plan()) else {
        return;
    };
    let peers = chains
        .iter()
        .filter(|chain| chain.top().0 == fullest.top().0);
    let is_plain = |chain: &CurveChain<'_>| chain.offsets.is_empty() && chain.curves().count() == 1;
    let items: Option<Vec<_>> = peers
        .map(|chain| is_plain(chain).then_some(&chain.plan))
        .collect();
    if let Some(items) = items.filter(|items| items.len() > 1)
        && let Some(whole) = items::joined(source, &items)
    {
        draft.alignment.horizontal = Some(whole.horizontal);
        draft.origin.is_restated.horizontal = true;
        if draft.origin.layouts.vertical.is_none() {
            draft.alignment.main_vertical = whole.vertical;
        }
    }
}

/// A curve that cannot be followed to its plan is an error only if there is no layout.
fn sound_chains<'g>(
    draft: &AlignmentDraft,
    chains: impl Iterator<Item = Result<CurveChain<'g>>>,
    report: &mut Report,
) -> Result<Vec<CurveChain<'g>>> {
    let has_layouts = draft.origin.layouts.values().any(Option::is_some);
    let mut sound = Vec::new();
    for chain in chains {
        match chain {
            Ok(chain) => sound.push(chain),
            Err(error) if has_layouts => report.warn(WarningCode::BrokenCurve, || {
                error.advise("the layouts are used instead")
            }),
            Err(error) => return Err(error),
        }
    }
    Ok(sound)
}

/// A child that nests a profile and no plan shares its parent's plan.
fn plan_owner(draft: &AlignmentDraft, source: &SourceFile<'_>) -> PlanOwner {
    let mut parents = source.relating(LinkKind::Aggregates, draft.instance);
    let is_child = parents.any(|parent| source.is_a(parent, "IfcAlignment"));
    if is_child && !draft.has_own_plan() && draft.alignment.main_vertical.is_some() {
        PlanOwner::Parent
    } else {
        PlanOwner::Itself
    }
}

/// Reads from `chain` each layout that the alignment lacks. An offset curve is only noted, as it
/// cannot be fitted until the alignment that it is offset from is ready.
pub(super) fn add_missing_layouts<'g>(
    draft: &mut AlignmentDraft,
    records: &Records<'g>,
    chain: &CurveChain<'g>,
    plan_owner: PlanOwner,
    report: &mut Report,
) -> Result<()> {
    let source = &records.source;
    let needs_plan = plan_owner == PlanOwner::Itself && !draft.has_own_plan();
    if let Some(outermost) = chain.offsets.first() {
        draft.offset_curve = needs_plan.then(|| outermost.id());
        return Ok(());
    }
    // Beside a sound plan, a curve that cannot be read costs only what is placed on it.
    let tolerate = |result: Result<()>, report: &mut Report| match result {
        Err(error) if !needs_plan => {
            report.warn(WarningCode::BrokenCurve, || error);
            Ok(())
        }
        result => result,
    };
    // The cant comes first, because a Viennese bend in plan depends on it.
    tolerate(
        add_cant(&mut draft.alignment, source, chain, report),
        report,
    )?;
    tolerate(
        add_profile(&mut draft.alignment, source, chain, report),
        report,
    )?;
    if plan_owner == PlanOwner::Itself
        && let Some(layouts) = CurveLayouts::read(&chain.plan)?
    {
        add_curve_layouts(draft, records, &layouts, report)
    } else if needs_plan {
        add_plan(draft, source, &chain.plan, report)
    } else {
        Ok(())
    }
}

fn add_cant(
    alignment: &mut Alignment,
    source: &SourceFile<'_>,
    chain: &CurveChain<'_>,
    report: &mut Report,
) -> Result<()> {
    if let (None, Some(curve)) = (&alignment.cant, &chain.cant) {
        alignment.cant = curves::cant(source, curve, report)?;
    }
    Ok(())
}

fn add_profile(
    alignment: &mut Alignment,
    source: &SourceFile<'_>,
    chain: &CurveChain<'_>,
    report: &mut Report,
) -> Result<()> {
    if let (None, Some(curve)) = (&alignment.main_vertical, &chain.profile) {
        alignment.main_vertical = curves::profile(source, curve, report)?;
    }
    Ok(())
}

fn add_plan(
    draft: &mut AlignmentDraft,
    source: &SourceFile<'_>,
    curve: &Entity<'_>,
    report: &mut Report,
) -> Result<()> {
    if has_no_length(curve) {
        draft.is_empty = true;
        report.warn(WarningCode::EmptyAlignment, || {
            source.error_at(
                draft.instance,
                "the alignment has no length in plan, so it is kept without geometry",
            )
        });
        return Ok(());
    }
    let alignment = &mut draft.alignment;
    let of_child = match alignment.cant {
        Some(_) => None,
        None => cant_of_child(source, draft.instance),
    };
    let cant = alignment.cant.as_ref().or(of_child.as_ref());
    let path = curves::plan(source, curve, cant, report)?;
    alignment.horizontal = Some(path.horizontal);
    if alignment.main_vertical.is_none() {
        alignment.main_vertical = path.vertical;
    }
    Ok(())
}

/// A Viennese bend in a shared plan sways with the cant of the first child that has one.
fn cant_of_child(source: &SourceFile<'_>, parent: InstanceId) -> Option<CantAlignment> {
    let curve = source
        .related(LinkKind::Aggregates, parent)
        .filter_map(|child| source.graph.get(child).ok())
        .flat_map(|child| shape_chains(&child))
        .find_map(|chain| chain.ok()?.cant)?;
    curves::cant(source, &curve, &mut Report::without_warnings()).ok()?
}

/// An alignment with several profiles shows a gradient curve for each. Only those with the main
/// profile's heights stand for the main profile, so the others are dropped.
fn drop_other_profiles(
    alignment: &Alignment,
    source: &SourceFile<'_>,
    chains: &mut Vec<CurveChain<'_>>,
) {
    let gradient_curves: FxHashMap<InstanceId, &Entity<'_>> = chains
        .iter()
        .filter_map(|chain| chain.profile.as_ref())
        .map(|curve| (curve.id(), curve))
        .collect();
    if gradient_curves.len() < 2 && alignment.other_verticals.is_empty() {
        return;
    }
    let Some(Ok(main)) = alignment.main_vertical.as_ref().map(|main| main.prepare()) else {
        return;
    };
    let misses: FxHashMap<InstanceId, f64> = gradient_curves
        .iter()
        .filter_map(|(id, curve)| Some((*id, height_miss(source, curve, &main)?)))
        .collect();
    let (best, least) = match misses.iter().min_by(|a, b| a.1.total_cmp(b.1)) {
        Some((best, least)) => (gradient_curves[best], *least),
        None => return,
    };
    // Where even the nearest curve is a further profile's, the main one has none.
    let least = least.min(miss_of_further(alignment, source, best));
    chains.retain(|chain| {
        let miss = chain
            .profile
            .as_ref()
            .and_then(|curve| misses.get(&curve.id()));
        !miss.is_some_and(|miss| *miss > least + MILLIMETRE)
    });
}

/// The least [`height_miss`] of a gradient curve from any of the first few further profiles.
fn miss_of_further(alignment: &Alignment, source: &SourceFile<'_>, curve: &Entity<'_>) -> f64 {
    let further = alignment.other_verticals.iter().take(TRIED_PROFILES);
    let misses = further.filter_map(|layout| height_miss(source, curve, &layout.prepare().ok()?));
    misses.fold(f64::INFINITY, f64::min)
}

/// The greatest difference in height between a gradient curve and `profile`.
fn height_miss(source: &SourceFile<'_>, curve: &Entity<'_>, profile: &Profile) -> Option<f64> {
    let layout = curves::profile(source, curve, &mut Report::without_warnings()).ok()??;
    let of_curve = layout.prepare().ok()?;
    let mut greatest = 0.0_f64;
    for segment in of_curve.segments() {
        for share in SAMPLES {
            let distance = segment.start + share * segment.length;
            greatest =
                greatest.max((of_curve.at(distance).height - profile.at(distance).height).abs());
        }
    }
    Some(greatest)
}

/// Lists in the origin each curve that stands for one of the alignment's layouts.
fn note_curves(draft: &mut AlignmentDraft, chains: &[CurveChain<'_>]) {
    let unshifted = chains.iter().filter(|chain| chain.offsets.is_empty());
    for (kind, curve) in unshifted.flat_map(CurveChain::curves) {
        let is_read = match kind {
            LayoutKind::Horizontal => true,
            LayoutKind::Vertical => draft.alignment.main_vertical.is_some(),
            LayoutKind::Cant => draft.alignment.cant.is_some(),
        };
        // A curve with no segments of any length adds nothing to its base, and needs no layout.
        if is_read || !has_segments(curve) || has_no_length(curve) {
            draft.origin.curves[kind].push(curve.id());
        }
    }
    for kind in LayoutKind::ALL {
        let curves = &mut draft.origin.curves[kind];
        curves.sort_unstable();
        curves.dedup();
    }
}

/// Notes the first curve of each kind that is made of curve segments. `chains` are the fullest
/// first.
fn note_main_curves(
    draft: &mut AlignmentDraft,
    source: &SourceFile<'_>,
    chains: &[CurveChain<'_>],
) {
    let unshifted = chains.iter().filter(|chain| chain.offsets.is_empty());
    for (kind, curve) in unshifted.flat_map(CurveChain::curves) {
        if draft.main_curves[kind].is_none() && has_curve_segments(source, curve) {
            draft.main_curves[kind] = Some(curve.id());
        }
    }
}
