//! `chainage locate`: from coordinates to distances and offsets, a batch of rows at a time.

use std::io::Write;
use std::path::PathBuf;

use rustc_hash::FxHashMap;

use super::console::{Console, one_standard_input};
use super::options::{ReadFlags, TableFlags};
use super::outcome::Outcome;
use super::presentation::{POST_COLUMNS, Presentation, alignment_names, has_posts};
use super::sheet_flags::SheetFlags;
use super::table::{Cell, TableStyle, TableWriter};
use crate::error::Result;
use crate::model::{GlobalId, Posts};
use crate::sheets::{Survey, SurveyOptions, SurveyRow, Surveyor};

/// The columns that are added to the table's own.
const COLUMNS: [&str; 6] = [
    "alignment",
    "distance",
    "station",
    "offset_right",
    "offset_up",
    "beyond_end",
];

/// Find the distance, station and offsets of each x,y[,z] row of a table
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  chainage locate railway.ifc survey.csv --map
  chainage locate railway.ifc pickup.txt --map --columns PNEZD
  chainage locate railway.ifc gps.xlsx --sheet Kerbs
  chainage locate railway.ifc - --format csv < cloud.csv > located.csv")]
pub(super) struct LocateArguments {
    /// The file with the alignments, or - for standard input
    file: PathBuf,
    /// The table or workbook of points, or - for standard input: x, y and perhaps z, or latitude
    /// and longitude; its other columns pass through
    points: PathBuf,
    /// Measure heights plumb, not square to the slope as placements do, so that z has no effect on
    /// the station
    #[arg(long)]
    plumb: bool,
    /// The projected system that latitudes and longitudes are taken to, such as EPSG:25832
    /// [default: the file's]
    #[arg(long, value_name = "SYSTEM")]
    crs: Option<String>,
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
        let locator = network
            .locator(self.table.alignment.as_deref())
            .map_err(|error| error.in_file(self.file.display()))?;
        let options = SurveyOptions {
            map: self.table.map,
            plumb: self.plumb,
            keep_going: self.read.keep_going,
            crs: self.crs.clone(),
        };
        let mut survey = Surveyor::new(&reading.model, &locator, &options)?.locate_table(
            self.sheet.open(&self.points, console)?,
            &self.sheet.options(self.table.units.clone(), None),
        )?;
        let posts = network.posts();
        let posts = has_posts(&posts, self.table.centrelines(&network)?).then_some(&posts);
        let post_columns = posts.map_or(&[][..], |_| &POST_COLUMNS);
        let added = [&COLUMNS[..], post_columns].concat();
        let columns = survey.columns(&added);
        let rows = LocatedRows {
            own_columns: columns.len() - added.len(),
            columns,
            posts,
            names: alignment_names(&network, network.centrelines()),
            shown: &shown,
            style: self.table.format,
        };
        console.print_with(|out| write_table(&mut survey, &rows, out))?;
        console.report(survey.report());
        Ok(Outcome::Clean)
    }
}

/// Reads, locates and writes the survey batch by batch, so that it may be larger than the memory.
fn write_table(survey: &mut Survey<'_>, rows: &LocatedRows<'_>, out: &mut dyn Write) -> Result<()> {
    // The first batch comes before the header, so a short table with a bad cell prints nothing.
    let mut next = survey.next_batch()?;
    let columns: Vec<_> = rows.columns.iter().map(String::as_str).collect();
    let mut table = TableWriter::new(out, rows.style, &columns, &rows.shown.unit)?;
    while let Some(batch) = next {
        table.extend(&batch, |located, row| rows.fill(located, row))?;
        next = survey.next_batch()?;
    }
    table.finish()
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
    fn fill<'c>(&'c self, located: &'c SurveyRow<'_>, row: &mut Vec<Cell<'c>>) {
        let own_columns = 0..self.own_columns;
        row.extend(own_columns.map(|column| self.passed_through(located, column)));
        let Some(position) = located.position() else {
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
    fn passed_through<'t>(&self, point: &SurveyRow<'t>, column: usize) -> Cell<'t> {
        let text = point.text(column);
        match point.coordinate(column) {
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
