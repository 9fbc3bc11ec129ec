use std::path::PathBuf;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::Outcome;
use super::console::Console;
use super::options::{ReadFlags, TextOrJson};
use crate::error::Result;
use crate::files::Reading;
use crate::model::{Alignment, GlobalId, MapConversion, Network, Unit, format_station};
use crate::text::counted;

/// Entities that the text lists. JSON has them all.
const COMMONEST: usize = 10;

/// Describe a file: edition, exporter, units, map reference, entity counts and alignments
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chainage info railway.ifc")]
pub(super) struct Arguments {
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

#[derive(Serialize)]
struct Summary<'a> {
    format: String,
    edition: Option<&'a str>,
    exporter: Option<&'a str>,
    project: Option<&'a str>,
    length_unit: &'a str,
    angle_unit: &'a str,
    map_conversion: Option<&'a MapConversion>,
    entities: IndexMap<&'a str, usize>,
    alignments: Vec<Line<'a>>,
}

/// Lengths are in the chosen unit.
#[derive(Serialize)]
struct Line<'a> {
    global_id: GlobalId,
    name: Option<&'a str>,
    length: Option<f64>,
    start_station: Option<f64>,
    end_station: Option<f64>,
    /// The station back and the station ahead.
    equations: Vec<[f64; 2]>,
    horizontal_segments: IndexMap<&'a str, usize>,
    vertical_segments: IndexMap<&'a str, usize>,
    cant_segments: usize,
    elements: IndexMap<&'a str, usize>,
}

impl Arguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        let Reading { model, source, .. } = &*self.read.read_geometry(&self.file, console)?;
        let (network, unit) = (
            model.network()?,
            self.units.as_ref().unwrap_or(&model.units.length),
        );
        let mut classes: FxHashMap<GlobalId, Vec<&str>> = FxHashMap::default();
        for element in &model.located_elements {
            classes
                .entry(element.along)
                .or_default()
                .push(element.ifc_class());
        }
        let line = |alignment| Line::new(alignment, &network, unit, &classes);
        let summary = Summary {
            format: source.format.to_string(),
            edition: source.edition.as_deref(),
            exporter: source.exporter.as_deref(),
            project: model.project.name.as_deref(),
            length_unit: &model.units.length.name,
            angle_unit: &model.units.angle.name,
            map_conversion: model.map_conversion.as_ref(),
            entities: source
                .entity_counts
                .iter()
                .map(|(name, count)| (name.as_str(), *count))
                .collect(),
            alignments: model.alignments.iter().map(line).collect(),
        };
        match self.format {
            TextOrJson::Json => console.print_json(&summary)?,
            TextOrJson::Text => console.print_lines(summary.text(unit))?,
        }
        Ok(Outcome::Clean)
    }
}

fn tally<'a>(names: impl Iterator<Item = &'a str>) -> IndexMap<&'a str, usize> {
    let mut counts = IndexMap::new();
    names.for_each(|name| *counts.entry(name).or_default() += 1);
    counts
}

fn listed(counts: &IndexMap<&str, usize>, most: usize) -> Option<String> {
    let mut parts: Vec<_> = counts
        .iter()
        .take(most)
        .map(|(name, count)| format!("{count} {name}"))
        .collect();
    parts.extend(
        (counts.len() > most).then(|| format!("and {}", counted(counts.len() - most, "more kind"))),
    );
    (!parts.is_empty()).then(|| parts.join(", "))
}

fn labelled<const N: usize>(
    indent: &str,
    rows: [(&str, Option<String>); N],
) -> impl Iterator<Item = String> {
    rows.into_iter().filter_map(move |(label, value)| {
        Some(format!("{:13}{}", format!("{indent}{label}"), value?))
    })
}

