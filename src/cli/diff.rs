use std::path::PathBuf;

use super::Outcome;
use super::console::{Console, one_standard_input};
use super::options::{CompareFlags, ReadFlags, TextOrJson};
use crate::error::Result;
use crate::text::counted;

/// Say what differs between two files in any formats, matched by GlobalId
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chainage diff railway.ifc edited.json --tolerance 0.001")]
pub(super) struct Arguments {
    /// The earlier file, or - for standard input
    a: PathBuf,
    /// The later file, or - for standard input
    b: PathBuf,
    #[command(flatten)]
    compare: CompareFlags,
    #[command(flatten)]
    read: ReadFlags,
}

impl Arguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        one_standard_input([&self.a, &self.b])?;
        let (a, b) = (
            self.read.read(&self.a, console)?,
            self.read.read(&self.b, console)?,
        );
        console.step("comparing");
        let diff = a
            .model
            .network()?
            .diff(&b.model.network()?, self.compare.tolerance);
        match self.compare.format {
            TextOrJson::Json => console.print_json(&diff)?,
            TextOrJson::Text => {
                console.print_lines(diff.differences.iter().map(ToString::to_string))?;
                for deviation in &diff.deviations {
                    console.note(format_args!(
                        "alignment {}: largest deviation {:.1e} m",
                        deviation.alignment, deviation.largest
                    ));
                }
                console.note(counted(diff.differences.len(), "difference"));
            }
        }
        Ok(if diff.is_empty() {
            Outcome::Clean
        } else {
            Outcome::Findings
        })
    }
}
