//! The last stage: the model, and where each part of it came from.
//!
//! The alignments and located elements are ready but for their links: to an owner, a type, a group.
//! Following a link brings the object at its end into the model, and that object's links in turn
//! (`links`). What is then left in the file is counted for the report (`leftovers`).

mod added_site;
mod alignment;
mod alignment_types;
mod build;
mod derived_ids;
mod leftovers;
mod links;
mod unlocated;

pub(super) use build::model;
pub(crate) use unlocated::add_unlocated_products;
