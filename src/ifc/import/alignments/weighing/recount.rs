//! Profiles, cants and placements that count in stations, where IFC asks for distances.
//!
//! The model's [`CountingJudge`] decides for a layout. It is given the stations that the referents
//! state, which are read here ahead of their own stage, and only for a layout that is in doubt.

use glam::Vec3Swizzles;

use super::along::PlacementsAlong;
use super::rivals::AGREES;
use crate::geometry::{Plan, Profile};
use crate::ifc::extension::Generated;
use crate::ifc::import::alignments::draft::AlignmentDraft;
use crate::ifc::import::records::{
    DistanceMeasure, LinearPlacementRecord, ObjectRecord, PropertyCache, Records,
    ReferencingMethod, StationRecord, object_placement,
};
use crate::ifc::import::source::SourceFile;
use crate::ifc::link_kind::LinkKind;
use crate::instance_id::InstanceId;
use crate::model::{
    Alignment, CantAlignment, Counting, CountingJudge, GlobalId, LayoutKind, PlanJoints, Recount,
    SegmentIdentity, StationRun, Unit, VerticalAlignment,
};
use crate::report::Report;
use crate::warning::WarningCode;

/// A referent whose station is this near the count, in metres, only labels its point. Posts are
/// often given to the metre.
const LABEL: f64 = 1.0;

/// A cached position this near its point in plan, in metres, confirms the distance. The point
/// leaves out what slope and cant do to the offsets.
const CONFIRMS: f64 = 0.5;

/// What the layouts along one plan are judged by.
pub(super) struct StatedStations {
    joints: PlanJoints,
    runs: Vec<StationRun>,
}

impl StatedStations {
    /// `users` are the alignments along the plan, its owner first. `None` if that has no plan.
    pub(super) fn read(
        records: &Records<'_>,
        placements: &PlacementsAlong<'_>,
        users: &[&AlignmentDraft],
    ) -> Option<Self> {
        let owner = &users.first()?.alignment;
        let source = &records.source;
        let tied = users.iter().flat_map(|user| {
            [LinkKind::Nests, LinkKind::Positions, LinkKind::Aggregates]
                .map(|kind| source.related(kind, user.instance))
        });
        let referents = tied.flatten().filter(|&id| source.is_a(id, "IfcReferent"));
        let marks = referents.filter_map(|referent| mark(records, placements, referent));
        Some(Self {
            joints: PlanJoints::new(owner.horizontal.as_ref()?),
            runs: runs(owner.start_station, marks.collect()),
        })
    }

    pub(super) fn judge(&self) -> CountingJudge<'_> {
        CountingJudge::new(&self.joints, &self.runs, 0.0)
    }
}

/// The station that a referent states. One with no linear placement counts as at the start.
fn mark(
    records: &Records<'_>,
    placements: &PlacementsAlong<'_>,
    referent: InstanceId,
) -> Option<StationRun> {
    let entity = records.source.graph.get(referent).ok()?;
    let object = ObjectRecord::read(records, &entity, &mut PropertyCache::default()).ok()?;
    let stated = StationRecord::read(&records.source, &object).ok()??;
    let placement = object_placement(&entity).and_then(|id| placements.get(id));
    let is_from_post = ReferencingMethod::of(&object) == Some(ReferencingMethod::Relative);
    (!is_from_post).then(|| StationRun {
        distance: placement.map_or(0.0, |placement| placement.point.distance),
        decreasing: stated.is_increasing == Some(false),
        ..StationRun::first(stated.station)
    })
}

