use std::path::PathBuf;

use super::Outcome;
use super::console::{Console, counted};
use super::options::{ReadFlags, TextOrJson, positive};
use crate::Result;

/// The default tolerance in metres: far above rounding, far below anything that is built.
pub(super) const TOLERANCE: f64 = 1e-6;

/// Say what differs between two files in any formats, matched by GlobalId
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chainage diff railway.ifc edited.json --tolerance 0.001")]
pub(super) struct Arguments {
    /// The earlier file
    a: PathBuf,
    /// The later file
    b: PathBuf,
    /// Smaller differences do not count, in metres
    #[arg(long, value_name = "METRES", default_value_t = TOLERANCE, value_parser = positive)]
    tolerance: f64,
    /// Sentences or JSON
    #[arg(long, value_enum, default_value_t)]
    format: TextOrJson,
    #[command(flatten)]
    read: ReadFlags,
}

impl Arguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        let (a, b) = (self.read.read(&self.a, console)?, self.read.read(&self.b, console)?);
        console.step("comparing");
        let diff = a.model.network()?.diff(&b.model.network()?, self.tolerance);
        match self.format {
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
        Ok(if diff.is_empty() { Outcome::Clean } else { Outcome::Findings })
    }
}
