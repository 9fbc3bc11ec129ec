//! Files in and out.
//!
//! Every job starts from an `Input`: the bytes of a file or stream, which `load` reads within the
//! limits, `recognise` tells the format of, `archive` unzips and `transcoding` decodes. Every job
//! ends in a `Sink`. `packaging` stores STEP text as its input was stored, `output_file` replaces a
//! file whole or not at all, and `original` sees to it that the file loses nothing by that. Between
//! the two stand the jobs: `read`, `write` and `upgrade`.

mod archive;
mod cancellation;
mod format;
mod input;
mod load;
mod loss;
mod original;
mod output;
mod output_file;
mod packaging;
mod read;
mod recognise;
mod temporary;
mod transcoding;
mod upgrade;
mod write;

pub use cancellation::Cancellation;
pub use format::Format;
pub(crate) use input::Input;
pub(crate) use output::{Sink, to_file};
pub(crate) use packaging::Packaging;
pub use read::{ReadOptions, Reading, Source, read};
#[cfg(feature = "cli")]
pub(crate) use temporary::remove_temporary_files;
pub use upgrade::{UpgradeOptions, upgrade};
pub use write::{WriteOptions, write};
#[cfg(feature = "cli")]
pub(crate) use {
    output::write_whole,
    output_file::{OutputFile, is_same_file},
};
