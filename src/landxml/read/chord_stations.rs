//! The equations that keep a file's stations past its curves that are measured by chords.
//!
//! The model's stations run one for one with the arc, so within such a curve they gain on the
//! file's. An equation at the curve's end takes the gain back.

use super::measure::PlanMeasure;
use crate::model::{MILLIMETRE, StationRun};

/// A place where a run of stations starts.
#[derive(Clone, Copy)]
pub(super) struct StationBreak {
    pub(super) ahead: StationRun,
    /// The station that is reached there, if the referent is to state it.
    pub(super) incoming: Option<f64>,
}

/// The stations of the file and those of the model, as both stand past the last break.
struct ParallelStations<'a> {
    measure: &'a PlanMeasure,
    /// By measure.
    in_file: StationRun,
    /// By distance.
    in_model: StationRun,
}

/// Moves the file's `equations` from their measures to their distances, and returns the further
/// ones that the curves need. `start` is the run before any equation.
pub(super) fn settle(
    equations: &mut [StationBreak],
    start: StationRun,
    measure: &PlanMeasure,
) -> Vec<StationBreak> {
    if measure.stretches().is_empty() {
        return Vec::new();
    }
    let mut stations = ParallelStations {
        measure,
        in_file: start,
        in_model: start,
    };
    let mut waiting: Vec<_> = equations.iter_mut().collect();
    waiting.sort_by(|a, b| b.ahead.distance.total_cmp(&a.ahead.distance));
    let mut added = Vec::new();
    for stretch in measure.stretches() {
        let end = stretch.measures[1];
        while let Some(equation) = waiting.pop_if(|it| it.ahead.distance <= end + MILLIMETRE) {
            stations.pass_equation(equation);
        }
        added.extend(stations.pass_curve_end(end));
    }
    while let Some(equation) = waiting.pop() {
        stations.pass_equation(equation);
    }
    added
}

impl ParallelStations<'_> {
    /// How far the model's station is ahead of the file's at the measure `at`.
    fn gain(&self, at: f64) -> f64 {
        self.in_model.station_at(self.measure.distance(at)) - self.in_file.station_at(at)
    }

    fn pass_equation(&mut self, equation: &mut StationBreak) {
        let at = equation.ahead.distance;
        let gain = self.gain(at);
        if gain.abs() > MILLIMETRE {
            let back = equation.incoming.unwrap_or(self.in_file.station_at(at));
            equation.incoming = Some(back + gain);
        }
        self.in_file = equation.ahead;
        equation.ahead.distance = self.measure.distance(at);
        self.in_model = equation.ahead;
    }

    fn pass_curve_end(&mut self, at: f64) -> Option<StationBreak> {
        let gain = self.gain(at);
        if gain.abs() <= MILLIMETRE {
            return None;
        }
        self.in_model = StationRun {
            distance: self.measure.distance(at),
            station: self.in_file.station_at(at),
            ..self.in_file
        };
        Some(StationBreak {
            ahead: self.in_model,
            incoming: Some(self.in_model.station + gain),
        })
    }
}
