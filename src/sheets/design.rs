//! An alignment from the tables of its layouts.

use super::columns::{Field, LENGTH, NAME, START_DISTANCE, START_STATION};
use super::records::Record;
use super::table::{Row, Schema, Table};
use super::{Sheet, SheetOptions, cant, intersections, plan, profile};
use crate::error::{Error, Hint, Result};
use crate::model::{
    Alignment, AlignmentStation, DistanceExpression, GlobalId, LocatedClass, LocatedElement,
    Location, MILLIMETRE, MapConversion, Model, SegmentIdentity, USUAL_RAIL_HEAD_DISTANCE, Unit,
    format_station,
};
use crate::report::Report;
use crate::warning::WarningCode;

/// Rows that one warning lists.
const LISTED: usize = 25;

/// The tables and figures that make one alignment.
///
/// ```
/// use chainage::{Design, Sheet, SheetOptions};
///
/// let corners = "x,y,radius\n0,0,\n500,0,200\n500,500,\n";
/// let mut design = Design::from_intersections("Bypass", Sheet::from_reader(corners.as_bytes(), "corners"));
/// design.start_station = Some(1000.0);
/// let (model, _report) = design.build(&SheetOptions::default())?;
/// let length = model.network()?.centreline("Bypass")?.length();
/// assert!((length - (600.0 + 100.0 * std::f64::consts::PI)).abs() < 1e-9);
/// # Ok::<(), chainage::Error>(())
/// ```
#[derive(Debug)]
pub struct Design<'a> {
    name: String,
    plan: Layout<'a>,
    profile: Option<Layout<'a>>,
    /// The table of cant segments.
    pub cant: Option<Sheet<'a>>,
    /// The distance between the centres of the rail heads, in metres. With none it is 1.5, with a warning.
    pub rail_head_distance: Option<f64>,
    /// The station at the start, in metres. Stations in the tables count from it.
    pub start_station: Option<f64>,
    /// Station equations in order of travel, each as the station back and the station ahead, in metres.
    pub equations: Vec<(f64, f64)>,
    /// The reference system that the coordinates are in, such as `EPSG:25832`.
    pub crs: Option<String>,
}

#[derive(Debug)]
enum Layout<'a> {
    Segments(Sheet<'a>),
    Intersections(Sheet<'a>),
}

/// What the readers of the layouts share.
pub(super) struct Job<'o> {
    pub(super) options: &'o SheetOptions,
    pub(super) report: Report,
    /// The distance and the station at which each even run of stations starts.
    runs: Vec<(f64, f64)>,
    /// The length in plan, once that is read.
    length: f64,
}

impl<'a> Design<'a> {
    /// An alignment whose plan is a table of segments.
    pub fn from_segments(name: &str, plan: Sheet<'a>) -> Self {
        Self::new(name, Layout::Segments(plan))
    }

    /// An alignment whose plan is a table of intersection points.
    pub fn from_intersections(name: &str, plan: Sheet<'a>) -> Self {
        Self::new(name, Layout::Intersections(plan))
    }

    fn new(name: &str, plan: Layout<'a>) -> Self {
        let (profile, cant, rail_head_distance, start_station, equations, crs) = Default::default();
        Self {
            name: name.into(),
            plan,
            profile,
            cant,
            rail_head_distance,
            start_station,
            equations,
            crs,
        }
    }

    /// Gives it a profile from a table of segments.
    pub fn profile_from_segments(&mut self, profile: Sheet<'a>) {
        self.profile = Some(Layout::Segments(profile));
    }

    /// Gives it a profile from a table of intersection points.
    pub fn profile_from_intersections(&mut self, profile: Sheet<'a>) {
        self.profile = Some(Layout::Intersections(profile));
    }

