//! `chainage new`: a model from tables.

use std::path::PathBuf;

use super::console::{Console, one_standard_input};
use super::options::positive;
use super::outcome::Outcome;
use super::sheet_flags::{SheetFlags, angles};
use super::summary::tell_left_out;
use crate::crs::warn_of_place;
use crate::error::Result;
use crate::files::{Format, WriteOptions};
use crate::model::{Model, Unit, parse_station};
use crate::sheets::{Design, Sheet};
use crate::text::counted;

/// Build an alignment from tables of segments or intersection points
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("plan").required(true), after_help = "\
Examples:
  chainage new bypass.ifc --pi bypass-pi.csv --pvi bypass-pvi.csv --start-station=1+000
  chainage new siding.ifc --horizontal plan.csv --vertical profile.csv --cant cant.csv \
  --rail-head-distance=1.5")]
pub(super) struct NewArguments {
    /// The file to write, or - for standard output; its extension names the format
    output: PathBuf,
    /// The plan as segments: type, x, y, direction, length, start_radius, end_radius
    #[arg(long, value_name = "CSV", group = "plan")]
    horizontal: Option<PathBuf>,
    /// The plan as intersection points: x, y, radius, transition_in, transition_out
    #[arg(long, value_name = "CSV", group = "plan")]
    pi: Option<PathBuf>,
    /// The profile as segments: type, start_distance, length, start_height, start_gradient,
    /// end_gradient
    #[arg(long, value_name = "CSV", group = "profile")]
    vertical: Option<PathBuf>,
    /// The profile as intersection points: station, height, and curve_length, radius or k
    #[arg(long, value_name = "CSV", group = "profile")]
    pvi: Option<PathBuf>,
    /// The cant as segments: type, start_distance, length, start_left, end_left, start_right,
    /// end_right
    #[arg(long, value_name = "CSV")]
    cant: Option<PathBuf>,
    /// The distance between the centres of the rail heads [default: the table's, or else 1.5 m]
    #[arg(long, value_name = "LENGTH", value_parser = positive, requires = "cant")]
    rail_head_distance: Option<f64>,
    /// The station at the start: a number, 12+345.6 (metres) or 123+45.6 (feet) [default: the
    /// first in the plan's table, or else 0]
    #[arg(long, value_name = "STATION", allow_hyphen_values = true)]
    start_station: Option<String>,
    /// A station equation, such as 0+876.272=5+350; give several in order of travel
    #[arg(long, value_name = "BACK=AHEAD", value_parser = two_stations, allow_hyphen_values = true)]
    equation: Vec<EquationText>,
    /// The name of the alignment and the project
    #[arg(long, default_value = "Alignment")]
    name: String,
    /// The unit of lengths in the tables, the flags and the output: m, mm, ft or us-ft
    #[arg(long, value_name = "UNIT", default_value = "m")]
    units: Unit,
    /// The unit of directions whose header states none: deg, gon or rad
    #[arg(long, value_name = "UNIT", value_parser = angles)]
    angles: Option<Unit>,
    /// The reference system that the coordinates are in, such as EPSG:25832; for a grid in
    /// feet, give --units too
    #[arg(long, value_name = "SYSTEM")]
    crs: Option<String>,
    /// The format to write: ifc, ifczip, json, itwin, landxml or geojson
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,
    #[command(flatten)]
    sheet: SheetFlags,
}

/// The two stations of an equation as typed. How they are meant depends on `--units`.
#[derive(Clone)]
struct EquationText {
    back: String,
    ahead: String,
}

/// For clap: `BACK=AHEAD`.
fn two_stations(text: &str) -> Result<EquationText, &'static str> {
    let (back, ahead) = text
        .split_once('=')
        .ok_or("write two stations with = between them")?;
    Ok(EquationText {
        back: back.into(),
        ahead: ahead.into(),
    })
}

impl NewArguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        let options = WriteOptions {
            format: self.to,
            ..WriteOptions::default()
        };
        // An output of no known format is refused before any work is done.
        options.format_for(Some(&self.output))?;
        let tables = [
            &self.horizontal,
            &self.pi,
            &self.vertical,
            &self.pvi,
            &self.cant,
        ];
        one_standard_input(tables.into_iter().flatten())?;
        for table in tables.into_iter().flatten() {
            console.refuse_to_replace(table, &self.output)?;
        }
        let mut design = self.open_tables(console)?;
        self.apply_flags(&mut design)?;
        let sheet_options = self
            .sheet
            .options(Some(self.units.clone()), self.angles.clone());
        let (model, mut report) = design.build(&sheet_options)?;
        if let Some(map) = &model.map_conversion {
            warn_of_place(&model.network()?, map, &mut report);
        }
        console.report(&report);
        if let Some(written) = console.write_model(&model, None, &self.output, &options)? {
            self.summarise(&model, console);
            tell_left_out(console, &[&written]);
        }
        Ok(Outcome::Clean)
    }

    /// A design with its tables of plan, profile and cant.
    fn open_tables(&self, console: &Console) -> Result<Design<'static>> {
        let mut design = match self.open_if_named("pi", &self.pi, console)? {
            Some(points) => Design::from_intersections(&self.name, points),
            None => {
                // Clap requires one of the two.
                let path = self.horizontal.clone().unwrap_or_default();
                Design::from_segments(
                    &self.name,
                    self.sheet.open_table("horizontal", &path, console)?,
                )
            }
        };
        if let Some(segments) = self.open_if_named("vertical", &self.vertical, console)? {
            design.profile_from_segments(segments);
        }
        if let Some(points) = self.open_if_named("pvi", &self.pvi, console)? {
            design.profile_from_intersections(points);
        }
        design.cant = self.open_if_named("cant", &self.cant, console)?;
        Ok(design)
    }

    /// The table of the flag that is called `table`.
    fn open_if_named(
        &self,
        table: &str,
        path: &Option<PathBuf>,
        console: &Console,
    ) -> Result<Option<Sheet<'static>>> {
        let opened = path
            .as_deref()
            .map(|path| self.sheet.open_table(table, path, console));
        opened.transpose()
    }

    /// Sets what goes before any table: the rail heads, the stations and the reference system.
    fn apply_flags(&self, design: &mut Design<'_>) -> Result<()> {
        let unit = &self.units;
        let station = |text: &str| parse_station(text, unit, unit);
        design.rail_head_distance = self.rail_head_distance.map(|length| length * unit.factor);
        design.start_station = self.start_station.as_deref().map(station).transpose()?;
        for EquationText { back, ahead } in &self.equation {
            design.equations.push((station(back)?, station(ahead)?));
        }
        design.crs = self.crs.as_deref().map(crs_name);
        Ok(())
    }

    fn summarise(&self, model: &Model, console: &Console) {
        for plan in model
            .alignments
            .iter()
            .flat_map(|alignment| &alignment.horizontal)
        {
            console.say(format_args!(
                "{}: {} in {}",
                self.output.display(),
                self.units.length_text(plan.length()),
                counted(plan.segments.len(), "segment")
            ));
        }
    }
}

/// A bare number is a code of EPSG.
fn crs_name(text: &str) -> String {
    match text.parse::<u32>() {
        Ok(_) => format!("EPSG:{text}"),
        Err(_) => text.into(),
    }
}
