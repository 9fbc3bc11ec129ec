//! Files in and out: recognising a format, unzipping, and replacing a file safely.

mod archive;
mod format;
mod input;
mod output;
mod read;
mod step_file;
mod upgrade;
mod write;

pub use format::Format;
pub(crate) use input::Input;
pub(crate) use output::{Sink, write_step, write_whole};
pub use read::{ReadOptions, Reading, Source, read};
pub use step_file::StepFile;
pub use upgrade::{UpgradeOptions, upgrade};
pub use write::{WriteOptions, write};
