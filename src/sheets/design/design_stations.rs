//! The start station and the equations, as a plan's table or the caller gives them.

use super::faults::RowFaults;
use super::printed::{is_printed, warn_of_unused};
use crate::error::{Error, Hint, Result};
use crate::model::{
    AlignmentStation, DistanceExpression, GlobalId, LocatedClass, LocatedElement, Location,
    MILLIMETRE, StationRun, Unit, format_station, parse_station,
};
use crate::report::Report;
use crate::sheets::read::{Number, Row, Table, TableField};
use crate::warning::WarningCode;

/// Equations as `back=ahead`, apart by semicolons.
pub(super) const EQUATIONS: TableField = TableField::text("equations equation station_equation");

/// After an equation, or alone for the start: the stations fall from there on.
pub(crate) const FALLING: &str = "falling";

/// A station that is further from its place has been edited. Rounded lengths add up to less.
const SAME_STATION: f64 = 10.0 * MILLIMETRE;

/// In another program's table, rounded lengths add up to less than this share of a distance.
const FOREIGN_DRIFT: f64 = 1e-4;

/// What the caller states of the stations, which goes before a table's own.
#[derive(Clone, Copy)]
pub(super) struct CallersStations<'a> {
    pub(super) start: Option<f64>,
    /// Each as the stations back and ahead.
    pub(super) equations: &'a [(f64, f64)],
}

/// How the stations of a plan run.
#[derive(Default)]
pub(super) struct DesignStations {
    pub(super) start: Option<f64>,
    /// Whether the start is that of another program's table, whose profile may not count from it.
    pub(super) has_foreign_start: bool,
    falls_from_start: bool,
    /// In order of travel.
    equations: Vec<DesignEquation>,
}

struct DesignEquation {
    back: f64,
    ahead: f64,
    is_falling: bool,
}

/// A cell that reports the station at a distance.
pub(super) struct StationCell<'t> {
    pub(super) row: Row<'t>,
    pub(super) field: TableField,
    /// The distance whose run of stations counts.
    pub(super) distance: f64,
    /// How far the place lies past that distance, as an intersection point does along its tangent.
    pub(super) onward: f64,
}

impl StationCell<'_> {
    /// Whether `stated` is within `slack` of the station that `runs` give this place.
    fn agrees(&self, stated: Number, runs: &[StationRun], slack: f64) -> bool {
        let run = runs[1..].partition_point(|run| run.distance <= self.distance + slack);
        // At an equation, either station may be meant.
        runs[run.saturating_sub(1)..=run].iter().any(|run| {
            let station = run.station_at(self.distance + self.onward);
            (station - stated.si()).abs() <= slack
        })
    }
}

impl DesignStations {
    /// The first row's cell of `station` is the start station. The `cells` report those of the
    /// places after it. A table with a unit in a column is taken to be a printed one.
    pub(super) fn read(
        table: &Table,
        station: TableField,
        cells: &[StationCell<'_>],
        given: CallersStations<'_>,
        report: &mut Report,
    ) -> Result<Self> {
        let mut stated = match Self::with_equations_of(table) {
            Ok(stated) => stated,
            Err(_) if !given.equations.is_empty() => Self::default(),
            Err(error) if is_printed(table, &[station]) => return Err(error),
            // Another program's column of that name may hold anything.
            Err(error) => {
                report.warn(WarningCode::DerivedCell, || {
                    error.context("the column is not used")
                });
                Self::default()
            }
        };
        let Some(first) = Row::all(table).next() else {
            return Ok(stated);
        };
        if is_printed(table, &[station]) {
            stated.start = first.station(station)?.map(Number::si);
            stated.warn_of_edit(cells, report)?;
            stated.overrule(given);
        } else if given.start.is_none() {
            stated.overrule(given);
            stated.take_foreign_start(first, station, cells, report);
        } else {
            stated.start = first.station(station).ok().flatten().map(Number::si);
            stated.overrule(given);
        }
        Ok(stated)
    }

    fn with_equations_of(table: &Table) -> Result<Self> {
        let mut stated = Self::default();
        for row in Row::all(table) {
            for item in row.text(EQUATIONS).unwrap_or_default().split(';') {
                let added = stated.add(item.trim(), &table.unit);
                added.map_err(|error| row.locate(EQUATIONS, error))?;
            }
        }
        Ok(stated)
    }

    /// Another program's column of that name may number the points, or give the end of each
    /// segment. So its `first` cell counts only if the next one bears it out.
    fn take_foreign_start(
        &mut self,
        first: Row<'_>,
        station: TableField,
        cells: &[StationCell<'_>],
        report: &mut Report,
    ) {
        let is_later = |cell: &&StationCell<'_>| {
            cell.row.row_number() > first.row_number() && cell.row.text(cell.field).is_some()
        };
        let later: Vec<_> = cells.iter().filter(is_later).collect();
        let start = match first.station(station) {
            Ok(None) if later.is_empty() => return,
            start => start.ok().flatten(),
        };
        let next = &later[..later.len().min(1)];
        let was_falling = self.falls_from_start;
        self.start = start.map(Number::si);
        for is_falling in [was_falling, true] {
            self.falls_from_start = is_falling;
            if let Some(start) = start
                && self.disagreeing(start, next).is_empty()
            {
                self.has_foreign_start = true;
                return warn_of_jump(&self.disagreeing(start, &later), report);
            }
        }
        (self.start, self.falls_from_start) = (None, was_falling);
        report.warn(WarningCode::DerivedCell, || {
            let message = "the column does not count along the plan from a start station in this \
                           row, so it is not used";
            first
                .error(station, message)
                .hint(Hint::CountFromStartStation)
        });
    }

    /// Those of another program's `cells` that do not follow from its cell for the `start`.
    fn disagreeing<'c, 't>(
        &self,
        start: Number,
        cells: &[&'c StationCell<'t>],
    ) -> Vec<&'c StationCell<'t>> {
        let runs = self.runs();
        let disagrees = |cell: &&StationCell<'_>| {
            let Ok(Some(stated)) = cell.row.station(cell.field) else {
                return true;
            };
            let rounding = start.half_digit() + stated.half_digit();
            let slack = SAME_STATION + rounding + FOREIGN_DRIFT * cell.distance;
            !cell.agrees(stated, &runs, slack)
        };
        cells.iter().copied().filter(disagrees).collect()
    }

