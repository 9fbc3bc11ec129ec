use std::path::{Path, PathBuf};

use super::Outcome;
use super::console::{Console, one_standard_input};
use super::options::{ReadFlags, positive};
use crate::error::{Error, Result};
use crate::files::{Format, WriteOptions};
use crate::model::{Model, Unit};
use crate::report::{EditedInstances, Report};
use crate::text::counted;

/// Convert between IFC, the model file, iTwin props and LandXML, or to GeoJSON
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  chainage convert railway.ifc railway.json
  chainage convert railway.json edited.ifc --base railway.ifc")]
pub(super) struct Arguments {
    /// The file to read, or - for standard input
    input: PathBuf,
    /// The file to write, or - for standard output; its extension names the format
    output: PathBuf,
    /// The format to write: ifc, ifczip, json, itwin, landxml or geojson
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,
    /// Write the model's edits into this IFC file, which it came from, and leave the rest as it is
    #[arg(long, value_name = "ORIGINAL")]
    base: Option<PathBuf>,
    /// The unit of lengths in IFC and LandXML: m, mm, ft or us-ft [default: the source's]
    #[arg(long, value_name = "UNIT", conflicts_with = "base")]
    units: Option<Unit>,
    /// How far a curve may be off where the format has to approximate it, in metres
    #[arg(long, value_name = "METRES", default_value_t = WriteOptions::default().tolerance, value_parser = positive)]
    tolerance: f64,
    /// For GeoJSON, the coordinates' system: EPSG:25832 or the like, or a proj string [default: the file's]
    #[arg(long, value_name = "SYSTEM")]
    crs: Option<String>,
    #[command(flatten)]
    read: ReadFlags,
}

impl Arguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        one_standard_input(self.base.iter().chain([&self.input]))?;
        let (format, unit, tolerance, axes) = (self.to, self.units, self.tolerance, self.read.axes);
        let options = WriteOptions {
            format,
            unit,
            tolerance,
            crs: self.crs,
            axes,
            ..WriteOptions::default()
        };
        let format = options.format_for(Some(&self.output))?;
        if options.unit.is_some()
            && !matches!(format, Format::Ifc | Format::IfcZip | Format::LandXml)
        {
            return Err(Error::query(format_args!(
                "--units does not apply to {format}, whose units are fixed"
            )));
        }
        if options.crs.is_some() && format != Format::GeoJson {
            let error =
                Error::query("--crs applies only to GeoJSON, since no other output is reprojected");
            return Err(
                error.advise("to name the system, set mapConversion.crs.name in the model file")
            );
        }
        let reading = self.read.read(&self.input, console)?;
        let from_ifc = matches!(reading.source.format, Format::Ifc | Format::IfcZip);
        let to_ifc = matches!(format, Format::Ifc | Format::IfcZip);
        let would_lose = from_ifc
            && reading.report.left_out().next().is_some()
            && is_same_file(&self.input, &self.output);
        let own_base = (would_lose && self.base.is_none()).then_some(&self.input);
        if own_base.is_some() {
            const CAUSE: &str = "the output is the input, which holds more than the model does";
            if !to_ifc || options.unit.is_some() {
                return Err(Error::query(CAUSE)
                    .advise("write to another file, so that the rest is not lost"));
            }
            console.note(format_args!(
                "{CAUSE}, so it is its own base; `chainage upgrade` changes its edition"
            ));
        }
        let base = self
            .base
            .as_ref()
            .or(own_base)
            .map(|base| console.open(base))
            .transpose()?;
        let written = console.output(&self.output, |sink| match base {
            Some(base) => options.write_onto(&reading.model, base, sink),
            None => options.write_sink(&reading.model, sink),
        })?;
        console.report(&written);
        let holds = match format {
            Format::LandXml => counted(reading.model.alignments.len(), "alignment"),
            _ => carried(&reading.model),
        };
        console.note(format_args!("{}: {holds}", self.output.display()));
        if let Some(EditedInstances {
            changed,
            added,
            removed,
        }) = written.edited_instances()
        {
            console.note(format_args!(
                "instances of the base: {changed} changed, {added} added, {removed} removed"
            ));
        } else {
            let could_merge = from_ifc && !matches!(format, Format::LandXml | Format::GeoJson);
            if tell_left_out(console, &[&reading.report, &written]) && could_merge {
                console.note(format_args!(
                    "to keep all of it, write IFC with --base {}",
                    self.input.display()
                ));
            }
        }
        Ok(Outcome::Clean)
    }
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize()
        .is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}

/// What a model holds, in words.
pub(super) fn carried(model: &Model) -> String {
    let referents = model
        .located_elements
        .iter()
        .filter(|element| element.class.is_referent())
        .count();
    let counts = [
        (model.alignments.len(), "alignment"),
        (referents, "referent"),
        (model.located_elements.len() - referents, "located element"),
        (
            model
                .objects()
                .map(|object| object.property_sets.0.len())
                .sum(),
            "property set",
        ),
    ];
    counts.map(|(count, noun)| counted(count, noun)).join(", ")
}

/// Says what the reports left out, and returns whether there was anything.
pub(super) fn tell_left_out(console: &Console, reports: &[&Report]) -> bool {
    let left: Vec<_> = reports
        .iter()
        .flat_map(|report| report.left_out())
        .map(|(what, count)| format!("{what} ({count})"))
        .collect();
    if !left.is_empty() {
        console.note(format_args!("left out: {}", left.join(", ")));
    }
    !left.is_empty()
}
