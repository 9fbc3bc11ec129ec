//! iTwin.js props: the models, elements, aspects and relationships of an iModel as JSON.
//!
//! BIS properties hold all that they can, so the file is complete for a program that knows nothing
//! of chainage. Where Bentley's schemas have no concrete class, the Chainage schema in
//! `tools/imodel` has one. `jsonProperties` add the rest (`extension`), and count only while the
//! BIS data beside them is as it was written.

mod classes;
mod earth;
mod extension;
mod file;
mod json;
mod placement;
mod property_aspect;
mod read;
mod unaccounted;
mod write;

pub(crate) use read::read;
pub(crate) use unaccounted::unaccounted;
pub(crate) use write::write;
