//! Flags that mean the same in every command.

use std::mem::ManuallyDrop;
use std::path::Path;

use clap::{Args, ValueEnum};

use super::choices::{AXES, one_of};
use super::console::Console;
use super::presentation::Presentation;
use super::table::TableStyle;
use crate::crs::{checked_for_lines, on_grid};
use crate::error::{Error, Result};
use crate::files::{ReadOptions, Reading};
use crate::ifc::Axes;
use crate::model::{Centreline, Model, Network, Unit};
use crate::report::Report;

/// A difference in metres that is far above rounding, and far below anything that is built.
const NEGLIGIBLE_DIFFERENCE: f64 = 1e-6;

/// How to read the input.
#[derive(Args, Clone)]
pub(super) struct ReadFlags {
    /// Skip unsound alignments and elements, and list them, instead of failing
    #[arg(long, display_order = 90)]
    pub(super) keep_going: bool,
    /// How the Axis and RefDirection of IFC's linear placements are meant
    #[arg(long, value_parser = one_of(AXES), default_value = "auto", display_order = 91)]
    pub(super) axes: Axes,
}

/// How to print a table.
#[derive(Args)]
pub(super) struct TableFlags {
    /// An aligned table, or CSV or JSON with every digit
    #[arg(long, value_enum, default_value_t)]
    pub(super) format: TableStyle,
    /// The unit of lengths, given and printed: m, mm, ft or us-ft [default: the file's]
    #[arg(long, value_name = "UNIT")]
    pub(super) units: Option<Unit>,
    /// Coordinates are the map's, through the file's map conversion
    #[arg(long)]
    pub(super) map: bool,
    /// Only the alignment with this name or GlobalId
    #[arg(long, value_name = "NAME")]
    pub(super) alignment: Option<String>,
}

/// How to compare two models.
#[derive(Args)]
pub(super) struct CompareFlags {
    /// Smaller differences do not count, in metres
    #[arg(long, value_name = "METRES", default_value_t = NEGLIGIBLE_DIFFERENCE)]
    #[arg(value_parser = positive)]
    pub(super) tolerance: f64,
    /// Sentences or JSON
    #[arg(long, value_enum, default_value_t)]
    pub(super) format: TextOrJson,
}

/// How to print a report.
#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub(super) enum TextOrJson {
    #[default]
    Text,
    Json,
}

impl ReadFlags {
    pub(super) fn options(&self) -> ReadOptions {
        ReadOptions {
            keep_going: self.keep_going,
            axes: self.axes,
            ..ReadOptions::default()
        }
    }

    /// Reads the file and prints its warnings. The process ends soon, so the model is not freed
    /// piece by piece.
    pub(super) fn read(&self, path: &Path, console: &Console) -> Result<ManuallyDrop<Reading>> {
        read(&self.options(), path, console)
    }

    /// [`Self::read`] for a command that needs no property sets, and writes no model.
    pub(super) fn read_geometry(
        &self,
        path: &Path,
        console: &Console,
    ) -> Result<ManuallyDrop<Reading>> {
        let options = ReadOptions {
            skip_property_sets: true,
            is_for_queries: true,
            ..self.options()
        };
        read(&options, path, console)
    }
}

fn read(options: &ReadOptions, path: &Path, console: &Console) -> Result<ManuallyDrop<Reading>> {
    let reading = options.read_input(console.open(path)?)?;
    console.report(&reading.report);
    Ok(ManuallyDrop::new(reading))
}

impl TableFlags {
    pub(super) fn presentation(&self, model: &Model) -> Result<Presentation> {
        let map = match (self.map, &model.map_conversion) {
            (false, _) => None,
            (true, Some(map)) => Some(on_grid(map, &mut Report::without_warnings())),
            (true, None) => {
                let error = Error::query("the file has no map conversion");
                return Err(error.advise("leave --map out for project coordinates"));
            }
        };
        Ok(Presentation::new(
            &model.units.length,
            map.as_ref(),
            self.units.as_ref(),
        ))
    }

    /// With `--map`, warns of the map's unit, and of lines that lie where its grid is not used.
    pub(super) fn warn_of_map(&self, network: &Network<'_>, console: &Console) {
        if let Some(map) = network.model.map_conversion.as_ref().filter(|_| self.map) {
            let mut report = Report::default();
            let lines = self.centrelines(network).unwrap_or_default();
            checked_for_lines(lines, map, &mut report);
            console.report(&report);
        }
    }

    /// The alignment that is named, or else all.
    pub(super) fn centrelines<'n, 'm>(
        &self,
        network: &'n Network<'m>,
    ) -> Result<&'n [Centreline<'m>]> {
        match &self.alignment {
            Some(key) => network.centreline(key).map(std::slice::from_ref),
            None => Ok(network.centrelines()),
        }
    }
}

/// For clap: a finite number above 0.
pub(super) fn positive(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|number: &f64| number.is_finite() && *number > 0.0)
        .ok_or("it has to be a number above 0")
}
