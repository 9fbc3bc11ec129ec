//! The breaches that a check has met so far.
//!
//! A rule hands over each breach as a closure that describes it. Only the first few of a kind are
//! put into words and the rest are counted, so a million repeats cost little.

use std::hash::{BuildHasher, Hash};

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::code::RuleCode;
use crate::error::Error;
use crate::instance_id::InstanceId;

/// Further kinds of one rule's breaches count as one kind. A real file has a dozen.
const MOST_KINDS: usize = 50;

/// The key that the kinds past [`MOST_KINDS`] share.
const OTHER_KINDS: u64 = u64::MAX;

/// The breaches of one rule, by kind.
pub(super) struct Breaches {
    /// How many breaches of each kind are put into words.
    limit: usize,
    /// By the hash of the kind, in the order met.
    kinds: IndexMap<u64, BreachesOfKind, FxBuildHasher>,
    /// The instances that [`Self::add_once`] was given.
    reported: FxHashSet<InstanceId>,
}

/// Breaches that are repeats of each other.
#[derive(Default)]
pub(super) struct BreachesOfKind {
    /// The first few, in words.
    pub(super) listed: Vec<Error>,
    /// How many there are, listed or not.
    pub(super) count: usize,
}

/// The breaches of every rule, by its code. Each thread fills a log of its own.
pub(super) struct BreachLog {
    limit: usize,
    by_code: IndexMap<&'static str, Breaches, FxBuildHasher>,
}

impl Breaches {
    /// `limit` breaches of each kind are put into words, and at least one.
    pub(super) fn new(limit: usize) -> Self {
        Self {
            limit: limit.max(1),
            kinds: IndexMap::default(),
            reported: FxHashSet::default(),
        }
    }

    /// Adds a breach of the rule's usual kind.
    pub(super) fn add(&mut self, describe: impl FnOnce() -> Error) {
        self.add_kind((), describe);
    }

    /// Adds a breach that is listed even when breaches of another `kind` have reached the limit.
    pub(super) fn add_kind(&mut self, kind: impl Hash, describe: impl FnOnce() -> Error) {
        self.add_many(kind, 1, describe);
    }

    /// Adds a breach unless `instance` has one already, for a rule that reaches it in several ways.
    pub(super) fn add_once(&mut self, instance: InstanceId, describe: impl FnOnce() -> Error) {
        if self.reported.insert(instance) {
            self.add(describe);
        }
    }

    /// Adds one breach that stands for `count`.
    pub(super) fn add_many(
        &mut self,
        kind: impl Hash,
        count: usize,
        describe: impl FnOnce() -> Error,
    ) {
        let limit = self.limit;
        let kind = self.kind(FxBuildHasher.hash_one(kind));
        kind.count += count;
        if kind.listed.len() < limit {
            kind.listed.push(describe());
        }
    }

    /// Adds breaches that each have a size, of either sign, so that the largest are listed.
    pub(super) fn add_largest_first(&mut self, mut sized: Vec<(f64, impl FnOnce() -> Error)>) {
        sized.sort_by(|(a, _), (b, _)| b.abs().total_cmp(&a.abs()));
        for (_, describe) in sized {
            self.add(describe);
        }
    }

    /// Takes in the breaches that another thread has found further on in the file.
    pub(super) fn merge(&mut self, later: Self) {
        for (key, more) in later.kinds {
            let kind = self.kind(key);
            kind.count += more.count;
            kind.listed.extend(more.listed);
            kind.listed.truncate(later.limit);
        }
    }

    pub(super) fn into_kinds(self) -> impl Iterator<Item = BreachesOfKind> {
        self.kinds.into_values()
    }

    fn kind(&mut self, key: u64) -> &mut BreachesOfKind {
        let has_room = self.kinds.len() < MOST_KINDS || self.kinds.contains_key(&key);
        let key = if has_room { key } else { OTHER_KINDS };
        self.kinds.entry(key).or_default()
    }
}

impl BreachLog {
    /// `limit` is that of [`Breaches::new`].
    pub(super) fn new(limit: usize) -> Self {
        Self {
            limit,
            by_code: IndexMap::default(),
        }
    }

    /// The breaches of a rule that has no function of its own.
    pub(super) fn of(&mut self, code: RuleCode) -> &mut Breaches {
        self.of_code(code.as_str())
    }

    /// Like [`Self::of`], for a code that comes from the table or from the strict STEP reader.
    pub(super) fn of_code(&mut self, code: &'static str) -> &mut Breaches {
        self.by_code
            .entry(code)
            .or_insert_with(|| Breaches::new(self.limit))
    }

    /// How many breaches there are in all, listed or not.
    pub(super) fn count(&self) -> usize {
        self.by_code
            .values()
            .flat_map(|breaches| breaches.kinds.values())
            .map(|kind| kind.count)
            .sum()
    }

    /// The codes that anything was logged under.
    pub(super) fn codes(&self) -> impl Iterator<Item = &'static str> {
        self.by_code.keys().copied()
    }

    /// Takes in the log of another thread, whose breaches are listed after these.
    pub(super) fn merge(&mut self, later: Self) {
        for (code, breaches) in later.by_code {
            self.of_code(code).merge(breaches);
        }
    }

    pub(super) fn remove(&mut self, code: &str) -> Option<Breaches> {
        self.by_code.swap_remove(code)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// For each kind, its listed messages and its count, as in "a b of 3".
    fn summary(breaches: Breaches) -> Vec<String> {
        let in_words = |kind: BreachesOfKind| {
            let listed: Vec<_> = kind.listed.iter().map(Error::message).collect();
            format!("{} of {}", listed.join(" "), kind.count)
        };
        breaches.into_kinds().map(in_words).collect()
    }

    #[test]
    fn a_breach_past_the_limit_is_counted_but_never_described() {
        let mut breaches = Breaches::new(1);
        breaches.add(|| Error::invalid("a"));
        breaches.add(|| unreachable!());
        breaches.add_kind("other", || Error::invalid("b"));
        assert_eq!(summary(breaches), ["a of 2", "b of 1"]);
    }

    #[test]
    fn the_largest_of_either_sign_are_listed() {
        let mut breaches = Breaches::new(2);
        let sized = [1.0, -3.0, 2.0].map(|size| (size, move || Error::invalid(size)));
        breaches.add_largest_first(sized.into());
        assert_eq!(summary(breaches), ["-3 2 of 3"]);
    }

    #[test]
    fn a_merge_lists_the_earlier_breaches_first() {
        let [mut earlier, mut later] = [2, 2].map(Breaches::new);
        earlier.add(|| Error::invalid("a"));
        later.add(|| Error::invalid("b"));
        later.add(|| Error::invalid("c"));
        earlier.merge(later);
        assert_eq!(summary(earlier), ["a b of 3"]);
    }

    #[test]
    fn kinds_past_the_most_count_as_one() {
        let mut breaches = Breaches::new(1);
        for kind in 0..MOST_KINDS + 7 {
            breaches.add_kind(kind, || Error::invalid(kind));
        }
        assert_eq!(summary(breaches)[MOST_KINDS..], ["50 of 7"]);
    }
}
