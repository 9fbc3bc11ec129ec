use clap::CommandFactory;
use clap_complete::Shell;

use super::Outcome;
use super::console::{Console, print_failed};
use crate::error::Result;

/// Print a script that completes commands and flags in a shell
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  chainage completions bash > ~/.local/share/bash-completion/completions/chainage"
)]
pub(super) struct Arguments {
    /// The shell
    shell: Shell,
}

impl Arguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        let mut script = Vec::new();
        clap_complete::generate(
            self.shell,
            &mut super::Arguments::command(),
            "chainage",
            &mut script,
        );
        console.print_with(|out| out.write_all(&script).map_err(print_failed))?;
        Ok(Outcome::Clean)
    }
}
