//! What the model allows and IFC does not, by its schema or by buildingSMART's rules.
//!
//! A flaw is mended only where the file then means the same. Any other is written as it is, with a
//! warning, since only the user can choose a host, a class or a name. [`objects`] takes each
//! lowered object in turn, and asks [`structure`] about its parent and its type and [`properties`]
//! about its sets. [`project`] has the reference system and the unit.

mod flaw;
mod objects;
mod project;
mod properties;
mod standard_sets;
mod structure;

pub(super) use objects::review;
pub(crate) use objects::review_changes;
pub(crate) use project::review_crs;
pub(super) use project::review_unit;
pub(crate) use structure::contradiction;
