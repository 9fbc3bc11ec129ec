//! What the stations of referents say of their alignments.
//!
//! Every referent that states a station is taken to set the stations from there on.

use glam::DAffine3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::alignment_objects::AlignmentObject;
use super::candidates::ProductCandidate;
use super::inputs::ProductInputs;
use crate::ifc::import::alignments::{AlignmentIndex, Alignments, PerAlignment};
use crate::ifc::import::placements::AlignmentPlace;
use crate::ifc::import::records::take_stationing;
use crate::ifc::import::source::SourceFile;
use crate::ifc::link_kind::LinkKind;
use crate::instance_id::InstanceId;
use crate::model::{AlignmentStation, Basis, MILLIMETRE};
use crate::report::Report;

/// Reads the station of each referent. One whose station cannot be read is skipped, and moves from
/// `candidates` to `absent`.
pub(super) fn read_all(
    source: &SourceFile<'_>,
    candidates: &mut Vec<ProductCandidate>,
    absent: &mut FxHashSet<InstanceId>,
    report: &mut Report,
) {
    candidates.retain_mut(|candidate| {
        if !candidate.is_referent {
            return true;
        }
        let Some(stationing) = report.or_skip(take_stationing(source, &mut candidate.object))
        else {
            absent.insert(candidate.object.id);
            return false;
        };
        candidate.stationing = stationing;
        true
    });
}

/// A distance whose station is known, from which others can be counted.
#[derive(Clone, Copy)]
struct KnownStation {
    distance: f64,
    station: f64,
    is_decreasing: bool,
}

impl KnownStation {
    fn distance_of(self, station: f64) -> f64 {
        if self.is_decreasing {
            self.distance + (self.station - station)
        } else {
            self.distance + (station - self.station)
        }
    }

    fn station_at_start(self) -> f64 {
        if self.is_decreasing {
            self.station + self.distance
        } else {
            self.station - self.distance
        }
    }
}

/// The station that the count has reached on coming to a referent.
fn station_reached(stationing: AlignmentStation) -> Option<f64> {
    stationing.incoming_station.or(stationing.station)
}

/// Places the referents that have only a station, on each of the alignments `awaiting`.
pub(super) fn place_by_stations(
    inputs: ProductInputs<'_>,
    objects: &PerAlignment<AlignmentObject>,
    candidates: &mut [ProductCandidate],
    awaiting: &FxHashSet<AlignmentIndex>,
) {
    let mut by_alignment: FxHashMap<AlignmentIndex, Vec<&mut ProductCandidate>> =
        FxHashMap::default();
    for referent in candidates
        .iter_mut()
        .filter(|candidate| candidate.stationing.is_some())
    {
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
        referents.sort_by_key(|referent| {
            ranks
                .get(&referent.object.id)
                .copied()
                .unwrap_or(usize::MAX)
        });
        count_along(index, &mut referents, objects[index].start_station);
    }
}

/// Counts from each referent to the next, in the order of their nesting. With nothing to count
/// from, the first is at the start.
fn count_along(
    alignment: AlignmentIndex,
    referents: &mut [&mut ProductCandidate],
    start_station: Option<f64>,
) {
    let of_referent = referents
        .iter()
        .find_map(|referent| known_at_start(referent));
    let mut known = of_referent.or(start_station.map(|station| KnownStation {
        distance: 0.0,
        station,
        is_decreasing: false,
    }));
    for referent in referents {
        let Some(stationing) = referent.stationing else {
            continue;
        };
        let counted = known.zip(station_reached(stationing));
        let place = referent.place.get_or_insert(AlignmentPlace {
            alignment,
            basis: Basis::Profile,
            distance: counted.map_or(0.0, |(known, station)| known.distance_of(station)),
            own: DAffine3::IDENTITY,
        });
        if let Some(station) = stationing.station {
            known = Some(KnownStation {
                distance: place.distance,
                station,
                is_decreasing: stationing.decreasing,
            });
        }
    }
}

/// The station of a referent that is placed at its alignment's start.
fn known_at_start(referent: &ProductCandidate) -> Option<KnownStation> {
    let stationing = referent.stationing?;
    let known = KnownStation {
        distance: referent.place?.distance,
        station: station_reached(stationing)?,
        is_decreasing: stationing.decreasing,
    };
    (known.distance.abs() <= MILLIMETRE).then_some(known)
}

/// Decides what each referent's station is, and gives each alignment its start station.
pub(super) fn settle(
    inputs: ProductInputs<'_>,
    objects: &mut PerAlignment<AlignmentObject>,
    candidates: &mut [ProductCandidate],
    _report: &mut Report,
) {
    settle_start_stations(inputs.alignments, objects, candidates);
}

/// Gives each alignment the start station that its first stationed referent implies. The referents
/// at the very start that only repeat this station lose it, so that the model has it once.
pub(super) fn settle_start_stations(
    alignments: &Alignments,
    objects: &mut PerAlignment<AlignmentObject>,
    candidates: &mut [ProductCandidate],
) {
    let mut stationed: Vec<(AlignmentPlace, &mut AlignmentStation)> = candidates
        .iter_mut()
        .filter_map(|candidate| Some((candidate.place?, candidate.stationing.as_mut()?)))
        .collect();
    stationed.sort_by(|a, b| a.0.distance.total_cmp(&b.0.distance));
    let mut started = FxHashSet::default();
    let mut past_start = FxHashSet::default();
    for (place, stationing) in stationed {
        let start_station = &mut objects[place.alignment].start_station;
        if started.insert(place.alignment) {
            // A later referent leaves the stations before it to the layout, or to a parent.
            let has_other_start =
                start_station.is_some() || !alignments.drafts[place.alignment].has_own_plan();
            if place.distance.abs() <= MILLIMETRE || !has_other_start {
                *start_station = implied_start_station(place.distance, *stationing);
            }
        }
        let repeats_start = place.distance == 0.0 && stationing.station == *start_station;
        if repeats_start && !past_start.contains(&place.alignment) {
            stationing.station = None;
        } else {
            past_start.insert(place.alignment);
        }
    }
}

/// The station at the start, if the first stationed referent is at `distance`.
fn implied_start_station(distance: f64, stationing: AlignmentStation) -> Option<f64> {
    let station = if distance > MILLIMETRE {
        station_reached(stationing)
    } else {
        stationing.station
    };
    let known = KnownStation {
        distance,
        station: station?,
        is_decreasing: stationing.decreasing,
    };
    Some(known.station_at_start())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_start_station_is_counted_back_from_the_station_that_is_reached() {
        let mut equation = AlignmentStation {
            station: Some(2000.0),
            incoming_station: Some(1100.0),
            decreasing: false,
        };
        assert_eq!(implied_start_station(100.0, equation), Some(1000.0));
        // At the start, nothing comes before the equation.
        assert_eq!(implied_start_station(0.0, equation), Some(2000.0));
        equation.decreasing = true;
        assert_eq!(implied_start_station(100.0, equation), Some(1200.0));
    }
}
