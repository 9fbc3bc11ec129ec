//! Pairs the members of two lists by one criterion after another.

use std::hash::Hash;

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::pairing::Pairing;

/// Two lists, and the pairs that have been found so far. `Why` is the reason for a pair.
pub(super) struct ListMatching<'a, T, Why> {
    pub(super) old: &'a [T],
    pub(super) new: &'a [T],
    /// For each old member, the index of its counterpart.
    counterparts: Vec<Option<(usize, Why)>>,
    is_taken: Vec<bool>,
}

impl<'a, T, Why: Copy> ListMatching<'a, T, Why> {
    pub(super) fn new(old: &'a [T], new: &'a [T]) -> Self {
        Self {
            old,
            new,
            counterparts: vec![None; old.len()],
            is_taken: vec![false; new.len()],
        }
    }

    /// Pairs two members by their indexes, and returns whether both were still free.
    pub(super) fn join(&mut self, old: usize, new: usize, why: Why) -> bool {
        let are_free = self.counterparts[old].is_none() && !self.is_taken[new];
        if are_free {
            self.counterparts[old] = Some((new, why));
            self.is_taken[new] = true;
        }
        are_free
    }

    /// The old members that have no counterpart yet, with their indexes.
    pub(super) fn free_old(&self) -> Vec<(usize, &'a T)> {
        let all = self.old.iter().enumerate();
        all.filter(|(index, _)| self.counterparts[*index].is_none())
            .collect()
    }

    /// The new members that have no counterpart yet, with their indexes.
    pub(super) fn free_new(&self) -> Vec<(usize, &'a T)> {
        let all = self.new.iter().enumerate();
        all.filter(|(index, _)| !self.is_taken[*index]).collect()
    }

    /// Pairs the free members whose key no other free member of either list has.
    pub(super) fn join_unique<Key: Hash + Eq>(
        &mut self,
        old_key: impl Fn(&'a T) -> Option<Key>,
        new_key: impl Fn(&'a T) -> Option<Key>,
        why: Why,
    ) {
        for (old, new) in self.groups(old_key, new_key) {
            if let (&[old], &[new]) = (&old[..], &new[..]) {
                self.join(old, new, why);
            }
        }
    }

    /// Pairs the free members that have one key, and several such in the order of their lists.
    pub(super) fn join_in_order<Key: Hash + Eq>(
        &mut self,
        old_key: impl Fn(&'a T) -> Option<Key>,
        new_key: impl Fn(&'a T) -> Option<Key>,
        why: Why,
    ) {
        for (old, new) in self.groups(old_key, new_key) {
            for (old, new) in old.into_iter().zip(new) {
                self.join(old, new, why);
            }
        }
    }

    /// For each key, the free old and new members that have it.
    fn groups<Key: Hash + Eq>(
        &self,
        old_key: impl Fn(&'a T) -> Option<Key>,
        new_key: impl Fn(&'a T) -> Option<Key>,
    ) -> Vec<(Vec<usize>, Vec<usize>)> {
        let mut groups: FxHashMap<Key, (Vec<_>, Vec<_>)> = FxHashMap::default();
        for (index, item) in self.free_old() {
            if let Some(key) = old_key(item) {
                groups.entry(key).or_default().0.push(index);
            }
        }
        for (index, item) in self.free_new() {
            if let Some(group) = new_key(item).and_then(|key| groups.get_mut(&key)) {
                group.1.push(index);
            }
        }
        groups.into_values().collect()
    }

    /// Each pair with its reason, in the order of the old list.
    pub(super) fn pairs(&self) -> impl Iterator<Item = (&'a T, &'a T, Why)> {
        let all = self.old.iter().zip(&self.counterparts);
        all.filter_map(|(old, found)| found.map(|(new, why)| (old, &self.new[new], why)))
    }

    pub(super) fn pairing(&self) -> Pairing<'a, T> {
        let members = |free: Vec<(usize, &'a T)>| free.into_iter().map(|(_, item)| item).collect();
        Pairing {
            pairs: self.pairs().map(|(old, new, _)| (old, new)).collect(),
            removed: members(self.free_old()),
            added: members(self.free_new()),
        }
    }
}

/// A key that points share if they round to the same multiples of `size`.
pub(super) fn rounded_key(point: DVec3, size: f64) -> [i64; 3] {
    (point / size).round().to_array().map(|count| count as i64)
}
