//! Reads the referents' stations, and hands on what the count makes of them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::count::{GivenStations, StationCount, StationHabits, StationRole};
use super::lost;
use super::measures::find_posts;
use super::stated::{ROUNDING, ReferentKind, StationedReferent};
use crate::ifc::extension::Generated;
use crate::ifc::import::alignments::{AlignmentIndex, PerAlignment};
use crate::ifc::import::products::alignment_objects::AlignmentObject;
use crate::ifc::import::products::candidates::ProductCandidate;
use crate::ifc::import::products::inputs::ProductInputs;
use crate::ifc::import::records::StationRecord;
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::model::{AlignmentStation, MILLIMETRE, StationRun, format_station};
use crate::report::Report;
use crate::warning::WarningCode;

/// Reads the station of each referent. One whose station cannot be read is skipped, and moves from
/// `candidates` to `absent`.
pub(in crate::ifc::import::products) fn read_all(
    source: &SourceFile<'_>,
    candidates: &mut Vec<ProductCandidate>,
    absent: &mut FxHashSet<InstanceId>,
    report: &mut Report,
) {
    candidates.retain_mut(|candidate| {
        // The station at an end of a shape only repeats the count, and may be older than it.
        if !candidate.is_referent || candidate.extent_mark.is_some() {
            return true;
        }
        let Some(record) = report.or_skip(StationRecord::read(source, &candidate.object)) else {
            absent.insert(candidate.object.id);
            return false;
        };
        candidate.stationing = record.map(StationRecord::at_face_value);
        true
    });
}

/// Decides what each referent's station is, and gives each alignment its start station.
pub(in crate::ifc::import::products) fn settle(
    inputs: ProductInputs<'_>,
    objects: &mut PerAlignment<AlignmentObject>,
    candidates: &mut [ProductCandidate],
    report: &mut Report,
) {
    let source = inputs.source;
    lost::account_for(inputs, objects, candidates, report);
    let mut by_alignment = placed_referents(candidates);
    let mut runs: FxHashMap<AlignmentIndex, Vec<StationRun>> = FxHashMap::default();
    // A child may count on from the stations of the parent whose plan it shares.
    let (owners, sharers): (Vec<_>, Vec<_>) =
        (objects.indices()).partition(|&index| inputs.draft(index).has_own_plan());
    for index in owners.into_iter().chain(sharers) {
        let alignment = &mut objects[index];
        let draft = inputs.draft(index);
        let mut referents = by_alignment.remove(&index).unwrap_or_default();
        if !source.is_as_in_version_1 {
            find_posts(source, alignment, &mut referents, report);
        }
        let parent = draft.parent.filter(|_| !draft.has_own_plan());
        let given = match (alignment.start_station, parent.and_then(|id| runs.get(&id))) {
            (Some(station), _) => GivenStations::Start(station),
            (None, Some(runs)) => GivenStations::Parents(runs),
            (None, None) => GivenStations::None,
        };
        let unread = lost::unread_start(source, alignment, &referents);
        let count = count_along(source, alignment, referents, given, report);
        if let (Some(unread), None, GivenStations::None) = (unread, count.start_station, given) {
            unread.warn(source, report);
        }
        if let Some(station) = count.start_station
            && let Some(of_layout) = alignment.start_station.replace(station)
        {
            compare_starts(source, draft.instance, [of_layout, station], report);
        }
        runs.insert(index, count.runs);
    }
}

/// The referents on each alignment, in order of distance.
fn placed_referents(
    candidates: &mut [ProductCandidate],
) -> FxHashMap<AlignmentIndex, Vec<&mut ProductCandidate>> {
    let mut by_alignment: FxHashMap<_, Vec<&mut ProductCandidate>> = FxHashMap::default();
    for referent in candidates.iter_mut().filter(|one| one.is_referent) {
        if let Some(place) = referent.place.filter(|_| referent.extent_mark.is_none()) {
            let on_alignment = by_alignment.entry(place.alignment).or_default();
            on_alignment.push(referent);
        }
    }
    let distance = |referent: &ProductCandidate| referent.place.map_or(0.0, |at| at.distance);
    for referents in by_alignment.values_mut() {
        referents.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
    }
    by_alignment
}

/// Counts along one alignment, and gives each of its referents the stationing that results.
fn count_along(
    source: &SourceFile<'_>,
    alignment: &AlignmentObject,
    referents: Vec<&mut ProductCandidate>,
    given: GivenStations<'_>,
    report: &mut Report,
) -> StationCount {
    let (mut stated, mut referents): (Vec<_>, Vec<_>) = referents
        .into_iter()
        .filter_map(|referent| Some((StationedReferent::read(source, referent)?, referent)))
        .unzip();
    drop_kilometre_lengths(&mut stated);
    if !matches!(given, GivenStations::Parents(_))
        && nests_none(source, alignment, &stated, &referents)
    {
        stated.iter_mut().for_each(|one| one.is_nested = true);
    }
    let count = StationCount::new(&stated, given, habits(source));
    for ((referent, stated), role) in referents.iter_mut().zip(&stated).zip(&count.roles) {
        if let StationRole::Counted(mark) | StationRole::Unmarked { mark, .. } = *role {
            referent.stationing = Some(if source.is_as_in_version_1 {
                with_stated_sense(mark, stated)
            } else {
                mark
            });
            stated.record.remove_from(&mut referent.object);
        } else {
            referent.stationing = None;
            stated.record.keep_in(&mut referent.object);
        }
        warn_if_unmarked(source, stated, *role, report);
    }
    let is_own_start = !matches!(given, GivenStations::Parents(_));
    if count.runs[0].decreasing && is_own_start && !source.is_as_in_version_1 {
        show_fall_from_start(alignment, &stated, &mut referents, count.runs[0]);
    }
    count
}

