use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use super::Outcome;
use super::choices::{LEVELS, one_of};
use super::console::{Console, print_failed, render};
use super::hints::with_flags;
use super::options::TextOrJson;
use crate::check::{CheckLevel, CheckOptions, Findings, Rule, Severity, rules};
use crate::error::Result;
use crate::text::counted;

/// Find what is wrong with a file: its syntax, its schema, buildingSMART's alignment rules and its geometry
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  chainage check railway.ifc --ignore ALB010 --deny-warnings

Exit status: 0 no errors, 1 errors, 2 the file cannot be read at all.")]
pub(super) struct Arguments {
    /// A file in any format, or - for standard input
    #[arg(required_unless_present = "list", conflicts_with = "list")]
    file: Option<PathBuf>,
    /// How far to go
    #[arg(long, value_parser = one_of(LEVELS), default_value = "all")]
    level: CheckLevel,
    /// Leave out the rules with these codes
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    ignore: Vec<String>,
    /// Exit with 1 on warnings too
    #[arg(long)]
    deny_warnings: bool,
    /// List this many cases of one kind, and count the rest [default: 10]
    #[arg(long, value_name = "N")]
    limit: Option<NonZeroUsize>,
    /// Diagnostics or JSON
    #[arg(long, value_enum, default_value_t)]
    format: TextOrJson,
    /// List the rules instead
    #[arg(long)]
    list: bool,
}

impl Arguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        let Some(file) = &self.file else {
            return self.list_rules(console).map(|()| Outcome::Clean);
        };
        let limit = self
            .limit
            .map_or(CheckOptions::default().limit, NonZeroUsize::get);
        let input = console.open(file)?;
        console.step("checking");
        let findings = CheckOptions {
            level: self.level,
            ignore: self.ignore,
            limit,
        }
        .check_input(input)?
        .reworded(with_flags);
        let printed = match self.format {
            TextOrJson::Json => console.print_json(&findings),
            TextOrJson::Text => {
                console.print_with(|out| print(&findings, out).map_err(print_failed))
            }
        };
        let [errors, warnings] =
            [Severity::Error, Severity::Warning].map(|severity| findings.count(severity));
        let fails = errors > 0 || (self.deny_warnings && warnings > 0);
        match printed {
            // A reader that stops early, such as `head`, must not turn a failing file into a passing one.
            Err(error)
                if error.kind() != crate::error::ErrorKind::Io(io::ErrorKind::BrokenPipe) =>
            {
                return Err(error);
            }
            _ => console.note(format_args!(
                "{}, {}",
                counted(errors, "error"),
                counted(warnings, "warning")
            )),
        }
        Ok(if fails {
            Outcome::Findings
        } else {
            Outcome::Clean
        })
    }

    fn list_rules(&self, console: &Console) -> Result<()> {
        let applied: Vec<&Rule> = rules().filter(|rule| rule.level() <= self.level).collect();
        if self.format == TextOrJson::Json {
            return console.print_json(&serde_json::json!({ "rules": applied }));
        }
        let width = applied
            .iter()
            .map(|rule| rule.code().len())
            .max()
            .unwrap_or(0);
        console.print_lines(
            applied
                .chunk_by(|a, b| a.group() == b.group())
                .flat_map(|group| {
                    let row = |rule: &&Rule| {
                        format!(
                            "  {:width$}  {:7}  {}",
                            rule.code(),
                            rule.severity(),
                            rule.demand()
                        )
                    };
                    std::iter::once(group[0].group().to_owned()).chain(group.iter().map(row))
                }),
        )
    }
}

/// The first finding of a rule with its excerpt and advice, and the others a line each.
fn print(findings: &Findings, out: &mut dyn Write) -> io::Result<()> {
    for group in findings
        .iter()
        .as_slice()
        .chunk_by(|a, b| a.rule() == b.rule())
    {
        writeln!(out, "{}", render(&group[0], &io::stdout()).trim_end())?;
        group[1..]
            .iter()
            .try_for_each(|finding| writeln!(out, "{}: {finding}", finding.severity()))?;
        writeln!(out)?;
    }
    Ok(())
}
