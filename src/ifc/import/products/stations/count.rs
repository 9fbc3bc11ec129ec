//! Counts the stations along one alignment, and judges each referent's station by the count.

use super::stated::{ROUNDING, ReferentKind, StationedReferent};
use crate::model::{AlignmentStation, MILLIMETRE, StationRun};

/// A station that is rounded to centimetres is off by no more than this, in metres.
const FINE_ROUNDING: f64 = 0.01;

/// How much longer or shorter than its name says, in metres, a realignment leaves a kilometre.
const UNEVEN_KILOMETRE: f64 = 250.0;

/// A number this near a whole one, in its unit, was written as whole.
const WHOLE: f64 = 1e-6;

/// How the file's exporter writes stations.
#[derive(Clone, Copy)]
pub(super) struct StationHabits {
    /// The metres in the unit that stations are rounded to: a metre or a foot.
    pub(super) whole_unit: f64,
    /// Whether this library wrote the file. It rounds no station, and flags each one that falls.
    pub(super) is_literal: bool,
}

/// What a referent's station turns out to be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum StationRole {
    /// The station starts the count, agrees with it, or is an equation that is marked as one.
    Counted(AlignmentStation),
    /// The station breaks the count, though nothing marks an equation.
    Unmarked {
        mark: AlignmentStation,
        reached: f64,
        /// Whether the rest of the file shows that the break is meant.
        is_sure: bool,
    },
    /// The station has no effect on the count.
    Label,
}

/// The stations that an alignment has before its own referents are looked at.
#[derive(Clone, Copy)]
pub(super) enum GivenStations<'a> {
    None,
    /// The start station of its layout.
    Start(f64),
    /// The runs of the parent whose plan it shares, by rising distance. There is at least one.
    Parents(&'a [StationRun]),
}

/// The stations of one alignment.
pub(super) struct StationCount {
    /// The start station that a referent gives or implies.
    pub(super) start_station: Option<f64>,
    /// The run from the start, and each that breaks or turns the count.
    pub(super) runs: Vec<StationRun>,
    /// One for each referent.
    pub(super) roles: Vec<StationRole>,
}

impl StationCount {
    /// `referents` are in order of distance.
    pub(super) fn new(
        referents: &[StationedReferent],
        given: GivenStations<'_>,
        habits: StationHabits,
    ) -> Self {
        let judge = StationJudge { referents, habits };
        let opener = opener(referents, given);
        let (start, inherited) = match (opener, given) {
            (Some(index), _) => (judge.run_implied_by(index), &[][..]),
            (None, GivenStations::Parents(runs)) => (runs[0], runs),
            (None, GivenStations::Start(station)) => (judge.run_from(station), &[][..]),
            (None, GivenStations::None) => (StationRun::first(0.0), &[][..]),
        };
        let mut count = Self {
            start_station: opener.map(|_| start.station),
            runs: vec![start],
            roles: Vec::with_capacity(referents.len()),
        };
        for (index, referent) in referents.iter().enumerate() {
            let run = count.run_at(referent.distance, inherited);
            let role = if opener == Some(index) && referent.distance <= MILLIMETRE {
                StationRole::Counted(AlignmentStation {
                    station: None,
                    incoming_station: referent.record.incoming,
                    decreasing: start.decreasing,
                })
            } else {
                judge.role(index, run)
            };
            count.add(role, referent.distance, run);
        }
        count
    }

    /// The later of the alignment's own last run and the parent's run at `distance`.
    fn run_at(&self, distance: f64, inherited: &[StationRun]) -> StationRun {
        let own = self.runs[self.runs.len() - 1];
        let passed = inherited.partition_point(|run| run.distance <= distance);
        match inherited[..passed].last() {
            Some(&parents) if parents.distance > own.distance || self.runs.len() == 1 => parents,
            _ => own,
        }
    }

    fn add(&mut self, role: StationRole, distance: f64, before: StationRun) {
        self.roles.push(role);
        if let StationRole::Counted(mark) | StationRole::Unmarked { mark, .. } = role
            && (mark.station.is_some() || mark.decreasing != before.decreasing)
        {
            let station = mark.station.unwrap_or(before.station_at(distance));
            self.runs.push(run(distance, station, mark.decreasing));
        }
    }
}

/// The referent that gives the start station. One further along leaves the stations before it to
/// the layout or the parent, and a label serves only where nothing else tells the stations.
fn opener(referents: &[StationedReferent], given: GivenStations<'_>) -> Option<usize> {
    let first = |is_wanted: fn(&StationedReferent) -> bool| referents.iter().position(is_wanted);
    if !matches!(given, GivenStations::None) {
        return first(|one| one.is_at_start() && one.may_set_stations())
            .or_else(|| first(|one| one.is_at_start() && one.is_nested));
    }
    first(|one| one.distance <= MILLIMETRE && one.may_set_stations())
        .or_else(|| first(|one| one.is_at_start() && one.is_nested))
        .or_else(|| first(StationedReferent::may_set_stations))
        .or_else(|| first(|one| one.kind != ReferentKind::Point))
        .or_else(|| first(|_| true))
}

pub(super) fn run(distance: f64, station: f64, decreasing: bool) -> StationRun {
    StationRun {
        distance,
        station,
        decreasing,
        referent: None,
    }
}

