//! `chainage show`: instances with their attributes by name.
//!
//! `selection` finds the instances, `record` parses each when its turn comes, and one of `text`,
//! `json` and `csv` prints it at once. A large answer is therefore never held in memory. All of
//! them read the file through the library's public API.

mod csv;
mod json;
mod record;
mod selection;
mod text;

use std::io::Write;
use std::path::PathBuf;

use self::record::ShownRecord;
use self::selection::Direction;
use self::text::{Abridgement, TextPrinter};
use super::console::{Console, print_failed};
use super::outcome::Outcome;
use super::table::TableStyle;
use crate::error::{Error, Result};
use crate::files::{Format, Input, ReadOptions, WriteOptions};
use crate::instances::{Instance, StepFile};
use crate::report::Report;

/// Print instances of an IFC or other STEP file, with their attributes by name
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  chainage show railway.ifc 120
  chainage show railway.ifc IfcSignal --depth 2
  chainage show railway.ifc '#120' --referrers
  chainage show railway.ifc IfcPropertySet --format json")]
pub(super) struct ShowArguments {
    /// The file to read, or - for standard input
    file: PathBuf,
    /// An instance's number (12, or '#12' in quotes), a GlobalId, or an entity with its subtypes
    #[arg(value_delimiter = ',')]
    what: Vec<String>,
    /// Show what refers to these instances instead
    #[arg(long)]
    referrers: bool,
    /// Follow references for N steps, or with --referrers go back N steps; each instance comes once
    #[arg(long, value_name = "N")]
    depth: Option<usize>,
    /// Text to read, or JSON or CSV with every value in full
    #[arg(long, value_enum, default_value_t)]
    format: TableStyle,
    /// In text, cut no long list or string short
    #[arg(long)]
    full: bool,
    /// Skip broken records, and list them, instead of failing
    #[arg(long, display_order = 90)]
    keep_going: bool,
}

impl ShowArguments {
    pub(super) fn run(mut self, console: &Console) -> Result<Outcome> {
        // A list that is pasted from a message has a space after each comma.
        self.what.retain(|word| !word.trim().is_empty());
        if self.what.is_empty() {
            let error = Error::query("nothing to show: name an instance, a GlobalId or an entity");
            return Err(error.advise("a shell takes # for a comment, so write 12 or '#12'"));
        }
        let file = self.open(console)?;
        let shown = self.select(&file, console)?;
        let mut report = Report::default();
        let records = shown
            .into_iter()
            .filter_map(|instance| report.or_skip(ShownRecord::read(instance)));
        console.print_with(|out| self.print(&file, records, out))?;
        report.verdict(self.keep_going)?;
        console.report(&report);
        Ok(Outcome::Clean)
    }

    fn open(&self, console: &Console) -> Result<StepFile> {
        let options = ReadOptions {
            keep_going: self.keep_going,
            ..ReadOptions::default()
        };
        let mut input = console.open(&self.file)?;
        if input.format != Format::Ifc {
            input = as_ifc(input, &options, console)?;
        }
        let file = StepFile::from_input_with(input, &options)?;
        console.warnings(file.warnings());
        Ok(file)
    }

    fn select<'f>(&self, file: &'f StepFile, console: &Console) -> Result<Vec<Instance<'f>>> {
        let named = selection::named(file, &self.what)?;
        if named.is_empty() {
            console.say(format_args!("the file has no {}", self.what.join(" or ")));
            return Ok(named);
        }
        let (direction, steps) = if self.referrers {
            (Direction::Back, self.depth.unwrap_or(1).max(1))
        } else {
            (Direction::Onward, self.depth.unwrap_or(0))
        };
        let shown = selection::reached(file, named, direction, steps);
        if shown.is_empty() {
            console.say(format_args!("nothing refers to {}", self.what.join(" or ")));
        }
        Ok(shown)
    }

    fn print<'f>(
        &self,
        file: &'f StepFile,
        records: impl Iterator<Item = ShownRecord<'f>>,
        out: &mut dyn Write,
    ) -> Result<()> {
        let abridgement = if self.full {
            Abridgement::FULL
        } else {
            Abridgement::READABLE
        };
        match self.format {
            TableStyle::Text => TextPrinter::new(file, abridgement)
                .print(records, out)
                .map_err(print_failed),
            TableStyle::Json => json::print(records, out).map_err(print_failed),
            TableStyle::Csv => csv::print(records, out),
        }
    }
}

/// A file of a format that has no instances, as the IFC that it converts to.
fn as_ifc(input: Input, options: &ReadOptions, console: &Console) -> Result<Input> {
    let (name, format) = (input.name.clone(), input.format);
    let reading = options.read_input(input)?;
    console.report(&reading.report);
    let mut ifc = Vec::new();
    let as_ifc = WriteOptions {
        format: Some(Format::Ifc),
        ..WriteOptions::default()
    };
    console.report(&as_ifc.write_to(&reading.model, &mut ifc)?);
    console.say(format_args!(
        "{name} is {format}, so the instances and lines are those of the IFC that `chainage \
         convert` makes of it"
    ));
    Input::from_reader(ifc.as_slice(), &name)
}