/// The run of the start station, and one for each mark further on that breaks the count.
fn runs(start_station: Option<f64>, mut marks: Vec<StationRun>) -> Vec<StationRun> {
    marks.sort_by(|a, b| a.distance.total_cmp(&b.distance));
    let from_mark = marks.first().map(|mark| StationRun {
        distance: 0.0,
        station: station_at(mark, 0.0),
        ..*mark
    });
    let stated = start_station.filter(|station| *station != 0.0);
    let mut runs = Vec::from_iter(stated.map(StationRun::first).or(from_mark));
    for mark in marks {
        if runs.last().is_some_and(|last| {
            mark.distance > last.distance
                && (station_at(last, mark.distance) - mark.station).abs() > LABEL
        }) {
            runs.push(mark);
        }
    }
    runs
}

fn station_at(run: &StationRun, distance: f64) -> f64 {
    let sense = if run.decreasing { -1.0 } else { 1.0 };
    run.station + sense * (distance - run.distance)
}

/// Whether any profile or the cant of an alignment may count in stations.
pub(super) fn has_doubtful_count(alignment: &Alignment) -> bool {
    alignment.verticals().any(is_profile_in_doubt) || alignment.cant.iter().any(is_cant_in_doubt)
}

fn is_profile_in_doubt(profile: &VerticalAlignment) -> bool {
    let segments = &profile.segments;
    !runs_on_from_zero(segments.iter().map(|one| [one.start_distance, one.length]))
        && !is_own_export(profile.global_id, segments.first().map(|one| &one.identity))
}

fn is_cant_in_doubt(cant: &CantAlignment) -> bool {
    let segments = &cant.segments;
    !runs_on_from_zero(segments.iter().map(|one| [one.start_distance, one.length]))
        && !is_own_export(cant.global_id, segments.first().map(|one| &one.identity))
}

/// Whether segments, each given by its start and length, follow one another from the distance 0.
fn runs_on_from_zero(mut segments: impl Iterator<Item = [f64; 2]>) -> bool {
    let mut end = 0.0;
    segments.all(|[start, length]| {
        (start - std::mem::replace(&mut end, start + length)).abs() <= AGREES
    })
}

/// We write distances, so a model whose profile does lie off its plan has to come back as it was.
/// The model's review warns of such a profile in any case.
fn is_own_export(layout: GlobalId, first: Option<&SegmentIdentity>) -> bool {
    first.is_some_and(|first| first.global_id == Generated::Segment(0).of(layout))
}

/// Whether the placements on a gradient curve have cached the heights of `profile` where it is
/// written, and not where the judge would move it. Their exporter then means it to lie there.
pub(super) fn is_cached_as_written(
    profile: &VerticalAlignment,
    stations: &StatedStations,
    plan: &Plan,
    placements: &[&LinearPlacementRecord],
) -> bool {
    let mut moved = profile.clone();
    stations.judge().settle_profile(&mut moved);
    let (Ok(written), Ok(moved)) = (profile.prepare(), moved.prepare()) else {
        return false;
    };
    let witnesses = placements.iter().filter(|it| {
        let distance = it.point.distance;
        distance != 0.0 && written.covers(distance, AGREES) && is_cached_at(plan, it, 0.0)
    });
    let [as_written, as_moved] = [&written, &moved].map(|profile| {
        let confirming = witnesses.clone().filter(|it| is_cached_on(profile, it));
        confirming.count()
    });
    as_written > as_moved
}

fn is_cached_on(profile: &Profile, placement: &LinearPlacementRecord) -> bool {
    let height = profile.at(placement.point.distance).height + placement.point.offsets.z;
    (placement.cached).is_some_and(|cached| (cached.frame.translation.z - height).abs() <= AGREES)
}

