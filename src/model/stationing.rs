//! Stations along one alignment, with their equations.

use rustc_hash::FxHashMap;

use super::{AlignmentStation, GlobalId, MILLIMETRE};

/// A stretch over which stations run on evenly. It ends where the next starts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StationRun {
    pub(crate) distance: f64,
    pub(crate) station: f64,
    pub(crate) decreasing: bool,
    /// The referent that starts it. The first run has none.
    pub(crate) referent: Option<GlobalId>,
}

/// A place where stations jump or turn round.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Equation {
    pub(crate) back: f64,
    pub(crate) ahead: StationRun,
}

#[derive(Clone, Debug)]
pub(crate) struct Stationing {
    /// By rising distance. The first is the start station's, and also holds before the alignment's start.
    runs: Vec<StationRun>,
    /// The index of each referent's run, if another run starts at the same distance.
    replaced: FxHashMap<GlobalId, usize>,
}

impl StationRun {
    pub(crate) fn station_at(&self, distance: f64) -> f64 {
        if self.decreasing {
            self.station - (distance - self.distance)
        } else {
            self.station + (distance - self.distance)
        }
    }

    /// The distance at which this run has `station`, were it to go on for ever both ways.
    pub(crate) fn distance_at(&self, station: f64) -> f64 {
        if self.decreasing {
            self.distance - (station - self.station)
        } else {
            self.distance + (station - self.station)
        }
    }
}

impl Stationing {
    /// Stations that rise evenly from `start_station`, until [`Self::push_equation`] says otherwise.
    pub(crate) fn starting_at(start_station: f64) -> Self {
        Self::new(start_station, Vec::new())
    }

    /// Starts a run that rises from the station `ahead`. `distance` must lie beyond the start of
    /// [`Self::last_run`].
    pub(crate) fn push_equation(&mut self, distance: f64, ahead: f64) {
        self.runs.push(StationRun {
            distance,
            station: ahead,
            decreasing: false,
            referent: None,
        });
    }

    /// The run that holds at the far end.
    pub(crate) fn last_run(&self) -> &StationRun {
        &self.runs[self.runs.len() - 1]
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
        found.dedup_by(|a, b| (*a - *b).abs() <= 2.0 * MILLIMETRE);
        found
    }

    /// `marks` are each referent's distance and stationing. Of several at one distance, the last counts.
    pub(crate) fn new(
        start_station: f64,
        mut marks: Vec<(f64, GlobalId, AlignmentStation)>,
    ) -> Self {
        marks.sort_by(|a, b| a.0.total_cmp(&b.0));
        // Stations that fall from the first referent on, with no equation there, fell before it too.
        let falls_into = |(distance, _, mark): &(f64, GlobalId, AlignmentStation)| {
            let reached = mark.incoming_station.or(mark.station);
            let fits = reached.map_or(*distance <= MILLIMETRE, |s| {
                (start_station - distance - s).abs() <= MILLIMETRE
            });
            mark.decreasing && fits
        };
        let mut run = StationRun {
            distance: 0.0,
            station: start_station,
            decreasing: marks.first().is_some_and(falls_into),
            referent: None,
        };
        let mut runs = vec![run];
        for (distance, referent, mark) in marks {
            let station = mark.station.unwrap_or_else(|| run.station_at(distance));
            run = StationRun {
                distance,
                station,
                decreasing: mark.decreasing,
                referent: Some(referent),
            };
            runs.push(run);
        }
        let is_replaced = |index: &usize| runs[*index].distance == runs[index + 1].distance;
        let replaced = (1..runs.len() - 1)
            .filter(is_replaced)
            .filter_map(|index| Some((runs[index].referent?, index)))
            .collect();
        Self { runs, replaced }
    }

    #[inline]
    pub(crate) fn station(&self, distance: f64) -> f64 {
        self.run_at(distance).station_at(distance)
    }

    /// The run of the start station.
    pub(crate) fn start(&self) -> &StationRun {
        &self.runs[0]
    }

    /// The station that `referent` starts, which others at the same distance may replace.
    pub(crate) fn station_of(&self, referent: GlobalId, distance: f64) -> f64 {
        self.replaced
            .get(&referent)
            .map_or_else(|| self.station(distance), |&index| self.runs[index].station)
    }

    pub(crate) fn run_at(&self, distance: f64) -> &StationRun {
        &self.runs[self.runs[1..].partition_point(|run| run.distance <= distance)]
    }

    /// Each referent's run, after the station reached just before it.
    pub(crate) fn marks(&self) -> impl Iterator<Item = Equation> + '_ {
        self.runs.windows(2).map(|pair| Equation {
            back: pair[0].station_at(pair[1].distance),
            ahead: pair[1],
        })
    }

    pub(crate) fn equations(&self) -> impl Iterator<Item = Equation> + '_ {
        let breaks = |(mark, before): (Equation, &StationRun)| {
            let jumps = (mark.back - mark.ahead.station).abs() > MILLIMETRE;
            (jumps || before.decreasing != mark.ahead.decreasing).then_some(mark)
        };
        self.marks().zip(&self.runs).filter_map(breaks)
    }

    /// Every distance from `from` to `to` that has this station, rising.
    pub(crate) fn distances(&self, station: f64, from: f64, to: f64) -> Vec<f64> {
        let mut found: Vec<(f64, f64)> = Vec::new();
        for (index, run) in self.runs.iter().enumerate() {
            let start = if index == 0 {
                from
            } else {
                run.distance.max(from)
            };
            let end = self
                .runs
                .get(index + 1)
                .map_or(to, |next| next.distance.min(to));
            // A run that another replaces on the spot has no stations.
            if start > end || (start == end && index + 1 < self.runs.len()) {
                continue;
            }
            let exact = run.distance_at(station);
            let distance = exact.clamp(start, end);
            let miss = (exact - distance).abs();
            match found.last_mut() {
                _ if miss.is_nan() || miss > MILLIMETRE * (1.0 + 1e-6) => {}
                Some(last) if distance - last.0 <= 2.0 * MILLIMETRE => {
                    if miss <= last.1 {
                        *last = (distance, miss);
                    }
                }
                _ => found.push((distance, miss)),
            }
        }
        found.into_iter().map(|(distance, _)| distance).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stationing(start: f64, marks: &[(f64, f64, bool)]) -> Stationing {
        let mark = |&(distance, station, decreasing): &(f64, f64, bool)| {
            (
                distance,
                GlobalId::default(),
                AlignmentStation {
                    decreasing,
                    ..AlignmentStation::new(station)
                },
            )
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
        let mut line = Stationing::starting_at(1000.0);
        line.push_equation(line.last_run().distance_at(1100.0), 1080.0);
        assert_eq!(line.unbounded_distances(990.0), [-10.0]);
        assert_eq!(line.unbounded_distances(1090.0), [90.0, 110.0]);
        assert_eq!(line.unbounded_distances(9080.0), [8100.0]);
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
