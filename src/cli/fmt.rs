//! `chainage fmt`: a STEP file in canonical form.

use std::path::PathBuf;

use super::console::Console;
use super::outcome::Outcome;
use crate::error::Result;
use crate::instances::StepFile;

/// Rewrite any STEP file in canonical form: one instance a line, ASCII, numbers and values kept
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chainage fmt export.ifc tidy.ifc")]
pub(super) struct FmtArguments {
    /// The file to read, or - for standard input
    input: PathBuf,
    /// The file to write, or - for standard output
    output: PathBuf,
}

impl FmtArguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        let file = StepFile::from_input(console.open(&self.input)?)?;
        console.output(&self.output, |sink| file.write_sink(sink))?;
        Ok(Outcome::Clean)
    }
}
