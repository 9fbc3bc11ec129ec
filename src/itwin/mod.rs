//! iTwin.js props: the models, elements, aspects and relationships of an iModel as JSON.
//!
//! BIS properties hold all that they can, so the file is complete for a program that knows nothing of chainage.
//! `jsonProperties` add the rest, and count only while the BIS data beside them is as it was written.

mod classes;
mod extension;
mod placement;
mod read;
mod write;

pub(crate) use read::read;
pub(crate) use write::write;

/// The version that is written. Every earlier one has to keep opening.
const VERSION: u64 = 1;

/// The root subject, and the repository model that it lies in. Every iModel has them.
const ROOT: &str = "0x1";