impl<'a> Line<'a> {
    fn new(
        alignment: &'a Alignment,
        network: &Network<'a>,
        unit: &Unit,
        classes: &FxHashMap<GlobalId, Vec<&'a str>>,
    ) -> Self {
        let line = network.centreline_of(alignment.global_id);
        let equations = line
            .into_iter()
            .flat_map(|line| line.stationing.equations())
            .filter(|e| e.ahead.distance > 0.0);
        Self {
            global_id: alignment.global_id,
            name: alignment.name.as_deref(),
            length: line.map(|line| line.length() / unit.factor),
            start_station: line.map(|line| line.station(0.0) / unit.factor),
            end_station: line.map(|line| line.station(line.length()) / unit.factor),
            equations: equations
                .map(|equation| {
                    [
                        equation.back / unit.factor,
                        equation.ahead.station / unit.factor,
                    ]
                })
                .collect(),
            horizontal_segments: tally(
                alignment
                    .horizontal
                    .iter()
                    .flat_map(|h| &h.segments)
                    .map(|s| s.kind.label()),
            ),
            vertical_segments: tally(
                alignment
                    .main_vertical
                    .iter()
                    .flat_map(|v| &v.segments)
                    .map(|s| s.kind.label()),
            ),
            cant_segments: alignment
                .cant
                .as_ref()
                .map_or(0, |cant| cant.segments.len()),
            elements: tally(
                classes
                    .get(&alignment.global_id)
                    .into_iter()
                    .flatten()
                    .copied(),
            ),
        }
    }

    fn text(&self, unit: &Unit) -> Vec<String> {
        let station = |value: f64| format_station(value * unit.factor, unit);
        let equations: Vec<_> = self
            .equations
            .iter()
            .map(|[back, ahead]| format!("{} = {}", station(*back), station(*ahead)))
            .collect();
        let rows = [
            (
                "length",
                Some(
                    self.length
                        .map_or("none: it has no layout in plan".into(), |l| {
                            format!("{l:.3} {}", unit.symbol())
                        }),
                ),
            ),
            (
                "stations",
                self.start_station
                    .zip(self.end_station)
                    .map(|(a, b)| format!("{} to {}", station(a), station(b))),
            ),
            (
                "equations",
                (!equations.is_empty()).then(|| equations.join(", ")),
            ),
            ("plan", listed(&self.horizontal_segments, usize::MAX)),
            ("profile", listed(&self.vertical_segments, usize::MAX)),
            (
                "cant",
                (self.cant_segments > 0).then(|| counted(self.cant_segments, "segment")),
            ),
            ("elements", listed(&self.elements, usize::MAX)),
        ];
        let title = format!(
            "alignment    {} ({})",
            self.name.unwrap_or("with no name"),
            self.global_id
        );
        [String::new(), title]
            .into_iter()
            .chain(labelled("  ", rows))
            .collect()
    }
}

impl Summary<'_> {
    fn text(&self, unit: &Unit) -> Vec<String> {
        let map = self.map_conversion.map(|map| {
            let [east, north, height] = map.origin.map(|metres| metres / map.map_unit.factor);
            let (name, symbol) = (map.crs.name.as_deref().unwrap_or("unnamed"), map.map_unit.symbol());
            format!(
                "{name}; origin {east:.3}, {north:.3}, {height:.3} {symbol}; rotation {:.6}°; scale {}",
                map.rotation.to_degrees(),
                map.scale[0]
            )
        });
        let instances: usize = self.entities.values().sum();
        let rows = [
            ("format", Some(self.format.clone())),
            ("edition", self.edition.map(Into::into)),
            ("exporter", self.exporter.map(Into::into)),
            ("project", self.project.map(Into::into)),
            (
                "units",
                Some(format!("{}, {}", self.length_unit, self.angle_unit)),
            ),
            ("map", Some(map.unwrap_or("none".into()))),
            (
                "instances",
                listed(&self.entities, COMMONEST).map(|list| format!("{instances}: {list}")),
            ),
        ];
        labelled("", rows)
            .chain(self.alignments.iter().flat_map(|line| line.text(unit)))
            .collect()
    }
}
