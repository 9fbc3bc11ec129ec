//! `chainage points`: a table of points along alignments.

mod place_text;

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::console::{Console, one_standard_input};
use super::options::{ReadFlags, TableFlags, positive};
use super::outcome::Outcome;
use super::presentation::{POST_COLUMNS, Presentation, has_posts};
use super::sheet_flags::SheetFlags;
use super::table::{Cell, TableStyle, TableWriter};
use crate::error::{Error, Result};
use crate::limits::MAX_ROWS;
use crate::model::{Centreline, Network, Point, Posts};
use crate::warning::Warnings;
pub(super) use place_text::PlaceText;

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

/// Print coordinates along an alignment; with no distances given, at the ends of its segments in
/// plan
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  chainage points railway.ifc --every 100
  chainage points railway.ifc --station=12+500,13+000 --format csv
  chainage points railway.ifc --post=14+250
  chainage points railway.ifc --list stations.txt --map")]
pub(super) struct PointsArguments {
    /// The file to read, or - for standard input
    file: PathBuf,
    /// Distances in plan from the start; one that is written as a station is taken as such
    #[arg(
        long,
        value_name = "D,…",
        value_delimiter = ',',
        allow_hyphen_values = true,
        group = "where"
    )]
    #[arg(value_parser = PlaceText::parse)]
    at: Vec<PlaceText>,
    /// Stations: a number, 12+345.6 or K12+345.6 (metres), or 123+45.6 (feet)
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
    /// A file with one station in each line, or a table with a column station, distance or post;
    /// - is standard input
    #[arg(long, value_name = "TABLE", group = "where")]
    list: Option<PathBuf>,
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
    sheet: SheetFlags,
    #[command(flatten)]
    read: ReadFlags,
}

/// The distances that are asked for along one alignment. There may be too many to hold at once.
struct PointQuery<'n, 'm> {
    line: Cow<'n, Centreline<'m>>,
    distances: Box<dyn Iterator<Item = f64> + 'n>,
}

impl PointsArguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        one_standard_input([&self.file].into_iter().chain(&self.list))?;
        let reading = self.read.read_geometry(&self.file, console)?;
        let shown = self.table.presentation(&reading.model)?;
        let network = reading.model.network()?.with_message_unit(&shown.unit);
        self.table.warn_of_map(&network, console);
        let posts = network.posts();
        let mut warnings = Warnings::default();
        let queries = match &self.list {
            Some(path) => self.queries_in(path, &network, console),
            None => self.queries(&network, &posts, &shown, &mut warnings),
        };
        let queries = queries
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
            return Ok(vec![self.listed_query(network, posts, warnings)?]);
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
        let query =
            |line: &'n Centreline<'m>| Ok(PointQuery::new(line, line.distances_every(step)?));
        lines.iter().map(query).collect()
    }

    /// The places of `--list`, in their order.
    fn queries_in<'n, 'm>(
        &self,
        list: &Path,
        network: &'n Network<'m>,
        console: &Console,
    ) -> Result<Vec<PointQuery<'n, 'm>>> {
        let (places, report) = network.places_in(
            self.sheet.open(list, console)?,
            self.table.alignment.as_deref(),
            &self.sheet.options(self.table.units.clone(), None),
        )?;
        console.report(&report);
        let runs = places.chunk_by(|(a, _), (b, _)| std::ptr::eq(*a, *b));
        let queries = runs.map(|run| {
            let distances: Vec<_> = run.iter().map(|(_, distance)| *distance).collect();
            PointQuery::new(run[0].0, distances.into_iter())
        });
        Ok(queries.collect())
    }

    /// The distances of `--at`, `--station` and `--post`, which are along one alignment.
    fn listed_query<'n, 'm>(
        &self,
        network: &'n Network<'m>,
        posts: &Posts<'m>,
        warnings: &mut Warnings,
    ) -> Result<PointQuery<'n, 'm>> {
        let line = network.chosen_centreline(self.table.alignment.as_deref())?;
        let mut distances = Vec::new();
        for place in &self.at {
            for distance in place.distances(line, posts, warnings)? {
                distances.push(line.at(distance)?.distance);
            }
        }
        for text in &self.station {
            distances.extend(posts.distances_of_station(line, text, warnings)?);
        }
        for text in &self.post {
            distances.extend(posts.distances_of_measure(line, text, warnings)?);
        }
        Ok(PointQuery::new(line, distances.into_iter()))
    }
}

impl<'n, 'm> PointQuery<'n, 'm> {
    fn new(line: &'n Centreline<'m>, distances: impl Iterator<Item = f64> + 'n) -> Self {
        Self {
            line: Cow::Borrowed(line),
            distances: Box::new(distances),
        }
    }

    fn at_segment_ends(line: &'n Centreline<'m>) -> Self {
        Self::new(line, line.segment_ends())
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
