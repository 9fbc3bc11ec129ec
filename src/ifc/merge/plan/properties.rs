//! The difference between the property sets of two versions of an object.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::changes::SetChange;
use crate::model::PropertySets;

/// A change for each set that differs.
pub(crate) fn set_changes(old: &PropertySets, new: &PropertySets) -> Vec<SetChange> {
    set_changes_restating(old, new, None)
}

/// Like [`set_changes`], but the set `restated` gets a change even if it is as before. That adds
/// the set to an object that lacks it in the file.
pub(super) fn set_changes_restating(
    old: &PropertySets,
    new: &PropertySets,
    restated: Option<&str>,
) -> Vec<SetChange> {
    let mut changes = Vec::new();
    for name in names_in_either(&old.0, &new.0) {
        let [before, after] = [old, new].map(|sets| sets.0.get(name).cloned().unwrap_or_default());
        let is_restated = restated == Some(&**name) && !after.is_empty();
        if before == after && !is_restated {
            continue;
        }
        let names = names_in_either(&before, &after);
        let differing = names.filter(|&name| before.get(name) != after.get(name));
        changes.push(SetChange {
            name: name.clone(),
            properties: differing.cloned().collect(),
            before,
            after,
        });
    }
    changes
}

/// The names in `new`, and then those that only `old` has.
fn names_in_either<'m, T>(
    old: &'m IndexMap<Arc<str>, T, FxBuildHasher>,
    new: &'m IndexMap<Arc<str>, T, FxBuildHasher>,
) -> impl Iterator<Item = &'m Arc<str>> {
    let removed = old.keys().filter(|name| !new.contains_key(*name));
    new.keys().chain(removed)
}
