//! Stations along one alignment, with their equations.

use rustc_hash::FxHashMap;

use super::{AlignmentStation, GlobalId, MILLIMETRE};

/// A stretch over which stations run on evenly. It ends where the next starts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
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
    pub(crate) ahead: Run,
}

#[derive(Clone, Debug)]
pub(crate) struct Stationing {
    /// By rising distance. The first is the start station's, and also holds before the alignment's start.
    runs: Vec<Run>,
    /// The index of each referent's run, if another run starts at the same distance.
    replaced: FxHashMap<GlobalId, usize>,
}

impl Run {
    pub(crate) fn station_at(&self, distance: f64) -> f64 {
        if self.decreasing {
            self.station - (distance - self.distance)
        } else {
            self.station + (distance - self.distance)
        }
    }

    fn distance_at(&self, station: f64) -> f64 {
        if self.decreasing {
            self.distance - (station - self.station)
        } else {
            self.distance + (station - self.station)
        }
    }
}

impl Stationing {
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
        let mut run = Run {
            distance: 0.0,
            station: start_station,
            decreasing: marks.first().is_some_and(falls_into),
            referent: None,
        };
        let mut runs = vec![run];
        for (distance, referent, mark) in marks {
            let station = mark.station.unwrap_or_else(|| run.station_at(distance));
            run = Run {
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
    pub(crate) fn start(&self) -> &Run {
        &self.runs[0]
    }

    /// The station that `referent` starts, which others at the same distance may replace.
    pub(crate) fn station_of(&self, referent: GlobalId, distance: f64) -> f64 {
        self.replaced
            .get(&referent)
            .map_or_else(|| self.station(distance), |&index| self.runs[index].station)
    }

    pub(crate) fn run_at(&self, distance: f64) -> &Run {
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
        let breaks = |(mark, before): (Equation, &Run)| {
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