/// Turns the stations of the draft's layouts into distances. Returns the station at the plan's
/// start, if the main profile or else the cant has counted on from one.
pub(super) fn recount_layouts(
    draft: &mut AlignmentDraft,
    source: &SourceFile<'_>,
    stations: &StatedStations,
    report: &mut Report,
) -> Option<f64> {
    let mut judge = stations.judge();
    let mut settle_profile = |profile: &mut VerticalAlignment| {
        is_profile_in_doubt(profile).then(|| judge.settle_profile(profile))?
    };
    let alignment = &mut draft.alignment;
    let of_profile = alignment
        .main_vertical
        .as_mut()
        .and_then(&mut settle_profile);
    let mut found = Vec::from_iter(of_profile);
    for (profile, origin) in alignment
        .other_verticals
        .iter_mut()
        .zip(&mut draft.other_origins)
    {
        let recount = settle_profile(profile);
        origin.is_restated.vertical |= recount.is_some();
        found.extend(recount);
    }
    let cant = alignment
        .cant
        .as_mut()
        .filter(|cant| is_cant_in_doubt(cant));
    let of_cant = cant.and_then(|cant| judge.settle_cant(cant));
    found.extend(of_cant);
    draft.origin.is_restated.vertical |= of_profile.is_some();
    draft.origin.is_restated.cant |= of_cant.is_some();
    for recount in found {
        warn_of_recount(draft, source, recount, report);
    }
    match of_profile.or(of_cant)?.counting {
        Counting::From(first) => Some(first),
        Counting::Equated => None,
    }
}

fn warn_of_recount(
    draft: &AlignmentDraft,
    source: &SourceFile<'_>,
    recount: Recount,
    report: &mut Report,
) {
    let is_cant = recount.layout == LayoutKind::Cant;
    let layout = draft.origin.layouts.cant.as_ref().filter(|_| is_cant);
    report.warn(recount.code(), || {
        let message = recount.message(&Unit::length(source.units.length));
        source.error_at(layout.map_or(draft.instance, |it| it.layout), message)
    });
}

/// Finds whether the placements along an alignment count from `first`, as its layouts do.
pub(super) fn recount_placements(
    draft: &mut AlignmentDraft,
    source: &SourceFile<'_>,
    placements: &[&LinearPlacementRecord],
    (plan, first): (&Plan, f64),
    report: &mut Report,
) {
    let mut placements = placements.to_vec();
    placements.retain(|placement| placement.point.distance != 0.0);
    // With a start station in the layout, the older form has its own rule for the first distance.
    let has_own_rule = draft
        .alignment
        .start_station
        .is_some_and(|start| start != 0.0);
    let is_older = placements
        .iter()
        .any(|it| it.point.measure != DistanceMeasure::FromStart);
    if (is_older && has_own_rule) || !count_from(first, plan, &placements) {
        return;
    }
    if is_older {
        draft.origin.first_distance = first;
    } else {
        draft.origin.placements_from = first;
    }
    report.warn(WarningCode::PlacementsInStations, || {
        let message = format_args!(
            "the placements along the alignment count in stations as its layouts do; \
             {} is taken off their distances",
            source.length_text(first)
        );
        source.error_at(draft.instance, message)
    });
}

/// Whether cached positions show that the placements count from `first`, or else whether only that
/// puts them all on the plan.
fn count_from(first: f64, plan: &Plan, placements: &[&LinearPlacementRecord]) -> bool {
    let [confirmed_from_zero, confirmed_from_first] = [0.0, first].map(|first| {
        let confirmed = placements.iter().filter(|it| is_cached_at(plan, it, first));
        confirmed.count()
    });
    if confirmed_from_zero != confirmed_from_first {
        return confirmed_from_first > confirmed_from_zero;
    }
    let [fit_from_zero, fit_from_first] = [0.0, first].map(|first| {
        let on_plan = first - AGREES..=first + plan.length() + AGREES;
        placements
            .iter()
            .all(|it| on_plan.contains(&it.point.distance))
    });
    fit_from_first && !fit_from_zero
}

fn is_cached_at(plan: &Plan, placement: &LinearPlacementRecord, first: f64) -> bool {
    placement.cached.is_some_and(|cached| {
        let on_curve = plan.at(placement.point.distance - first);
        let point = on_curve.position + on_curve.tangent.rotate(placement.point.offsets.xy());
        point.distance(cached.frame.translation.xy()) <= CONFIRMS
    })
}
