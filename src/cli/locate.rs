use std::path::PathBuf;

use glam::{DAffine3, DVec3};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Outcome;
use super::console::{Console, one_standard_input};
use super::options::{Presentation, ReadFlags, TableFlags};
use super::sheet_flags::{SheetFlags, open_sheet};
use super::table::{Cell, Style, Table};
use crate::error::Result;
use crate::model::{GlobalId, LinearPosition, Locator, Unit};
use crate::report::Report;
use crate::sheets::{Survey, SurveyPoint};
use crate::warning::WarningCode;

const COLUMNS: [&str; 6] = [
    "alignment",
    "distance",
    "station",
    "offset_right",
    "offset_up",
    "beyond_end",
];

/// No mast or shaft is this far above or below a line, so the height is more likely a placeholder or in another datum.
const IMPLAUSIBLE_HEIGHT: f64 = 50.0;

/// Find the distance, station and offsets of each x,y[,z] row of a table
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  chainage locate railway.ifc survey.csv
  chainage locate railway.ifc - --map --format csv < cloud.csv > located.csv")]
pub(super) struct Arguments {
    /// The file with the alignments, or - for standard input
    file: PathBuf,
    /// The table of points, or - for standard input; its other columns pass through
    points: PathBuf,
    /// Measure heights plumb, not square to the slope as placements do, so that z has no effect on the station
    #[arg(long)]
    plumb: bool,
    #[command(flatten)]
    table: TableFlags,
    #[command(flatten)]
    sheet: SheetFlags,
    #[command(flatten)]
    read: ReadFlags,
}

/// A row, and where it lies unless it is skipped.
type Found<'t, 'n> = (SurveyPoint<'t>, Option<LinearPosition<'n>>);

struct Job<'a, 'n> {
    arguments: &'a Arguments,
    locator: Locator<'n>,
    shown: &'a Presentation,
    to_project: DAffine3,
    names: FxHashMap<GlobalId, String>,
    /// The number of the table's own columns.
    width: usize,
}

impl Arguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        one_standard_input([&self.file, &self.points])?;
        let reading = self.read.read_geometry(&self.file, console)?;
        let (network, shown) = (
            reading.model.network()?,
            self.table.presentation(&reading.model)?,
        );
        let locator = network
            .locator(self.table.alignment.as_deref())
            .map_err(|e| e.in_file(self.file.display()))?;
        let mut report = Report::default();
        let options = self
            .sheet
            .options(Some(Unit::length(shown.coordinate_unit)), None);
        let mut survey = Survey::open(
            open_sheet(&self.points, console)?,
            &options,
            &shown.unit,
            &mut report,
        )?;
        let columns = survey.columns_with(&COLUMNS);
        let job = Job {
            arguments: &self,
            locator,
            shown: &shown,
            to_project: shown.transform.inverse(),
            names: network
                .centrelines()
                .iter()
                .map(|line| (line.alignment().global_id, network.key(line)))
                .collect(),
            width: columns.len() - COLUMNS.len(),
        };
        console.print_with(|out| {
            // The first batch comes before the header, so that a short table with a bad cell prints nothing.
            let mut batch = job.locate(survey.next_batch(&mut report)?, &mut report)?;
            let columns: Vec<_> = columns.iter().map(String::as_str).collect();
            let mut table = Table::new(out, self.table.format, &columns, &shown.unit)?;
            while !batch.is_empty() {
                table.extend(&batch, |found, row| job.cells(found, row))?;
                batch = job.locate(survey.next_batch(&mut report)?, &mut report)?;
            }
            table.finish()
        })?;
        console.report(&report);
        Ok(Outcome::Clean)
    }
}

