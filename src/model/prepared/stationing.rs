//! Stations along one alignment, with their equations.
//!
//! A station is a label for a distance. From the start station, and again from each stationed
//! referent, stations rise or fall one for one with the distance; such a stretch is a run. Where a
//! run does not go on from the one before, there is an equation. It skips some stations or repeats
//! them, so a distance has one station, but a station may have no distance or several.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::distances::PositionDistances;
use crate::model::data::{Alignment, AlignmentStation, GlobalId, LocatedClass, Model};
use crate::model::tolerance::MILLIMETRE;

/// A station this far outside a run is still in it: a millimetre, and the rounding of a difference
/// that was written as exactly one.
const OVERSHOOT: f64 = MILLIMETRE * (1.0 + 1e-6);

/// Two runs that each find a station, this close together, have found the same place.
const SAME_PLACE: f64 = 2.0 * MILLIMETRE;

/// A run may hold a station that lies this far beyond the next run's first: [`OVERSHOOT`], and the
/// millimetre by which the two may disagree, with room to spare.
const NEAR_RUN: f64 = 3.0 * MILLIMETRE;

/// A stretch over which stations run on evenly. It ends where the next starts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StationRun {
    /// The distance at which the run starts.
    pub(crate) distance: f64,
    /// The station there.
    pub(crate) station: f64,
    pub(crate) decreasing: bool,
    /// The referent that starts the run. The first run has none.
    pub(crate) referent: Option<GlobalId>,
}

/// The place where one run ends and the next starts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Equation {
    /// The station that the earlier run reaches.
    pub(crate) back: f64,
    pub(crate) ahead: StationRun,
}

/// The stations of one alignment.
#[derive(Clone, Debug)]
pub(crate) struct Stationing {
    /// By rising distance. The first is the start station's, and also holds before the start.
    runs: Vec<StationRun>,
    /// The index of each referent's run, if another run starts at the same distance.
    replaced: FxHashMap<GlobalId, usize>,
    /// The runs from each equation to the next, whose stations are in order and so can be searched.
    /// A line may have a marker every few metres, but has few equations.
    sequences: Vec<Range<usize>>,
}

/// A stationed referent at its distance.
#[derive(Clone, Copy, Debug)]
struct StationMark {
    distance: f64,
    referent: GlobalId,
    stated: AlignmentStation,
}

/// The start stations and the stationed referents of a model, by the id of their alignment.
pub(crate) struct StationMarks {
    start_stations: FxHashMap<GlobalId, Option<f64>>,
    marks: FxHashMap<GlobalId, Vec<StationMark>>,
}

impl StationMarks {
    /// `distances` are those of the model's located elements. A referent with none is left out.
    pub(crate) fn new(model: &Model, distances: &[PositionDistances]) -> Self {
        let mut marks: FxHashMap<GlobalId, Vec<_>> = FxHashMap::default();
        for (element, distances) in model.located_elements.iter().zip(distances) {
            if let LocatedClass::AlignmentStation(stated) = element.class
                && let Some(&distance) = distances.first()
            {
                marks.entry(element.along).or_default().push(StationMark {
                    distance,
                    referent: element.global_id,
                    stated,
                });
            }
        }
        let start_stations = model
            .alignments
            .iter()
            .map(|alignment| (alignment.global_id, alignment.start_station))
            .collect();
        Self {
            start_stations,
            marks,
        }
    }

    /// The stationing of `alignment`. A child with neither a plan nor a start station has its
    /// parent's start station, and the parent's referents besides its own.
    pub(crate) fn stationing(&self, alignment: &Alignment) -> Stationing {
        let mut start_station = alignment.start_station;
        let mut marks = Vec::new();
        if let Some(parent) = alignment.parent
            && alignment.horizontal.is_none()
            && start_station.is_none()
        {
            start_station = self.start_stations.get(&parent).copied().flatten();
            marks.extend_from_slice(self.marks_along(parent));
        }
        marks.extend_from_slice(self.marks_along(alignment.global_id));
        Stationing::new(start_station.unwrap_or(0.0), marks)
    }

