//! `chainage place`: products from a table.

use std::path::PathBuf;

use super::choices::{SIDES, one_of};
use super::console::{Console, one_standard_input};
use super::options::ReadFlags;
use super::outcome::Outcome;
use super::sheet_flags::{SheetFlags, angles};
use super::summary::tell_left_out;
use crate::error::Result;
use crate::files::{Format, WriteOptions};
use crate::model::Unit;
use crate::sheets::{PlaceOptions, Placed, SheetOptions, Side};

/// Add or move products from a table of distances or stations
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  chainage place railway.ifc signs.csv signed.ifc
  chainage placements railway.ifc --format csv > products.csv   (edit it, then)
  chainage place railway.ifc products.csv edited.ifc
  chainage place railway.ifc signs.csv signed.ifc --marker --property-set Signs")]
pub(super) struct PlaceArguments {
    /// The file to read, or - for standard input
    input: PathBuf,
    /// The table: distance, station or post, and any of offset_right, offset_up or elevation,
    /// rotation, class, name and global_id
    table: PathBuf,
    /// The file to write, which may be the input, or - for standard output
    output: PathBuf,
    /// The side on which offsets are positive, if the header does not say
    #[arg(long, value_parser = one_of(SIDES), value_name = "SIDE")]
    offsets: Option<Side>,
    /// The alignment of new products whose row names none: a name or a GlobalId
    #[arg(long, value_name = "NAME")]
    alignment: Option<String>,
    /// Give added products a simple shape, so that viewers draw them
    #[arg(long)]
    marker: bool,
    /// Make the table's other columns the properties of a set with this name
    #[arg(long, value_name = "NAME")]
    property_set: Option<String>,
    /// Elevations are heights on the map, through the file's map conversion
    #[arg(long)]
    map: bool,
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

impl PlaceArguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        one_standard_input([&self.input, &self.table])?;
        let options = WriteOptions {
            format: self.to,
            axes: self.read.axes,
            ..WriteOptions::default()
        };
        let format = options.format_for(Some(&self.output))?;
        console.refuse_to_replace(&self.table, &self.output)?;
        let sheet = self.sheet.open(&self.table, console)?;
        let input = console.open(&self.input)?;
        // From IFC to IFC the input is the base, which keeps all that the model does not hold.
        let has_base = input.format.is_ifc() && format.is_ifc();
        let original = input.format.is_ifc().then(|| input.duplicate());
        let mut reading = self.read.options().read_input(input)?;
        console.report(&reading.report);
        let open = original
            .as_ref()
            .map(|original| || Ok(original.duplicate()));
        let open = open.as_ref().map(|open| open as &dyn Fn() -> _);
        let placed = self.options().place_rows(&mut reading.model, sheet, open)?;
        let base = original.filter(|_| has_base);
        console.report(&placed.report);
        let Some(written) = console.write_model(&reading.model, base, &self.output, &options)?
        else {
            return Ok(Outcome::Findings);
        };
        self.summarise(&placed, console);
        if written.edited_instances().is_none() {
            tell_left_out(console, &[&reading.report, &written]);
        } else {
            tell_left_out(console, &[&written]);
        }
        Ok(Outcome::Clean)
    }

    fn options(&self) -> PlaceOptions {
        let sheet = SheetOptions {
            offsets: self.offsets,
            ..self.sheet.options(self.units.clone(), self.angles.clone())
        };
        PlaceOptions {
            sheet,
            alignment: self.alignment.clone(),
            marker: self.marker,
            property_set: self.property_set.clone(),
            map: self.map,
        }
    }

    fn summarise(&self, placed: &Placed, console: &Console) {
        let located = match placed.located.len() {
            0 => String::new(),
            count => format!("{count} located, "),
        };
        let described = match self.property_set {
            Some(_) => format!(", {} given properties", placed.described.len()),
            None => String::new(),
        };
        console.say(format_args!(
            "{}: {} added, {located}{} moved, {} taken along, {} renamed{described}",
            self.output.display(),
            placed.added.len(),
            placed.moved.len(),
            placed.carried.len(),
            placed.renamed.len()
        ));
    }
}
