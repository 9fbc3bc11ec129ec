//! `chainage completions`: a script for a shell.

use clap_complete::Shell;

use super::console::{Console, print_failed};
use super::outcome::Outcome;
use crate::error::Result;

/// Print a script that completes commands and flags in a shell
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  chainage completions bash > ~/.local/share/bash-completion/completions/chainage")]
pub(super) struct CompletionsArguments {
    /// The shell
    shell: Shell,
}

impl CompletionsArguments {
    pub(super) fn run(self, mut command_line: clap::Command, console: &Console) -> Result<Outcome> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command_line, "chainage", &mut script);
        console.print_with(|out| out.write_all(&script).map_err(print_failed))?;
        Ok(Outcome::Clean)
    }
}
