//! What one object was when its model was read.

use rustc_hash::FxHashSet;

use crate::model::GlobalId;
use crate::model::baseline::{Baseline, Fact, FactKey};

/// The facts that a baseline has of one object.
pub(super) struct PastFacts {
    facts: FxHashSet<Fact>,
    /// The fields and properties whose past value no version of the object has any more.
    superseded: FxHashSet<FactKey>,
}

impl PastFacts {
    /// `current` are the facts of every version of the object that is being compared.
    pub(super) fn new(
        baseline: &Baseline,
        id: GlobalId,
        current: impl Iterator<Item = Fact>,
    ) -> Self {
        let facts: FxHashSet<Fact> = baseline.facts_of(id).collect();
        let current: FxHashSet<Fact> = current.collect();
        let superseded = facts.difference(&current).map(|fact| fact.key()).collect();
        Self { facts, superseded }
    }

    /// Whether the field had this very value.
    pub(super) fn has(&self, fact: Fact) -> bool {
        self.facts.contains(&fact)
    }

    /// Whether the field of `fact` had any value.
    pub(super) fn has_field(&self, fact: Fact) -> bool {
        self.has(fact) || self.superseded.contains(&fact.key())
    }

    /// Whether a field is as it was. If it has no `value`, the `other` version's names the field.
    pub(super) fn is_unchanged(&self, value: Option<Fact>, other: Option<Fact>) -> bool {
        match value {
            Some(value) => self.has(value),
            None => !other.is_some_and(|other| self.has_field(other)),
        }
    }
}
