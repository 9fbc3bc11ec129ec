//! `chainage points`: a table of points along alignments.

mod written_places;

use std::borrow::Cow;
use std::path::PathBuf;

use super::console::Console;
use super::options::{ReadFlags, TableFlags, positive};
use super::outcome::Outcome;
use super::presentation::{POST_COLUMNS, Presentation, has_posts};
use super::table::{Cell, TableStyle, TableWriter};
use crate::error::{Error, Result};
use crate::limits::MAX_ROWS;
use crate::model::{Centreline, Network, Point, Posts};
use crate::warning::Warnings;
use written_places::WrittenPlaces;

const COLUMNS: [&str; 11] = [
    "alignment",
    "distance",
    "station",
    "x",
    "y",
    "z",
    "direction",
    "gradient",
    "curvature",
    "cant_left",
    "cant_right",
];

/// Points that are worked out before they are printed.
const BATCH: usize = 1 << 16;

/// A multiple of the step within this many metres of the end is the end but for rounding.
const END_MARGIN: f64 = 1e-9;

/// Print coordinates along an alignment; with no distances given, at the ends of its segments in
/// plan
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  chainage points railway.ifc --every 100
  chainage points railway.ifc --station=12+500,13+000 --format csv
  chainage points railway.ifc --post=14+250")]
pub(super) struct PointsArguments {
    /// The file to read, or - for standard input
    file: PathBuf,
    /// Distances in plan from the start
    #[arg(
        long,
        value_name = "D,…",
        value_delimiter = ',',
        allow_hyphen_values = true,
        group = "where"
    )]
    #[arg(value_parser = distance)]
    at: Vec<f64>,
    /// Stations: a number, 12+345.6 (metres) or 123+45.6 (feet)
    #[arg(
        long,
        value_name = "S,…",
        value_delimiter = ',',
        allow_hyphen_values = true,
        group = "where"
    )]
    station: Vec<String>,
    /// Posts and the way past each, in metres or feet: 12+1043.2, or 13-600 before a post
    #[arg(
        long,
        value_name = "P+M,…",
        value_delimiter = ',',
        allow_hyphen_values = true,
        group = "where"
    )]
    post: Vec<String>,
    /// A point at every multiple of this distance, and one at the end
    #[arg(
        long,
        value_name = "STEP",
        allow_negative_numbers = true,
        group = "where"
    )]
    #[arg(value_parser = positive)]
    every: Option<f64>,
    /// Take heights from this profile, not the main one: a name, or a number as `info` lists them
    #[arg(long, value_name = "NAME")]
    profile: Option<String>,
    #[command(flatten)]
    table: TableFlags,
    #[command(flatten)]
    read: ReadFlags,
}

/// For clap: a distance, which a new user may take for a station.
fn distance(text: &str) -> Result<f64, &'static str> {
    let fault = if text.contains('+') {
        "that is a station, so pass it with --station"
    } else {
        "it has to be a number"
    };
    text.trim().parse().map_err(|_| fault)
}

/// The distances that are asked for along one alignment. There may be too many to hold at once.
struct PointQuery<'n, 'm> {
    line: Cow<'n, Centreline<'m>>,
    distances: Box<dyn Iterator<Item = f64> + 'n>,
}