/// `mark`, or the referent's own word if the count has given the mark another sense than that.
fn with_stated_sense(mark: AlignmentStation, stated: &StationedReferent) -> AlignmentStation {
    let mut own = stated.record.at_face_value();
    if stated.is_at_start() {
        own.station = mark.station;
    }
    if own.decreasing == mark.decreasing {
        mark
    } else {
        own
    }
}

/// Where an exporter nests no station at all, not being nested says nothing of a referent. That
/// still holds once an upgrade or a merge has added a start referent to its file.
fn nests_none(
    source: &SourceFile<'_>,
    alignment: &AlignmentObject,
    stated: &[StationedReferent],
    referents: &[&mut ProductCandidate],
) -> bool {
    let added_start = Generated::Start.of(alignment.global_id);
    let is_foreign = !habits(source).is_literal;
    stated.iter().zip(referents).all(|(stated, referent)| {
        !stated.is_nested || (is_foreign && referent.object.element.global_id == added_start)
    })
}

fn habits(source: &SourceFile<'_>) -> StationHabits {
    let unit = source.units.for_model().length;
    let header = source.graph.document().header();
    // An upgrade names this library too, and adds to the description what the file was before.
    let is_upgraded = header.description.len() > 1;
    StationHabits {
        whole_unit: if unit.is_metric() { 1.0 } else { unit.factor },
        is_literal: header.preprocessor.starts_with("chainage ") && !is_upgraded,
    }
}

/// Finnish railways give a post the length of the kilometre before it as its IncomingStation, while
/// the stations run on through the posts. That is no station, and stays a plain property.
fn drop_kilometre_lengths(referents: &mut [StationedReferent]) {
    let mut last_post: Option<StationedReferent> = None;
    for post in referents {
        if post.kind != ReferentKind::Post && !(post.is_at_start() && post.may_set_stations()) {
            continue;
        }
        if let (Some(last), Some(incoming)) = (last_post, post.record.incoming) {
            let length = post.distance - last.distance;
            let is_near = |value: f64| (incoming - value).abs() <= ROUNDING;
            let from = last.record.station;
            if is_near(length) && !is_near(from + length) && !is_near(from - length) {
                post.record.incoming = None;
            }
        }
        last_post = Some(*post);
    }
}

/// A start station has no sense of its own, so the model's first mark has to show that stations
/// fall: by lying at the start, or by having its value. The start referent and the positions that
/// an export added may be folded away, and so do not serve.
fn show_fall_from_start(
    alignment: &AlignmentObject,
    stated: &[StationedReferent],
    referents: &mut [&mut ProductCandidate],
    start: StationRun,
) {
    let added_start = Generated::Start.of(alignment.global_id);
    for (referent, stated) in referents.iter_mut().zip(stated) {
        let Some(mark) = &mut referent.stationing else {
            continue;
        };
        if stated.distance > MILLIMETRE {
            mark.station
                .get_or_insert(start.station_at(stated.distance));
        }
        if stated.kind != ReferentKind::Point && referent.object.element.global_id != added_start {
            return;
        }
    }
}

fn warn_if_unmarked(
    source: &SourceFile<'_>,
    referent: &StationedReferent,
    role: StationRole,
    report: &mut Report,
) {
    let StationRole::Unmarked {
        reached, is_sure, ..
    } = role
    else {
        return;
    };
    let code = if is_sure {
        WarningCode::UnmarkedEquation
    } else {
        WarningCode::DoubtfulEquation
    };
    report.warn(code, || {
        let unit = source.units.for_model().length;
        let station = referent.record.station;
        source.error_at(
            referent.id,
            format_args!(
                "the referent has the station {} where {} is reached, and no IncomingStation; \
                 it is read as an equation of {}",
                format_station(station, &unit),
                format_station(reached, &unit),
                unit.length_text(station - reached)
            ),
        )
    });
}

/// Holds the start station of an older edition's layout against a referent's. Exporters that leave
/// the stations to a referent write 0 in the layout.
fn compare_starts(
    source: &SourceFile<'_>,
    alignment: InstanceId,
    [of_layout, of_referent]: [f64; 2],
    report: &mut Report,
) {
    if of_layout == 0.0 || (of_layout - of_referent).abs() <= ROUNDING {
        return;
    }
    report.warn(WarningCode::TwoStartStations, || {
        let unit = source.units.for_model().length;
        source.error_at(
            alignment,
            format_args!(
                "the alignment starts at the station {} by its layout, but at {} by its referent, \
                 which is used",
                format_station(of_layout, &unit),
                format_station(of_referent, &unit)
            ),
        )
    });
}
