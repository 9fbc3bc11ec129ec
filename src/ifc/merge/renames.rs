//! Finds the property sets that an edit has renamed.
//!
//! To the model, that is one set removed and another added. But the set in the file may have an id,
//! a description and properties that the model does not show, and those belong under the new name.

use std::collections::VecDeque;
use std::hash::Hash;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::plan::SetChange;
use crate::ifc::extension;
use crate::model::PropertySet;
use crate::model::baseline::Fact;

/// The positions in a list of changes of the two that make one renaming.
#[derive(Clone, Copy)]
pub(super) struct SetRename {
    pub(super) removed: usize,
    pub(super) added: usize,
}

/// Pairs the removed sets of one object with added ones: those that are equal, then those whose
/// properties have the same names, and then a last two that have any name in common.
pub(super) fn renamed_sets(changes: &[SetChange]) -> Vec<SetRename> {
    let positions = |is_wanted: fn(&SetChange) -> bool| -> Vec<usize> {
        let is_chosen = |at: &usize| is_wanted(&changes[*at]) && !is_derived(&changes[*at].name);
        (0..changes.len()).filter(is_chosen).collect()
    };
    let mut search = RenameSearch {
        changes,
        removed: positions(|change| change.after.is_empty()),
        added: positions(|change| change.before.is_empty()),
        found: Vec::new(),
    };
    search.pair_by(contents);
    search.pair_by(names);
    if let (&[removed], &[added]) = (&search.removed[..], &search.added[..]) {
        let mut kept = changes[removed].before.keys();
        if kept.any(|name| changes[added].after.contains_key(name)) {
            search.found.push(SetRename { removed, added });
        }
    }
    search.found
}

/// The change from the properties of the `removed` set to those of the `added` one, by its name.
pub(super) fn as_one_change(removed: &SetChange, added: &SetChange) -> SetChange {
    let (before, after) = (removed.before.clone(), added.after.clone());
    let dropped = before.keys().filter(|name| !after.contains_key(*name));
    let names = after.keys().chain(dropped);
    let differing = names.filter(|&name| before.get(name) != after.get(name));
    SetChange {
        name: added.name.clone(),
        properties: differing.cloned().collect(),
        before,
        after,
    }
}

/// Whether a set follows from the model's fields, so that no user has named it.
pub(super) fn is_derived(set: &str) -> bool {
    set == extension::SET || set == extension::STATIONING
}

struct RenameSearch<'c> {
    changes: &'c [SetChange],
    removed: Vec<usize>,
    added: Vec<usize>,
    found: Vec<SetRename>,
}

impl RenameSearch<'_> {
    /// Pairs, in order, the sets that have equal keys.
    fn pair_by<K: Eq + Hash>(&mut self, key: fn(&PropertySet) -> K) {
        if self.removed.is_empty() || self.added.is_empty() {
            return;
        }
        let mut waiting: FxHashMap<K, VecDeque<usize>> = FxHashMap::default();
        for &at in &self.removed {
            waiting
                .entry(key(&self.changes[at].before))
                .or_default()
                .push_back(at);
        }
        let mut paired = FxHashSet::default();
        for &added in &self.added {
            let alike = waiting.get_mut(&key(&self.changes[added].after));
            if let Some(removed) = alike.and_then(VecDeque::pop_front) {
                self.found.push(SetRename { removed, added });
                paired.extend([removed, added]);
            }
        }
        self.removed.retain(|at| !paired.contains(at));
        self.added.retain(|at| !paired.contains(at));
    }
}

fn contents(set: &PropertySet) -> Vec<Fact> {
    let names = names(set).into_iter();
    names
        .map(|name| Fact::of_property("", &name, &set[&name]))
        .collect()
}

fn names(set: &PropertySet) -> Vec<Arc<str>> {
    let mut names: Vec<_> = set.keys().cloned().collect();
    names.sort_unstable();
    names
}
