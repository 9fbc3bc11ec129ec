//! `chainage convert`: one format to another, or edits into a base.

use std::mem::ManuallyDrop;
use std::path::PathBuf;

use super::choices::{AXES, one_of};
use super::console::{Console, is_dash, one_standard_input};
use super::extents::MeasureFlags;
use super::options::{ReadFlags, positive};
use super::outcome::Outcome;
use super::summary::{contents_in_words, tell_left_out};
use crate::error::{Error, Result};
use crate::files::{Format, Reading, WriteOptions, is_same_file};
use crate::ifc::Axes;
use crate::model::Unit;
use crate::model::baseline::SourceKind;
use crate::report::{EditedInstances, Report};
use crate::text::counted;
use crate::warning::WarningCode;

/// Convert between IFC, the model file, iTwin props and LandXML, or to GeoJSON or DXF
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  chainage convert railway.ifc railway.json
  chainage convert railway.json edited.ifc --base railway.ifc
  chainage convert railway.ifc main-line.xml --alignment 'Main line'
  chainage convert railway.ifc railway.dxf --map --every 50
  chainage convert bridge.ifc bridge.itwin.json --extents --along line.xml")]
pub(super) struct ConvertArguments {
    /// The file to read, or - for standard input
    input: PathBuf,
    /// The file to write, or - for standard output; its extension names the format
    output: PathBuf,
    /// The format to write: ifc, ifczip, json, itwin, landxml, geojson or dxf
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,
    /// Write the model's edits into this IFC file, which it came from, and leave the rest as it is
    #[arg(long, value_name = "ORIGINAL")]
    base: Option<PathBuf>,
    /// Only the alignment with this name or GlobalId, and what lies along it; can be repeated
    #[arg(long, value_name = "NAME")]
    alignment: Vec<String>,
    /// The unit of lengths in IFC, LandXML and DXF: m, mm, ft or us-ft [default: the source's, or
    /// with --map the map's]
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
    /// Write DXF, LandXML or GeoJSON in the coordinates of the file's map
    #[arg(long)]
    map: bool,
    /// In DXF, a labelled tick at each station that is a multiple of this, in the file's unit or
    /// --units [default: 100 m or 100 ft, with plain ticks between]
    #[arg(long, value_name = "STEP", allow_negative_numbers = true, value_parser = positive)]
    every: Option<f64>,
    /// How IFC states the facing of turned elements: relative to the curve as the standard says,
    /// or cartesian as most viewers read it
    #[arg(long, value_parser = one_of(AXES), default_value = "auto", value_name = "AXES")]
    write_axes: Axes,
    #[command(flatten)]
    measure: MeasureFlags,
    #[command(flatten)]
    read: ReadFlags,
}

