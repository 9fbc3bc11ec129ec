//! The distance along an alignment that a row gives, as a distance, as a station, or as both.

use super::rounding::TableRounding;
use super::rows::{EndCells, NumberCell};
use crate::error::Result;
use crate::model::{Basis, Centreline, MILLIMETRE};
use crate::report::Report;
use crate::sheets::read::{DISTANCE, Row};
use crate::warning::WarningCode;

/// The distance of one end of a location, which has to be on `line`. Warns if the profile that
/// `basis` needs does not reach it.
pub(super) fn stated_distance(
    end: &EndCells<'_>,
    line: &Centreline<'_>,
    basis: Basis,
    rounding: &TableRounding,
    report: &mut Report,
) -> Result<f64> {
    let row = end.row;
    let (distance, field) = match (end.distance, end.station) {
        (None, None) => return Err(row.error(DISTANCE, "a distance or a station is needed")),
        (None, Some(station)) => (distance_of_station(row, station, line)?, station.field),
        (Some(distance), None) => (distance.si(), distance.field),
        (Some(distance), Some(station)) => {
            let slack = MILLIMETRE + rounding.slack(distance) + rounding.slack(station);
            check_station(row, station, distance.si(), slack, line)?;
            (distance.si(), distance.field)
        }
    };
    let point = line
        .at(distance)
        .map_err(|error| row.locate(field, error))?;
    if line.layout_short_of(point.distance, basis).is_some() {
        report.warn(WarningCode::BeyondEnd, || {
            row.error(
                field,
                "the profile ends short of it; its end gradient is continued",
            )
        });
    }
    Ok(point.distance)
}

/// Refuses a station that an equation skips or repeats.
fn distance_of_station(row: Row<'_>, station: NumberCell, line: &Centreline<'_>) -> Result<f64> {
    let found = line.distances(station.si());
    let found = found.map_err(|error| row.locate(station.field, error))?;
    if let [only] = found[..] {
        return Ok(only);
    }
    let error = line.repeated(station.si(), &found);
    Err(row.locate(station.field, error.advise("give the distance instead")))
}

/// Refuses a station that is further than `slack` from the station at `distance`.
fn check_station(
    row: Row<'_>,
    station: NumberCell,
    distance: f64,
    slack: f64,
    line: &Centreline<'_>,
) -> Result<()> {
    // At an equation the station back fits too, and a step backwards finds it.
    let misses =
        [0.0, -slack].map(|step| (line.station(distance + step) - station.si()).abs() + step);
    if misses.iter().all(|miss| *miss > slack) {
        let reached = line.station_text(line.station(distance));
        let message = format!("the row's distance is at station {reached}, not here");
        let advice = "change only one of distance and station, or empty the other";
        return Err(row.error(station.field, message).advise(advice));
    }
    Ok(())
}
