//! `chainage extents`: a table of how far each product reaches.

mod table;
mod write;

use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

pub(super) use self::write::MeasureFlags;
use self::write::WriteFlags;
use super::between::{Between, two_places};
use super::console::{Console, is_dash, one_standard_input};
use super::options::{ReadFlags, TableFlags};
use super::outcome::Outcome;
use super::presentation::Presentation;
use crate::error::Result;
use crate::extents::{Extents, ExtentsOptions};
use crate::files::{ReadOptions, is_same_file};

/// Find from where to where each product's shape reaches along an alignment
#[derive(clap::Args)]
#[command(
    mut_arg("alignment", |flag| flag.help(
        "Measure along the alignment with this name or GlobalId [default: each product's nearest]"
    )),
    mut_arg("map", |flag| flag.help("Heights are the map's, through the file's map conversion")),
    after_help = "\
Examples:
  chainage extents railway.ifc --between=12+000,13+000
  chainage extents bridge.ifc --along line.xml --class IfcBeam,IfcColumn --format csv
  chainage extents railway.ifc --write located.ifc --property-set Extent"
)]
pub(super) struct ExtentsArguments {
    /// The file with the products, or - for standard input
    file: PathBuf,
    /// Take the alignments from this file, of any format, through both map conversions
    #[arg(long, value_name = "OTHER")]
    along: Option<PathBuf>,
    /// Only these IFC entities with their subtypes, or these BIS classes
    #[arg(long, value_name = "CLASS,…", value_delimiter = ',')]
    class: Vec<String>,
    /// Only what lies at least partly between these two distances, or two stations such as 12+500
    #[arg(long, value_name = "FROM,TO", value_parser = two_places, allow_hyphen_values = true)]
    between: Option<(String, String)>,
    #[command(flatten)]
    record: WriteFlags,
    #[command(flatten)]
    table: TableFlags,
    #[command(flatten)]
    read: ReadFlags,
}

impl ExtentsArguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        one_standard_input([&self.file].into_iter().chain(&self.along))?;
        let options = self.options(console)?;
        if let Some(output) = &self.record.write {
            return self.record(options, output, console);
        }
        let input = console.open(&self.file)?;
        console.step("measuring");
        let mut extents = ManuallyDrop::new(options.measure_input(input)?);
        console.report(&extents.reading.report);
        let shown = self.table.presentation(&extents.reading.model)?;
        self.narrow(&mut extents, &options, &shown)?;
        table::print(console, &extents.rows, self.table.format, &shown)?;
        table::summarise(console, &extents);
        Ok(Outcome::Clean)
    }

    /// The job with `--write`. The table comes last, so a reader that stops early stops nothing.
    fn record(&self, options: ExtentsOptions, output: &Path, console: &Console) -> Result<Outcome> {
        if let Some(along) = self
            .along
            .as_ref()
            .filter(|it| !is_same_file(it, &self.file))
        {
            console.refuse_to_replace(along, output)?;
        }
        let options = self.record.options(options, console);
        let input = console.open(&self.file)?;
        console.step("measuring");
        let mut file = options.measure(input)?;
        console.report(&file.extents.reading.report);
        let shown = self.table.presentation(&file.extents.reading.model)?;
        self.narrow(&mut file.extents, &options.extents, &shown)?;
        let Some(recording) = write::write(&options, file, output, console)? else {
            return Ok(Outcome::Findings);
        };
        if !is_dash(output) {
            table::print(console, &recording.extents.rows, self.table.format, &shown)?;
        }
        table::summarise(console, &recording.extents);
        write::summarise(&recording, output, console);
        Ok(Outcome::Clean)
    }

    /// The job's options, for which the file of `--along` is read.
    fn options(&self, console: &Console) -> Result<ExtentsOptions> {
        let along = self.along.as_ref();
        // An alignment that is copied into the file takes its properties along.
        let along = along.map(|path| match self.record.write {
            Some(_) => self.read.read(path, console),
            None => self.read.read_geometry(path, console),
        });
        Ok(ExtentsOptions {
            read: ReadOptions {
                skip_property_sets: true,
                is_for_queries: true,
                ..self.read.options()
            },
            along: along
                .transpose()?
                .map(|it| ManuallyDrop::into_inner(it).model),
            alignment: self.table.alignment.clone(),
            classes: self.class.clone(),
        })
    }

    /// Drops the rows that `--between` does not keep.
    fn narrow(
        &self,
        extents: &mut Extents,
        options: &ExtentsOptions,
        shown: &Presentation,
    ) -> Result<()> {
        let Some((from, to)) = &self.between else {
            return Ok(());
        };
        let own = &extents.reading.model;
        let network = options.along.as_ref().unwrap_or(own).network()?;
        let lines = options.centrelines(&network)?;
        let between = Between::read([from, to], lines, shown, &own.units.length)?;
        (extents.rows)
            .retain(|row| between.overlaps(row.alignment, [row.distance, row.to_distance]));
        Ok(())
    }
}
