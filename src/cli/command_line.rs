//! The command line as a whole: the flags before a command, and the choice of command.

use std::io;
use std::num::NonZeroUsize;

use clap::{CommandFactory, Parser, Subcommand};

use super::check::CheckArguments;
use super::common_flags::CommonFlags;
use super::completions::CompletionsArguments;
use super::console::Console;
use super::convert::ConvertArguments;
use super::diff::DiffArguments;
use super::extents::ExtentsArguments;
use super::fmt::FmtArguments;
use super::info::InfoArguments;
use super::locate::LocateArguments;
use super::new::NewArguments;
use super::outcome::Outcome;
use super::place::PlaceArguments;
use super::placements::PlacementsArguments;
use super::points::PointsArguments;
use super::revise::ReviseArguments;
use super::roundtrip::RoundtripArguments;
use super::segments::SegmentsArguments;
use super::show::ShowArguments;
use super::stakeout::StakeoutArguments;
use super::upgrade::UpgradeArguments;
use super::view::ViewArguments;
use crate::error::{Error, Result};

/// More threads than any machine has cores only exhaust the system.
const MOST_THREADS: usize = 1024;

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
pub(super) struct CommandLine {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    pub(super) flags: CommonFlags,
    /// The number of threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", display_order = 100)]
    threads: Option<NonZeroUsize>,
}

// The help of each command is the doc comment of its arguments.
#[derive(Subcommand)]
enum Command {
    Convert(ConvertArguments),
    Info(InfoArguments),
    Points(PointsArguments),
    Placements(PlacementsArguments),
    Check(CheckArguments),
    Locate(LocateArguments),
    New(NewArguments),
    Place(PlaceArguments),
    Diff(DiffArguments),
    Roundtrip(RoundtripArguments),
    Fmt(FmtArguments),
    Upgrade(UpgradeArguments),
    View(ViewArguments),
    Show(ShowArguments),
    Stakeout(StakeoutArguments),
    Segments(SegmentsArguments),
    Revise(ReviseArguments),
    Extents(ExtentsArguments),
    Completions(CompletionsArguments),
}

impl CommandLine {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        start_threads(self.threads)?;
        match self.command {
            Command::Convert(arguments) => arguments.run(console),
            Command::Info(arguments) => arguments.run(console),
            Command::Points(arguments) => arguments.run(console),
            Command::Placements(arguments) => arguments.run(console),
            Command::Check(arguments) => arguments.run(console),
            Command::Locate(arguments) => arguments.run(console),
            Command::New(arguments) => arguments.run(console),
            Command::Place(arguments) => arguments.run(console),
            Command::Diff(arguments) => arguments.run(console),
            Command::Roundtrip(arguments) => arguments.run(console),
            Command::Fmt(arguments) => arguments.run(console),
            Command::Upgrade(arguments) => arguments.run(console),
            Command::View(arguments) => arguments.run(console),
            Command::Show(arguments) => arguments.run(console),
            Command::Stakeout(arguments) => arguments.run(console),
            Command::Segments(arguments) => arguments.run(console),
            Command::Revise(arguments) => arguments.run(console),
            Command::Extents(arguments) => arguments.run(console),
            Command::Completions(arguments) => arguments.run(Self::command(), console),
        }
    }
}

/// Starts rayon's pool, with the main thread as one of its `count` threads.
fn start_threads(count: Option<NonZeroUsize>) -> Result<()> {
    // To rayon, 0 means one for each core.
    let count = count.map_or(0, |count| count.get().min(MOST_THREADS));
    rayon::ThreadPoolBuilder::new()
        .num_threads(count)
        .use_current_thread()
        .build_global()
        .map_err(|cause| Error::io("start the threads", &io::Error::other(cause)))
}