    /// Reads the tables into a sound model. The report warns of segments that do not meet.
    ///
    /// # Errors
    /// If a table lacks a column or has a bad cell, or the curves of intersection points do not fit between them.
    pub fn build(self, options: &SheetOptions) -> Result<(Model, Report)> {
        let runs = vec![(0.0, self.start_station.unwrap_or(0.0))];
        let mut job = Job {
            options,
            report: Report::default(),
            runs,
            length: 0.0,
        };
        let horizontal = match self.plan {
            Layout::Segments(sheet) => plan::read(sheet, &mut job)?,
            Layout::Intersections(sheet) => intersections::read_plan(sheet, &mut job)?,
        };
        job.length = horizontal.length();
        let mut alignment = Alignment::new(&self.name, horizontal);
        alignment.start_station = self.start_station;
        let mut model = Model::new(&self.name);
        model.units.length = job.unit();
        for (back, ahead) in self.equations {
            model
                .located_elements
                .push(job.add_equation(alignment.global_id, back, ahead)?);
        }
        alignment.main_vertical = match self.profile {
            Some(Layout::Segments(sheet)) => Some(profile::read(sheet, &mut job)?),
            Some(Layout::Intersections(sheet)) => {
                Some(intersections::read_profile(sheet, &mut job)?)
            }
            None => None,
        };
        if let Some(sheet) = self.cant {
            let rails = self.rail_head_distance.unwrap_or_else(|| {
                job.report.warn(WarningCode::RailHeadDistance, || {
                    Error::invalid(format_args!(
                        "the rail heads are taken to be {USUAL_RAIL_HEAD_DISTANCE} m apart"
                    ))
                    .hint(Hint::StateRailHeadDistance)
                });
                USUAL_RAIL_HEAD_DISTANCE
            });
            alignment.cant = Some(cant::read(sheet, rails, &mut job)?);
        }
        let map_unit = job.unit();
        model.map_conversion = self.crs.map(|crs| MapConversion {
            map_unit,
            ..MapConversion::new(&crs)
        });
        model.alignments.push(alignment);
        model.network()?;
        Ok((model, job.report))
    }
}

