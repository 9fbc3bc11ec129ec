//! An alignment's stations as a table states them: a start station, and equations.

use crate::model::{Centreline, StationRun, Unit, runs_between_equations};
use crate::setting_out::units::in_unit;
use crate::sheets::design::FALLING;

/// The runs of stations between an alignment's equations. Markers that agree start none.
pub(super) struct TableStations {
    runs: Vec<StationRun>,
}

impl TableStations {
    /// The stations of `line`, with its distances multiplied by `scale`.
    pub(super) fn new(line: &Centreline<'_>, scale: f64) -> Self {
        let mut runs = runs_between_equations(line);
        for run in &mut runs {
            run.distance *= scale;
        }
        Self { runs }
    }

    pub(super) fn at(&self, distance: f64) -> f64 {
        self.along_tangent(distance, 0.0)
    }

    /// The station that is reached by going `onward` from `distance` with no equation, as that of
    /// an intersection point is along its tangent.
    pub(super) fn along_tangent(&self, distance: f64, onward: f64) -> f64 {
        let index = self.runs[1..].partition_point(|run| run.distance <= distance);
        self.runs[index].station_at(distance + onward)
    }

    /// For each row, the equations from its distance up to the next row's.
    pub(super) fn equation_cells(&self, distances: &[f64], unit: &Unit) -> Vec<Option<String>> {
        let mut cells = vec![Vec::new(); distances.len()];
        if let Some(first) = cells.first_mut().filter(|_| self.runs[0].decreasing) {
            first.push(FALLING.to_owned());
        }
        for [before, run] in self.runs.array_windows() {
            let stations = [before.station_at(run.distance), run.station];
            let [back, ahead] = stations.map(|station| number_text(in_unit(station, unit)));
            let sense = if run.decreasing { FALLING } else { "" };
            let row = distances.partition_point(|start| *start <= run.distance);
            if let Some(cell) = cells.get_mut(row.saturating_sub(1)) {
                cell.push(format!("{back}={ahead} {sense}").trim_end().to_owned());
            }
        }
        let joined = cells
            .iter()
            .map(|cell| (!cell.is_empty()).then(|| cell.join("; ")));
        joined.collect()
    }
}

/// A station to a millionth of its unit, with no trailing zeros.
fn number_text(station: f64) -> String {
    let text = format!("{station:.6}");
    text.trim_end_matches('0').trim_end_matches('.').into()
}