impl PointsArguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        let reading = self.read.read_geometry(&self.file, console)?;
        let shown = self.table.presentation(&reading.model)?;
        let network = reading.model.network()?.with_message_unit(&shown.unit);
        let posts = network.posts();
        let mut warnings = Warnings::default();
        let queries = self
            .queries(&network, &posts, &shown, &mut warnings)
            .and_then(|queries| self.on_chosen_profile(queries))
            .map_err(|error| error.in_file(self.file.display()))?;
        console.warnings(&warnings);
        // An aligned table is wide enough without empty columns.
        let has_post_columns = self.table.format != TableStyle::Text
            || has_posts(&posts, queries.iter().map(|query| &*query.line));
        let posts = has_post_columns.then_some(&posts);
        let columns = [&COLUMNS[..], posts.map_or(&[][..], |_| &POST_COLUMNS)].concat();
        console.print_with(|out| {
            let mut table = TableWriter::new(out, self.table.format, &columns, &shown.unit)?;
            for mut query in queries {
                let (name, id) = (network.key(&query.line), query.line.alignment.global_id);
                while let Some(points) = query.next_batch()? {
                    table.extend(&points, |point, row| {
                        fill_row(&name, point, &shown, row);
                        if let Some(posts) = posts {
                            row.extend(shown.measure(posts.measure(id, point.distance)));
                        }
                    })?;
                }
            }
            table.finish()
        })?;
        Ok(Outcome::Clean)
    }

    /// The queries with their heights from `--profile`. Each of their alignments has to have it.
    fn on_chosen_profile<'n, 'm>(
        &self,
        mut queries: Vec<PointQuery<'n, 'm>>,
    ) -> Result<Vec<PointQuery<'n, 'm>>> {
        if let Some(key) = &self.profile {
            for query in &mut queries {
                query.line = Cow::Owned(query.line.with_profile(key)?);
            }
        }
        Ok(queries)
    }

    /// Everything is checked here, so that a failure prints no part of a table.
    fn queries<'n, 'm>(
        &self,
        network: &'n Network<'m>,
        posts: &Posts<'m>,
        shown: &Presentation,
        warnings: &mut Warnings,
    ) -> Result<Vec<PointQuery<'n, 'm>>> {
        if !self.at.is_empty() || !self.station.is_empty() || !self.post.is_empty() {
            return Ok(vec![self.listed_query(network, posts, shown, warnings)?]);
        }
        let lines = self.table.centrelines(network)?;
        let Some(step) = self.every.map(|step| shown.metres(step)) else {
            return Ok(lines.iter().map(PointQuery::at_segment_ends).collect());
        };
        let rows: f64 = lines.iter().map(|line| line.length() / step).sum();
        if rows > MAX_ROWS as f64 {
            let error = Error::limit(format_args!(
                "--every asks for {rows:.3e} rows, past the limit of {MAX_ROWS}"
            ));
            return Err(error.advise("take a longer step, or one alignment at a time"));
        }
        Ok(lines
            .iter()
            .map(|line| PointQuery::every(line, step))
            .collect())
    }

    /// The distances of `--at`, `--station` and `--post`, which are along one alignment.
    fn listed_query<'n, 'm>(
        &self,
        network: &'n Network<'m>,
        posts: &Posts<'m>,
        shown: &Presentation,
        warnings: &mut Warnings,
    ) -> Result<PointQuery<'n, 'm>> {
        let line = network.chosen_centreline(self.table.alignment.as_deref())?;
        let mut distances = Vec::new();
        for &distance in &self.at {
            distances.push(line.at(shown.metres(distance))?.distance);
        }
        let written = WrittenPlaces {
            line,
            posts,
            file_unit: &network.model.units.length,
        };
        for text in &self.station {
            distances.extend(written.station(text, warnings)?);
        }
        for text in &self.post {
            distances.extend(written.measure(text, warnings)?);
        }
        Ok(PointQuery {
            line: Cow::Borrowed(line),
            distances: Box::new(distances.into_iter()),
        })
    }
}

impl<'n, 'm> PointQuery<'n, 'm> {
    /// At each multiple of `step` metres, and at the end.
    fn every(line: &'n Centreline<'m>, step: f64) -> Self {
        let length = line.length();
        let multiples = (0_u64..)
            .map(move |count| count as f64 * step)
            .take_while(move |distance| *distance < length - END_MARGIN);
        Self {
            line: Cow::Borrowed(line),
            distances: Box::new(multiples.chain([length])),
        }
    }

    /// At the start of each segment in plan, and at the end.
    fn at_segment_ends(line: &'n Centreline<'m>) -> Self {
        let plan = &line.curves.plan;
        let starts = (0..plan.segments().len()).map(|segment| plan.start_distance(segment));
        Self {
            line: Cow::Borrowed(line),
            distances: Box::new(starts.chain([line.length()])),
        }
    }

    /// `None` when no points are left.
    fn next_batch(&mut self) -> Result<Option<Vec<Point>>> {
        let distances = self.distances.by_ref().take(BATCH);
        let points: Vec<Point> = distances
            .map(|at| self.line.at(at))
            .collect::<Result<_>>()?;
        Ok((!points.is_empty()).then_some(points))
    }
}

/// Fills in a cell for each of [`COLUMNS`].
fn fill_row<'a>(alignment: &'a str, point: &Point, shown: &Presentation, row: &mut Vec<Cell<'a>>) {
    let [x, y, z] = shown.coordinates([point.x, point.y, point.z.unwrap_or(0.0)]);
    row.extend([
        Cell::text(alignment),
        shown.length(point.distance),
        shown.station(point.station),
        Cell::length(x),
        Cell::length(y),
        Cell::length(point.z.map(|_| z)),
        Cell::ratio(shown.direction(point.direction)),
        Cell::ratio(point.gradient),
        Cell::curvature(point.curvature * shown.unit.factor),
        shown.length(point.cant.map(|[left, _]| left)),
        shown.length(point.cant.map(|[_, right]| right)),
    ]);
}
