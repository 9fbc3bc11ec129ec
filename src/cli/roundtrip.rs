//! `chainage roundtrip`: what survives an export to IFC.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use serde::Serialize;

use super::console::{Console, one_standard_input};
use super::hints::with_flags;
use super::options::{CompareFlags, ReadFlags, TextOrJson};
use super::outcome::Outcome;
use super::summary::contents_in_words;
use crate::error::{Error, Result};
use crate::files::{Format, ReadOptions, WriteOptions};
use crate::model::{Difference, length_in_words};
use crate::text::counted;

/// Differences that the text lists for one file.
const LISTED: usize = 20;

/// Take each file to the model, to IFC and back, and say what survived and how closely
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chainage roundtrip exports/*.ifc --format json")]
pub(super) struct RoundtripArguments {
    /// The files to try
    #[arg(required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    compare: CompareFlags,
    #[command(flatten)]
    read: ReadFlags,
}

/// What became of one file. This is the JSON output.
#[derive(Default, Serialize)]
struct Trial {
    file: String,
    error: Option<String>,
    alignments: usize,
    located_elements: usize,
    /// Of any alignment or element, in metres. `None` if the trial failed.
    largest_deviation: Option<f64>,
    differences: Vec<Difference>,
    left_out: IndexMap<String, usize>,
    /// What the model holds after the round trip, in words.
    #[serde(skip)]
    contents: String,
    /// The largest deviation in words, in the file's unit. `None` if the trial failed.
    #[serde(skip)]
    deviation: Option<String>,
}

impl RoundtripArguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        one_standard_input(&self.files)?;
        let mut trials = Vec::new();
        for path in &self.files {
            trials.push(self.trial(path, console).unwrap_or_else(|error| {
                console.error(&error);
                Trial::failed(path, &error)
            }));
        }
        match self.compare.format {
            TextOrJson::Json => console.print_json(&serde_json::json!({ "files": trials }))?,
            TextOrJson::Text => console.print_lines(trials.iter().flat_map(Trial::lines))?,
        }
        let failed = trials.iter().filter(|trial| trial.error.is_some()).count();
        if failed > 0 {
            let files = counted(failed, "file");
            return Err(Error::invalid(format_args!(
                "{files} could not be converted"
            )));
        }
        let differs = trials.iter().any(|trial| !trial.differences.is_empty());
        Ok(Outcome::findings_if(differs))
    }

    fn trial(&self, path: &Path, console: &Console) -> Result<Trial> {
        let original = self.read.options().read_input(console.open(path)?)?;
        console.report(&original.report);

        console.step("exporting");
        let options = WriteOptions {
            format: Some(Format::Ifc),
            ..WriteOptions::default()
        };
        let mut export = Vec::new();
        let written = options.write_to(&original.model, &mut export)?;
        console.report(&written);

        console.step("reading the export");
        let returned = ReadOptions::default()
            .read_from(&export[..], "the export")?
            .model;

        console.step("comparing");
        let (before, after) = (original.model.network()?, returned.network()?);
        let diff = before.diff(&after, self.compare.tolerance);
        let deviations = diff.deviations.iter().map(|deviation| deviation.largest);
        let largest = deviations.fold(diff.largest_move, f64::max);
        let mut left_out = IndexMap::new();
        for (what, count) in original.report.left_out().chain(written.left_out()) {
            *left_out.entry(what.into()).or_default() += count;
        }
        Ok(Trial {
            file: path.display().to_string(),
            error: None,
            alignments: returned.alignments.len(),
            located_elements: returned.located_elements.len(),
            largest_deviation: Some(largest),
            differences: diff.differences,
            left_out,
            contents: contents_in_words(&returned),
            deviation: Some(length_in_words(largest, &original.model.units.length)),
        })
    }
}

impl Trial {
    fn failed(path: &Path, error: &Error) -> Self {
        Self {
            file: path.display().to_string(),
            error: Some(error.reworded(with_flags).to_string()),
            ..Self::default()
        }
    }

    /// The text output.
    fn lines(&self) -> Vec<String> {
        let Some(largest) = &self.deviation else {
            return vec![format!("{}: failed", self.file)];
        };
        let count = self.differences.len();
        let mut lines = vec![format!(
            "{}: {}; {}; largest deviation {largest}",
            self.file,
            counted(count, "difference"),
            self.contents
        )];
        for difference in self.differences.iter().take(LISTED) {
            lines.push(format!("  {difference}"));
        }
        if count > LISTED {
            let more = count - LISTED;
            lines.push(format!("  and {more} more, which --format json lists"));
        }
        for (what, count) in &self.left_out {
            lines.push(format!("  left out: {what} ({count})"));
        }
        lines
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Hint;

    #[test]
    fn a_hint_in_the_error_of_a_trial_names_the_flag() {
        let error = Error::query(Hint::ChooseAlignment).quoting(Hint::ChooseAlignment);
        let trial = Trial::failed(Path::new("a.ifc"), &error);
        assert_eq!(trial.error.as_deref(), Some("choose one with --alignment"));
    }
}
