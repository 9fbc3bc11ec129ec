//! The flags that every command takes.

use clap::{ArgAction, Args};

use crate::code_page::CodePage;
use crate::error::Error;

/// How files are opened and replaced, and how much is said.
#[derive(Args, Clone, Copy)]
pub(super) struct CommonFlags {
    /// The code page of an IFC file or a table that is not Unicode, such as shift_jis, gbk or
    /// windows-1251
    #[arg(long, global = true, value_name = "CODE_PAGE", value_parser = code_page)]
    #[arg(display_order = 92)]
    pub(super) encoding: Option<CodePage>,
    /// Replace an original that holds more than is written, and let the model win a conflict with
    /// its base
    #[arg(long, global = true, display_order = 93)]
    pub(super) force: bool,
    /// Exit with 1 on warnings too, and then write no file
    #[arg(long, global = true, display_order = 94)]
    pub(super) deny_warnings: bool,
    /// List the notes on harmless departures from a standard, which are otherwise only counted
    #[arg(
        short,
        long,
        global = true,
        conflicts_with = "quiet",
        display_order = 95
    )]
    pub(super) verbose: bool,
    /// Print no summary, notes or progress; given twice, no warnings either
    #[arg(short, long, global = true, action = ArgAction::Count, display_order = 96)]
    quiet: u8,
}

impl CommonFlags {
    pub(super) fn shows_summaries(self) -> bool {
        self.quiet == 0
    }

    /// A warning that decides the exit status is shown in any case.
    pub(super) fn shows_warnings(self) -> bool {
        self.quiet < 2 || self.deny_warnings
    }
}

/// For clap: the name of a code page.
fn code_page(name: &str) -> Result<CodePage, String> {
    name.parse().map_err(|error: Error| error.message().into())
}
