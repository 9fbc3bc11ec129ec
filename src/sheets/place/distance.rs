//! The distance along an alignment that a row gives: as a distance, as a station, from a post, or
//! in several of these ways.

use super::context::PlaceContext;
use super::measure::RowMeasure;
use super::rows::{EndCells, NumberCell};
use crate::error::Result;
use crate::model::{Basis, Centreline, MILLIMETRE, Post};
use crate::report::Report;
use crate::sheets::read::{DISTANCE, Row, TableField};
use crate::warning::WarningCode;

/// The nanometres in a metre.
const NANOMETRES: f64 = 1e9;

/// Where along its alignment one end of a location is to lie.
#[derive(Clone, Copy)]
pub(super) struct RequestedPlace<'m> {
    pub(super) distance: f64,
    /// The post that the row measures from, if it gives the place in no other way.
    pub(super) post: Option<Post<'m>>,
    /// The column that gave the place.
    field: TableField,
}

impl<'m> RequestedPlace<'m> {
    /// The place on `line` that the distance and the station of `end` give, or else its `measure`.
    pub(super) fn read(
        end: &EndCells<'_>,
        measure: Option<RowMeasure<'_>>,
        line: &Centreline<'_>,
        context: &PlaceContext<'m>,
        report: &mut Report,
    ) -> Result<Self> {
        let row = end.row;
        let mut place = match (absolute_distance(end, line, context)?, measure) {
            (Some((distance, cell)), measure) => {
                if let Some(measure) = measure {
                    let slack = context.rounding.slack(cell);
                    measure.warn_unless_at(distance, slack, line, context, report);
                }
                Self::new(distance, None, cell.field)
            }
            (None, Some(measure)) => {
                let (post, distance) = measure.resolve(line, context)?;
                measure.warn_of_overrun(&post, line, context, report);
                let post = measure.names_its_post().then_some(post);
                Self::new(distance, post, measure.field())
            }
            (None, None) => {
                return Err(row.error(DISTANCE, "a distance or a station is needed, or a post"));
            }
        };
        let point = line.at(place.distance);
        place.distance = point
            .map_err(|error| row.locate(place.field, error))?
            .distance;
        Ok(place)
    }

    fn new(distance: f64, post: Option<Post<'m>>, field: TableField) -> Self {
        Self {
            distance,
            post,
            field,
        }
    }

    /// The way along the alignment from `post` to the place. What is left of a nanometre after
    /// adding and subtracting the post's distance is dropped, so that 43.2 is stored as written.
    pub(super) fn onward_from(&self, post: &Post<'_>) -> f64 {
        ((self.distance - post.distance) * NANOMETRES).round() / NANOMETRES + 0.0
    }

    /// Warns if the profile that `basis` needs does not reach the place.
    pub(super) fn warn_if_beyond_profile(
        &self,
        row: Row<'_>,
        line: &Centreline<'_>,
        basis: Basis,
        report: &mut Report,
    ) {
        if line.layout_short_of(self.distance, basis).is_some() {
            report.warn(WarningCode::BeyondEnd, || {
                let message = "the profile ends short of it; its end gradient is continued";
                row.error(self.field, message)
            });
        }
    }
}

/// The distance that the distance or the station of `end` gives, with the cell that gave it.
fn absolute_distance(
    end: &EndCells<'_>,
    line: &Centreline<'_>,
    context: &PlaceContext<'_>,
) -> Result<Option<(f64, NumberCell)>> {
    let (row, rounding) = (end.row, context.rounding);
    Ok(match (end.distance, end.station) {
        (None, None) => None,
        (None, Some(station)) => Some((distance_of_station(row, station, line, context)?, station)),
        (Some(distance), None) => Some((distance.si(), distance)),
        (Some(distance), Some(station)) => {
            let slack = MILLIMETRE + rounding.slack(distance) + rounding.slack(station);
            check_station(row, station, distance.si(), slack, line)?;
            Some((distance.si(), distance))
        }
    })
}

/// Refuses a station that an equation repeats, and one that is neither a station of `line` nor a
/// measure from one of its posts.
fn distance_of_station(
    row: Row<'_>,
    station: NumberCell,
    line: &Centreline<'_>,
    context: &PlaceContext<'_>,
) -> Result<f64> {
    let error = match line.distances(station.si()).as_deref() {
        Ok(&[only]) => return Ok(only),
        Ok(all) => line
            .repeated(station.si(), all)
            .advise("give the distance or a post instead"),
        Err(error) => {
            let text = row.text(station.field).unwrap_or_default();
            match context.posts.distance_of_station(line, text) {
                Some(distance) => return Ok(distance),
                None => error.clone(),
            }
        }
    };
    Err(row.locate(station.field, error))
}

/// Refuses a station that is further than `slack` from the station at `distance`.
fn check_station(
    row: Row<'_>,
    station: NumberCell,
    distance: f64,
    slack: f64,
    line: &Centreline<'_>,
) -> Result<()> {
    // At an equation the stations back and ahead both fit, and a step either way finds them.
    let misses = [0.0, -slack, slack]
        .map(|step| (line.station(distance + step) - station.si()).abs() - step.abs());
    if misses.iter().all(|miss| *miss > slack) {
        let reached = line.station_text(line.station(distance));
        let message = format!("the row's distance is at station {reached}, not here");
        let advice = "change only one of distance and station, or empty the other";
        return Err(row.error(station.field, message).advise(advice));
    }
    Ok(())
}