impl<'n> Job<'_, 'n> {
    fn locate<'t>(
        &self,
        points: Vec<SurveyPoint<'t>>,
        report: &mut Report,
    ) -> Result<Vec<Found<'t, 'n>>> {
        let positions: Vec<_> = points
            .par_iter()
            .with_min_len(256)
            .map(|point| self.position(point))
            .collect();
        let review = |(point, position)| match position {
            Ok(position) => {
                self.review(&point, &position, report);
                Ok((point, Some(position)))
            }
            Err(error) if self.arguments.read.keep_going => {
                report.warn(WarningCode::NotLocated, || error);
                Ok((point, None))
            }
            Err(error) => Err(error),
        };
        points.into_iter().zip(positions).map(review).collect()
    }

    fn position(&self, point: &SurveyPoint<'_>) -> Result<LinearPosition<'n>> {
        let (x, y, height) = point.coordinates()?;
        let DVec3 { x, y, z } =
            self.to_project
                .transform_point3(DVec3::new(x, y, height.unwrap_or(0.0)));
        let found = match height {
            None => self.locator.locate(x, y),
            Some(_) if self.arguments.plumb => self.locator.locate_plumb(x, y, z),
            Some(_) => self.locator.locate_3d(x, y, z),
        };
        found.ok_or_else(|| point.fault("the coordinates are too large"))
    }

    fn review(&self, point: &SurveyPoint<'_>, position: &LinearPosition<'_>, report: &mut Report) {
        let length = |metres: f64| self.shown.unit.length_text(metres.abs());
        let LinearPosition {
            alignment,
            beyond_end,
            offset_up,
            has_profile,
            ..
        } = *position;
        if beyond_end != 0.0 {
            report.warn(WarningCode::PointBeyondEnd, || {
                let (way, end) =
                    (length(beyond_end), if beyond_end < 0.0 { "before the start" } else { "past the end" });
                point.fault(format_args!("the point lies {way} {end} of {}", alignment.object())).advise(
                    "such a row has that end's distance and station, and the rest of the way in beyond_end\n\
                     if all lie far off, check --map, --units and the order of x and y",
                )
            });
        } else if offset_up.is_some() && !has_profile {
            report.warn(WarningCode::PointWithoutProfile, || {
                point
                    .fault(format_args!("{} has no profile here", alignment.object()))
                    .advise("offset_up starts from the continued end gradient, or with no profile at all from height 0")
            });
        } else if let Some(up) =
            offset_up.filter(|up| up.abs() > IMPLAUSIBLE_HEIGHT && !self.arguments.plumb)
        {
            report.warn(WarningCode::PointFarFromProfile, || {
                point
                    .fault(format_args!(
                        "the point is {} from the profile, which on a slope shifts its station",
                        length(up)
                    ))
                    .advise("if z is no true height, pass --plumb or remove the column")
            });
        }
    }

    fn cells<'c>(&'c self, (point, position): &'c Found<'_, '_>, row: &mut Vec<Cell<'c>>) {
        row.extend((0..self.width).map(|column| {
            let text = point.text(column);
            // CSV keeps a coordinate's spelling, unless a program would read that as another number or as none.
            let is_plain =
                |value: f64| !text.contains(['e', 'E']) && fast_float2::parse(text) == Ok(value);
            let keeps = |value: &f64| self.arguments.table.format == Style::Csv && is_plain(*value);
            match point.value(column).filter(|value| !keeps(value)) {
                Some(value) => Cell::length(value),
                None if text.is_empty() => Cell::Empty,
                None => Cell::Text(text.into()),
            }
        }));
        let Some(position) = position else {
            return row.extend(COLUMNS.map(|_| Cell::Empty));
        };
        let length =
            |metres: Option<f64>| Cell::length(metres.map(|metres| self.shown.length(metres)));
        row.extend([
            Cell::Text(self.names[&position.alignment.global_id].as_str().into()),
            length(Some(position.distance)),
            Cell::Station(self.shown.length(position.station)),
            length(Some(position.offset_right)),
            length(position.offset_up),
            length(Some(position.beyond_end).filter(|beyond| *beyond != 0.0)),
        ]);
    }
}
