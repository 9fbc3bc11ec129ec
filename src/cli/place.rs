use std::path::PathBuf;

use super::Outcome;
use super::choices::{SIDES, one_of};
use super::console::{Console, one_standard_input};
use super::convert::tell_left_out;
use super::options::ReadFlags;
use super::sheet_flags::{SheetFlags, angles, open_sheet};
use crate::error::Result;
use crate::files::{Format, WriteOptions};
use crate::model::Unit;
use crate::sheets::{SheetOptions, Side};

/// Add or move products from a table of distances or stations
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  chainage place railway.ifc signs.csv signed.ifc
  chainage placements railway.ifc --format csv > products.csv   (edit it, then)
  chainage place railway.ifc products.csv edited.ifc")]
pub(super) struct Arguments {
    /// The file to read, or - for standard input
    input: PathBuf,
    /// The table: distance or station, and any of offset_right, offset_up, rotation, class, name and global_id
    table: PathBuf,
    /// The file to write, which may be the input, or - for standard output
    output: PathBuf,
    /// The side on which offsets are positive, if the header does not say
    #[arg(long, value_parser = one_of(SIDES), value_name = "SIDE")]
    offsets: Option<Side>,
    /// The alignment of new products whose row names none: a name or a GlobalId
    #[arg(long, value_name = "NAME")]
    alignment: Option<String>,
    /// The unit of lengths in the table: m, mm, ft or us-ft [default: the file's]
    #[arg(long, value_name = "UNIT")]
    units: Option<Unit>,
    /// The unit of rotations whose header states none: deg, gon or rad [default: deg]
    #[arg(long, value_name = "UNIT", value_parser = angles)]
    angles: Option<Unit>,
    /// The format to write: ifc, ifczip, json, itwin, landxml or geojson
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,
    #[command(flatten)]
    sheet: SheetFlags,
    #[command(flatten)]
    read: ReadFlags,
}

impl Arguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        one_standard_input([&self.input, &self.table])?;
        let write = WriteOptions {
            format: self.to,
            axes: self.read.axes,
            ..WriteOptions::default()
        };
        let format = write.format_for(Some(&self.output))?;
        let sheet = open_sheet(&self.table, console)?;
        let input = console.open(&self.input)?;
        let base = (input.format == Format::Ifc && matches!(format, Format::Ifc | Format::IfcZip))
            .then(|| input.duplicate());
        let mut reading = self.read.options().read_input(input)?;
        console.report(&reading.report);
        let options = SheetOptions {
            offsets: self.offsets,
            ..self.sheet.options(self.units, self.angles)
        };
        let placed = reading
            .model
            .place(sheet, self.alignment.as_deref(), &options)?;
        console.report(&placed.report);
        let keeps_the_rest = base.is_some();
        let written = console.output(&self.output, |sink| match base {
            Some(base) => write.write_onto(&reading.model, base, sink),
            None => write.write_sink(&reading.model, sink),
        })?;
        console.report(&written);
        let [added, moved, carried, renamed] =
            [placed.added, placed.moved, placed.carried, placed.renamed].map(|ids| ids.len());
        console.note(format_args!(
            "{}: {added} added, {moved} moved, {carried} taken along, {renamed} renamed",
            self.output.display()
        ));
        if !keeps_the_rest {
            tell_left_out(console, &[&reading.report, &written]);
        }
        Ok(Outcome::Clean)
    }
}
