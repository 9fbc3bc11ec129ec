//! `chainage placements`: a table of the located elements.

use std::path::PathBuf;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::between::{Between, two_places};
use super::console::Console;
use super::options::{ReadFlags, TableFlags};
use super::outcome::Outcome;
use super::presentation::{POST_COLUMNS, Presentation, alignment_names};
use super::table::{Cell, TableStyle, TableWriter};
use crate::error::{Error, Result};
use crate::files::Reading;
use crate::model::{Basis, GlobalId, Placement, Position, Posts};
use crate::schema::Edition;
use crate::text::counted;
use crate::warning::{WarningCode, Warnings};

#[rustfmt::skip]
const FIRST_COLUMNS: [&str; 11] = [
    "global_id", "name", "class", "alignment",
    "distance", "station", "offset_right", "offset_up", "x", "y", "z",
];

/// The columns for the end of a span.
#[rustfmt::skip]
const SPAN_COLUMNS: [&str; 7] = [
    "to_distance", "to_station", "to_offset_right", "to_offset_up", "to_x", "to_y", "to_z",
];

const MIDDLE_COLUMNS: [&str; 3] = ["rotation_deg", "offset_along", "basis"];

const SPAN_POST_COLUMNS: [&str; 2] = ["to_post", "to_past_post"];

/// Print a row for each location of each linearly located product, referents included
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  chainage placements railway.ifc --class IfcSignal
  chainage placements railway.ifc --between=500,1500 --format csv")]
pub(super) struct PlacementsArguments {
    /// The file to read, or - for standard input
    file: PathBuf,
    /// Only these IFC entities or BIS classes
    #[arg(long, value_name = "CLASS,…", value_delimiter = ',')]
    class: Vec<String>,
    /// Only what lies at least partly between these two distances, or two stations such as 12+500
    #[arg(long, value_name = "FROM,TO", value_parser = two_places, allow_hyphen_values = true)]
    between: Option<(String, String)>,
    #[command(flatten)]
    table: TableFlags,
    #[command(flatten)]
    read: ReadFlags,
}

impl PlacementsArguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        let reading = self.read.read_geometry(&self.file, console)?;
        let network = reading.model.network()?;
        let shown = self.table.presentation(&reading.model)?;
        self.table.warn_of_map(&network, console);
        let lines = self
            .table
            .centrelines(&network)
            .map_err(|error| error.in_file(self.file.display()))?;
        let names = alignment_names(&network, lines);
        let between = self.between.as_ref();
        let between = between.map(|(from, to)| {
            Between::read([from, to], lines, &shown, &reading.model.units.length)
        });
        let between = between.transpose()?;
        let mut placements = network.placements();
        self.warn_of_missing_rows(&reading, &placements, console);
        placements.retain(|placement| {
            names.contains_key(&placement.element.along)
                && self.is_of_class(placement)
                && between
                    .as_ref()
                    .is_none_or(|between| between.is_touched_by(placement))
        });
        let has_spans = placements.iter().any(|placement| placement.to.is_some());
        let posts = network.posts();
        let has_measures = placements
            .iter()
            .any(|placement| posts.measures_of(placement)[0].is_some());
        // An aligned table is wide enough without empty columns.
        let has_all_columns = self.table.format != TableStyle::Text;
        let rows = PlacementRows {
            names,
            shown: &shown,
            has_span_columns: has_spans || has_all_columns,
            posts: (has_measures || has_all_columns).then_some(&posts),
        };
        console.print_with(|out| {
            let mut table = TableWriter::new(out, self.table.format, &rows.columns(), &shown.unit)?;
            table.extend(&placements, |placement, row| rows.fill(placement, row))?;
            table.finish()
        })?;
        Ok(Outcome::Clean)
    }

    /// Whether `placement` passes `--class`.
    fn is_of_class(&self, placement: &Placement<'_>) -> bool {
        self.class.is_empty() || self.class.iter().any(|class| placement.is_of_class(class))
    }

    /// A class with no rows, or too few, would otherwise pass for one that the file has no more of.
    fn warn_of_missing_rows(&self, reading: &Reading, all: &[Placement<'_>], console: &Console) {
        let mut warnings = Warnings::default();
        for class in &self.class {
            let firsts = all.iter().filter(|placement| placement.index == 0);
            let located = firsts
                .filter(|placement| placement.is_of_class(class))
                .count();
            match unlocated_count(reading, class, located) {
                0 if located > 0 => {}
                0 => warnings.add(WarningCode::AbsentClass, || absent_class(class, all)),
                count => warnings.add(WarningCode::UnlocatedClass, || {
                    let error = Error::query(format_args!(
                        "the file has {} of class '{class}' with no linear location, which the \
                         table does not list",
                        counted(count, "product")
                    ));
                    error.advise(
                        "`chainage extents` finds their stations from their shapes, and \
                         `chainage place` locates a product by its GlobalId",
                    )
                }),
            }
        }
        console.warnings(&warnings);
    }
}