    fn marks_along(&self, alignment: GlobalId) -> &[StationMark] {
        self.marks.get(&alignment).map_or(&[], Vec::as_slice)
    }
}

impl StationMark {
    /// Whether stations fall up to this mark, which is the first. A start station has no sense of
    /// its own, so it is taken to fall if stations fall from the mark on, and falling from the
    /// start reaches the mark's station with no equation.
    fn continues_fall_from(&self, start_station: f64) -> bool {
        let fits = match self.stated.incoming_station.or(self.stated.station) {
            Some(station) => (start_station - self.distance - station).abs() <= MILLIMETRE,
            None => self.distance <= MILLIMETRE,
        };
        self.stated.decreasing && fits
    }
}

impl StationRun {
    /// The run before any equation.
    pub(crate) fn first(start_station: f64) -> Self {
        Self {
            distance: 0.0,
            station: start_station,
            decreasing: false,
            referent: None,
        }
    }

    /// The station at `distance`, were the run to go on for ever both ways.
    pub(crate) fn station_at(&self, distance: f64) -> f64 {
        if self.decreasing {
            self.station - (distance - self.distance)
        } else {
            self.station + (distance - self.distance)
        }
    }

    /// How far on from this run's first station `station` is, the way that the stations count.
    fn way_to(&self, station: f64) -> f64 {
        if self.decreasing {
            self.station - station
        } else {
            station - self.station
        }
    }

    /// Whether this run counts on from `before`, with no equation and no step back.
    fn goes_on_from(&self, before: &Self) -> bool {
        self.decreasing == before.decreasing
            && before.way_to(self.station) >= 0.0
            && (before.station_at(self.distance) - self.station).abs() <= MILLIMETRE
    }

    /// The inverse of [`Self::station_at`].
    pub(crate) fn distance_at(&self, station: f64) -> f64 {
        if self.decreasing {
            self.distance - (station - self.station)
        } else {
            self.distance + (station - self.station)
        }
    }
}

impl Equation {
    /// Whether `station` lies strictly between the stations back and ahead.
    pub(super) fn jumps_over(&self, station: f64) -> bool {
        let (back, ahead) = (self.back, self.ahead.station);
        back.min(ahead) < station && station < back.max(ahead)
    }
}

impl Stationing {
    /// Of several marks at one distance, the last counts.
    fn new(start_station: f64, mut marks: Vec<StationMark>) -> Self {
        marks.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        let mut run = StationRun {
            distance: 0.0,
            station: start_station,
            decreasing: marks
                .first()
                .is_some_and(|first| first.continues_fall_from(start_station)),
            referent: None,
        };
        let mut stationing = Self {
            runs: Vec::new(),
            replaced: FxHashMap::default(),
            sequences: Vec::new(),
        };
        stationing.push(run);
        for mark in marks {
            if let Some(referent) = run.referent
                && run.distance == mark.distance
            {
                let index = stationing.runs.len() - 1;
                stationing.replaced.insert(referent, index);
            }
            let reached = run.station_at(mark.distance);
            run = StationRun {
                distance: mark.distance,
                station: mark.stated.station.unwrap_or(reached),
                decreasing: mark.stated.decreasing,
                referent: Some(mark.referent),
            };
            stationing.push(run);
        }
        stationing
    }

    fn push(&mut self, run: StationRun) {
        let index = self.runs.len();
        let goes_on = self.runs.last().is_some_and(|last| run.goes_on_from(last));
        match self.sequences.last_mut() {
            Some(sequence) if goes_on => sequence.end = index + 1,
            _ => self.sequences.push(index..index + 1),
        }
        self.runs.push(run);
    }

    /// The run of the start station.
    pub(crate) fn start(&self) -> &StationRun {
        &self.runs[0]
    }

    /// The run that holds at the far end.
    pub(crate) fn last_run(&self) -> &StationRun {
        &self.runs[self.runs.len() - 1]
    }