/// Whether `run` comes to `referent` at the station that the referent says.
fn reaches(run: StationRun, referent: &StationedReferent, tolerance: f64) -> bool {
    (run.station_at(referent.distance) - referent.arrival()).abs() <= tolerance
}

/// Weighs a referent's station against those around it.
struct StationJudge<'a> {
    referents: &'a [StationedReferent],
    habits: StationHabits,
}

impl StationJudge<'_> {
    /// The run from the start, counted back from the referent at `index`.
    fn run_implied_by(&self, index: usize) -> StationRun {
        let referent = &self.referents[index];
        let station = if referent.distance > MILLIMETRE {
            referent.arrival()
        } else {
            referent.record.station
        };
        let rising = StationRun::first(0.0);
        let known = run(referent.distance, station, self.falls(referent, rising));
        run(0.0, known.station_at(0.0), known.decreasing)
    }

    /// The run from a layout's start station, which has no sense of its own.
    fn run_from(&self, station: f64) -> StationRun {
        let falling = run(0.0, station, true);
        let first = self.next_after(0.0).filter(|first| {
            first.record.is_increasing != Some(true) && reaches(falling, first, MILLIMETRE)
        });
        run(0.0, station, first.is_some())
    }

    /// The role of the referent at `index`, which the count comes to in the run `before`.
    fn role(&self, index: usize, before: StationRun) -> StationRole {
        let referent = &self.referents[index];
        let record = referent.record;
        let reached = before.station_at(referent.distance);
        let agrees = |station: f64| (station - reached).abs() <= MILLIMETRE;
        let may_set = referent.may_set_stations();
        let mut mark = AlignmentStation {
            decreasing: before.decreasing,
            ..AlignmentStation::default()
        };
        if may_set {
            mark.decreasing = self.falls(referent, before);
        }
        if agrees(record.station) && record.incoming.is_none_or(agrees) {
            return StationRole::Counted(mark);
        }
        mark.station = Some(record.station);
        mark.incoming_station = record.incoming;
        if record.marks_equation() {
            StationRole::Counted(mark)
        } else if !may_set || self.names_equation(index) || self.is_rounded(referent, reached) {
            StationRole::Label
        } else {
            let ahead = run(referent.distance, record.station, mark.decreasing);
            StationRole::Unmarked {
                mark,
                reached,
                is_sure: self.habits.is_literal
                    || is_restart_at_post(referent, reached)
                    || self.is_borne_out(ahead),
            }
        }
    }

    /// Whether stations fall from `referent` on. The standard lets an absent flag mean that they
    /// rise, but exporters state the flag once and carry it on, or never state it.
    fn falls(&self, referent: &StationedReferent, before: StationRun) -> bool {
        if let Some(is_increasing) = referent.record.is_increasing {
            return !is_increasing;
        }
        let is_left_rising = self.habits.is_literal && referent.kind == ReferentKind::Station;
        let usual = before.decreasing && !is_left_rising;
        let [as_usual, turned] =
            [usual, !usual].map(|falls| run(referent.distance, referent.record.station, falls));
        let is_turned = self.is_borne_out(turned) && !self.is_borne_out(as_usual);
        usual != is_turned
    }

    fn next_after(&self, distance: f64) -> Option<&StationedReferent> {
        let passed = |referent: &StationedReferent| referent.distance <= distance + MILLIMETRE;
        self.referents.get(self.referents.partition_point(passed))
    }

    /// Whether the next referent's station is the one that `run` comes to.
    fn is_borne_out(&self, run: StationRun) -> bool {
        self.next_after(run.distance)
            .is_some_and(|next| reaches(run, next, FINE_ROUNDING))
    }

    /// Whether the referent at `index` only repeats one side of an equation on the same spot.
    fn names_equation(&self, index: usize) -> bool {
        let referent = &self.referents[index];
        let is_own = |station: f64| (station - referent.record.station).abs() <= MILLIMETRE;
        let mut beside = self.referents[index.saturating_sub(1)..].iter().take(3);
        beside.any(|other| {
            (other.distance - referent.distance).abs() <= MILLIMETRE
                && (other.record.incoming)
                    .is_some_and(|incoming| is_own(incoming) || is_own(other.record.station))
        })
    }

    /// Whether a station is the one `reached`, rounded to centimetres, or rounded or cut to a whole
    /// unit. A post always has a whole station, so there a small difference is the kilometre's true
    /// length.
    fn is_rounded(&self, referent: &StationedReferent, reached: f64) -> bool {
        let station = referent.record.station;
        let difference = (station - reached).abs();
        let units = station / self.habits.whole_unit;
        let is_cut = (0.0..self.habits.whole_unit).contains(&(reached - station));
        let is_made_whole = (difference <= ROUNDING || is_cut)
            && (units - units.round()).abs() <= WHOLE
            && referent.kind != ReferentKind::Post
            && ![false, true]
                .into_iter()
                .any(|falls| self.is_borne_out(run(referent.distance, station, falls)));
        !self.habits.is_literal && (difference <= FINE_ROUNDING || is_made_whole)
    }
}

/// Whether a post restarts the stations, from 0 or from its own round number.
fn is_restart_at_post(referent: &StationedReferent, reached: f64) -> bool {
    let station = referent.record.station;
    referent.kind == ReferentKind::Post
        && (station == 0.0 || (station - reached).abs() <= UNEVEN_KILOMETRE)
}
