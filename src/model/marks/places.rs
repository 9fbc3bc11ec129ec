//! The places along one alignment that get stakes or ticks: main points, equations and round stations.

use std::ops::RangeInclusive;

use super::main_points::{CANT_CHANGE, main_points};
use crate::model::prepared::{Centreline, StationRun};
use crate::model::tolerance::MILLIMETRE;

/// A round station this near a main point is that point: the two would print alike.
const COINCIDENT: f64 = MILLIMETRE / 2.0;

/// Distances that differ by less are one, worked out in two ways.
const ROUNDING: f64 = 1e-9;

/// A place on the centre line that is staked.
pub(crate) struct StakedPlace {
    pub(crate) distance: f64,
    pub(crate) station: f64,
    pub(crate) name: Option<String>,
}

/// Something that happens at a distance.
struct PlaceEvent {
    distance: f64,
    /// Orders the names of one place, and tells whose distance the place takes.
    rank: usize,
    what: PlaceCause,
}

enum PlaceCause {
    Main(&'static str),
    Equation { back: f64 },
}

/// The round stations of one run of stations.
pub(crate) struct RoundStations {
    run: StationRun,
    /// The distances over which the run holds.
    extent: RangeInclusive<f64>,
    step: f64,
    /// The multiples of the step, which may be too large for any integer.
    multiples: RangeInclusive<f64>,
}

/// The main points and equations within `range`, by rising distance. Those within a millimetre of
/// each other are one place.
pub(crate) fn named_places(line: &Centreline<'_>, range: &RangeInclusive<f64>) -> Vec<StakedPlace> {
    let mains = main_points(&line.curves).into_iter();
    let mains = mains.map(|point| (point.distance, PlaceCause::Main(point.name)));
    let equations = line.stationing.equations().filter_map(|equation| {
        let (distance, back) = (equation.ahead.distance, equation.back);
        (distance > 0.0).then_some((distance, PlaceCause::Equation { back }))
    });
    let mut events = Vec::new();
    for (rank, (distance, what)) in mains.chain(equations).enumerate() {
        if (range.start() - MILLIMETRE..=range.end() + MILLIMETRE).contains(&distance) {
            let distance = distance.clamp(0.0, line.length());
            events.push(PlaceEvent {
                distance,
                rank,
                what,
            });
        }
    }
    events.sort_by(|a, b| a.distance.total_cmp(&b.distance));
    let mut places = Vec::new();
    let mut rest = &mut events[..];
    while let Some(reach) = rest.first().map(|first| first.distance + MILLIMETRE) {
        let count = rest.partition_point(|event| event.distance <= reach);
        let (together, later) = rest.split_at_mut(count);
        together.sort_by_key(|event| event.rank);
        add_place(line, together, &mut places);
        rest = later;
    }
    places
}

/// Adds the place of some events that coincide. An equation adds a place for either side.
fn add_place(line: &Centreline<'_>, events: &[PlaceEvent], places: &mut Vec<StakedPlace>) {
    let mut names = Vec::new();
    let (mut distance, mut station_back) = (events[0].distance, None);
    for event in events {
        match event.what {
            PlaceCause::Main(CANT_CHANGE) if !names.is_empty() => {}
            PlaceCause::Main(name) if names.contains(&name) => {}
            PlaceCause::Main(name) => names.push(name),
            PlaceCause::Equation { back } => {
                distance = event.distance;
                station_back.get_or_insert(back);
            }
        }
    }
    let station = line.station(distance);
    match station_back {
        Some(back) if (back - station).abs() > MILLIMETRE => {
            places.push(StakedPlace {
                distance,
                station: back,
                name: Some("EQ BK".into()),
            });
            names.push("EQ AH");
        }
        Some(_) => names.push("EQ"),
        None => {}
    }
    places.push(StakedPlace {
        distance,
        station,
        name: Some(names.join("/")),
    });
}

impl RoundStations {
    /// The multiples of `step` in each run of stations that reaches into `range`.
    pub(crate) fn along(
        line: &Centreline<'_>,
        range: &RangeInclusive<f64>,
        step: f64,
    ) -> Vec<Self> {
        let mut rounds = Vec::new();
        let (mut run, mut start) = (*line.stationing.start(), *range.start());
        for next in line.stationing.marks().map(|mark| mark.ahead) {
            if next.distance > *range.end() {
                break;
            }
            if next.distance > start {
                rounds.push(Self::new(run, start..=next.distance, step));
                start = next.distance;
            }
            run = next;
        }
        rounds.push(Self::new(run, start..=*range.end(), step));
        rounds
    }

    fn new(run: StationRun, extent: RangeInclusive<f64>, step: f64) -> Self {
        let [first, last] = [extent.start(), extent.end()].map(|end| run.station_at(*end));
        let (least, greatest) = (first.min(last) - COINCIDENT, first.max(last) + COINCIDENT);
        Self {
            run,
            extent,
            step,
            multiples: (least / step).ceil()..=(greatest / step).floor(),
        }
    }

    /// How many there are, which is infinite if they cannot be counted.
    pub(crate) fn count(&self) -> f64 {
        let count = self.multiples.end() - self.multiples.start() + 1.0;
        if count.is_nan() { f64::INFINITY } else { count }
    }

    /// The places by rising distance.
    fn places(&self) -> impl Iterator<Item = StakedPlace> {
        (0..self.count() as usize).map(|index| {
            let multiple = if self.run.decreasing {
                self.multiples.end() - index as f64
            } else {
                self.multiples.start() + index as f64
            };
            let station = multiple * self.step;
            let distance = self.run.distance_at(station);
            StakedPlace {
                distance: distance.clamp(*self.extent.start(), *self.extent.end()),
                station,
                name: None,
            }
        })
    }
}

/// The `named` places and the round stations in one list, by rising distance.
pub(crate) fn merged_places(named: Vec<StakedPlace>, rounds: &[RoundStations]) -> Vec<StakedPlace> {
    let mut places: Vec<StakedPlace> = Vec::new();
    let mut named = named.into_iter().peekable();
    for round in rounds.iter().flat_map(RoundStations::places) {
        while let Some(place) = named.next_if(|place| place.distance <= round.distance + COINCIDENT)
        {
            places.push(place);
        }
        // An equation has two places, either of which may be round.
        let mut latest = places.iter_mut().rev().take(2);
        match latest.find(|place| place.coincides_with(&round)) {
            Some(place) => place.move_onto(&round),
            None => places.push(round),
        }
    }
    places.extend(named);
    places.sort_by(|a, b| a.distance.total_cmp(&b.distance));
    places
}

impl StakedPlace {
    /// A main point that is off only by rounding stays on its joint, where the earlier segment
    /// gives the radius.
    fn move_onto(&mut self, round: &Self) {
        self.station = round.station;
        if (self.distance - round.distance).abs() > ROUNDING {
            self.distance = round.distance;
        }
    }

    /// Whether `round` is this place. The runs on either side of a marker may both have it, up to a
    /// millimetre apart.
    fn coincides_with(&self, round: &Self) -> bool {
        let apart = (self.distance - round.distance).abs();
        let is_same_station = match self.name {
            Some(_) => (self.station - round.station).abs() <= COINCIDENT,
            None => self.station == round.station,
        };
        is_same_station && apart <= 2.0 * MILLIMETRE
    }
}
