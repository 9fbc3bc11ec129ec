//! `chainage check`: the findings of a file, or the list of rules.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use super::choices::{LEVELS, one_of};
use super::console::{Console, render};
use super::hints::with_flags;
use super::options::TextOrJson;
use super::outcome::Outcome;
use crate::check::{CheckLevel, CheckOptions, Findings, Rule, Severity, rules};
use crate::error::Result;
use crate::text::counted;

/// Find what is wrong with a file: its syntax, its schema, buildingSMART's alignment rules and its
/// geometry
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  chainage check railway.ifc --ignore ALB010 --deny-warnings

Exit status: 0 no errors, 1 errors, 2 the file cannot be read at all.")]
pub(super) struct CheckArguments {
    /// A file in any format, or - for standard input
    #[arg(required_unless_present = "list", conflicts_with = "list")]
    file: Option<PathBuf>,
    /// How far to go
    #[arg(long, value_parser = one_of(LEVELS), default_value = "all")]
    level: CheckLevel,
    /// Leave out the rules with these codes
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    ignore: Vec<String>,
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

impl CheckArguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        // Clap requires either a file or --list.
        let Some(file) = &self.file else {
            self.list_rules(console)?;
            return Ok(Outcome::Clean);
        };
        let input = console.open(file)?;
        console.step("checking");
        let findings = self.options().check_input(input)?.reworded(with_flags);
        self.print(&findings, console)?;
        let errors = findings.count(Severity::Error);
        let warnings = findings.count(Severity::Warning);
        console.say(format_args!(
            "{}, {}",
            counted(errors, "error"),
            counted(warnings, "warning")
        ));
        Ok(Outcome::findings_if(
            errors > 0 || (console.flags.deny_warnings && warnings > 0),
        ))
    }

    fn options(&self) -> CheckOptions {
        CheckOptions {
            level: self.level,
            ignore: self.ignore.clone(),
            limit: self
                .limit
                .map_or(CheckOptions::default().limit, NonZeroUsize::get),
            // The console has decoded the input.
            encoding: None,
        }
    }

    fn print(&self, findings: &Findings, console: &Console) -> Result<()> {
        match self.format {
            TextOrJson::Json => console.print_json(findings),
            TextOrJson::Text => console.print_result(|out| write_findings(findings, out)),
        }
    }

    fn list_rules(&self, console: &Console) -> Result<()> {
        let applied: Vec<&Rule> = rules().filter(|rule| rule.level() <= self.level).collect();
        match self.format {
            TextOrJson::Json => console.print_json(&serde_json::json!({ "rules": applied })),
            TextOrJson::Text => console.print_lines(rule_lines(&applied)),
        }
    }
}

/// Writes the first finding of each rule with its excerpt and advice, and the others a line each.
fn write_findings(findings: &Findings, out: &mut dyn Write) -> io::Result<()> {
    for of_rule in findings.by_rule() {
        writeln!(out, "{}", render(&of_rule[0], &io::stdout()).trim_end())?;
        for finding in &of_rule[1..] {
            writeln!(out, "{}: {finding}", finding.severity())?;
        }
        writeln!(out)?;
    }
    Ok(())
}

/// A heading for each group, and under it a line for each rule.
fn rule_lines(rules: &[&Rule]) -> Vec<String> {
    let width = rules
        .iter()
        .map(|rule| rule.code().len())
        .max()
        .unwrap_or(0);
    let mut lines = Vec::new();
    for group in rules.chunk_by(|a, b| a.group() == b.group()) {
        lines.push(group[0].group().to_owned());
        for rule in group {
            let (code, severity) = (rule.code(), rule.severity());
            lines.push(format!("  {code:width$}  {severity:7}  {}", rule.demand()));
        }
    }
    lines
}
