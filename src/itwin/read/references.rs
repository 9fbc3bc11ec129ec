//! References whose targets are gone.
//!
//! An iModel does not know of the references in `jsonProperties`, so it lets their targets be
//! deleted.

use rustc_hash::FxHashSet;

use super::inventory::Inventory;
use crate::model::{GlobalId, Model};
use crate::report::Report;
use crate::warning::WarningCode;

/// Unsets each reference to an object that the model does not have, with a warning.
pub(super) fn drop_dangling(model: &mut Model, inventory: &Inventory<'_>, report: &mut Report) {
    let known: FxHashSet<_> = model.objects().map(|object| object.global_id).collect();
    let mut missing = FxHashSet::default();
    for (owner, target) in references(model) {
        let Some(target) = target.filter(|target| !known.contains(target)) else {
            continue;
        };
        missing.insert(target);
        if let Some(source) = inventory.source(owner) {
            source.warn(report, WarningCode::Dangling, || {
                format!("it refers to {target}, which is not there; the reference is dropped")
            });
        }
    }
    model.remove(&missing);
}

/// Each reference that an object can do without, as the object's id and the target's.
fn references(model: &Model) -> impl Iterator<Item = (GlobalId, Option<GlobalId>)> {
    let common = model.objects().flat_map(|object| {
        [object.parent, object.type_definition].map(|target| (object.global_id, target))
    });
    let located = model.located_elements.iter();
    let subjects = located.map(|element| (element.global_id, element.subject));
    let alignments = model.alignments.iter();
    let sources = alignments.map(|line| (line.global_id, line.linear_element_source));
    common.chain(subjects).chain(sources)
}
