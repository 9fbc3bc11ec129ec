//! The command line: arguments, printing and progress. It is no part of the library's API.
//!
//! Each command is one file, with a struct of its arguments and a `run`. A doc comment on that
//! struct or its fields is the text of `--help`. All input and output goes through the `console`,
//! which also puts the library's `hints` in terms of flags.

mod between;
mod check;
mod choices;
mod command_line;
mod common_flags;
mod completions;
mod console;
mod convert;
mod diff;
mod extents;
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
mod signals;
mod stakeout;
mod summary;
mod table;
mod upgrade;
mod view;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;

use self::command_line::CommandLine;
use self::console::{Console, is_closed_pipe};
use self::outcome::{FAILURE, FINDINGS, Outcome};

/// The exit status of a command that worked and found nothing.
const SUCCESS: u8 = 0;

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    ExitCode::from(run(std::env::args_os()))
}

/// Runs a command line, which starts with the program's name, and gives the exit status.
///
/// It takes over the process's signals and threads, so a process calls it once and then ends.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    keep_freed_memory();
    let status = match CommandLine::try_parse_from(arguments) {
        Ok(command_line) => run_parsed(command_line),
        Err(refusal) => {
            // Help and the version come this way too. A closed pipe is no failure of theirs.
            refusal.print().ok();
            if refusal.use_stderr() {
                FAILURE
            } else {
                SUCCESS
            }
        }
    };
    // Only a Rust program's own `main` does this as it ends.
    io::stdout().flush().ok();
    status
}

fn run_parsed(command_line: CommandLine) -> u8 {
    #[cfg(unix)]
    signals::fail_on_abort();
    let console = Console::new(command_line.flags);
    let outcome = match command_line.run(&console) {
        Ok(outcome) => outcome,
        Err(error) if is_closed_pipe(&error) => Outcome::Clean,
        Err(error) => {
            console.error(&error);
            return FAILURE;
        }
    };
    console.count_notes();
    if outcome == Outcome::Findings || console.has_denied_warnings() {
        FINDINGS
    } else {
        SUCCESS
    }
}

/// glibc hands a large block back to the kernel when it is freed, so the next one takes its page
/// faults anew. Once it has seen a block freed, it keeps blocks up to that size for reuse, which
/// saves a third of all faults.
fn keep_freed_memory() {
    /// Just under the most that glibc will learn. It is never touched, so it costs nothing.
    const BLOCK: usize = 31 << 20;
    if cfg!(target_env = "gnu") {
        let mut block = Vec::<u8>::new();
        std::hint::black_box((block.try_reserve_exact(BLOCK).is_ok(), block));
    }
}
