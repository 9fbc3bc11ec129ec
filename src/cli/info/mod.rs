//! `chainage info`: a summary of a file and its alignments.

mod alignment;
mod words;

use std::path::PathBuf;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::console::Console;
use super::options::{ReadFlags, TextOrJson};
use super::outcome::Outcome;
use crate::crs::system_in_words;
use crate::error::Result;
use crate::files::Reading;
use crate::model::{GlobalId, MapConversion, Model, Network, Unit};
use alignment::AlignmentSummary;
use words::{CountsByName, first_counts, labelled};

/// Entities that the text lists. JSON has them all.
const COMMONEST: usize = 10;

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
    reference_system: Option<String>,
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
        let posts = network.posts();
        let alignments = model.alignments.iter().map(|alignment| {
            let line = network.centreline_of(alignment.global_id);
            let elements = classes
                .get(&alignment.global_id)
                .cloned()
                .unwrap_or_default();
            AlignmentSummary::new(alignment, line, elements, &posts, unit)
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
            reference_system: (model.map_conversion.as_ref())
                .and_then(|map| system_in_words(&map.crs)),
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
            ("system", self.reference_system.clone()),
            ("instances", instances),
        ]);
        for alignment in &self.alignments {
            lines.push(String::new());
            lines.extend(alignment.lines(unit));
        }
        lines
    }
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
