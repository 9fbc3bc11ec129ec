use std::path::PathBuf;

use super::Outcome;
use super::console::Console;
use crate::files::write_step;
use crate::{Result, Warnings};

/// Rewrite any STEP file in canonical form: one instance a line, ASCII, numbers and values kept
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chainage fmt export.ifc tidy.ifc")]
pub(super) struct Arguments {
    /// The file to read, or - for standard input
    input: PathBuf,
    /// The file to write, or - for standard output
    output: PathBuf,
}

impl Arguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        let mut warnings = Warnings::default();
        let input = console.open(&self.input)?;
        let name = input.name.clone();
        let document = input.into_document(&mut warnings)?;
        let written = console.output(&self.output, |sink| {
            write_step(sink, None, |mut out| document.write_canonical(&mut out, &mut warnings))
        });
        console.warnings(&warnings.in_file(&name));
        written.map(|()| Outcome::Clean).map_err(|error| error.in_file(&name))
    }
}
