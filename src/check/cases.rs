//! The breaches met so far. Only the first few of a kind are put into words, so a million repeats cost little.

use std::hash::{BuildHasher, Hash};

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Finding, Findings, Rule, Severity, rules};
use crate::error::Error;
use crate::instance_id::InstanceId;

/// Further kinds of one rule's breaches count as one kind. A real file has a dozen.
const MOST_KINDS: usize = 50;

/// The breaches of one rule, by kind.
pub(super) struct Cases {
    listed: usize,
    kinds: IndexMap<u64, Kind, FxBuildHasher>,
    /// The instances of [`Self::add_once`].
    met: FxHashSet<InstanceId>,
}

#[derive(Default)]
struct Kind {
    first: Vec<Error>,
    count: usize,
}

/// The breaches of every rule.
pub(super) struct Ledger {
    listed: usize,
    rules: IndexMap<&'static str, Cases, FxBuildHasher>,
}

impl Cases {
    pub(super) fn add(&mut self, describe: impl FnOnce() -> Error) {
        self.add_kind((), describe);
    }

    /// Cases of one `kind` are repeats of each other, and do not crowd out those of another.
    pub(super) fn add_kind(&mut self, kind: impl Hash, describe: impl FnOnce() -> Error) {
        self.add_many(kind, 1, describe);
    }

    /// For an instance that a rule can reach in several ways.
    pub(super) fn add_once(&mut self, instance: InstanceId, describe: impl FnOnce() -> Error) {
        if self.met.insert(instance) {
            self.add(describe);
        }
    }

    /// One case that stands for `count`.
    pub(super) fn add_many(
        &mut self,
        kind: impl Hash,
        count: usize,
        describe: impl FnOnce() -> Error,
    ) {
        let listed = self.listed;
        let kind = self.kind(FxBuildHasher.hash_one(kind));
        kind.count += count;
        if kind.first.len() < listed {
            kind.first.push(describe());
        }
    }

    /// Adds cases that have a size, so that the largest are the ones listed.
    pub(super) fn add_worst<T>(
        &mut self,
        found: impl IntoIterator<Item = (f64, T)>,
        describe: impl Fn(T) -> Error,
    ) {
        let mut found: Vec<_> = found.into_iter().collect();
        found.sort_by(|a, b| b.0.abs().total_cmp(&a.0.abs()));
        found
            .into_iter()
            .for_each(|(_, case)| self.add(|| describe(case)));
    }

    fn kind(&mut self, key: u64) -> &mut Kind {
        let has_room = self.kinds.len() < MOST_KINDS || self.kinds.contains_key(&key);
        self.kinds
            .entry(if has_room { key } else { u64::MAX })
            .or_default()
    }

    fn merge(&mut self, later: Self) {
        for (key, more) in later.kinds {
            let kind = self.kind(key);
            kind.count += more.count;
            kind.first.extend(more.first);
            kind.first.truncate(later.listed);
        }
    }
}

impl Ledger {
    /// `listed` cases of each kind are put into words.
    pub(super) fn new(listed: usize) -> Self {
        Self {
            listed: listed.max(1),
            rules: IndexMap::default(),
        }
    }

    /// An empty one, for another thread.
    pub(super) fn fresh(&self) -> Self {
        Self::new(self.listed)
    }

    pub(super) fn of(&mut self, code: &'static str) -> &mut Cases {
        self.rules.entry(code).or_insert_with(|| Cases {
            listed: self.listed,
            kinds: IndexMap::default(),
            met: FxHashSet::default(),
        })
    }

    pub(super) fn count(&self) -> usize {
        self.rules
            .values()
            .flat_map(|cases| cases.kinds.values())
            .map(|kind| kind.count)
            .sum()
    }

    pub(super) fn merge(&mut self, later: Self) {
        later
            .rules
            .into_iter()
            .for_each(|(code, cases)| self.of(code).merge(cases));
    }

    pub(super) fn into_findings(
        mut self,
        file: &str,
        is_wanted: impl Fn(&Rule) -> bool,
    ) -> Findings {
        let mut findings = Vec::new();
        for rule in rules() {
            let Some(cases) = self
                .rules
                .swap_remove(rule.code())
                .filter(|_| is_wanted(rule))
            else {
                continue;
            };
            for Kind { first, count } in cases.kinds.into_values() {
                let listed = first.len();
                findings.extend(first.into_iter().zip(1..).map(|(case, position)| Finding {
                    rule,
                    case: case.in_file(file),
                    repeats: if position == listed {
                        count - listed
                    } else {
                        0
                    },
                }));
            }
        }
        debug_assert!(
            self.rules.is_empty(),
            "{:?} are not in the table",
            self.rules.keys()
        );
        findings.sort_by_key(|finding| finding.severity() != Severity::Error);
        Findings(findings)
    }
}
