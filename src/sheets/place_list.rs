//! A list of places along alignments: stations, distances or measures from posts.

use rustc_hash::FxHashMap;

use super::options::SheetOptions;
use super::read::{DISTANCE, Number, Row, STATION, Table, TableField, TableSchema};
use super::sheet::Sheet;
use crate::error::Result;
use crate::model::{Centreline, MILLIMETRE, Network, Posts, WrittenMeasure};
use crate::report::Report;
use crate::warning::WarningCode;

const ALIGNMENT: TableField = TableField::text("alignment alignment_name");
const POST: TableField = TableField::text("post km_post kilometre_post kilometer_post mile_post");
const PAST_POST: TableField = TableField::length("past_post metres_past meters_past");

const SCHEMA: TableSchema = TableSchema {
    fields: &[STATION, DISTANCE, POST, PAST_POST, ALIGNMENT],
    required: &[&[STATION, DISTANCE, POST]],
};

/// One row of a list, and the alignment that it is about.
struct ListedPlace<'a> {
    row: Row<'a>,
    line: &'a Centreline<'a>,
    posts: &'a Posts<'a>,
}

impl<'m> Network<'m> {
    /// The places in a list, each as an alignment and a distance along it in metres.
    ///
    /// The list has a column `station`, `distance` or `post`, or has no header and one station in
    /// each row. A row with no `alignment` cell is along `alignment`, or along the only one. A
    /// station that an equation repeats gives each of its places, with a warning.
    ///
    /// ```
    /// use chainage::{Sheet, SheetOptions};
    ///
    /// let model = chainage::read("samples/railway.ifc")?.model;
    /// let network = model.network()?;
    /// let list = Sheet::from_reader("K12+500\n13000\n".as_bytes(), "list");
    /// let (places, _report) = network.places_in(list, None, &SheetOptions::default())?;
    /// assert_eq!([places[0].1, places[1].1], [100.0, 600.0]);
    /// # Ok::<(), chainage::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the list cannot be read, or a row names no place on its alignment.
    pub fn places_in(
        &self,
        list: Sheet<'_>,
        alignment: Option<&str>,
        options: &SheetOptions,
    ) -> Result<(Vec<(&Centreline<'m>, f64)>, Report)> {
        let mut report = Report::default();
        let (list, unit) = (
            list.with_fallback_columns("station"),
            &self.model.units.length,
        );
        let (table, _) = Table::read_with_others(list, &SCHEMA, options, unit, &mut report)?;
        let posts = &self.posts();
        let mut lines = FxHashMap::default();
        let mut places = Vec::new();
        for row in Row::all(&table) {
            let key = row.text(ALIGNMENT).or(alignment);
            let line = lines
                .entry(key)
                .or_insert_with(|| self.chosen_centreline(key));
            let line = line.clone().map_err(|error| row.locate(ALIGNMENT, error))?;
            let distances = ListedPlace { row, line, posts }.distances(&mut report)?;
            places.extend(distances.into_iter().map(|distance| (line, distance)));
        }
        Ok((places, report))
    }
}

impl ListedPlace<'_> {
    /// A distance goes before a station, which has to agree with it, and that before a post.
    fn distances(&self, report: &mut Report) -> Result<Vec<f64>> {
        let row = self.row;
        let measure = row
            .text(STATION)
            .and_then(|text| WrittenMeasure::parse(text, self.line.unit));
        let (field, distances) = match (row.number(DISTANCE)?, measure) {
            (None, Some(measure)) if measure.is_no_station() => (
                STATION,
                self.past_post(STATION, measure.post, measure.past, report)?,
            ),
            (Some(distance), _) => (DISTANCE, vec![self.checked_against_station(distance)?]),
            (None, _) => match row.station(STATION)? {
                Some(station) => (STATION, self.of_station(station.si(), report)?),
                None => (POST, self.of_post_cells(report)?),
            },
        };
        let points = distances.into_iter().map(|distance| self.line.at(distance));
        let within_ends: Result<_> = points.map(|point| Ok(point?.distance)).collect();
        within_ends.map_err(|error| row.locate(field, error))
    }

    fn checked_against_station(&self, distance: Number) -> Result<f64> {
        let Some(station) = self.row.station(STATION)? else {
            return Ok(distance.si());
        };
        let slack = MILLIMETRE + distance.half_digit() + station.half_digit();
        // At an equation the stations back and ahead both fit, and a step either way finds them.
        let mut stations = [-slack, slack]
            .map(|step| self.line.station(distance.si() + step))
            .into_iter();
        if stations.any(|own| (own - station.si()).abs() <= 2.0 * slack) {
            return Ok(distance.si());
        }
        let error = self.row.error(STATION, "it is not at the row's distance");
        Err(error.advise("give only one of distance and station"))
    }

    fn of_station(&self, station: f64, report: &mut Report) -> Result<Vec<f64>> {
        let (row, line) = (self.row, self.line);
        let found = line.distances(station).or_else(|error| {
            let text = row.text(STATION).unwrap_or_default();
            let from_post = self.posts.distance_of_station(line, text);
            from_post.map(|distance| vec![distance]).ok_or(error)
        });
        let found = found.map_err(|error| row.locate(STATION, error))?;
        if found.len() > 1 {
            report.warn(WarningCode::RepeatedStation, || {
                let error = row.locate(STATION, line.repeated(station, &found));
                error.advise("there is a row for each place")
            });
        }
        Ok(found)
    }

    fn of_post_cells(&self, report: &mut Report) -> Result<Vec<f64>> {
        let row = self.row;
        let needed = || row.fault("a station, a distance or a post is needed");
        let text = row.text(POST).ok_or_else(needed)?;
        let (post, past) = match row.metres(PAST_POST)? {
            Some(past) => (text, Some(past)),
            None => self.posts.split(self.line, text),
        };
        self.past_post(POST, post, past.unwrap_or(0.0), report)
    }

    /// The place `past` metres past the post that the cell of `field` calls `key`.
    fn past_post(
        &self,
        field: TableField,
        key: &str,
        past: f64,
        report: &mut Report,
    ) -> Result<Vec<f64>> {
        let (row, line) = (self.row, self.line);
        let post = self.posts.only(line.alignment.global_id, key);
        let post = post.map_err(|error| row.locate(field, line.about(error)))?;
        if let Some(error) = self.posts.overrun(line, &post, past) {
            report.warn(WarningCode::PastNextPost, || row.locate(field, error));
        }
        Ok(vec![post.distance_at(past)])
    }
}
