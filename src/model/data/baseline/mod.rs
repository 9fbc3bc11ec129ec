//! What a model remembers of the file that it was read from, so that a merge can tell its edits.
//!
//! Each object is a list of `fields` and properties. The [`Baseline`] keeps a `fact` for each: a
//! short `digest` of its name and its value. That cannot give a value back, but it tells whether a
//! value is still the one that was read, which is all that a three-way merge asks.

mod digest;
mod fact;
mod fields;
mod letters;
mod snapshot;
mod stored;

pub(crate) use fact::{Fact, FactKey};
pub(crate) use fields::{Fields, Listed, ModelHeader, by_id};
pub(crate) use snapshot::{Baseline, SourceKind};
