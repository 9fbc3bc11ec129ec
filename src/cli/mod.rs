//! The command line: arguments, printing and progress. It is no part of the library's API.
//!
//! Each command is one file, with a struct of its arguments and a `run`. A doc comment on that
//! struct or its fields is the text of `--help`. All input and output goes through the `console`,
//! which also puts the library's `hints` in terms of flags.

mod check;
mod choices;
mod command_line;
mod common_flags;
mod completions;
mod console;
mod convert;
mod diff;
mod fmt;
mod hints;
mod info;
mod locate;
mod new;
mod options;
mod outcome;
mod place;
mod placements;
mod points;
mod presentation;
mod revise;
mod roundtrip;
mod segments;
mod sheet_flags;
mod show;
#[cfg(unix)]
mod signals;
mod stakeout;
mod summary;
mod table;
mod upgrade;
mod view;

use std::process::ExitCode;

use clap::Parser;

use self::command_line::CommandLine;
use self::console::{Console, is_closed_pipe};
use self::outcome::{FAILURE, FINDINGS, Outcome};

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let command_line = CommandLine::parse();
    #[cfg(unix)]
    signals::fail_on_abort();
    let console = Console::new(command_line.flags);
    let outcome = match command_line.run(&console) {
        Ok(outcome) => outcome,
        Err(error) if is_closed_pipe(&error) => Outcome::Clean,
        Err(error) => {
            console.error(&error);
            return ExitCode::from(FAILURE);
        }
    };
    console.count_notes();
    if outcome == Outcome::Findings || console.has_denied_warnings() {
        ExitCode::from(FINDINGS)
    } else {
        ExitCode::SUCCESS
    }
}
