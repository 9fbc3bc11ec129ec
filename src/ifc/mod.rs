//! The mapping between IFC and the model.

mod axes;
mod export;
mod extension;
mod header;
mod import;
mod link_kind;
mod merge;
mod units;
mod upgrade;
pub(crate) mod vocabulary;

pub use axes::Axes;
pub(crate) use export::export;
pub(crate) use header::{edition_of, entity_counts, exporter};
pub(crate) use import::{CurveReader, Origins, import};
pub(crate) use merge::merge;
pub(crate) use upgrade::upgrade;
