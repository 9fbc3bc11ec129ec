//! `chainage stakeout`: the points to set out, as a table or a point file.

use std::io::Write;
use std::path::PathBuf;

use clap::ValueEnum;

use super::console::{Console, is_dash};
use super::options::{ReadFlags, TableFlags, positive};
use super::outcome::Outcome;
use super::presentation::{Presentation, alignment_names};
use super::table::{Cell, TableStyle, TableWriter};
use crate::error::{Error, Result};
use crate::files::{Sink, write_whole};
use crate::model::{Centreline, Model, Network, Unit, parse_station};
use crate::report::Report;
use crate::setting_out::{PointFileFormat, Stake, Stakeout, StakeoutOptions, in_unit};
use crate::text::counted;

const COLUMNS: [&str; 10] = [
    "alignment",
    "point",
    "distance",
    "station",
    "offset_right",
    "x",
    "y",
    "z",
    "bearing_deg",
    "radius",
];

/// The decimals of a bearing in an aligned table, which keep it to under a second of arc.
const BEARING_DECIMALS: usize = 4;

/// List the points to set out: round stations and main points, at any offsets
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  chainage stakeout railway.ifc --every 20 --offsets=-3.5,0,3.5
  chainage stakeout railway.ifc --every 10 --from 12+500 --to 13+000 --format csv
  chainage stakeout railway.ifc --every 20 --map --format pnezd --output stakes.txt")]
pub(super) struct StakeoutArguments {
    /// The file to read, or - for standard input
    file: PathBuf,
    /// A stake at each station that is a multiple of this [default: only the main points]
    #[arg(long, value_name = "STEP", allow_negative_numbers = true, value_parser = positive)]
    every: Option<f64>,
    /// Level offsets to the right, or if negative to the left [default: 0]
    #[arg(
        long,
        value_name = "A,B,…",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    offsets: Vec<f64>,
    /// The station at which to start: a number, 12+345.6 (metres) or 123+45.6 (feet)
    #[arg(long, value_name = "STATION", allow_hyphen_values = true)]
    from: Option<String>,
    /// The station at which to end
    #[arg(long, value_name = "STATION", allow_hyphen_values = true)]
    to: Option<String>,
    /// Take heights from this profile, not the main one: a name, or a number as `info` lists them
    #[arg(long, value_name = "NAME")]
    profile: Option<String>,
    /// An aligned table, CSV or JSON with every digit, or a point file for a total station
    /// [default: as the extension of --output says, or else text]
    #[arg(long, value_enum)]
    format: Option<StakeFormat>,
    /// Write to this file, and not to standard output
    #[arg(
        long,
        value_name = "FILE",
        default_value = "-",
        hide_default_value = true
    )]
    output: PathBuf,
    /// The unit of lengths, given and printed: m, mm, ft or us-ft [default: the file's]
    #[arg(long, value_name = "UNIT")]
    units: Option<Unit>,
    /// Coordinates and bearings are the map's, through the file's map conversion
    #[arg(long)]
    map: bool,
    /// Only the alignment with this name or GlobalId
    #[arg(long, value_name = "NAME")]
    alignment: Option<String>,
    #[command(flatten)]
    read: ReadFlags,
}

// Doc comments on the variants would change the layout of `--help`.
#[derive(Clone, Copy, Default, ValueEnum)]
enum StakeFormat {
    #[default]
    #[value(alias = "table")]
    Text,
    Csv,
    Json,
    Pnezd,
    Penzd,
    Gsi,
}

impl StakeFormat {
    fn point_file(self) -> Option<PointFileFormat> {
        match self {
            Self::Pnezd => Some(PointFileFormat::Pnezd),
            Self::Penzd => Some(PointFileFormat::Penzd),
            Self::Gsi => Some(PointFileFormat::Gsi),
            Self::Text | Self::Csv | Self::Json => None,
        }
    }

    fn table_style(self) -> TableStyle {
        match self {
            Self::Csv => TableStyle::Csv,
            Self::Json => TableStyle::Json,
            _ => TableStyle::Text,
        }
    }
}

