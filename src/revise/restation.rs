//! New stations for a line, with nothing moved.

use super::family::Family;
use super::labels::{PostNames, update_labels};
use super::markers::{LineStations, NewStations, only_inherits, write_stations};
use super::outcome::{Revised, new_doubts, sound};
use super::scheme::StationScheme;
use crate::error::{Error, ErrorCode, Result};
use crate::model::{Centreline, MILLIMETRE, Model, StationRun};
use crate::report::Report;
use crate::warning::WarningCode;

/// The stations that [`Model::restation`] gives a line, in metres.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct RestationOptions {
    /// The station at the start. An equation that the line has keeps its station ahead.
    pub start_station: Option<f64>,
    /// Further equations, each as the stations `[back, ahead]`, in order of travel. The station
    /// back says where: it is counted from the new start station and the equations before. One at
    /// the place of an old equation replaces that, or removes it if back and ahead are equal.
    pub equations: Vec<[f64; 2]>,
    /// Whether the equations that the line has are dropped first.
    pub drop_equations: bool,
}

impl RestationOptions {
    /// Sets [`Self::start_station`].
    #[must_use]
    pub fn with_start_station(mut self, start_station: f64) -> Self {
        self.start_station = Some(start_station);
        self
    }

    /// Sets [`Self::equations`].
    #[must_use]
    pub fn with_equations(mut self, equations: impl IntoIterator<Item = [f64; 2]>) -> Self {
        self.equations = equations.into_iter().collect();
        self
    }

    /// Sets [`Self::drop_equations`].
    #[must_use]
    pub fn with_drop_equations(mut self, drop_equations: bool) -> Self {
        self.drop_equations = drop_equations;
        self
    }

    /// The stations that `line` is to have.
    fn scheme(&self, line: &Centreline<'_>, report: &mut Report) -> Result<StationScheme> {
        let mut stations = self
            .start_station
            .iter()
            .chain(self.equations.as_flattened());
        if let Some(station) = stations.find(|station| !station.is_finite()) {
            return Err(Error::query(format_args!("{station} is no station")));
        }
        let old = StationScheme::of(line);
        let mut scheme = old.clone();
        scheme.start.station = self.start_station.unwrap_or(old.start.station);
        if self.drop_equations {
            scheme.equations.clear();
        }
        let mut last = 0.0;
        for &[back, ahead] in &self.equations {
            last = place_of(back, last, &scheme, line)?;
            insert_equation(&mut scheme, last, ahead);
        }
        if let Some(kept) = scheme.equations.iter().find(|run| run.distance > last) {
            report.warn(WarningCode::EquationKept, || equation_kept(line, kept));
        }
        Ok(scheme)
    }
}

impl Model {
    /// Gives an alignment a new start station or other equations. Its markers get the new stations,
    /// also in names that spell the old ones, and nothing moves.
    ///
    /// `alignment` is a name or a GlobalId, and may be left out if the model has only one plan.
    ///
    /// ```
    /// use chainage::RestationOptions;
    ///
    /// let mut model = chainage::read("samples/railway.ifc")?.model;
    /// let stations = RestationOptions::default()
    ///     .with_start_station(400.0)
    ///     .with_equations([[2500.0, 2600.0]]);
    /// model.restation(None, &stations)?;
    /// assert_eq!(model.network()?.centrelines()[0].station(2200.0), 2700.0);
    /// assert_eq!(model.located_elements[0].name.as_deref(), Some("km 1"));
    /// # Ok::<(), chainage::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such alignment, a station is not finite, or the station back of an equation
    /// is not that of exactly one place. The model is then as it was.
    pub fn restation(
        &mut self,
        alignment: Option<&str>,
        options: &RestationOptions,
    ) -> Result<Revised> {
        let before = self.network()?;
        let family = Family::choose(&before, alignment)?;
        let chosen = family.chosen.alignment.global_id;
        let mut report = Report::default();
        let scheme = options.scheme(family.chosen, &mut report)?;
        let mut stations = NewStations::from_iter([(chosen, LineStations::Own(scheme))]);
        for heir in family.lines() {
            if heir.alignment.parent == Some(chosen) && only_inherits(&before, heir) {
                stations.insert(heir.alignment.global_id, LineStations::Inherited);
            }
        }
        let alignments = stations.keys().copied().collect();
        let mut model = self.clone();
        let added = write_stations(&mut model, stations)?;
        let renamed = update_labels(&mut model, &before, PostNames::Renumber, &mut report)?;
        report.warnings.merge(new_doubts(&before, &sound(&model)?));
        *self = model;
        Ok(Revised {
            alignments,
            added,
            renamed,
            moves: Vec::new(),
            report,
        })
    }
}

/// The one distance beyond `after` at which `scheme` reaches the station `back`.
fn place_of(back: f64, after: f64, scheme: &StationScheme, line: &Centreline<'_>) -> Result<f64> {
    let numbers = scheme.number_at(after)..=scheme.equations.len();
    // A run has not been counted along at its own start, so no station is reached there.
    let in_run = |number| {
        let from = scheme.run(number).distance.max(after) + MILLIMETRE;
        let distance = scheme.distance_in(number, back)?;
        (distance > from && distance <= line.length() + MILLIMETRE).then_some(distance)
    };
    let found: Vec<f64> = numbers.filter_map(in_run).take(2).collect();
    match found[..] {
        [only] => Ok(only),
        [] => {
            let [back, from, to] = [back, scheme.station(after), scheme.station(line.length())]
                .map(|station| line.station_text(station));
            let error = Error::query(format_args!(
                "an equation cannot start at the station {back}, which is not reached between \
                 {from} and {to}"
            ));
            Err(line.about(error).coded(ErrorCode::OutOfRange).advise(
                "give equations in order of travel, and count each one's station back from the \
                 new start station and the equations before it",
            ))
        }
        _ => Err(line.repeated(back, &found)),
    }
}

/// Makes stations go on from `ahead` at `distance`, in place of any equation there.
fn insert_equation(scheme: &mut StationScheme, distance: f64, ahead: f64) {
    let index = scheme.number_at(distance - MILLIMETRE);
    let replaced = index..scheme.number_at(distance + MILLIMETRE);
    let before = *scheme.run(index);
    let old = scheme.equations.drain(replaced).next_back();
    let run = match old {
        Some(old) => old,
        None => StationRun {
            distance,
            referent: None,
            ..before
        },
    };
    let jumps = (before.station_at(run.distance) - ahead).abs() > MILLIMETRE;
    if jumps || run.decreasing != before.decreasing {
        let equation = StationRun {
            station: ahead,
            ..run
        };
        scheme.equations.insert(index, equation);
    }
}

/// The note on an old equation of `line` that goes on setting the stations of `run`.
pub(super) fn equation_kept(line: &Centreline<'_>, run: &StationRun) -> Error {
    line.about(Error::invalid(format_args!(
        "the equation at distance {} stays, so from there stations go on from {} as before",
        line.length_text(run.distance),
        line.station_text(run.station)
    )))
}
