//! `chainage info`: a summary of a file and its alignments.

use std::path::PathBuf;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::console::Console;
use super::options::{ReadFlags, TextOrJson};
use super::outcome::Outcome;
use crate::error::Result;
use crate::files::Reading;
use crate::model::{
    Alignment, Centreline, GlobalId, MapConversion, Model, Network, Unit, format_station,
};
use crate::text::counted;

/// Entities that the text lists. JSON has them all.
const COMMONEST: usize = 10;

/// The column at which the values of the text start.
const LABEL_WIDTH: usize = 13;

/// Describe a file: edition, exporter, units, map reference, entity counts and alignments
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chainage info railway.ifc")]
pub(super) struct InfoArguments {
    /// The file to read, or - for standard input
    file: PathBuf,
    /// Text or JSON
    #[arg(long, value_enum, default_value_t)]
    format: TextOrJson,
    /// The unit of lengths: m, mm, ft or us-ft [default: the file's]
    #[arg(long, value_name = "UNIT")]
    units: Option<Unit>,
    #[command(flatten)]
    read: ReadFlags,
}

/// How many there are of each entity, class or kind of segment.
type CountsByName<'a> = IndexMap<&'a str, usize>;

/// What is told of a file. This is the JSON output.
#[derive(Serialize)]
struct FileSummary<'a> {
    format: String,
    edition: Option<&'a str>,
    exporter: Option<&'a str>,
    project: Option<&'a str>,
    length_unit: &'a str,
    angle_unit: &'a str,
    map_conversion: Option<&'a MapConversion>,
    entities: CountsByName<'a>,
    alignments: Vec<AlignmentSummary<'a>>,
}

/// What is told of an alignment, with lengths in the chosen unit. One that has no plan has no
/// length and no stations.
#[derive(Serialize)]
struct AlignmentSummary<'a> {
    global_id: GlobalId,
    name: Option<&'a str>,
    length: Option<f64>,
    start_station: Option<f64>,
    end_station: Option<f64>,
    /// The station back and the station ahead.
    equations: Vec<[f64; 2]>,
    horizontal_segments: CountsByName<'a>,
    vertical_segments: CountsByName<'a>,
    cant_segments: usize,
    elements: CountsByName<'a>,
}

impl InfoArguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        let reading = self.read.read_geometry(&self.file, console)?;
        let network = reading.model.network()?;
        let unit = self.units.as_ref().unwrap_or(&reading.model.units.length);
        let summary = FileSummary::new(&reading, &network, unit);
        match self.format {
            TextOrJson::Json => console.print_json(&summary)?,
            TextOrJson::Text => console.print_lines(summary.lines(unit))?,
        }
        Ok(Outcome::Clean)
    }
}

impl<'a> FileSummary<'a> {
    fn new(reading: &'a Reading, network: &Network<'_>, unit: &Unit) -> Self {
        let Reading { model, source, .. } = reading;
        let classes = classes_by_alignment(model);
        let alignments = model.alignments.iter().map(|alignment| {
            let line = network.centreline_of(alignment.global_id);
            let elements = classes
                .get(&alignment.global_id)
                .cloned()
                .unwrap_or_default();
            AlignmentSummary::new(alignment, line, elements, unit)
        });
        let entities = source.entity_counts.iter();
        Self {
            format: source.format.to_string(),
            edition: source.edition.as_deref(),
            exporter: source.exporter.as_deref(),
            project: model.project.name.as_deref(),
            length_unit: &model.units.length.name,
            angle_unit: &model.units.angle.name,
            map_conversion: model.map_conversion.as_ref(),
            entities: entities
                .map(|(name, count)| (name.as_str(), *count))
                .collect(),
            alignments: alignments.collect(),
        }
    }

    fn lines(&self, unit: &Unit) -> Vec<String> {
        let units = format!("{}, {}", self.length_unit, self.angle_unit);
        let map = self.map_conversion.map_or("none".into(), map_in_words);
        let total: usize = self.entities.values().sum();
        let instances =
            first_counts(&self.entities, COMMONEST).map(|list| format!("{total}: {list}"));
        let mut lines = labelled(&[
            ("format", Some(self.format.clone())),
            ("edition", self.edition.map(Into::into)),
            ("exporter", self.exporter.map(Into::into)),
            ("project", self.project.map(Into::into)),
            ("units", Some(units)),
            ("map", Some(map)),
            ("instances", instances),
        ]);
        for alignment in &self.alignments {
            lines.push(String::new());
            lines.extend(alignment.lines(unit));
        }
        lines
    }
}

