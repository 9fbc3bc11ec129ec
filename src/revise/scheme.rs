//! The stations of one line as a designer states them: a start station and equations.

use crate::model::{Centreline, MILLIMETRE, StationRun};

/// A line's stations, without the markers that only confirm them.
#[derive(Clone, Debug)]
pub(super) struct StationScheme {
    /// The run from distance 0.
    pub(super) start: StationRun,
    /// The runs that break or turn the count, by rising distance.
    pub(super) equations: Vec<StationRun>,
}

impl StationScheme {
    /// An equation at the very start, or before it, counts as the start station.
    pub(super) fn of(line: &Centreline<'_>) -> Self {
        let mut start = *line.stationing.start();
        let mut equations = Vec::new();
        for run in line.stationing.equations().map(|equation| equation.ahead) {
            if run.distance > MILLIMETRE {
                equations.push(run);
            } else {
                start.station = run.station_at(0.0);
                start.decreasing = run.decreasing;
            }
        }
        Self { start, equations }
    }

    /// The run with this number. The start's is 0, and that of the first equation 1.
    pub(super) fn run(&self, number: usize) -> &StationRun {
        let equation = number.checked_sub(1).map(|index| &self.equations[index]);
        equation.unwrap_or(&self.start)
    }

    /// The number of the run that holds at `distance`. Where two meet, it is the later.
    pub(super) fn number_at(&self, distance: f64) -> usize {
        self.equations
            .partition_point(|run| run.distance <= distance)
    }

    pub(super) fn run_at(&self, distance: f64) -> &StationRun {
        self.run(self.number_at(distance))
    }

    pub(super) fn station(&self, distance: f64) -> f64 {
        self.run_at(distance).station_at(distance)
    }

    /// The station that is reached at the equation with this index.
    pub(super) fn back(&self, index: usize) -> f64 {
        self.run(index).station_at(self.equations[index].distance)
    }

    /// The distance that has `station` in the run with this number, to a millimetre. The first run
    /// goes on backwards, and the last forwards.
    pub(super) fn distance_in(&self, number: usize, station: f64) -> Option<f64> {
        let run = self.run(number);
        let distance = run.distance_at(station);
        let next = self.equations.get(number);
        let is_inside = (number == 0 || distance >= run.distance - MILLIMETRE)
            && next.is_none_or(|next| distance <= next.distance + MILLIMETRE);
        is_inside.then_some(distance)
    }

    /// Whether the two give every place the same station, to a millimetre.
    pub(super) fn agrees_with(&self, other: &Self) -> bool {
        let agree = |number| {
            let (own, other) = (self.run(number), other.run(number));
            own.decreasing == other.decreasing
                && (own.distance - other.distance).abs() <= MILLIMETRE
                && (own.station - other.station).abs() <= MILLIMETRE
        };
        self.equations.len() == other.equations.len() && (0..=self.equations.len()).all(agree)
    }

    /// The scheme by which every place keeps its station once a line of this `length` is reversed.
    /// An equation at the very end has no stretch to count along, and is left out.
    pub(super) fn reversed(&self, length: f64) -> Self {
        let turned = |number: usize, end: f64, referent| StationRun {
            distance: length - end,
            station: self.run(number).station_at(end),
            decreasing: !self.run(number).decreasing,
            referent,
        };
        let count = self.number_at(length - MILLIMETRE);
        let equations = self.equations[..count].iter().enumerate().rev();
        Self {
            start: turned(count, length, None),
            equations: equations
                .map(|(before, run)| turned(before, run.distance, run.referent))
                .collect(),
        }
    }

    /// The scheme that counts the other way from `start_station`. Each equation keeps its place and
    /// the size of its jump.
    pub(super) fn mirrored(mut self, start_station: f64) -> Self {
        let first = self.start.station;
        for run in [&mut self.start].into_iter().chain(&mut self.equations) {
            run.station = start_station + (first - run.station);
            run.decreasing = !run.decreasing;
        }
        self
    }
}
