//! buildingSMART's rules for any IFC file, with alignments or without.
//!
//! `table` has their rows. Rules that read the same instances share a topic, which is a function
//! of the `subject` that logs breaches by their codes, and `topics` runs those side by side. What
//! the schema pass reports, such as a broken record or a reference to nothing, is passed over here.
//!
//! The verdict is meant to be that of buildingSMART's validation service, so a rule is read as the
//! service reads it. A comment marks each place where that is not what the rule's text suggests,
//! and each where the service is plainly wrong and the standard is followed.

mod contexts;
mod deprecation;
mod geometry;
mod georeferencing;
mod label;
mod marks;
mod predefined_types;
mod project;
mod representations;
mod sets;
mod spatial;
mod subject;
mod table;
mod topics;
mod unused;

pub(super) use label::official_edition;
pub(super) use table::rules;
pub(super) use topics::check;
