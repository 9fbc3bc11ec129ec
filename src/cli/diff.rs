//! `chainage diff`: what differs between two models.

use std::path::PathBuf;

use super::console::{Console, one_standard_input};
use super::options::{CompareFlags, ReadFlags, TextOrJson};
use super::outcome::Outcome;
use crate::error::Result;
use crate::model::Diff;
use crate::text::counted;

/// Say what differs between two files in any formats, matched by GlobalId
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chainage diff railway.ifc edited.json --tolerance 0.001")]
pub(super) struct DiffArguments {
    /// The earlier file, or - for standard input
    a: PathBuf,
    /// The later file, or - for standard input
    b: PathBuf,
    #[command(flatten)]
    compare: CompareFlags,
    #[command(flatten)]
    read: ReadFlags,
}

impl DiffArguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        one_standard_input([&self.a, &self.b])?;
        let a = self.read.read(&self.a, console)?;
        let b = self.read.read(&self.b, console)?;
        console.step("comparing");
        let (earlier, later) = (a.model.network()?, b.model.network()?);
        let diff = earlier.diff(&later, self.compare.tolerance);
        match self.compare.format {
            TextOrJson::Json => console.print_json(&diff)?,
            TextOrJson::Text => print_sentences(&diff, console)?,
        }
        Ok(Outcome::findings_if(!diff.is_empty()))
    }
}

fn print_sentences(diff: &Diff, console: &Console) -> Result<()> {
    console.print_lines(diff.differences.iter().map(ToString::to_string))?;
    for deviation in &diff.deviations {
        console.say(format_args!(
            "alignment {}: largest deviation {:.1e} m",
            deviation.alignment, deviation.largest
        ));
    }
    console.say(counted(diff.differences.len(), "difference"));
    Ok(())
}