    /// The run that holds at `distance`. Where two meet, it is the later.
    pub(crate) fn run_at(&self, distance: f64) -> &StationRun {
        &self.runs[self.runs[1..].partition_point(|run| run.distance <= distance)]
    }

    /// The station at `distance`. At an equation it is the station ahead.
    #[inline]
    pub(crate) fn station(&self, distance: f64) -> f64 {
        self.run_at(distance).station_at(distance)
    }

    /// The station that `referent` starts at its `distance`, even if a later referent there
    /// replaces it.
    pub(crate) fn station_of(&self, referent: GlobalId, distance: f64) -> f64 {
        match self.replaced.get(&referent) {
            Some(&index) => self.runs[index].station,
            None => self.station(distance),
        }
    }

    /// The station that is reached where `referent` starts its run. An earlier referent on the same
    /// spot counts.
    pub(crate) fn reached_at(&self, referent: GlobalId, distance: f64) -> f64 {
        let last_there = self.runs[1..].partition_point(|run| run.distance <= distance);
        let own = self.replaced.get(&referent).copied().unwrap_or(last_there);
        self.runs[own.saturating_sub(1)].station_at(distance)
    }

    /// Whether a run starts at `distance` with another station than the run before has reached.
    pub(super) fn jumps_at(&self, distance: f64) -> bool {
        let before = self.runs[1..].partition_point(|run| run.distance < distance);
        (self.runs[before].station_at(distance) - self.station(distance)).abs() > MILLIMETRE
    }

