use std::path::PathBuf;

use super::Outcome;
use super::console::{Console, one_standard_input};
use super::convert::tell_left_out;
use super::options::positive;
use super::sheet_flags::{SheetFlags, angles, open_sheet};
use crate::error::Result;
use crate::files::{Format, WriteOptions};
use crate::model::{Unit, parse_station};
use crate::sheets::Design;
use crate::text::counted;

/// Build an alignment from tables of segments or intersection points
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("plan").required(true), after_help = "\
Examples:
  chainage new bypass.ifc --pi bypass-pi.csv --pvi bypass-pvi.csv --start-station=1+000
  chainage new siding.ifc --horizontal plan.csv --vertical profile.csv --cant cant.csv --rail-head-distance=1.5")]
pub(super) struct Arguments {
    /// The file to write, or - for standard output; its extension names the format
    output: PathBuf,
    /// The plan as segments: type, x, y, direction, length, start_radius, end_radius
    #[arg(long, value_name = "CSV", group = "plan")]
    horizontal: Option<PathBuf>,
    /// The plan as intersection points: x, y, radius, transition_in, transition_out
    #[arg(long, value_name = "CSV", group = "plan")]
    pi: Option<PathBuf>,
    /// The profile as segments: type, start_distance, length, start_height, start_gradient, end_gradient
    #[arg(long, value_name = "CSV", group = "profile")]
    vertical: Option<PathBuf>,
    /// The profile as intersection points: station, height, and curve_length or radius
    #[arg(long, value_name = "CSV", group = "profile")]
    pvi: Option<PathBuf>,
    /// The cant as segments: type, start_distance, length, start_left, end_left, start_right, end_right
    #[arg(long, value_name = "CSV")]
    cant: Option<PathBuf>,
    /// The distance between the centres of the rail heads [default: 1.5 m, with a warning]
    #[arg(long, value_name = "LENGTH", value_parser = positive, requires = "cant")]
    rail_head_distance: Option<f64>,
    /// The station at the start: a number, 12+345.6 (metres) or 123+45.6 (feet)
    #[arg(long, value_name = "STATION", allow_hyphen_values = true)]
    start_station: Option<String>,
    /// A station equation, such as 0+876.272=5+350; give several in order of travel
    #[arg(long, value_name = "BACK=AHEAD", value_parser = two_stations, allow_hyphen_values = true)]
    equation: Vec<(String, String)>,
    /// The name of the alignment and the project
    #[arg(long, default_value = "Alignment")]
    name: String,
    /// The unit of lengths in the tables, the flags and the output: m, mm, ft or us-ft
    #[arg(long, value_name = "UNIT", default_value = "m")]
    units: Unit,
    /// The unit of directions whose header states none: deg, gon or rad
    #[arg(long, value_name = "UNIT", value_parser = angles)]
    angles: Option<Unit>,
    /// The reference system that the coordinates are in, such as EPSG:25832
    #[arg(long, value_name = "SYSTEM")]
    crs: Option<String>,
    /// The format to write: ifc, ifczip, json, itwin, landxml or geojson
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,
    #[command(flatten)]
    sheet: SheetFlags,
}

fn two_stations(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=')
        .map(|(back, ahead)| (back.into(), ahead.into()))
        .ok_or("write two stations with = between them")
}

impl Arguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        let write = WriteOptions {
            format: self.to,
            ..WriteOptions::default()
        };
        write.format_for(Some(&self.output))?;
        one_standard_input(
            [
                &self.horizontal,
                &self.pi,
                &self.vertical,
                &self.pvi,
                &self.cant,
            ]
            .into_iter()
            .flatten(),
        )?;
        let open = |path: &Option<PathBuf>| {
            path.as_deref()
                .map(|path| open_sheet(path, console))
                .transpose()
        };
        let mut design = match open(&self.pi)? {
            Some(points) => Design::from_intersections(&self.name, points),
            // Clap requires one of the two.
            None => Design::from_segments(
                &self.name,
                open_sheet(&self.horizontal.unwrap_or_default(), console)?,
            ),
        };
        if let Some(segments) = open(&self.vertical)? {
            design.profile_from_segments(segments);
        }
        if let Some(points) = open(&self.pvi)? {
            design.profile_from_intersections(points);
        }
        let unit = &self.units;
        design.cant = open(&self.cant)?;
        design.rail_head_distance = self.rail_head_distance.map(|length| length * unit.factor);
        design.start_station = self
            .start_station
            .map(|text| parse_station(&text, unit, unit))
            .transpose()?;
        for (back, ahead) in &self.equation {
            design.equations.push((
                parse_station(back, unit, unit)?,
                parse_station(ahead, unit, unit)?,
            ));
        }
        design.crs = self.crs.map(|crs| {
            if crs.parse::<u32>().is_ok() {
                format!("EPSG:{crs}")
            } else {
                crs
            }
        });
        let (model, report) = design.build(&self.sheet.options(Some(unit.clone()), self.angles))?;
        console.report(&report);
        let written = console.output(&self.output, |sink| write.write_sink(&model, sink))?;
        console.report(&written);
        for plan in model
            .alignments
            .iter()
            .filter_map(|alignment| alignment.horizontal.as_ref())
        {
            let (length, segments) = (
                unit.length_text(plan.length()),
                counted(plan.segments.len(), "segment"),
            );
            console.note(format_args!(
                "{}: {length} in {segments}",
                self.output.display()
            ));
        }
        tell_left_out(console, &[&written]);
        Ok(Outcome::Clean)
    }
}
