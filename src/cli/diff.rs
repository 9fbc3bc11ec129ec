//! `chainage diff`: what differs between two models.

use std::path::PathBuf;

use super::console::{Console, one_standard_input};
use super::options::{ReadFlags, TextOrJson, positive};
use super::outcome::Outcome;
use super::summary::tell_left_out;
use crate::error::{Result, printable};
use crate::model::{
    AlignmentPair, ComparedIn, DiffOptions, PairedBy, RevisionDiff, Unit, length_in_words,
};
use crate::text::counted;

/// Say what differs between two files in any formats: where the lines, and which products
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  chainage diff railway.ifc edited.json --tolerance 0.001
  chainage diff design.xml delivery.ifc --geometry
  chainage diff march.ifc april.ifc --pair 'Track 1' 'Up line'")]
pub(super) struct DiffArguments {
    /// The earlier file, or - for standard input
    a: PathBuf,
    /// The later file, or - for standard input
    b: PathBuf,
    /// Compare only where lines and products lie: no ids, names, properties or segments
    #[arg(long)]
    geometry: bool,
    /// Take an alignment of A and one of B for the same, each by name or GlobalId; can be repeated
    #[arg(long, num_args = 2, value_names = ["OLD", "NEW"])]
    pair: Vec<String>,
    /// Smaller differences do not count, in metres [default: 0.000001, with --geometry 0.001]
    #[arg(long, value_name = "METRES", value_parser = positive)]
    tolerance: Option<f64>,
    /// The unit of the sentences: m, mm, ft or us-ft [default: that of A]
    #[arg(long, value_name = "UNIT")]
    units: Option<Unit>,
    /// Sentences or JSON
    #[arg(long, value_enum, default_value_t)]
    format: TextOrJson,
    #[command(flatten)]
    read: ReadFlags,
}

impl DiffArguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        one_standard_input([&self.a, &self.b])?;
        let a = self.read.read(&self.a, console)?;
        let b = self.read.read(&self.b, console)?;
        console.step("comparing");
        let found = self
            .options()
            .compare(&a.model.network()?, &b.model.network()?)?;
        console.report(&found.report);
        match self.format {
            TextOrJson::Json => console.print_json(&found)?,
            TextOrJson::Text => {
                console.print_lines(found.diff.differences.iter().map(ToString::to_string))?;
                let unit = self.units.as_ref().unwrap_or(&a.model.units.length);
                summarise(&found, unit, console);
            }
        }
        Ok(Outcome::findings_if(!found.diff.is_empty()))
    }

    fn options(&self) -> DiffOptions {
        let pairs = self.pair.chunks_exact(2);
        DiffOptions {
            tolerance: self.tolerance,
            geometry: self.geometry,
            pairs: pairs.map(|two| (two[0].clone(), two[1].clone())).collect(),
            unit: self.units.clone(),
        }
    }
}

fn summarise(found: &RevisionDiff, unit: &Unit, console: &Console) {
    if found.compared_in == ComparedIn::Map {
        console.say("the files have different origins, and are compared on the map");
    }
    for pair in &found.alignments {
        console.say(printable(&pair_in_words(pair, unit)));
    }
    if let Some(furthest) = found
        .moves
        .iter()
        .max_by(|a, b| a.moved.total_cmp(&b.moved))
    {
        let carried = found.moves.iter().filter(|product| product.with_alignment);
        console.say(format_args!(
            "{} moved, {} only because the line did; furthest: {}, by {}",
            counted(found.moves.len(), "product"),
            carried.count(),
            printable(&furthest.subject),
            length_in_words(furthest.moved, unit)
        ));
    }
    tell_left_out(console, &[&found.report]);
    console.say(counted(found.diff.differences.len(), "difference"));
}

fn pair_in_words(pair: &AlignmentPair, unit: &Unit) -> String {
    let (old, new) = (&pair.alignment, &pair.later_alignment);
    let counterpart = match pair.paired_by {
        PairedBy::Geometry => format!(" (taken for {new}, by its geometry)"),
        PairedBy::Only => format!(" (taken for {new}, the only one)"),
        _ if old != new => format!(" (now {new})"),
        _ => String::new(),
    };
    let largest = match pair.largest() {
        0.0 => "no deviation over the tolerance".into(),
        metres => format!("largest deviation {}", length_in_words(metres, unit)),
    };
    format!("alignment {old}{counterpart}: {largest}")
}