impl StakeoutArguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        console.refuse_to_replace(&self.file, &self.output)?;
        let reading = self.read.read_geometry(&self.file, console)?;
        let shown = self.table_flags().presentation(&reading.model)?;
        let network = reading.model.network()?.with_message_unit(&shown.unit);
        let in_file = |error: Error| error.in_file(self.file.display());
        let lines = self.lines(&network).map_err(in_file)?;
        let stakeout =
            Stakeout::new(&lines, &self.options(&reading.model, &shown)?).map_err(in_file)?;
        console.report(&stakeout.report);
        let coordinate_unit = Unit::length(shown.coordinate_unit);
        let fill = |out: &mut dyn Write| match self.format().point_file() {
            Some(format) => stakeout.write_point_file(out, format, &coordinate_unit),
            None => self.write_table(out, &stakeout, &network, &shown),
        };
        let written = if is_dash(&self.output) && self.format().point_file().is_none() {
            console.print_with(fill).map(Some)?
        } else {
            let write = |sink: Sink<'_, '_>| write_whole(sink, fill).map(|()| Report::default());
            console.output(&self.output, write)?.map(drop)
        };
        if let (Some(()), Some(format)) = (written, self.format().point_file()) {
            let points = counted(stakeout.stakes.len(), "point");
            let system = if self.map { "map" } else { "project" };
            let unit = format.unit(&coordinate_unit);
            console.say(format_args!(
                "{points} in {system} coordinates, in {}",
                unit.symbol()
            ));
        }
        Ok(Outcome::Clean)
    }

    fn format(&self) -> StakeFormat {
        let extension = self.output.extension().and_then(|text| text.to_str());
        let by_extension = extension.and_then(|text| StakeFormat::from_str(text, true).ok());
        self.format.or(by_extension).unwrap_or_default()
    }

    /// The flags that every table has. `--format` has more values here.
    fn table_flags(&self) -> TableFlags {
        TableFlags {
            format: self.format().table_style(),
            units: self.units.clone(),
            map: self.map,
            alignment: self.alignment.clone(),
        }
    }

    /// The alignments, with their heights from `--profile`. A range of stations is along one.
    fn lines<'m>(&self, network: &Network<'m>) -> Result<Vec<Centreline<'m>>> {
        let lines = if self.from.is_some() || self.to.is_some() {
            std::slice::from_ref(network.chosen_centreline(self.alignment.as_deref())?)
        } else {
            self.table_flags().centrelines(network)?
        };
        match &self.profile {
            Some(key) => lines.iter().map(|line| line.with_profile(key)).collect(),
            None => Ok(lines.to_vec()),
        }
    }

    fn options(&self, model: &Model, shown: &Presentation) -> Result<StakeoutOptions> {
        let station = |text: &str| parse_station(text, &shown.unit, &model.units.length);
        Ok(StakeoutOptions {
            every: self.every.map(|step| shown.metres(step)),
            offsets: self
                .offsets
                .iter()
                .map(|offset| shown.metres(*offset))
                .collect(),
            from: self.from.as_deref().map(station).transpose()?,
            to: self.to.as_deref().map(station).transpose()?,
            map: model.map_conversion.clone().filter(|_| self.map),
        })
    }

    fn write_table(
        &self,
        out: &mut dyn Write,
        stakeout: &Stakeout,
        network: &Network<'_>,
        shown: &Presentation,
    ) -> Result<()> {
        let names = alignment_names(network, network.centrelines());
        let mut table = TableWriter::new(out, self.format().table_style(), &COLUMNS, &shown.unit)?;
        table.extend(&stakeout.stakes, |stake, row| {
            fill_row(&names[&stake.alignment], stake, shown, row);
        })?;
        table.finish()
    }
}

/// Fills in a cell for each of [`COLUMNS`].
fn fill_row<'a>(
    alignment: &'a str,
    stake: &'a Stake,
    shown: &Presentation,
    row: &mut Vec<Cell<'a>>,
) {
    let length = |metres| in_unit(metres, &shown.unit);
    let coordinate = |metres: f64| metres / shown.coordinate_unit;
    row.extend([
        Cell::text(alignment),
        stake.point.as_deref().map_or(Cell::Empty, Cell::text),
        Cell::length(length(stake.distance)),
        Cell::Station(length(stake.station)),
        Cell::length(length(stake.offset_right)),
        Cell::length(coordinate(stake.x)),
        Cell::length(coordinate(stake.y)),
        Cell::length(stake.z.map(coordinate)),
        Cell::Number {
            value: stake.bearing.to_degrees(),
            decimals: BEARING_DECIMALS,
        },
        Cell::length(stake.radius.map(length)),
    ]);
}
