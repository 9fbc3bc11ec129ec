//! `chainage segments`: one layout of an alignment, as the table that `new` reads.

use std::io::Write;
use std::path::PathBuf;

use super::choices::one_of;
use super::console::Console;
use super::options::{ReadFlags, TableFlags};
use super::outcome::Outcome;
use super::table::{Cell, TableStyle, TableWriter};
use crate::error::Result;
use crate::model::{Model, Network, Unit, format_station, parse_station};
use crate::setting_out::{
    NumberStyle, SegmentColumn, SegmentOptions, SegmentTable, SegmentTableKind, SegmentValues,
};

const TABLES: &[(&str, SegmentTableKind, &str)] = &[
    (
        "horizontal",
        SegmentTableKind::Horizontal,
        "The segments of the plan",
    ),
    (
        "vertical",
        SegmentTableKind::Vertical,
        "The segments of the profile",
    ),
    ("cant", SegmentTableKind::Cant, "The segments of the cant"),
    (
        "pi",
        SegmentTableKind::Pi,
        "The intersection points of the plan",
    ),
    (
        "pvi",
        SegmentTableKind::Pvi,
        "The intersection points of the profile",
    ),
];

/// A start station that `12+345.600` would move by more metres is printed as a plain number.
const EXACT_STATION: f64 = 1e-6;

/// The decimals of such a number.
const EXACT_DECIMALS: usize = 6;

/// Print the curve table of a layout, which `new` builds from again
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  chainage segments railway.ifc
  chainage segments railway.ifc --table pvi
  chainage segments railway.ifc --table pi --format csv > pi.csv

To change a radius, edit its cell in pi.csv. Then:
  chainage new revised.ifc --pi pi.csv --pvi pvi.csv
  chainage revise railway.ifc out.ifc --with revised.ifc --products follow")]
pub(super) struct SegmentsArguments {
    /// The file to read, or - for standard input
    file: PathBuf,
    /// The table, named as the flag of `new` that reads it
    #[arg(long = "table", value_name = "TABLE", value_parser = one_of(TABLES))]
    #[arg(default_value = "horizontal")]
    kind: SegmentTableKind,
    /// List this profile, not the main one: a name, or a number as `info` lists them
    #[arg(long, value_name = "NAME")]
    profile: Option<String>,
    #[command(flatten)]
    table: TableFlags,
    #[command(flatten)]
    read: ReadFlags,
}

impl SegmentsArguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        let reading = self.read.read_geometry(&self.file, console)?;
        let model = &reading.model;
        let shown = self.table.presentation(model)?;
        // One unit has to serve coordinates and lengths alike.
        let unit = Unit::length(shown.coordinate_unit);
        let network = model.network()?.with_message_unit(&unit);
        let table = self.make_table(&network, model, &unit);
        let table = table.map_err(|error| error.in_file(self.file.display()))?;
        console.report(&table.report);
        console.print_with(|out| write_table(out, &table, self.table.format))?;
        self.tell_what_is_left(model, console);
        Ok(Outcome::Clean)
    }

    fn make_table(
        &self,
        network: &Network<'_>,
        model: &Model,
        unit: &Unit,
    ) -> Result<SegmentTable> {
        let line = network.chosen_centreline(self.table.alignment.as_deref())?;
        let chosen = self
            .profile
            .as_ref()
            .map(|key| line.with_profile(key))
            .transpose()?;
        let options = SegmentOptions {
            unit: Some(unit.clone()),
            map: model.map_conversion.clone().filter(|_| self.table.map),
        };
        SegmentTable::new(
            network,
            chosen.as_ref().unwrap_or(line),
            self.kind,
            &options,
        )
    }

    /// The tables of a plan have its coordinates, but not what places those on the earth.
    fn tell_what_is_left(&self, model: &Model, console: &Console) {
        let is_plan = matches!(
            self.kind,
            SegmentTableKind::Horizontal | SegmentTableKind::Pi
        );
        if is_plan && model.map_conversion.is_some() {
            console.say(if self.table.map {
                "not in the table: the reference system, which `new` takes as --crs"
            } else {
                "not in the table: the map conversion; `revise --with` keeps the file's"
            });
        }
    }
}

/// An aligned table leaves blank columns out, and is ruled so that `new` finds its empty cells.
fn write_table(out: &mut dyn Write, table: &SegmentTable, style: TableStyle) -> Result<()> {
    let is_aligned = style == TableStyle::Text;
    let mut columns: Vec<_> = table.columns.iter().collect();
    columns.retain(|column| !(is_aligned && column.values.is_blank()));
    let names: Vec<_> = columns.iter().map(|column| column.name).collect();
    let decimals: Vec<_> = columns.iter().map(|column| decimals_of(column)).collect();
    let indices: Vec<_> = (0..table.rows()).collect();
    let mut writer = TableWriter::new(out, style, &names, &table.unit)?.ruled();
    writer.extend(&indices, |&index, row| {
        let cells = columns.iter().zip(&decimals);
        row.extend(cells.map(|(column, decimals)| cell_of(column, index, *decimals, &table.unit)));
    })?;
    writer.finish()
}

/// The decimals that a column needs, or `None` for stations.
fn decimals_of(column: &SegmentColumn) -> Option<usize> {
    let (NumberStyle::Decimals { least, most }, SegmentValues::Numbers(values)) =
        (column.style, &column.values)
    else {
        return None;
    };
    let needed = values.iter().flatten().map(|value| {
        let text = format!("{value:.most$}");
        most - (text.len() - text.trim_end_matches('0').len())
    });
    Some(needed.fold(least, usize::max))
}

fn cell_of<'t>(
    column: &'t SegmentColumn,
    index: usize,
    decimals: Option<usize>,
    unit: &Unit,
) -> Cell<'t> {
    let value = match &column.values {
        SegmentValues::Text(cells) => {
            return cells[index].as_deref().map_or(Cell::Empty, Cell::text);
        }
        SegmentValues::Numbers(cells) => cells[index],
    };
    match (value, decimals) {
        (None, _) => Cell::Empty,
        (Some(value), Some(decimals)) => Cell::Number { value, decimals },
        (Some(value), None) if index > 0 || prints_exactly(value * unit.factor, unit) => {
            Cell::Station(value)
        }
        (Some(value), None) => Cell::Number {
            value,
            decimals: EXACT_DECIMALS,
        },
    }
}

fn prints_exactly(station: f64, unit: &Unit) -> bool {
    let read_back = parse_station(&format_station(station, unit), unit, unit);
    read_back.is_ok_and(|read| (read - station).abs() <= EXACT_STATION)
}
