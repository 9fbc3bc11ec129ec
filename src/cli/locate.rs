//! `chainage locate`: from coordinates to distances and offsets, a batch of rows at a time.

use std::io::Write;
use std::path::PathBuf;

use glam::{DAffine3, DVec3};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::console::{Console, one_standard_input};
use super::options::{ReadFlags, TableFlags};
use super::outcome::Outcome;
use super::presentation::{POST_COLUMNS, Presentation, alignment_names, has_posts};
use super::sheet_flags::SheetFlags;
use super::table::{Cell, TableStyle, TableWriter};
use crate::error::{Error, Result};
use crate::model::{GlobalId, LinearPosition, Locator, Posts, Unit};
use crate::report::Report;
use crate::sheets::{Survey, SurveyPoint};
use crate::warning::WarningCode;

/// The columns that are added to the table's own.
const COLUMNS: [&str; 6] = [
    "alignment",
    "distance",
    "station",
    "offset_right",
    "offset_up",
    "beyond_end",
];

/// No mast or shaft is this many metres above or below a line, so such a height is more likely a
/// placeholder or in another datum.
const IMPLAUSIBLE_HEIGHT: f64 = 50.0;

/// Fewer points than this are located sooner than they are handed to another thread.
const MIN_PER_THREAD: usize = 256;

/// Find the distance, station and offsets of each x,y[,z] row of a table
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  chainage locate railway.ifc survey.csv --map
  chainage locate railway.ifc - --format csv < cloud.csv > located.csv")]
pub(super) struct LocateArguments {
    /// The file with the alignments, or - for standard input
    file: PathBuf,
    /// The table of points, or - for standard input; its other columns pass through
    points: PathBuf,
    /// Measure heights plumb, not square to the slope as placements do, so that z has no effect on
    /// the station
    #[arg(long)]
    plumb: bool,
    #[command(flatten)]
    table: TableFlags,
    #[command(flatten)]
    sheet: SheetFlags,
    #[command(flatten)]
    read: ReadFlags,
}

impl LocateArguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        one_standard_input([&self.file, &self.points])?;
        let reading = self.read.read_geometry(&self.file, console)?;
        let network = reading.model.network()?;
        let shown = self.table.presentation(&reading.model)?;
        let locator = SurveyLocator {
            locator: network
                .locator(self.table.alignment.as_deref())
                .map_err(|error| error.in_file(self.file.display()))?,
            to_project: shown.transform.inverse(),
            unit: &shown.unit,
            plumb: self.plumb,
            keep_going: self.read.keep_going,
        };
        let mut report = Report::default();
        let survey = self.open_survey(&shown, &mut report, console)?;
        let posts = network.posts();
        let posts = has_posts(&posts, self.table.centrelines(&network)?).then_some(&posts);
        let post_columns = posts.map_or(&[][..], |_| &POST_COLUMNS);
        let added = [&COLUMNS[..], post_columns].concat();
        let columns = survey.columns_with(&added);
        let rows = LocatedRows {
            own_columns: columns.len() - added.len(),
            columns,
            posts,
            names: alignment_names(&network, network.centrelines()),
            shown: &shown,
            style: self.table.format,
        };
        console.print_with(|out| write_table(survey, &locator, &rows, out, &mut report))?;
        console.report(&report);
        Ok(Outcome::Clean)
    }

    fn open_survey(
        &self,
        shown: &Presentation,
        report: &mut Report,
        console: &Console,
    ) -> Result<Survey<'static>> {
        let coordinate_unit = Unit::length(shown.coordinate_unit);
        let options = self.sheet.options(Some(coordinate_unit), None);
        let sheet = self.sheet.open(&self.points, console)?;
        Survey::open(sheet, &options, &shown.unit, report)
    }
}

/// Reads, locates and writes the survey batch by batch, so that it may be larger than the memory.
fn write_table(
    mut survey: Survey<'_>,
    locator: &SurveyLocator<'_, '_>,
    rows: &LocatedRows<'_>,
    out: &mut dyn Write,
    report: &mut Report,
) -> Result<()> {
    // The first batch comes before the header, so a short table with a bad cell prints nothing.
    let mut batch = locator.locate_all(survey.next_batch(report)?, report)?;
    let columns: Vec<_> = rows.columns.iter().map(String::as_str).collect();
    let mut table = TableWriter::new(out, rows.style, &columns, &rows.shown.unit)?;
    while !batch.is_empty() {
        table.extend(&batch, |located, row| rows.fill(located, row))?;
        batch = locator.locate_all(survey.next_batch(report)?, report)?;
    }
    table.finish()
}

/// A row of the survey, and where it lies.
struct LocatedPoint<'t, 'n> {
    point: SurveyPoint<'t>,
    /// `None` for a row that was skipped.
    position: Option<LinearPosition<'n>>,
}

/// Finds where the points of a survey lie, and warns of results that look like a mistake.
struct SurveyLocator<'a, 'n> {
    locator: Locator<'n>,
    /// From the survey's coordinates to the project's.
    to_project: DAffine3,
    /// The unit of lengths in warnings.
    unit: &'a Unit,
    plumb: bool,
    keep_going: bool,
}

