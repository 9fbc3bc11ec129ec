//! Changes the instances of an existing file, for a merge and for an upgrade.
//!
//! An [`Editor`] lays changed records over an [`OriginalFile`] and counts the references to each
//! instance. The counts let it change in place what has one user, and copy what is shared. They
//! also tell [`remove_orphans`] which resources the edits have left unused.

mod context;
mod editor;
mod nesting;
mod original;
mod record;
mod removal;
#[cfg(test)]
mod tests;

pub(super) use context::StatedContext;
pub(super) use editor::{Editor, Ownership};
pub(super) use nesting::{NestInstance, nests_of};
pub(super) use original::OriginalFile;
pub(super) use record::InstanceRecord;
pub(super) use removal::{remove, remove_orphans, take_out};
