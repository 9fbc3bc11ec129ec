//! The command line: arguments, printing and progress. It is no part of the library's API.

mod check;
mod choices;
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
mod place;
mod placements;
mod points;
mod roundtrip;
mod sheet_flags;
mod table;
mod upgrade;
mod view;

use std::io;
use std::num::NonZeroUsize;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use self::console::Console;
use crate::error::{Error, ErrorKind, Result};

/// Reads, checks and converts road and rail alignments and what lies along them.
#[derive(Parser)]
#[command(
    name = "chainage",
    version,
    after_help = "\
Example:
  chainage convert railway.ifc railway.json

Exit status: 0 success, 1 findings or differences, 2 failure."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// The number of threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", display_order = 100)]
    threads: Option<NonZeroUsize>,
}

#[derive(Subcommand)]
enum Command {
    Convert(convert::Arguments),
    Info(info::Arguments),
    Points(points::Arguments),
    Placements(placements::Arguments),
    Check(check::Arguments),
    Locate(locate::Arguments),
    New(new::Arguments),
    Place(place::Arguments),
    Diff(diff::Arguments),
    Roundtrip(roundtrip::Arguments),
    Fmt(fmt::Arguments),
    Upgrade(upgrade::Arguments),
    View(view::Arguments),
    Completions(completions::Arguments),
}

/// How a command ended, if it did not fail.
#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Clean,
    Findings,
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let console = Console::new();
    match run(arguments, &console) {
        Ok(Outcome::Clean) => ExitCode::SUCCESS,
        Ok(Outcome::Findings) => ExitCode::from(1),
        // The reader of a pipe, such as `head`, has all that it wants.
        Err(error) if error.kind() == ErrorKind::Io(io::ErrorKind::BrokenPipe) => ExitCode::SUCCESS,
        Err(error) => {
            console.error(&error);
            ExitCode::from(2)
        }
    }
}

fn run(arguments: Arguments, console: &Console) -> Result<Outcome> {
    /// More threads than any machine has cores only exhaust the system.
    const MOST_THREADS: usize = 1024;
    let threads = arguments
        .threads
        .map_or(0, |threads| threads.get().min(MOST_THREADS));
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .use_current_thread()
        .build_global();
    pool.map_err(|cause| Error::io("start the threads", &io::Error::other(cause)))?;
    match arguments.command {
        Command::Convert(command) => command.run(console),
        Command::Info(command) => command.run(console),
        Command::Points(command) => command.run(console),
        Command::Placements(command) => command.run(console),
        Command::Check(command) => command.run(console),
        Command::Locate(command) => command.run(console),
        Command::New(command) => command.run(console),
        Command::Place(command) => command.run(console),
        Command::Diff(command) => command.run(console),
        Command::Roundtrip(command) => command.run(console),
        Command::Fmt(command) => command.run(console),
        Command::View(command) => command.run(console),
        Command::Upgrade(command) => command.run(console),
        Command::Completions(command) => command.run(console),
    }
}
