//! Files in and out.
//!
//! Every job starts from an `Input`: the bytes of a file or stream, which `load` reads within the
//! limits, `recognise` tells the format of, and `archive` unzips. Every job ends in a `Sink`, and
//! `output` sees to it that a file is replaced whole or not at all. Between the two stand the jobs:
//! `read`, `write`, `upgrade` and `step_file`.

mod archive;
mod format;
mod input;
mod load;
mod output;
mod read;
mod recognise;
mod step_file;
mod upgrade;
mod write;

pub use format::Format;
pub(crate) use input::Input;
#[cfg(feature = "cli")]
pub(crate) use output::{Sink, write_whole};
pub use read::{ReadOptions, Reading, Source, read};
pub use step_file::StepFile;
pub use upgrade::{UpgradeOptions, upgrade};
pub use write::{WriteOptions, write};
