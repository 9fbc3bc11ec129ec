//! Placing the rows of a profile or a cant table along the plan, by distance or by station.

use std::ops::Range;

use super::faults::RowFaults;
use crate::error::{Hint, Result};
use crate::model::{Centreline, MILLIMETRE, Stationing};
use crate::report::Report;
use crate::sheets::read::{Row, Table, TableField};
use crate::warning::WarningCode;

/// A row's distance and station agree within this, as each may be rounded to a millimetre.
pub(super) const SAME_PLACE: f64 = 2.0 * MILLIMETRE;

/// A layout that ends within this of the plan's end reaches it. Rounded lengths add up to as much.
const SAME_END: f64 = 10.0 * MILLIMETRE;

/// The length of the plan, and the stations along it.
pub(super) struct PlanStations {
    stationing: Stationing,
    length: f64,
    /// Whether the start station was only found in another program's table of the plan.
    has_foreign_start: bool,
}

/// The two columns in which a row can give its place.
#[derive(Clone, Copy)]
pub(super) struct PlaceFields {
    pub(super) distance: TableField,
    pub(super) station: TableField,
}

impl PlanStations {
    pub(super) fn of(line: &Centreline<'_>, has_foreign_start: bool) -> Self {
        Self {
            stationing: line.stationing.clone(),
            length: line.length(),
            has_foreign_start,
        }
    }

    /// The distance that each row gives, as such, as a station, or as both. It may lie beyond the
    /// plan, which a profile is allowed to overrun.
    pub(super) fn distances(
        &self,
        rows: &[Row<'_>],
        fields: PlaceFields,
        report: &mut Report,
    ) -> Result<Vec<Option<f64>>> {
        if let Some(distances) = self.stations_from_zero(rows, fields)? {
            report.warn(WarningCode::OtherStations, || {
                let message =
                    "the stations count from 0, unlike the plan's, so they are taken for distances";
                rows[0]
                    .error(fields.station, message)
                    .hint(Hint::CountFromStartStation)
            });
            return Ok(distances);
        }
        let mut distances = Vec::new();
        for &row in rows {
            if self.contradicts_itself(row, fields)? {
                let error = row.error(fields.station, "it is not at the row's distance");
                return Err(error.hint(Hint::CheckStartStation));
            }
            distances.push(self.distance(row, fields)?);
        }
        Ok(distances)
    }

    /// The rows' stations, if they fit the plan as distances and not as its stations. A profile is
    /// often tabulated apart from its plan, and from 0.
    fn stations_from_zero(
        &self,
        rows: &[Row<'_>],
        fields: PlaceFields,
    ) -> Result<Option<Vec<Option<f64>>>> {
        if !self.has_foreign_start {
            return Ok(None);
        }
        let mut stations = Vec::new();
        for row in rows {
            match row.station(fields.station)? {
                Some(station) => stations.push(station.si()),
                None => return Ok(None),
            }
        }
        let on_plan = -SAME_END..=self.length + SAME_END;
        let starts_on_plan = |first: &f64| {
            let places = self.stationing.unbounded_distances(*first);
            places.iter().any(|place| on_plan.contains(place))
        };
        let fits = !stations.first().is_none_or(starts_on_plan)
            && stations.iter().all(|station| on_plan.contains(station));
        Ok(fits.then(|| stations.into_iter().map(Some).collect()))
    }

    /// [`Self::distances`] for a printed table. Where a row's distance and station disagree, the
    /// edited one counts: the station, if `is_distance_kept` finds the distance as it was printed.
    pub(super) fn printed_distances(
        &self,
        rows: &[Row<'_>],
        fields: PlaceFields,
        is_distance_kept: impl Fn(usize) -> Result<bool>,
        report: &mut Report,
    ) -> Result<Vec<Option<f64>>> {
        // Another start station or equation shows in all the rows after it, and an edit in one.
        let mut is_restationed = true;
        for &row in rows.iter().rev().take(2) {
            is_restationed &= self.contradicts_itself(row, fields)?;
        }
        let mut restationed = RowFaults::default();
        let mut distances = Vec::new();
        for (index, &row) in rows.iter().enumerate() {
            let mut distance = self.distance(row, fields)?;
            if self.contradicts_itself(row, fields)? {
                if is_restationed {
                    restationed.push_cell(row, fields.station);
                } else if is_distance_kept(index)? {
                    distance = self.distance_of_station(row, fields.station, distance)?;
                }
            }
            distances.push(distance);
        }
        restationed.warn(
            WarningCode::OtherStations,
            "the table's stations are not those of the plan, so its distances are used",
            "for the stations to count, remove the column of distances",
            report,
        );
        Ok(distances)
    }

    /// The row's distance, or else that of its station.
    fn distance(&self, row: Row<'_>, fields: PlaceFields) -> Result<Option<f64>> {
        match row.metres(fields.distance)? {
            None => self.distance_of_station(row, fields.station, None),
            given => Ok(given),
        }
    }

    /// Of the places of a station that an equation repeats, it is the one nearest to `near`.
    fn distance_of_station(
        &self,
        row: Row<'_>,
        field: TableField,
        near: Option<f64>,
    ) -> Result<Option<f64>> {
        let Some(station) = row.station(field)? else {
            return Ok(None);
        };
        match (&self.stationing.unbounded_distances(station.si())[..], near) {
            ([], _) => Err(row.error(field, "an equation skips this station")),
            ([only], _) => Ok(Some(*only)),
            (found, Some(near)) => {
                let miss = |distance: &f64| (distance - near).abs();
                Ok(found
                    .iter()
                    .copied()
                    .min_by(|a, b| miss(a).total_cmp(&miss(b))))
            }
            (_, None) => Err(row
                .error(field, "an equation repeats this station")
                .advise("give the distance too")),
        }
    }

    /// Whether a row has a distance, and a station that is not there.
    fn contradicts_itself(&self, row: Row<'_>, fields: PlaceFields) -> Result<bool> {
        let (Some(distance), Some(station)) =
            (row.metres(fields.distance)?, row.station(fields.station)?)
        else {
            return Ok(false);
        };
        // At an equation, the station back is as good as the station ahead.
        let runs = [-SAME_PLACE, 0.0, SAME_PLACE].map(|way| self.stationing.run_at(distance + way));
        Ok(runs
            .iter()
            .all(|run| (run.station_at(distance) - station.si()).abs() > SAME_PLACE))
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