impl<'a> AlignmentSummary<'a> {
    fn new(
        alignment: &'a Alignment,
        line: Option<&Centreline<'_>>,
        elements: CountsByName<'a>,
        unit: &Unit,
    ) -> Self {
        let plan = alignment
            .horizontal
            .iter()
            .flat_map(|layout| &layout.segments);
        let profile = alignment
            .main_vertical
            .iter()
            .flat_map(|layout| &layout.segments);
        Self {
            global_id: alignment.global_id,
            name: alignment.name.as_deref(),
            length: line.map(|line| line.length() / unit.factor),
            start_station: line.map(|line| line.station(0.0) / unit.factor),
            end_station: line.map(|line| line.station(line.length()) / unit.factor),
            equations: line.map(|line| equations(line, unit)).unwrap_or_default(),
            horizontal_segments: count_by_name(plan.map(|segment| segment.kind.label())),
            vertical_segments: count_by_name(profile.map(|segment| segment.kind.label())),
            cant_segments: alignment
                .cant
                .as_ref()
                .map_or(0, |cant| cant.segments.len()),
            elements,
        }
    }

    fn lines(&self, unit: &Unit) -> Vec<String> {
        let station = |value: f64| format_station(value * unit.factor, unit);
        let title = format!(
            "{} ({})",
            self.name.unwrap_or("with no name"),
            self.global_id
        );
        let length = match self.length {
            Some(length) => format!("{length:.3} {}", unit.symbol()),
            None => "none: it has no layout in plan".into(),
        };
        let ends = self.start_station.zip(self.end_station);
        let stations = ends.map(|(start, end)| format!("{} to {}", station(start), station(end)));
        let equations = self.equations.iter();
        let equations =
            equations.map(|&[back, ahead]| format!("{} = {}", station(back), station(ahead)));
        let cant = (self.cant_segments > 0).then(|| counted(self.cant_segments, "segment"));
        labelled(&[
            ("alignment", Some(title)),
            ("  length", Some(length)),
            ("  stations", stations),
            ("  equations", comma_separated(equations.collect())),
            ("  plan", all_counts(&self.horizontal_segments)),
            ("  profile", all_counts(&self.vertical_segments)),
            ("  cant", cant),
            ("  elements", all_counts(&self.elements)),
        ])
    }
}

/// The station back and the station ahead of each equation past the start, in `unit`.
fn equations(line: &Centreline<'_>, unit: &Unit) -> Vec<[f64; 2]> {
    line.stationing
        .equations()
        .filter(|equation| equation.ahead.distance > 0.0)
        .map(|equation| [equation.back, equation.ahead.station].map(|metres| metres / unit.factor))
        .collect()
}

/// How many elements of each IFC class lie along each alignment.
fn classes_by_alignment(model: &Model) -> FxHashMap<GlobalId, CountsByName<'_>> {
    let mut classes: FxHashMap<GlobalId, CountsByName<'_>> = FxHashMap::default();
    for element in &model.located_elements {
        let counts = classes.entry(element.along).or_default();
        *counts.entry(element.ifc_class()).or_default() += 1;
    }
    classes
}

fn count_by_name<'a>(names: impl Iterator<Item = &'a str>) -> CountsByName<'a> {
    let mut counts = CountsByName::new();
    for name in names {
        *counts.entry(name).or_default() += 1;
    }
    counts
}

fn map_in_words(map: &MapConversion) -> String {
    let [east, north, height] = map.origin.map(|metres| metres / map.map_unit.factor);
    format!(
        "{}; origin {east:.3}, {north:.3}, {height:.3} {}; rotation {:.6}°; scale {}",
        map.crs.name.as_deref().unwrap_or("unnamed"),
        map.map_unit.symbol(),
        map.rotation.to_degrees(),
        map.scale[0]
    )
}

fn all_counts(counts: &CountsByName<'_>) -> Option<String> {
    first_counts(counts, counts.len())
}

/// "4 line, 3 arc, and 2 more kinds", with `most` names listed.
fn first_counts(counts: &CountsByName<'_>, most: usize) -> Option<String> {
    let listed = counts.iter().take(most);
    let mut parts: Vec<_> = listed
        .map(|(name, count)| format!("{count} {name}"))
        .collect();
    if counts.len() > most {
        parts.push(format!("and {}", counted(counts.len() - most, "more kind")));
    }
    comma_separated(parts)
}

/// `None` if there are no parts.
fn comma_separated(parts: Vec<String>) -> Option<String> {
    (!parts.is_empty()).then(|| parts.join(", "))
}

/// A line for each label that has a value.
fn labelled(rows: &[(&str, Option<String>)]) -> Vec<String> {
    rows.iter()
        .filter_map(|(label, value)| Some(format!("{label:LABEL_WIDTH$}{}", value.as_ref()?)))
        .collect()
}
