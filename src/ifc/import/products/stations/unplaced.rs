//! Places the referents that have a station but no placement.

use glam::DAffine3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::count::run;
use super::measures::Relativity;
use super::stated::{ReferentKind, StationedReferent};
use crate::ifc::import::alignments::{AlignmentIndex, PerAlignment};
use crate::ifc::import::placements::AlignmentPlace;
use crate::ifc::import::products::alignment_objects::AlignmentObject;
use crate::ifc::import::products::candidates::ProductCandidate;
use crate::ifc::import::products::inputs::ProductInputs;
use crate::ifc::import::source::SourceFile;
use crate::ifc::link_kind::LinkKind;
use crate::instance_id::InstanceId;
use crate::model::{Basis, StationRun};

/// Places the referents that have only a station, on each of the alignments `awaiting`.
pub(in crate::ifc::import::products) fn place_by_stations(
    inputs: ProductInputs<'_>,
    objects: &PerAlignment<AlignmentObject>,
    candidates: &mut [ProductCandidate],
    awaiting: &FxHashSet<AlignmentIndex>,
) {
    let mut by_alignment: FxHashMap<AlignmentIndex, Vec<&mut ProductCandidate>> =
        FxHashMap::default();
    for referent in candidates.iter_mut().filter(|one| one.is_referent) {
        let placed_on = referent.place.map(|place| place.alignment);
        if let Some(index) = placed_on.or(referent.tie.map(|tie| tie.alignment))
            && awaiting.contains(&index)
        {
            by_alignment.entry(index).or_default().push(referent);
        }
    }
    for (index, mut referents) in by_alignment {
        let alignment = inputs.draft(index).instance;
        let nested = inputs.source.related(LinkKind::Nests, alignment);
        let ranks: FxHashMap<InstanceId, usize> = nested.zip(0..).collect();
        referents.sort_by_key(|referent| *ranks.get(&referent.object.id).unwrap_or(&usize::MAX));
        let mut counter = NestCounter::new(inputs.source, index, &objects[index], &referents);
        for referent in referents {
            counter.place(referent);
        }
    }
}

/// Counts from each referent of one alignment to the next, in the order of their nesting. With
/// nothing to count from, the first is at the start.
struct NestCounter<'a> {
    source: &'a SourceFile<'a>,
    index: AlignmentIndex,
    alignment: &'a AlignmentObject,
    /// The run from the start, then that of each referent that may set the stations.
    runs: Vec<StationRun>,
    /// The distances of the referents that are placed so far.
    distances: FxHashMap<InstanceId, f64>,
    last_post: f64,
}

impl<'a> NestCounter<'a> {
    fn new(
        source: &'a SourceFile<'a>,
        index: AlignmentIndex,
        alignment: &'a AlignmentObject,
        referents: &[&mut ProductCandidate],
    ) -> Self {
        let placed = referents.iter().filter(|one| one.place.is_some());
        let distances = placed
            .clone()
            .filter_map(|one| Some((one.object.id, one.place?.distance)));
        let of_referent = placed
            .filter_map(|referent| StationedReferent::read(source, referent))
            .find(|stated| stated.is_at_start() && stated.may_set_stations())
            .map(|stated| {
                let falls = stated.record.is_increasing == Some(false);
                run(stated.distance, stated.arrival(), falls)
            });
        let start = of_referent.or(alignment.start_station.map(StationRun::first));
        Self {
            source,
            index,
            alignment,
            runs: start.into_iter().collect(),
            distances: distances.collect(),
            last_post: 0.0,
        }
    }

    fn place(&mut self, referent: &mut ProductCandidate) {
        let stated = StationedReferent::read(self.source, referent);
        let is_measure = stated.is_some_and(|stated| self.is_measure(referent, &stated));
        if let (None, Some(stated)) = (referent.place, stated) {
            let distance = if is_measure {
                self.post_distance(referent) + stated.record.station
            } else {
                // The standard has only the first nested station at the start.
                referent.is_place_guessed = self.runs.is_empty() && !stated.may_set_stations();
                self.counted_distance(&stated)
            };
            referent.place = Some(AlignmentPlace {
                alignment: self.index,
                basis: Basis::Profile,
                distance,
                own: DAffine3::IDENTITY,
            });
        }
        let Some(AlignmentPlace { distance, .. }) = referent.place else {
            return;
        };
        self.distances.insert(referent.object.id, distance);
        if !is_measure && ReferentKind::of(referent) != ReferentKind::Point {
            self.last_post = distance;
        }
        if let Some(stated) = stated.filter(|_| !is_measure) {
            self.count_on_from(&stated, distance);
        }
    }

    /// With no placement to hold a station against, the alignment's method counts for the referents
    /// that cannot be posts.
    fn is_measure(&self, referent: &ProductCandidate, stated: &StationedReferent) -> bool {
        let is_no_post = stated.kind == ReferentKind::Point || !referent.referents.is_empty();
        match Relativity::of(referent, stated, self.alignment) {
            _ if self.distances.is_empty() => false,
            Relativity::Absolute => false,
            Relativity::IfItFits => is_no_post,
            Relativity::Relative => true,
        }
    }

    fn post_distance(&self, measure: &ProductCandidate) -> f64 {
        let mut named = measure.referents.iter();
        let named = named.find_map(|post| self.distances.get(post));
        named.copied().unwrap_or(self.last_post)
    }

    /// A nested referent follows the one before it. Any other is in the first run that has its
    /// station, where the runs follow one another in one sense.
    fn counted_distance(&self, stated: &StationedReferent) -> f64 {
        let station = stated.arrival();
        let begun = if stated.is_nested {
            self.runs.len()
        } else {
            let has_begun = |run: &StationRun| run.distance_at(station) >= run.distance;
            self.runs.partition_point(has_begun)
        };
        let run = self.runs.get(begun.saturating_sub(1));
        run.map_or(0.0, |run| run.distance_at(station))
    }

    fn count_on_from(&mut self, stated: &StationedReferent, distance: f64) {
        if stated.may_set_stations() || self.runs.is_empty() {
            let has_fallen = self.runs.last().is_some_and(|run| run.decreasing);
            let falls = (stated.record.is_increasing).map_or(has_fallen, |rises| !rises);
            self.runs.push(run(distance, stated.record.station, falls));
        }
    }
}
