//! Every instance against its edition of IFC, in one parallel pass.
//!
//! `declarations` resolves the types of the entities that the document uses. `pass` then parses
//! each record and has `value` judge its attributes. It hands the same parsed record to
//! `express`, for the schema's own rules.

mod declarations;
mod global_ids;
mod pass;
mod value;

use self::pass::SchemaPass;
use super::breaches::BreachLog;
use super::selection::RuleSelection;
use crate::schema::Edition;
use crate::step::Document;

/// The breaches of the schema's rules, with `limit` of each kind in words. With no edition, only
/// references are checked.
pub(super) fn check(
    document: &Document,
    edition: Option<Edition>,
    selection: &RuleSelection,
) -> BreachLog {
    // Two revisions can share a label, and then the one that fits better is meant.
    let label = edition.map(Edition::label);
    Edition::all()
        .filter(|revision| Some(revision.label()) == label)
        .map(|revision| SchemaPass::new(document, Some(revision), selection).run())
        .min_by_key(|found| found.of_declarations.count())
        .unwrap_or_else(|| SchemaPass::new(document, None, selection).run())
        .merged()
}