impl ConvertArguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        let others = self.base.iter().chain(&self.measure.along);
        one_standard_input(others.chain([&self.input]))?;
        if let Some(along) = &self.measure.along {
            console.refuse_to_replace(along, &self.output)?;
        }
        let mut options = self.write_options();
        let format = options.format_for(Some(&self.output))?;
        self.refuse_flags_without_effect(format)?;
        let reading = self.reading(console)?;
        let unit = self.units.as_ref().unwrap_or(&reading.model.units.length);
        options.station_step = self.every.map(|step| step * unit.factor);
        if !self.alignment.is_empty() && self.base.is_none() {
            self.spare_whole(&reading, &options, console)?;
        }
        if self.puts_other_base_over_input() {
            console
                .with_common_flags(&options)
                .spare_input(&reading.model, &self.input)?;
        }
        let base = self
            .base
            .as_ref()
            .map(|path| console.open(path))
            .transpose()?;
        if let Some(written) = console.write_model(&reading.model, base, &self.output, &options)? {
            self.summarise(&reading, &written, format, console);
        }
        Ok(Outcome::Clean)
    }

    /// The model that is to be written. The process ends soon, so it is not freed piece by piece.
    fn reading(&self, console: &Console) -> Result<ManuallyDrop<Reading>> {
        let chosen: Vec<&str> = self.alignment.iter().map(String::as_str).collect();
        let input = console.open(&self.input)?;
        let mut reading = self.measure.read(input, &self.read, &chosen, console)?;
        console.report(&reading.report);
        if self.base.is_some() && reading.source.format.is_ifc() {
            take_differences_as_edits(&mut reading);
        }
        if !chosen.is_empty() {
            let left = reading.model.keep_alignments(&chosen)?;
            reading.report.absorb(left);
        }
        Ok(ManuallyDrop::new(reading))
    }

    /// Refuses to write some alignments over the file that has them all.
    fn spare_whole(&self, part: &Reading, options: &WriteOptions, console: &Console) -> Result<()> {
        console.refuse_to_replace(&self.input, &self.output)?;
        if is_dash(&self.output) || !self.output.is_file() {
            return Ok(());
        }
        let options = console.with_common_flags(options);
        options.spare_input(&part.model, &self.output)
    }

    /// The options for writing, without the base, which may be standard input.
    fn write_options(&self) -> WriteOptions {
        WriteOptions {
            format: self.to,
            unit: self.units.clone(),
            tolerance: self.tolerance,
            crs: self.crs.clone(),
            map: self.map,
            axes: self.read.axes,
            written_axes: self.write_axes,
            is_validated: true,
            ..WriteOptions::default()
        }
    }

    fn puts_other_base_over_input(&self) -> bool {
        let is_other = |base: &PathBuf| !is_same_file(base, &self.input);
        self.base.as_ref().is_some_and(is_other) && is_same_file(&self.input, &self.output)
    }

    fn refuse_flags_without_effect(&self, format: Format) -> Result<()> {
        if self.units.is_some()
            && !(format.is_ifc() || matches!(format, Format::LandXml | Format::Dxf))
        {
            return Err(Error::query(format_args!(
                "--units does not apply to {format}, whose units are fixed"
            )));
        }
        if self.map && format.holds_whole_model() {
            return Err(Error::query(format_args!(
                "--map does not apply to {format}, which keeps the map conversion itself"
            )));
        }
        if self.every.is_some() && format != Format::Dxf {
            return Err(Error::query("--every applies only to DXF"));
        }
        if self.write_axes != Axes::Auto && !format.is_ifc() {
            return Err(Error::query("--write-axes applies only to IFC"));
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

    /// Says what became of the base, or else what the output holds, and what was left out.
    fn summarise(&self, reading: &Reading, written: &Report, format: Format, console: &Console) {
        if let Some(EditedInstances {
            changed,
            added,
            removed,
        }) = written.edited_instances()
        {
            console.say(format_args!(
                "{}: instances of the base: {changed} changed, {added} added, {removed} removed",
                self.output.display()
            ));
            tell_left_out(console, &[written]);
            return;
        }
        let contents = match format {
            Format::LandXml => counted(reading.model.alignments.len(), "alignment"),
            Format::Dxf => format!(
                "{}, {}",
                counted(reading.model.alignments.len(), "alignment"),
                counted(reading.model.located_elements.len(), "located element")
            ),
            _ => contents_in_words(&reading.model),
        };
        console.say(format_args!("{}: {contents}", self.output.display()));
        let left_out_any = tell_left_out(console, &[&reading.report, written]);
        let is_whole = self.alignment.is_empty()
            && !reading.model.alignments.is_empty()
            && !self.measure.extents;
        if left_out_any && is_whole && reading.source.format.is_ifc() && format.holds_whole_model()
        {
            console.say(format_args!(
                "to keep all of it, write IFC with --base {}",
                self.input.display()
            ));
        }
    }
}

/// Nobody can have edited a model that goes straight from one IFC file onto another, so the edits
/// are whatever differs between the two files.
fn take_differences_as_edits(reading: &mut Reading) {
    let is_whole = reading.report.skipped().is_empty()
        && !reading.report.warnings.contains(WarningCode::FlawElsewhere);
    if is_whole {
        reading.model.forget_baseline();
    } else {
        reading.model.set_baseline(SourceKind::Excerpt);
    }
}