    /// The start of every run but the first, whether or not the stations break there.
    pub(crate) fn marks(&self) -> impl Iterator<Item = Equation> + '_ {
        self.runs.windows(2).map(|pair| Equation {
            back: pair[0].station_at(pair[1].distance),
            ahead: pair[1],
        })
    }

    /// Those of [`Self::marks`] at which stations jump by over a millimetre, or turn round.
    pub(crate) fn equations(&self) -> impl Iterator<Item = Equation> + '_ {
        self.marks().zip(&self.runs).filter_map(|(mark, before)| {
            let jumps = (mark.back - mark.ahead.station).abs() > MILLIMETRE;
            let turns = before.decreasing != mark.ahead.decreasing;
            (jumps || turns).then_some(mark)
        })
    }

    /// Every distance from `from` to `to` that has this station, rising. A distance just outside
    /// its run is moved onto the run's end.
    pub(crate) fn distances(&self, station: f64, from: f64, to: f64) -> Vec<f64> {
        let mut found: Vec<f64> = Vec::new();
        let mut last_miss = 0.0;
        for index in self.runs_near(station) {
            let run = &self.runs[index];
            let Some((start, end)) = self.extent_of_run(index, from, to) else {
                continue;
            };
            let exact = run.distance_at(station);
            let distance = exact.clamp(start, end);
            let miss = (exact - distance).abs();
            if miss.is_nan() || miss > OVERSHOOT {
                continue;
            }
            // Of two runs that find the same place, the one that fits better counts.
            match found.last_mut() {
                Some(last) if distance - *last <= SAME_PLACE => {
                    if miss > last_miss {
                        continue;
                    }
                    *last = distance;
                }
                _ => found.push(distance),
            }
            last_miss = miss;
        }
        found
    }

    /// The indices of the runs that may have `station`, rising. The first run of a sequence is kept
    /// for a station before it, and the last for one after it.
    fn runs_near(&self, station: f64) -> impl Iterator<Item = usize> + '_ {
        self.sequences.iter().flat_map(move |sequence| {
            let later = &self.runs[sequence.start + 1..sequence.end];
            let first = later.partition_point(|run| run.way_to(station) > NEAR_RUN);
            let last = later.partition_point(|run| run.way_to(station) >= -NEAR_RUN);
            sequence.start + first..=sequence.start + last
        })
    }

    /// The first and last distance of run `index`, cut to the range from `from` to `to`. `None` if
    /// nothing is left, or if the next run replaces this one on the spot.
    fn extent_of_run(&self, index: usize, from: f64, to: f64) -> Option<(f64, f64)> {
        let start = match index {
            0 => from,
            _ => self.runs[index].distance.max(from),
        };
        let next = self.runs.get(index + 1);
        let end = next.map_or(to, |next| next.distance.min(to));
        let is_empty = start > end || (start == end && next.is_some());
        (!is_empty).then_some((start, end))
    }

    /// Every distance that has this station, rising, on a line with no ends: the first run goes on
    /// backwards and the last forwards, as a profile may overrun its plan. A distance up to a
    /// millimetre outside its run counts, and is not moved into the run.
    pub(crate) fn unbounded_distances(&self, station: f64) -> Vec<f64> {
        let mut found = Vec::new();
        for (index, run) in self.runs.iter().enumerate() {
            let distance = run.distance_at(station);
            let is_after_start = index == 0 || distance >= run.distance - MILLIMETRE;
            let next = self.runs.get(index + 1);
            let is_before_end = next.is_none_or(|next| distance <= next.distance + MILLIMETRE);
            if is_after_start && is_before_end {
                found.push(distance);
            }
        }
        found.dedup_by(|a, b| (*a - *b).abs() <= SAME_PLACE);
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stationing(start: f64, marks: &[(f64, f64, bool)]) -> Stationing {
        let mark = |&(distance, station, decreasing): &(f64, f64, bool)| StationMark {
            distance,
            referent: GlobalId::from_u128(station as u128),
            stated: AlignmentStation {
                decreasing,
                ..AlignmentStation::new(station)
            },
        };
        Stationing::new(start, marks.iter().map(mark).collect())
    }

    #[test]
    fn a_gap_has_no_distance_and_an_overlap_two() {
        let line = stationing(-50.0, &[(100.0, 80.0, false), (200.0, 150.0, false)]);
        assert_eq!(line.distances(-20.0, 0.0, 300.0), [30.0]);
        assert!(line.distances(60.0, 0.0, 300.0).is_empty());
        assert_eq!(line.distances(160.0, 0.0, 300.0), [180.0, 210.0]);
        assert_eq!([line.station(99.0), line.station(100.0)], [49.0, 80.0]);
        assert_eq!(
            line.equations()
                .map(|e| (e.back, e.ahead.station))
                .collect::<Vec<_>>(),
            [(50.0, 80.0), (180.0, 150.0)]
        );
    }

    #[test]
    fn a_line_with_no_ends_has_stations_before_and_after_it() {
        let line = stationing(1000.0, &[(100.0, 1080.0, false)]);
        assert_eq!(line.unbounded_distances(990.0), [-10.0]);
        assert_eq!(line.unbounded_distances(1090.0), [90.0, 110.0]);
        assert_eq!(line.unbounded_distances(9080.0), [8100.0]);
    }

    #[test]
    fn of_two_referents_on_one_spot_the_later_counts_and_the_earlier_keeps_its_station() {
        let line = stationing(0.0, &[(100.0, 500.0, false), (100.0, 700.0, false)]);
        assert_eq!(line.station(100.0), 700.0);
        assert_eq!(line.station_of(GlobalId::from_u128(500), 100.0), 500.0);
        assert!(line.distances(500.0, 0.0, 300.0).is_empty());
    }

    #[test]
    fn stations_can_fall() {
        let line = stationing(1000.0, &[(100.0, 900.0, true)]);
        assert_eq!([line.station(40.0), line.station(250.0)], [960.0, 750.0]);
        assert_eq!(line.distances(900.0, 0.0, 300.0), [100.0]);
        assert_eq!(line.equations().count(), 0);
    }

    #[test]
    fn a_marker_that_agrees_is_no_equation() {
        let line = stationing(0.0, &[(100.0, 100.0004, false)]);
        assert_eq!(line.distances(100.0002, 0.0, 300.0), [100.0]);
        assert_eq!(line.equations().count(), 0);
    }
}
