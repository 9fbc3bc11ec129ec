use std::path::PathBuf;

use glam::DVec3;

use super::Outcome;
use super::console::Console;
use super::options::{Presentation, ReadFlags, TableFlags, positive};
use super::table::{Cell, Table};
use crate::error::{Error, Result};
use crate::limits::MAX_ROWS;
use crate::model::{Centreline, Network, Point, parse_station};
use crate::warning::{WarningCode, Warnings};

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

/// Print coordinates along an alignment; with no distances given, at the ends of its segments in plan
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  chainage points railway.ifc --every 100
  chainage points railway.ifc --station=12+500,13+000 --format csv")]
pub(super) struct Arguments {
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
    /// A point at every multiple of this distance, and one at the end
    #[arg(long, value_name = "STEP", value_parser = positive, allow_negative_numbers = true, group = "where")]
    every: Option<f64>,
    #[command(flatten)]
    table: TableFlags,
    #[command(flatten)]
    read: ReadFlags,
}

fn distance(text: &str) -> Result<f64, &'static str> {
    let fault = if text.contains('+') {
        "that is a station, so pass it with --station"
    } else {
        "it has to be a number"
    };
    text.trim().parse().map_err(|_| fault)
}

type Distances<'a> = Box<dyn Iterator<Item = f64> + 'a>;

impl Arguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        let reading = self.read.read_geometry(&self.file, console)?;
        let shown = self.table.presentation(&reading.model)?;
        let network = reading.model.network()?.speaking(&shown.unit);
        let mut warnings = Warnings::default();
        let queries = self
            .queries(&network, &shown, &mut warnings)
            .map_err(|error| error.in_file(self.file.display()))?;
        console.warnings(&warnings);
        console.print_with(|out| {
            let mut table = Table::new(out, self.table.format, &COLUMNS, &shown.unit)?;
            for (line, mut distances) in queries {
                let name = network.key(line);
                loop {
                    let points = distances
                        .by_ref()
                        .take(BATCH)
                        .map(|d| line.at(d))
                        .collect::<Result<Vec<_>>>()?;
                    if points.is_empty() {
                        break;
                    }
                    table.extend(&points, |point, row| cells(&name, point, &shown, row))?;
                }
            }
            table.finish()
        })?;
        Ok(Outcome::Clean)
    }

    /// Everything is checked here, so that a failure prints no part of a table.
    fn queries<'n, 'm>(
        &self,
        network: &'n Network<'m>,
        shown: &Presentation,
        warnings: &mut Warnings,
    ) -> Result<Vec<(&'n Centreline<'m>, Distances<'n>)>> {
        if self.at.is_empty() && self.station.is_empty() {
            let (lines, step) = (
                self.table.centrelines(network)?,
                self.every.map(|step| step * shown.unit.factor),
            );
            let rows = step.map_or(0.0, |step| {
                lines.iter().map(|line| line.length() / step).sum()
            });
            if rows > MAX_ROWS as f64 {
                let error = Error::limit(format_args!(
                    "--every asks for {rows:.3e} rows, past the limit of {MAX_ROWS}"
                ));
                return Err(error.advise("take a longer step, or one alignment at a time"));
            }
            return Ok(lines
                .iter()
                .map(|line| (line, spaced(line, step)))
                .collect());
        }
        let line = network.chosen_centreline(self.table.alignment.as_deref())?;
        let mut distances = Vec::new();
        for distance in &self.at {
            distances.push(line.at(distance * shown.unit.factor)?.distance);
        }
        for text in &self.station {
            let station = parse_station(text, &shown.unit, &network.model.units.length)?;
            let found = line.distances(station)?;
            if found.len() > 1 {
                warnings.add(WarningCode::RepeatedStation, || {
                    line.repeated(station, &found)
                        .advise("there is a row for each place")
                });
            }
            distances.extend(found);
        }
        Ok(vec![(line, Box::new(distances.into_iter()))])
    }
}

fn spaced<'n>(line: &'n Centreline<'_>, step: Option<f64>) -> Distances<'n> {
    let (plan, length) = (&line.curves.plan, line.length());
    match step {
        // The margin keeps a last multiple that is the end but for rounding from appearing twice.
        Some(step) => Box::new(
            (0..)
                .map(move |n: u64| n as f64 * step)
                .take_while(move |d| *d < length - 1e-9)
                .chain([length]),
        ),
        None => Box::new(
            (0..plan.segments().len())
                .map(|segment| plan.start_distance(segment))
                .chain([length]),
        ),
    }
}

fn cells<'a>(alignment: &'a str, point: &Point, shown: &Presentation, row: &mut Vec<Cell<'a>>) {
    let [x, y, z] = shown.coordinates([point.x, point.y, point.z.unwrap_or(0.0)]);
    let mut direction = point.direction;
    if shown.transform.matrix3 != glam::DMat3::IDENTITY {
        let turned =
            shown
                .transform
                .transform_vector3(DVec3::new(direction.cos(), direction.sin(), 0.0));
        direction = turned.y.atan2(turned.x);
    }
    row.extend([
        Cell::Text(alignment.into()),
        Cell::length(shown.length(point.distance)),
        Cell::Station(shown.length(point.station)),
    ]);
    row.extend([Some(x), Some(y), point.z.map(|_| z)].map(Cell::length));
    row.extend([
        Cell::ratio(direction),
        Cell::ratio(point.gradient),
        Cell::Number(point.curvature * shown.unit.factor, 8),
    ]);
    row.extend([0, 1].map(|rail| Cell::length(point.cant.map(|cant| shown.length(cant[rail])))));
}
