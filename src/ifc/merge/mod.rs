//! Writes a model's edits into the file that it came from, and leaves the rest of that file alone.
//!
//! The base is imported again, and [`reconcile`] works out the model that it is to have: its own,
//! with the edits and without the [`dependants`] of what is removed. Both models are lowered to
//! IFC's terms. [`plan`] compares the two and decides, as plain data, what is to happen. [`apply`]
//! carries that out with an editor, which keeps the bytes of every instance that need not change.
//! Last, [`verify`] reads the result back, because a wrong coordinate in silence is the worst
//! failure.

mod account;
mod apply;
mod base;
mod dependants;
mod file;
mod forms;
mod labels;
mod placing;
mod plan;
mod reconcile;
mod relationships;
mod renames;
mod verify;

pub(super) use base::sound_model;
pub(crate) use file::{MergeOptions, merge};
pub(super) use placing::PlacingCurves;