impl Job<'_> {
    fn unit(&self) -> Unit {
        self.options
            .unit
            .clone()
            .unwrap_or_else(|| Unit::length(1.0))
    }

    /// Starts a run of stations, and returns the referent that does so in the model.
    fn add_equation(&mut self, along: GlobalId, back: f64, ahead: f64) -> Result<LocatedElement> {
        let (from, first) = self.runs[self.runs.len() - 1];
        let distance = from + (back - first);
        let [back_text, ahead_text, first, last] =
            [back, ahead, first, first + (self.length - from)]
                .map(|station| format_station(station, &self.unit()));
        let name = format!("{back_text} = {ahead_text}");
        if !(from < distance && distance < self.length) {
            let error = Error::query(format_args!(
                "the equation {name} is not between {first} and {last}"
            ));
            return Err(error.advise(
                "give the equations in order of travel, each with the station back first",
            ));
        }
        self.runs.push((distance, ahead));
        let mark = AlignmentStation {
            incoming_station: Some(back),
            ..AlignmentStation::new(ahead)
        };
        let place = Location::At(DistanceExpression::absolute(distance));
        let mut referent =
            LocatedElement::new(&name, LocatedClass::AlignmentStation(mark), along, place);
        referent.ifc.predefined_type = Some("STATION".into());
        Ok(referent)
    }

    /// Every distance that has this station. A profile may overrun the plan, so the first and last runs do too.
    fn distances(&self, station: f64) -> Vec<f64> {
        let within = |(index, &(from, first)): (usize, &(f64, f64))| {
            let distance = from + (station - first);
            let is_before_end = self
                .runs
                .get(index + 1)
                .is_none_or(|next| distance <= next.0 + MILLIMETRE);
            (is_before_end && (index == 0 || distance >= from - MILLIMETRE)).then_some(distance)
        };
        let mut found: Vec<_> = self.runs.iter().enumerate().filter_map(within).collect();
        found.dedup_by(|a, b| (*a - *b).abs() <= 2.0 * MILLIMETRE);
        found
    }

    pub(super) fn read(
        &mut self,
        sheet: Sheet<'_>,
        schema: &Schema,
    ) -> Result<(Table, Vec<Record>)> {
        let (table, records) =
            Table::read(sheet, schema, self.options, &self.unit(), &mut self.report)?;
        if records.is_empty() {
            Err(table.error("the table has no rows below its header"))
        } else {
            Ok((table, records))
        }
    }

    /// The distance that a row gives, as such or as a station.
    pub(super) fn distance(
        &self,
        row: Row<'_>,
        distance: Field,
        station: Field,
    ) -> Result<Option<f64>> {
        let given = row.metres(distance)?;
        let Some(found) = row
            .station(station)?
            .map(|station| self.distances(station.si()))
        else {
            return Ok(given);
        };
        let fits = |given: f64| {
            found
                .iter()
                .any(|other| (given - other).abs() <= 2.0 * MILLIMETRE)
        };
        match (given, &found[..]) {
            (Some(given), _) if fits(given) => Ok(Some(given)),
            (Some(_), _) => Err(row
                .error(station, "it is not at the row's distance")
                .hint(Hint::CheckStartStation)),
            (None, [only]) => Ok(Some(*only)),
            (None, []) => Err(row.error(station, "an equation skips this station")),
            (None, _) => Err(row
                .error(station, "an equation repeats this station")
                .advise("give the distance too")),
        }
    }

    /// Where a vertical or cant segment starts. With no cell for it, that is `reached`.
    pub(super) fn start(&self, row: Row<'_>, reached: f64) -> Result<f64> {
        Ok(self
            .distance(row, START_DISTANCE, START_STATION)?
            .unwrap_or(reached))
    }

    /// One warning that names every row at fault.
    pub(super) fn warn_of_rows(
        &mut self,
        code: WarningCode,
        what: &str,
        advice: &str,
        faults: &[(Row<'_>, String)],
    ) {
        let Some((first, _)) = faults.first() else {
            return;
        };
        let line = |(row, fault): &(Row<'_>, String)| {
            let name = row
                .text(NAME)
                .map(|name| format!(" ({name:.40})"))
                .unwrap_or_default();
            format!("row {}{name} {fault}", row.record.row)
        };
        let mut lines: Vec<_> = faults.iter().take(LISTED).map(line).collect();
        lines.extend(
            faults
                .len()
                .checked_sub(LISTED + 1)
                .map(|more| format!("and {} more", more + 1)),
        );
        lines.push(advice.into());
        self.report.warn(code, || {
            first
                .record
                .mark(first.table.error(what), None)
                .advise(lines.join("\n"))
        });
    }

    /// Warns of a layout whose ends are not those of the plan, and refuses one that misses it altogether.
    pub(super) fn check_reach(
        &mut self,
        table: &Table,
        code: WarningCode,
        from: f64,
        to: f64,
    ) -> Result<()> {
        let length = self.length;
        let describe = || {
            let [from, to, length] = [from, to, length].map(|metres| table.length_text(metres));
            table
                .error(format_args!(
                    "the table runs from distance {from} to {to}, but the plan from 0 to {length}"
                ))
                .hint(Hint::CountFromStartStation)
        };
        if to <= 0.0 || from >= length {
            return Err(describe());
        }
        if from.abs().max((to - length).abs()) > 10.0 * MILLIMETRE {
            self.report.warn(code, describe);
        }
        Ok(())
    }
}

/// The rows of a table of segments with their lengths, less those of no length, with which IFC ends a layout.
pub(super) fn segment_rows<'t>(
    table: &'t Table,
    records: &'t [Record],
) -> Result<Vec<(Row<'t>, f64)>> {
    let with_length = |row: Row<'t>| Ok((row, row.need(LENGTH, row.size(LENGTH)?)?));
    let mut rows = table
        .rows(records)
        .into_iter()
        .map(with_length)
        .collect::<Result<Vec<_>>>()?;
    rows.retain(|(_, length)| *length > 0.0);
    if rows.is_empty() {
        Err(table.error("no segment has a length"))
    } else {
        Ok(rows)
    }
}

pub(super) fn identity(row: Row<'_>) -> SegmentIdentity {
    SegmentIdentity {
        name: row.text(NAME).map(str::to_owned),
        ..SegmentIdentity::default()
    }
}
