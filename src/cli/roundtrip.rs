use std::path::{Path, PathBuf};

use serde::Serialize;

use super::Outcome;
use super::console::{Console, one_standard_input};
use super::convert::carried;
use super::options::{CompareFlags, ReadFlags, TextOrJson};
use crate::error::{Error, Result};
use crate::files::{Format, ReadOptions, WriteOptions};
use crate::model::Difference;
use crate::text::counted;

/// Differences that the text lists for one file.
const LISTED: usize = 20;

/// Take each file to the model, to IFC and back, and say what survived and how closely
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chainage roundtrip exports/*.ifc --format json")]
pub(super) struct Arguments {
    /// The files to try
    #[arg(required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    compare: CompareFlags,
    #[command(flatten)]
    read: ReadFlags,
}

#[derive(Default, Serialize)]
struct Trial {
    file: String,
    error: Option<String>,
    alignments: usize,
    located_elements: usize,
    /// In metres, of any alignment or element.
    largest_deviation: Option<f64>,
    differences: Vec<Difference>,
    left_out: indexmap::IndexMap<String, usize>,
    #[serde(skip)]
    carried: String,
}

impl Arguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        one_standard_input(&self.files)?;
        let attempt = |path: &PathBuf| {
            let trial = self.trial(path, console).unwrap_or_else(|error| {
                console.error(&error);
                Trial {
                    error: Some(error.to_string()),
                    ..Trial::default()
                }
            });
            Trial {
                file: path.display().to_string(),
                ..trial
            }
        };
        let trials: Vec<Trial> = self.files.iter().map(attempt).collect();
        match self.compare.format {
            TextOrJson::Json => console.print_json(&serde_json::json!({ "files": trials }))?,
            TextOrJson::Text => console.print_lines(trials.iter().flat_map(lines))?,
        }
        match trials.iter().filter(|trial| trial.error.is_some()).count() {
            0 if trials.iter().all(|trial| trial.differences.is_empty()) => Ok(Outcome::Clean),
            0 => Ok(Outcome::Findings),
            failed => Err(Error::invalid(format_args!(
                "{} could not be converted",
                counted(failed, "file")
            ))),
        }
    }

    fn trial(&self, path: &Path, console: &Console) -> Result<Trial> {
        let first = self.read.options().read_input(console.open(path)?)?;
        console.report(&first.report);
        console.step("exporting");
        let mut export = Vec::new();
        let written = WriteOptions {
            format: Some(Format::Ifc),
            ..WriteOptions::default()
        }
        .write_to(&first.model, &mut export)?;
        console.report(&written);
        console.step("reading the export");
        let second = ReadOptions::default().read_from(&export[..], "the export")?;
        console.step("comparing");
        let diff = first
            .model
            .network()?
            .diff(&second.model.network()?, self.compare.tolerance);
        Ok(Trial {
            alignments: second.model.alignments.len(),
            located_elements: second.model.located_elements.len(),
            largest_deviation: Some(
                diff.deviations
                    .iter()
                    .map(|d| d.largest)
                    .fold(diff.largest_move, f64::max),
            ),
            differences: diff.differences,
            left_out: first
                .report
                .left_out()
                .chain(written.left_out())
                .map(|(what, count)| (what.into(), count))
                .collect(),
            carried: carried(&second.model),
            ..Trial::default()
        })
    }
}

fn lines(trial: &Trial) -> Vec<String> {
    let Some(largest) = trial.largest_deviation else {
        return vec![format!("{}: failed", trial.file)];
    };
    let differences = counted(trial.differences.len(), "difference");
    let mut lines = vec![format!(
        "{}: {differences}; {}; largest deviation {largest:.1e} m",
        trial.file, trial.carried
    )];
    lines.extend(
        trial
            .differences
            .iter()
            .take(LISTED)
            .map(|difference| format!("  {difference}")),
    );
    if trial.differences.len() > LISTED {
        lines.push(format!(
            "  and {} more, which --format json lists",
            trial.differences.len() - LISTED
        ));
    }
    lines.extend(
        trial
            .left_out
            .iter()
            .map(|(what, count)| format!("  left out: {what} ({count})")),
    );
    lines
}