/// How many products of the entity `class` a file has beside those that are `located`. Referents
/// do not count, as an export adds some that the model does without.
fn unlocated_count(reading: &Reading, class: &str, located: usize) -> usize {
    let entity = Edition::Add2.schema().entity(class);
    if !entity.is_some_and(|entity| entity.is_a("IfcProduct") && !entity.is_a("IfcReferent")) {
        return 0;
    }
    let mut counts = reading.source.entity_counts.iter();
    let in_file = counts.find(|(entity, _)| entity.eq_ignore_ascii_case(class));
    let plain = reading
        .model
        .elements
        .iter()
        .filter_map(|element| element.ifc.class.as_ref());
    let plain = plain.filter(|entity| entity.eq_ignore_ascii_case(class));
    in_file.map_or_else(|| plain.count(), |(_, count)| count.saturating_sub(located))
}

fn absent_class(class: &str, all: &[Placement<'_>]) -> Error {
    let present: IndexSet<_> = all
        .iter()
        .map(|placement| placement.element.ifc_class())
        .collect();
    let present = if present.is_empty() {
        "none".into()
    } else {
        Vec::from_iter(present).join(", ")
    };
    Error::query(format_args!(
        "nothing is of class '{class}' among the linearly located products; they are {present}"
    ))
}

/// How placements become rows.
struct PlacementRows<'a> {
    /// The name that each alignment is shown by.
    names: FxHashMap<GlobalId, String>,
    shown: &'a Presentation,
    has_span_columns: bool,
    /// `None` if the table has no columns for posts.
    posts: Option<&'a Posts<'a>>,
}

impl PlacementRows<'_> {
    fn columns(&self) -> Vec<&'static str> {
        let (has_spans, has_posts) = (self.has_span_columns, self.posts.is_some());
        let groups: [(&[&str], bool); 5] = [
            (&FIRST_COLUMNS, true),
            (&SPAN_COLUMNS, has_spans),
            (&MIDDLE_COLUMNS, true),
            (&POST_COLUMNS, has_posts),
            (&SPAN_POST_COLUMNS, has_spans && has_posts),
        ];
        let shown = groups.into_iter().filter(|(_, is_shown)| *is_shown);
        shown.flat_map(|(names, _)| names).copied().collect()
    }

    fn fill<'c>(&'c self, placement: &'c Placement<'_>, row: &mut Vec<Cell<'c>>) {
        let element = placement.element;
        row.extend([
            Cell::text(element.global_id.to_string()),
            element.name.as_deref().map_or(Cell::Empty, Cell::text),
            Cell::text(element.ifc_class()),
            self.names
                .get(&element.along)
                .map_or(Cell::Empty, Cell::text),
        ]);
        row.extend(self.position_cells(&placement.at));
        match &placement.to {
            Some(to) => row.extend(self.position_cells(to)),
            None if self.has_span_columns => row.extend(SPAN_COLUMNS.map(|_| Cell::Empty)),
            None => {}
        }
        row.extend([
            Cell::degrees(element.orientation.turn().to_degrees()),
            self.shown.length(placement.at.offset_along),
            Cell::text(basis_word(element.basis)),
        ]);
        if let Some(posts) = self.posts {
            let [at, to] = posts.measures_of(placement);
            row.extend(self.shown.measure(at));
            if self.has_span_columns {
                row.extend(self.shown.measure(to));
            }
        }
    }

    fn position_cells(&self, position: &Position) -> [Cell<'static>; 7] {
        let [x, y, z] = self.shown.coordinates(position.frame.origin);
        [
            self.shown.length(position.distance),
            self.shown.station(position.station),
            self.shown.length(position.offset_right),
            self.shown.length(position.offset_up),
            Cell::length(x),
            Cell::length(y),
            Cell::length(z),
        ]
    }
}

/// What a table calls a basis, as the model file does.
fn basis_word(basis: Basis) -> &'static str {
    match basis {
        Basis::Plan => "plan",
        Basis::Profile => "profile",
        Basis::Cant => "cant",
    }
}
