use std::path::PathBuf;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::Outcome;
use super::console::Console;
use super::options::{Presentation, ReadFlags, TableFlags};
use super::table::{Cell, Style, Table};
use crate::error::Result;
use crate::model::{Placement, Position};

#[rustfmt::skip]
const COLUMNS: [&str; 20] = [
    "global_id", "name", "class", "alignment",
    "distance", "station", "offset_right", "offset_up", "x", "y", "z",
    "to_distance", "to_station", "to_offset_right", "to_offset_up", "to_x", "to_y", "to_z",
    "rotation_deg", "offset_along",
];

/// The columns for the end of a span.
const SPAN: std::ops::Range<usize> = 11..18;

/// Print a row for each location of each linearly located product, referents included
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  chainage placements railway.ifc --class IfcSignal
  chainage placements railway.ifc --between=500,1500 --format csv")]
pub(super) struct Arguments {
    /// The file to read, or - for standard input
    file: PathBuf,
    /// Only these IFC entities or BIS classes
    #[arg(long, value_name = "CLASS,…", value_delimiter = ',')]
    class: Vec<String>,
    /// Only what lies at least partly between these two distances
    #[arg(long, value_name = "FROM,TO", value_parser = two_numbers, allow_hyphen_values = true)]
    between: Option<(f64, f64)>,
    #[command(flatten)]
    table: TableFlags,
    #[command(flatten)]
    read: ReadFlags,
}

fn two_numbers(text: &str) -> Result<(f64, f64), &'static str> {
    let number = |part: &str| {
        part.trim()
            .parse()
            .ok()
            .filter(|number: &f64| !number.is_nan())
    };
    text.split_once(',')
        .and_then(|(from, to)| number(from).zip(number(to)))
        .ok_or("write two distances, such as 500,1500")
}

impl Arguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        let reading = self.read.read_geometry(&self.file, console)?;
        let (network, shown) = (
            reading.model.network()?,
            self.table.presentation(&reading.model)?,
        );
        let lines = self
            .table
            .centrelines(&network)
            .map_err(|error| error.in_file(self.file.display()))?;
        let names: FxHashMap<_, _> = lines
            .iter()
            .map(|line| (line.alignment().global_id, network.key(line)))
            .collect();
        let mut placements = network.placements();
        if let Some(warning) = self.absent_class(&placements) {
            console.note(warning);
        }
        placements.retain(|placement| {
            names.contains_key(&placement.element.along)
                && (self.class.is_empty()
                    || self.class.iter().any(|class| placement.is_of_class(class)))
                && self.between.is_none_or(|(from, to)| {
                    placement.touches(from * shown.unit.factor, to * shown.unit.factor)
                })
        });
        // An aligned table is wide enough without seven empty columns.
        let spans = self.table.format != Style::Text
            || placements.iter().any(|placement| placement.to.is_some());
        let columns: Vec<_> = (0..COLUMNS.len())
            .filter(|column| spans || !SPAN.contains(column))
            .map(|c| COLUMNS[c])
            .collect();
        console.print_with(|out| {
            let mut table = Table::new(out, self.table.format, &columns, &shown.unit)?;
            table.extend(
                &placements,
                |&Placement {
                     element, at, to, ..
                 },
                 row| {
                    row.push(Cell::Text(element.global_id.to_string().into()));
                    let texts = [
                        element.name.as_deref(),
                        Some(element.ifc_class()),
                        names.get(&element.along).map(String::as_str),
                    ];
                    row.extend(
                        texts.map(|text| text.map_or(Cell::Empty, |text| Cell::Text(text.into()))),
                    );
                    row.extend(position_cells(&at, &shown));
                    match to {
                        Some(to) => row.extend(position_cells(&to, &shown)),
                        None => row.extend(SPAN.filter(|_| spans).map(|_| Cell::Empty)),
                    }
                    row.extend([
                        Cell::Number(element.orientation.turn().to_degrees(), 2),
                        Cell::length(shown.length(at.offset_along)),
                    ]);
                },
            )?;
            table.finish()
        })?;
        Ok(Outcome::Clean)
    }

    /// A misspelt class would otherwise pass for one that the file has none of.
    fn absent_class(&self, all: &[Placement<'_>]) -> Option<String> {
        let absent = self
            .class
            .iter()
            .find(|class| !all.iter().any(|placement| placement.is_of_class(class)))?;
        let present: IndexSet<_> = all
            .iter()
            .map(|placement| placement.element.ifc_class())
            .collect();
        let present = if all.is_empty() {
            "none".into()
        } else {
            Vec::from_iter(present).join(", ")
        };
        Some(format!(
            "warning: nothing is of class '{absent}'; the file has {present}"
        ))
    }
}

fn position_cells<'a>(position: &Position, shown: &Presentation) -> [Cell<'a>; 7] {
    let [x, y, z] = shown.coordinates(position.frame.origin).map(Cell::length);
    let [distance, right, up] = [position.distance, position.offset_right, position.offset_up]
        .map(|m| Cell::length(shown.length(m)));
    [
        distance,
        Cell::Station(shown.length(position.station)),
        right,
        up,
        x,
        y,
        z,
    ]
}
