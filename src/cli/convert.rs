//! `chainage convert`: one format to another, or edits into a base.

use std::path::{Path, PathBuf};

use super::console::{Console, one_standard_input};
use super::options::{ReadFlags, positive};
use super::outcome::Outcome;
use super::summary::{contents_in_words, tell_left_out};
use crate::error::{Error, Result};
use crate::files::{Format, Reading, WriteOptions};
use crate::model::Unit;
use crate::report::{EditedInstances, Report};
use crate::text::counted;

/// Convert between IFC, the model file, iTwin props and LandXML, or to GeoJSON
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  chainage convert railway.ifc railway.json
  chainage convert railway.json edited.ifc --base railway.ifc")]
pub(super) struct ConvertArguments {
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
    #[arg(long, value_name = "METRES", value_parser = positive)]
    #[arg(default_value_t = WriteOptions::default().tolerance)]
    tolerance: f64,
    /// For GeoJSON, the coordinates' system: EPSG:25832 or the like, or a proj string
    /// [default: the file's]
    #[arg(long, value_name = "SYSTEM")]
    crs: Option<String>,
    #[command(flatten)]
    read: ReadFlags,
}

impl ConvertArguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        one_standard_input(self.base.iter().chain([&self.input]))?;
        let options = self.write_options();
        let format = options.format_for(Some(&self.output))?;
        self.refuse_flags_without_effect(format)?;
        let reading = self.read.read(&self.input, console)?;
        let base = match self.base_path(&reading, format, console)? {
            Some(path) => Some(console.open(path)?),
            None => None,
        };
        let written = console.write_model(&reading.model, base, &self.output, &options)?;
        self.summarise(&reading, &written, format, console);
        Ok(Outcome::Clean)
    }

    /// The options for writing, without the base, which may be standard input.
    fn write_options(&self) -> WriteOptions {
        WriteOptions {
            format: self.to,
            unit: self.units.clone(),
            tolerance: self.tolerance,
            crs: self.crs.clone(),
            axes: self.read.axes,
            ..WriteOptions::default()
        }
    }

    fn refuse_flags_without_effect(&self, format: Format) -> Result<()> {
        if self.units.is_some() && !(format.is_ifc() || format == Format::LandXml) {
            return Err(Error::query(format_args!(
                "--units does not apply to {format}, whose units are fixed"
            )));
        }
        if self.crs.is_some() && format != Format::GeoJson {
            let error =
                Error::query("--crs applies only to GeoJSON, since no other output is reprojected");
            return Err(
                error.advise("to name the system, set mapConversion.crs.name in the model file")
            );
        }
        Ok(())
    }

    /// The file to write the model's edits into. An IFC file that is written over is its own base
    /// if it holds more than the model does, and the job is refused if it cannot be.
    fn base_path(
        &self,
        reading: &Reading,
        format: Format,
        console: &Console,
    ) -> Result<Option<&Path>> {
        const CAUSE: &str = "the output is the input, which holds more than the model does";
        if self.base.is_some() || !self.would_lose_input(reading) {
            return Ok(self.base.as_deref());
        }
        if !format.is_ifc() || self.units.is_some() {
            let error = Error::query(CAUSE);
            return Err(error.advise("write to another file, so that the rest is not lost"));
        }
        console.note(format_args!(
            "{CAUSE}, so it is its own base; `chainage upgrade` changes its edition"
        ));
        Ok(Some(&self.input))
    }

    /// Whether writing only the model would destroy the rest of the input.
    fn would_lose_input(&self, reading: &Reading) -> bool {
        reading.source.format.is_ifc()
            && reading.report.left_out().next().is_some()
            && is_same_file(&self.input, &self.output)
    }

    /// Says what the output holds, and what became of the base or else what was left out.
    fn summarise(&self, reading: &Reading, written: &Report, format: Format, console: &Console) {
        let contents = match format {
            Format::LandXml => counted(reading.model.alignments.len(), "alignment"),
            _ => contents_in_words(&reading.model),
        };
        console.note(format_args!("{}: {contents}", self.output.display()));
        if let Some(EditedInstances {
            changed,
            added,
            removed,
        }) = written.edited_instances()
        {
            console.note(format_args!(
                "instances of the base: {changed} changed, {added} added, {removed} removed"
            ));
            return;
        }
        let left_out_any = tell_left_out(console, &[&reading.report, written]);
        let holds_whole_model = !matches!(format, Format::LandXml | Format::GeoJson);
        if left_out_any && reading.source.format.is_ifc() && holds_whole_model {
            console.note(format_args!(
                "to keep all of it, write IFC with --base {}",
                self.input.display()
            ));
        }
    }
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}
