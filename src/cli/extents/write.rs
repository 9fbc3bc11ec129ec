//! `chainage extents --write` and `chainage convert --extents`: extents as linear locations.

use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use crate::cli::console::{Console, is_dash};
use crate::cli::options::ReadFlags;
use crate::cli::summary::tell_left_out;
use crate::error::Result;
use crate::extents::{ExtentsOptions, MeasuredFile, RecordOptions, Recording};
use crate::files::{Input, Reading};

/// How to record extents in the file.
#[derive(clap::Args)]
pub(super) struct WriteFlags {
    /// Write the file with two referents at the ends of each product; OUT may be the input, or -
    /// for standard output in place of the table
    #[arg(long, value_name = "OUT")]
    pub(super) write: Option<PathBuf>,
    /// With --write, also give each product its row as a property set with this name
    #[arg(long, value_name = "NAME", requires = "write")]
    property_set: Option<String>,
}

/// Whether a conversion measures the products on its way.
#[derive(clap::Args)]
pub(in crate::cli) struct MeasureFlags {
    /// Give each product of an IFC file the from-to location that its shape reaches over
    #[arg(long, conflicts_with = "base")]
    pub(in crate::cli) extents: bool,
    /// With --extents, take the alignments from this file, through both map conversions
    #[arg(long, value_name = "OTHER", requires = "extents")]
    pub(in crate::cli) along: Option<PathBuf>,
}

impl WriteFlags {
    pub(super) fn options(&self, extents: ExtentsOptions, console: &Console) -> RecordOptions {
        RecordOptions {
            extents,
            between: None,
            property_set: self.property_set.clone(),
            force: console.flags.force,
        }
    }
}

impl MeasureFlags {
    /// Reads `input`, for a job that keeps only the `chosen` alignments if any are.
    pub(in crate::cli) fn read(
        &self,
        input: Input,
        flags: &ReadFlags,
        chosen: &[&str],
        console: &Console,
    ) -> Result<Reading> {
        if !self.extents {
            return flags.options().read_for(input, chosen);
        }
        let mut options = ExtentsOptions::default().with_read(flags.options());
        if let Some(path) = &self.along {
            options.along = Some(ManuallyDrop::into_inner(flags.read(path, console)?).model);
        }
        console.step("measuring");
        options.read_located_input(input)
    }
}

/// Writes `file` with its records. `None` if denied warnings keep it from being written.
pub(super) fn write(
    options: &RecordOptions,
    file: MeasuredFile,
    output: &Path,
    console: &Console,
) -> Result<Option<Recording>> {
    let mut written = None;
    let report = console.output(output, |sink| {
        let recording = written.insert(options.write(file, sink)?);
        Ok(recording.report.clone())
    })?;
    Ok(report.and(written))
}

/// "located.ifc: records of products: 12 added, 1 updated, 40 unchanged, 0 removed".
pub(super) fn summarise(recording: &Recording, output: &Path, console: &Console) {
    let Recording {
        added,
        updated,
        unchanged,
        removed,
        ..
    } = recording;
    let rows = recording.extents.rows.len();
    let others = match rows.saturating_sub(added + updated + unchanged) {
        0 => String::new(),
        count => format!("; {count} located already"),
    };
    let name = if is_dash(output) {
        "standard output".into()
    } else {
        output.display().to_string()
    };
    console.say(format_args!(
        "{name}: records of products: {added} added, {updated} updated, {unchanged} unchanged, \
         {removed} removed{others}"
    ));
    tell_left_out(console, &[&recording.report]);
}
