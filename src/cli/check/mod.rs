//! `chainage check`: the findings of files, or the list of rules.
//!
//! `inputs` turns the arguments into files, and each file's check gives a `verdict`. The other
//! modules print the verdicts, each in one format.

mod inputs;
mod json;
mod junit;
mod list;
mod sarif;
mod text;
mod verdict;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::ValueEnum;

use self::verdict::{FailOn, FileStanding, FileVerdict};
use super::choices::{LEVELS, PROFILES, one_of};
use super::console::{Console, is_dash};
use super::hints::with_flags;
use super::outcome::Outcome;
use crate::check::{CheckLevel, CheckOptions, CheckProfile, Findings};
use crate::error::{Error, Result};
use crate::text::counted;

/// Find what is wrong with files: their syntax, their schema, buildingSMART's rules and their
/// geometry
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  chainage check railway.ifc --ignore ALB010 --deny-warnings
  chainage check delivery --profile official --format junit > report.xml

Exit status: 0 no errors, 1 errors, 2 a file cannot be read at all.")]
pub(super) struct CheckArguments {
    /// Files in any format, folders of IFC files, or - for standard input
    #[arg(
        value_name = "FILE",
        required_unless_present = "list",
        conflicts_with = "list"
    )]
    files: Vec<PathBuf>,
    /// How far to go
    #[arg(long, value_parser = one_of(LEVELS), default_value = "all")]
    level: CheckLevel,
    /// Whose rules to apply
    #[arg(long, value_parser = one_of(PROFILES), default_value = "all")]
    profile: CheckProfile,
    /// Leave out the rules with these codes
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    ignore: Vec<String>,
    /// List this many cases of one kind, and count the rest [default: 10]
    #[arg(long, value_name = "N")]
    limit: Option<NonZeroUsize>,
    /// How to print the findings
    #[arg(long, value_enum, default_value_t)]
    format: CheckFormat,
    /// List the rules instead; with --verbose, each of the schema's own too
    #[arg(long)]
    list: bool,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum CheckFormat {
    /// Each finding with its excerpt and advice
    #[default]
    Text,
    /// Only a line for each file
    Summary,
    /// One object with the findings and the verdicts
    Json,
    /// JUnit XML, which build servers show as tests
    Junit,
    /// SARIF 2.1.0, for code scanning and editors
    Sarif,
}

impl CheckArguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        let options = self.options();
        if self.list {
            self.list_rules(&options, console)?;
            return Ok(Outcome::Clean);
        }
        options.validate()?;
        let is_batch = !matches!(&self.files[..], [only] if is_dash(only) || !only.is_dir());
        let mut verdicts = Vec::new();
        for path in inputs::files_in(&self.files, console)? {
            let checked = match check_file(&path, &options, console) {
                Err(error) if !is_batch && !self.format.is_report() => return Err(error),
                checked => checked,
            };
            match &checked {
                Ok(found) if self.format == CheckFormat::Text => text::print(found, console)?,
                Ok(_) => {}
                Err(error) => console.error(error),
            }
            verdicts.push(FileVerdict::new(&path, checked, fail_on(console)));
        }
        match self.format {
            CheckFormat::Text if !is_batch => {}
            CheckFormat::Text | CheckFormat::Summary => {
                console.print_lines(verdicts.iter().map(ToString::to_string))?
            }
            CheckFormat::Json => console.print_json(&json::report(&verdicts))?,
            CheckFormat::Junit => console.print_result(|out| junit::write(&verdicts, out))?,
            CheckFormat::Sarif => console.print_json(&sarif::log(&verdicts))?,
        }
        console.say(verdict::totals(&verdicts));
        outcome(&verdicts)
    }

    fn options(&self) -> CheckOptions {
        CheckOptions {
            level: self.level,
            profile: self.profile,
            ignore: self.ignore.clone(),
            limit: self
                .limit
                .map_or(CheckOptions::default().limit, NonZeroUsize::get),
            // The console has decoded the input.
            encoding: None,
        }
    }

    fn list_rules(&self, options: &CheckOptions, console: &Console) -> Result<()> {
        let rules: Vec<_> = options.offered_rules().collect();
        match self.format {
            CheckFormat::Json => console.print_json(&serde_json::json!({ "rules": rules })),
            CheckFormat::Text => console.print_lines(list::lines(&rules, console.flags.verbose)),
            _ => Err(Error::query("the rules are listed only as text or json")),
        }
    }
}

impl CheckFormat {
    /// Whether a build server waits for the output, even that of a file that cannot be read.
    fn is_report(self) -> bool {
        matches!(self, Self::Junit | Self::Sarif)
    }
}

fn check_file(path: &Path, options: &CheckOptions, console: &Console) -> Result<Findings> {
    let input = console.open(path)?;
    console.step("checking");
    Ok(options.check_input(input)?.reworded(with_flags))
}

fn fail_on(console: &Console) -> FailOn {
    if console.flags.deny_warnings {
        FailOn::Warnings
    } else {
        FailOn::Errors
    }
}

fn outcome(verdicts: &[FileVerdict]) -> Result<Outcome> {
    match verdict::count(verdicts, FileStanding::Unreadable) {
        0 => Ok(Outcome::findings_if(
            verdict::count(verdicts, FileStanding::Fail) > 0,
        )),
        unread => Err(Error::invalid(format_args!(
            "{} could not be checked",
            counted(unread, "file")
        ))),
    }
}