    fn add(&mut self, item: &str, unit: &Unit) -> Result<()> {
        let stations = item.strip_suffix(FALLING);
        let is_falling = stations.is_some();
        match stations.unwrap_or(item).split_once('=') {
            Some((back, ahead)) => self.equations.push(DesignEquation {
                back: parse_station(back, unit, unit)?,
                ahead: parse_station(ahead, unit, unit)?,
                is_falling,
            }),
            None if item.is_empty() => {}
            None if item == FALLING && self.equations.is_empty() => self.falls_from_start = true,
            None => {
                let error = Error::invalid(format_args!("'{item:.40}' is no equation"));
                return Err(error.advise("write the stations back and ahead, as in 876.5=5350"));
            }
        }
        Ok(())
    }

    /// Puts what the caller has stated in place of the table's. The table's equations stay where
    /// they are under another start station.
    fn overrule(&mut self, CallersStations { start, equations }: CallersStations<'_>) {
        if let (Some(new), Some(old), Some(first)) = (start, self.start, self.equations.first_mut())
        {
            first.back += new - old;
        }
        self.start = start.or(self.start);
        if !equations.is_empty() {
            let rising = |&(back, ahead)| DesignEquation {
                back,
                ahead,
                is_falling: false,
            };
            self.equations = equations.iter().map(rising).collect();
        }
    }

    /// The run from the start, and that from each equation.
    fn runs(&self) -> Vec<StationRun> {
        let mut runs = vec![StationRun {
            decreasing: self.falls_from_start,
            ..StationRun::first(self.start.unwrap_or(0.0))
        }];
        for (index, equation) in self.equations.iter().enumerate() {
            runs.push(StationRun {
                distance: runs[index].distance_at(equation.back),
                decreasing: equation.is_falling,
                ..StationRun::first(equation.ahead)
            });
        }
        runs
    }

    /// The referents that state these stations along an alignment of this `length`. They are named
    /// by their stations in `unit`.
    pub(super) fn referents(
        &self,
        along: GlobalId,
        length: f64,
        unit: &Unit,
    ) -> Result<Vec<LocatedElement>> {
        let text = |station| format_station(station, unit);
        let runs = self.runs();
        let mut referents = Vec::new();
        if self.falls_from_start {
            referents.push(referent(&text(runs[0].station), along, &runs[0], None));
        }
        for (equation, [before, run]) in self.equations.iter().zip(runs.array_windows()) {
            let name = format!("{} = {}", text(equation.back), text(equation.ahead));
            let is_within_run = before.distance < run.distance && run.distance < length;
            if !is_within_run {
                let (first, last) = (text(before.station), text(before.station_at(length)));
                let message = format!("the equation {name} is not between {first} and {last}");
                let advice =
                    "give the equations in order of travel, each with the station back first";
                return Err(Error::query(message).advise(advice));
            }
            referents.push(referent(&name, along, run, Some(equation.back)));
        }
        Ok(referents)
    }

    /// Warns of an edited station in a printed table, where only the first counts. An edit that
    /// counts leaves all the later `cells` stale, so this one is stale alone, and is not the last.
    fn warn_of_edit(&self, cells: &[StationCell<'_>], report: &mut Report) -> Result<()> {
        let runs = self.runs();
        let mut stale = Vec::new();
        for (index, cell) in cells.iter().enumerate() {
            if let Some(stated) = cell.row.station(cell.field)?
                && !cell.agrees(stated, &runs, SAME_STATION)
            {
                stale.push(index);
            }
        }
        if let [only] = stale[..]
            && only + 1 < cells.len()
        {
            let StationCell { row, field, .. } = cells[only];
            let mut edited = RowFaults::default();
            edited.push_cell(row, field);
            warn_of_unused(&edited, report);
        }
        Ok(())
    }
}

/// Warns of stations in another program's table that leave the plan's, as after an equation.
fn warn_of_jump(cells: &[&StationCell<'_>], report: &mut Report) {
    let mut faults = RowFaults::default();
    for cell in cells {
        faults.push_cell(cell.row, cell.field);
    }
    faults.warn(
        WarningCode::DerivedCell,
        "stations do not follow from the first one and the lengths, and are not used",
        "if the stations jump, write BACK=AHEAD in a column named equations",
        report,
    );
}

fn referent(name: &str, along: GlobalId, run: &StationRun, back: Option<f64>) -> LocatedElement {
    let class = LocatedClass::AlignmentStation(AlignmentStation {
        incoming_station: back,
        decreasing: run.decreasing,
        ..AlignmentStation::new(run.station)
    });
    let place = Location::At(DistanceExpression::absolute(run.distance));
    let mut referent = LocatedElement::new(name, class, along, place);
    referent.ifc.predefined_type = Some("STATION".into());
    referent
}
