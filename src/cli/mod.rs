//! The command line: arguments, printing and progress. It is no part of the library's API.
//!
//! Each command is one file, with a struct of its arguments and a `run`. A doc comment on that
//! struct or its fields is the text of `--help`. All input and output goes through the `console`,
//! which also puts the library's `hints` in terms of flags.

mod check;
mod choices;
mod command_line;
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
mod roundtrip;
mod sheet_flags;
mod summary;
mod table;
mod upgrade;
mod view;

use std::process::ExitCode;

use clap::Parser;

use self::command_line::CommandLine;
use self::console::{Console, is_closed_pipe};
use self::outcome::Outcome;

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let command_line = CommandLine::parse();
    let console = Console::new();
    match command_line.run(&console) {
        Ok(Outcome::Clean) => ExitCode::SUCCESS,
        Ok(Outcome::Findings) => ExitCode::from(1),
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            console.error(&error);
            ExitCode::from(2)
        }
    }
}
