//! The stretch that `--between` keeps.

use std::iter::once;

use rustc_hash::FxHashMap;

use super::presentation::Presentation;
use crate::error::{Error, Result};
use crate::model::{Centreline, GlobalId, Placement, Unit, parse_station};

/// A station is a sum of distances, and one within this many metres of an end is that end.
const SAME_STATION: f64 = 1e-6;

/// What lies between the two ends of `--between`, in metres.
pub(super) enum Between {
    Distances(f64, f64),
    /// For each alignment, the stretches whose stations are in the range, by rising distance.
    Stations(FxHashMap<GlobalId, Vec<[f64; 2]>>),
}

/// For clap: `FROM,TO`.
pub(super) fn two_places(text: &str) -> Result<(String, String), &'static str> {
    let ends = text
        .split_once(',')
        .map(|(from, to)| (from.trim().into(), to.trim().into()));
    ends.ok_or("write two distances or two stations, such as 500,1500 or 12+500,13+500")
}

impl Between {
    /// Two plain numbers are distances. If either is written as a station, both are stations.
    pub(super) fn read(
        [from, to]: [&str; 2],
        lines: &[Centreline<'_>],
        shown: &Presentation,
        file_unit: &Unit,
    ) -> Result<Self> {
        let number = |text: &str| text.parse().ok().filter(|number: &f64| !number.is_nan());
        if let Some((from, to)) = number(from).zip(number(to)) {
            return Ok(Self::Distances(shown.metres(from), shown.metres(to)));
        }
        let mut ends = [0.0; 2];
        for (end, text) in ends.iter_mut().zip([from, to]) {
            *end = parse_station(text, &shown.unit, file_unit)
                .map_err(|error| error.context("--between"))?;
            // A plain number that is no station here was probably meant as a distance.
            if number(text).is_some() && lines.iter().all(|line| line.distances(*end).is_err()) {
                let message = format!(
                    "--between: beside a station, {text:.40} is one too, but no alignment has it"
                );
                return Err(Error::query(message).advise("give two distances or two stations"));
            }
        }
        let along = |line: &Centreline<'_>| (line.alignment().global_id, stretches(line, ends));
        Ok(Self::Stations(lines.iter().map(along).collect()))
    }

    pub(super) fn is_touched_by(&self, placement: &Placement<'_>) -> bool {
        let end = placement.to.unwrap_or(placement.at);
        self.overlaps(
            placement.element.along,
            [placement.at.distance, end.distance],
        )
    }

    /// Whether any of the stretch of `alignment` between two distances is kept.
    pub(super) fn overlaps(&self, alignment: GlobalId, [a, b]: [f64; 2]) -> bool {
        let (start, end) = (a.min(b), a.max(b));
        match self {
            Self::Distances(from, to) => start <= from.max(*to) && end >= from.min(*to),
            Self::Stations(by_alignment) => {
                let Some(stretches) = by_alignment.get(&alignment) else {
                    return false;
                };
                let next = stretches.get(stretches.partition_point(|[_, to]| *to < start));
                next.is_some_and(|[from, _]| *from <= end)
            }
        }
    }
}

/// The distances at which each run of stations enters and leaves the range between `stations`. The
/// first and the last run go on beyond the plan.
fn stretches(line: &Centreline<'_>, stations: [f64; 2]) -> Vec<[f64; 2]> {
    let later = line.stationing.marks().map(|mark| mark.ahead);
    let runs: Vec<_> = once(*line.stationing.start()).chain(later).collect();
    let mut stretches = Vec::new();
    let mut start = f64::NEG_INFINITY;
    for (index, run) in runs.iter().enumerate() {
        let end = runs
            .get(index + 1)
            .map_or(f64::INFINITY, |next| next.distance);
        let [a, b] = stations.map(|station| run.distance_at(station));
        let from = a.min(b).max(start) - SAME_STATION;
        let to = a.max(b).min(end) + SAME_STATION;
        if from <= to {
            stretches.push([from, to]);
        }
        start = end;
    }
    stretches
}
