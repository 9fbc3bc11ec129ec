//! Placing the rows of a profile or a cant table along the plan, by distance or by station.

use std::ops::Range;

use crate::error::{Error, Hint, Result};
use crate::model::{
    AlignmentStation, DistanceExpression, GlobalId, LocatedClass, LocatedElement, Location,
    MILLIMETRE, Stationing, Unit, format_station,
};
use crate::report::Report;
use crate::sheets::read::{Row, Table, TableField};
use crate::warning::WarningCode;

/// A row's distance and station agree within this, as each may be rounded to a millimetre.
const SAME_PLACE: f64 = 2.0 * MILLIMETRE;

/// A layout that ends within this of the plan's end reaches it. Rounded lengths add up to as much.
const SAME_END: f64 = 10.0 * MILLIMETRE;

/// The length of the plan, and the stations along it.
pub(super) struct PlanStations {
    stationing: Stationing,
    length: f64,
}

impl PlanStations {
    pub(super) fn new(start_station: f64, length: f64) -> Self {
        Self {
            stationing: Stationing::starting_at(start_station),
            length,
        }
    }

    /// Adds an equation after those so far, and returns the referent that states it in a model.
    /// The referent lies along the alignment `along`, and is named by its stations in `unit`.
    pub(super) fn add_equation(
        &mut self,
        along: GlobalId,
        back: f64,
        ahead: f64,
        unit: &Unit,
    ) -> Result<LocatedElement> {
        let text = |station| format_station(station, unit);
        let name = format!("{} = {}", text(back), text(ahead));
        let run = self.stationing.last_run();
        let distance = run.distance_at(back);
        let is_within_run = run.distance < distance && distance < self.length;
        if !is_within_run {
            let (first, last) = (text(run.station), text(run.station_at(self.length)));
            let message = format!("the equation {name} is not between {first} and {last}");
            let advice = "give the equations in order of travel, each with the station back first";
            return Err(Error::query(message).advise(advice));
        }
        self.stationing.push_equation(distance, ahead);

        let class = LocatedClass::AlignmentStation(AlignmentStation {
            incoming_station: Some(back),
            ..AlignmentStation::new(ahead)
        });
        let place = Location::At(DistanceExpression::absolute(distance));
        let mut referent = LocatedElement::new(&name, class, along, place);
        referent.ifc.predefined_type = Some("STATION".into());
        Ok(referent)
    }

    /// The distance that a row gives, as such, as a station, or as both. It may lie beyond the
    /// plan, which a profile is allowed to overrun.
    pub(super) fn distance(
        &self,
        row: Row<'_>,
        distance_field: TableField,
        station_field: TableField,
    ) -> Result<Option<f64>> {
        let given = row.metres(distance_field)?;
        let Some(station) = row.station(station_field)? else {
            return Ok(given);
        };
        let found = self.stationing.unbounded_distances(station.si());
        match (given, &found[..]) {
            (Some(given), _) if found.iter().any(|at| (given - at).abs() <= SAME_PLACE) => {
                Ok(Some(given))
            }
            (Some(_), _) => Err(row
                .error(station_field, "it is not at the row's distance")
                .hint(Hint::CheckStartStation)),
            (None, [only]) => Ok(Some(*only)),
            (None, []) => Err(row.error(station_field, "an equation skips this station")),
            (None, _) => Err(row
                .error(station_field, "an equation repeats this station")
                .advise("give the distance too")),
        }
    }

    /// Warns of a layout whose `reach` is not that of the plan, and refuses one that misses the
    /// plan altogether, as it does if its stations are taken for distances.
    pub(super) fn check_reach(
        &self,
        table: &Table,
        reach: Range<f64>,
        code: WarningCode,
        report: &mut Report,
    ) -> Result<()> {
        let describe = || {
            let [from, to, length] =
                [reach.start, reach.end, self.length].map(|metres| table.length_text(metres));
            let message = format!(
                "the table runs from distance {from} to {to}, but the plan from 0 to {length}"
            );
            table.error(message).hint(Hint::CountFromStartStation)
        };
        if reach.end <= 0.0 || reach.start >= self.length {
            return Err(describe());
        }
        if reach.start.abs().max((reach.end - self.length).abs()) > SAME_END {
            report.warn(code, describe);
        }
        Ok(())
    }
}
