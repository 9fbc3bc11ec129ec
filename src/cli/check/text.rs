//! Findings for a person to read.

use std::io;

use crate::check::Findings;
use crate::cli::console::{Console, render};
use crate::error::Result;

/// Prints the first finding of each rule with its excerpt and advice, and the others a line each.
pub(super) fn print(findings: &Findings, console: &Console) -> Result<()> {
    console.print_result(|out| {
        for of_rule in findings.by_rule() {
            writeln!(out, "{}", render(&of_rule[0], &io::stdout()).trim_end())?;
            for finding in &of_rule[1..] {
                writeln!(out, "{}: {finding}", finding.severity())?;
            }
            writeln!(out)?;
        }
        Ok(())
    })
}