impl<'n> SurveyLocator<'_, 'n> {
    fn locate_all<'t>(
        &self,
        points: Vec<SurveyPoint<'t>>,
        report: &mut Report,
    ) -> Result<Vec<LocatedPoint<'t, 'n>>> {
        let results: Vec<_> = points
            .par_iter()
            .with_min_len(MIN_PER_THREAD)
            .map(|point| self.locate(point))
            .collect();
        let mut located = Vec::with_capacity(points.len());
        for (point, result) in points.into_iter().zip(results) {
            let position = match result {
                Ok(position) => {
                    self.warn_if_doubtful(&point, &position, report);
                    Some(position)
                }
                Err(error) if self.keep_going => {
                    report.warn(WarningCode::NotLocated, || error);
                    None
                }
                Err(error) => return Err(error),
            };
            located.push(LocatedPoint { point, position });
        }
        Ok(located)
    }

    fn locate(&self, point: &SurveyPoint<'_>) -> Result<LinearPosition<'n>> {
        let (x, y, height) = point.coordinates()?;
        let given = DVec3::new(x, y, height.unwrap_or(0.0));
        let DVec3 { x, y, z } = self.to_project.transform_point3(given);
        let found = match height {
            None => self.locator.locate(x, y),
            Some(_) if self.plumb => self.locator.locate_plumb(x, y, z),
            Some(_) => self.locator.locate_3d(x, y, z),
        };
        found.ok_or_else(|| point.fault("the coordinates are too large"))
    }

    fn warn_if_doubtful(
        &self,
        point: &SurveyPoint<'_>,
        position: &LinearPosition<'_>,
        report: &mut Report,
    ) {
        if position.beyond_end != 0.0 {
            return report.warn(WarningCode::PointBeyondEnd, || {
                beyond_end(point, position, self.unit)
            });
        }
        let Some(offset_up) = position.offset_up else {
            return;
        };
        if !position.has_profile {
            report.warn(WarningCode::PointWithoutProfile, || {
                without_profile(point, position)
            });
        } else if offset_up.abs() > IMPLAUSIBLE_HEIGHT && !self.plumb {
            report.warn(WarningCode::PointFarFromProfile, || {
                far_from_profile(point, offset_up, self.unit)
            });
        }
    }
}

fn beyond_end(point: &SurveyPoint<'_>, position: &LinearPosition<'_>, unit: &Unit) -> Error {
    let length = unit.length_text(position.beyond_end.abs());
    let side = if position.beyond_end < 0.0 {
        "before the start"
    } else {
        "past the end"
    };
    let alignment = position.alignment.object();
    let error = point.fault(format_args!(
        "the point lies {length} {side} of {alignment}"
    ));
    error.advise(
        "such a row has that end's distance and station, and the rest of the way in beyond_end\n\
         if all lie far off, check --map, --units and the order of x and y",
    )
}

fn without_profile(point: &SurveyPoint<'_>, position: &LinearPosition<'_>) -> Error {
    let alignment = position.alignment.object();
    let error = point.fault(format_args!("{alignment} has no profile here"));
    error.advise(
        "offset_up starts from the continued end gradient, or with no profile at all from height 0",
    )
}

fn far_from_profile(point: &SurveyPoint<'_>, offset_up: f64, unit: &Unit) -> Error {
    let length = unit.length_text(offset_up.abs());
    let error = point.fault(format_args!(
        "the point is {length} from the profile, which on a slope shifts its station"
    ));
    error.advise("if z is no true height, pass --plumb or remove the column")
}

/// How located points become rows.
struct LocatedRows<'a> {
    /// The survey's own columns, then [`COLUMNS`], and then those for posts.
    columns: Vec<String>,
    /// How many of the columns are the survey's.
    own_columns: usize,
    /// `None` if no alignment has posts.
    posts: Option<&'a Posts<'a>>,
    /// The name that each alignment is shown by.
    names: FxHashMap<GlobalId, String>,
    shown: &'a Presentation,
    style: TableStyle,
}

impl LocatedRows<'_> {
    fn fill<'c>(&'c self, located: &'c LocatedPoint<'_, '_>, row: &mut Vec<Cell<'c>>) {
        let own_columns = 0..self.own_columns;
        row.extend(own_columns.map(|column| self.passed_through(&located.point, column)));
        let Some(position) = &located.position else {
            return row.extend((self.own_columns..self.columns.len()).map(|_| Cell::Empty));
        };
        let beyond_end = Some(position.beyond_end).filter(|beyond| *beyond != 0.0);
        row.extend([
            Cell::text(&self.names[&position.alignment.global_id]),
            self.shown.length(position.distance),
            self.shown.station(position.station),
            self.shown.length(position.offset_right),
            self.shown.length(position.offset_up),
            self.shown.length(beyond_end),
        ]);
        if let Some(posts) = self.posts {
            let measure = posts.measure(position.alignment.global_id, position.distance);
            row.extend(self.shown.measure(measure));
        }
    }

    /// A cell of the survey's own. CSV keeps the spelling of a coordinate where that is safe.
    fn passed_through<'t>(&self, point: &SurveyPoint<'t>, column: usize) -> Cell<'t> {
        let text = point.text(column);
        match point.value(column) {
            Some(value) if self.style == TableStyle::Csv && is_plain(text, value) => {
                Cell::text(text)
            }
            Some(value) => Cell::length(value),
            None if text.is_empty() => Cell::Empty,
            None => Cell::text(text),
        }
    }
}

/// Whether any program would read `text` as `value`, and not as another number or as none.
fn is_plain(text: &str, value: f64) -> bool {
    !text.contains(['e', 'E']) && fast_float2::parse(text) == Ok(value)
}
