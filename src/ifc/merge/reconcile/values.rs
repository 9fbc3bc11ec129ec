//! Merges two versions of one object, field by field and property by property.

use std::sync::Arc;

use super::outcome::MergeSide;
use super::past::PastFacts;
use crate::model::baseline::{Baseline, Fact, Fields, Listed, ModelHeader, SourceKind};
use crate::model::{PropertySet, PropertySets};

/// The merge of one object's values. "Ours" is the model's version, and "theirs" the base's.
pub(super) struct ValueMerge {
    past: PastFacts,
    /// Who wins a conflict.
    winner: MergeSide,
    /// Whether the model was read with its property sets.
    knows_properties: bool,
    /// The names of the fields and properties that have two new values.
    pub(super) conflicts: Vec<String>,
    /// Whether a change of the base was taken.
    pub(super) has_later_work: bool,
}

impl ValueMerge {
    pub(super) fn of_headers(
        ours: &ModelHeader,
        theirs: &ModelHeader,
        baseline: &Baseline,
        winner: MergeSide,
    ) -> (ModelHeader, Self) {
        let current = ours.field_facts().chain(theirs.field_facts());
        let past = PastFacts::new(baseline, ours.project.global_id, current);
        let mut merge = Self::new(past, baseline, winner);
        (merge.fields(ours, theirs), merge)
    }

    pub(super) fn of_objects<T: Listed>(
        ours: &T,
        theirs: &T,
        baseline: &Baseline,
        winner: MergeSide,
    ) -> (T, Self) {
        let current = ours.facts().chain(theirs.facts());
        let past = PastFacts::new(baseline, ours.common().global_id, current);
        let mut merge = Self::new(past, baseline, winner);
        let mut merged = merge.fields(ours, theirs);
        *merged.property_sets_mut() =
            merge.sets(ours.common().property_sets, theirs.common().property_sets);
        (merged, merge)
    }

    fn new(past: PastFacts, baseline: &Baseline, winner: MergeSide) -> Self {
        Self {
            past,
            winner,
            knows_properties: baseline.source != Some(SourceKind::IfcWithoutProperties),
            conflicts: Vec::new(),
            has_later_work: false,
        }
    }

    fn fields<T: Fields>(&mut self, ours: &T, theirs: &T) -> T {
        let mut merged = ours.clone();
        for field in T::FIELDS {
            let side = self.choose(field.fact(ours), field.fact(theirs), || field.name.into());
            if side == MergeSide::Base {
                (field.copy)(&mut merged, theirs);
            }
        }
        merged
    }

    fn sets(&mut self, ours: &PropertySets, theirs: &PropertySets) -> PropertySets {
        let mut merged = PropertySets::default();
        let only_theirs = theirs.0.keys().filter(|name| !ours.0.contains_key(*name));
        for name in ours.0.keys().chain(only_theirs) {
            let [own, other] = [ours, theirs].map(|sets| sets.0.get(name).cloned());
            let set = self.set(name, own.unwrap_or_default(), other.unwrap_or_default());
            if !set.is_empty() {
                merged.0.insert(name.clone(), set);
            }
        }
        merged
    }

    /// Where the result is one of the two, it shares that one's memory.
    fn set(
        &mut self,
        set: &str,
        ours: Arc<PropertySet>,
        theirs: Arc<PropertySet>,
    ) -> Arc<PropertySet> {
        if ours == theirs {
            return ours;
        }
        let mut merged = PropertySet::default();
        let only_theirs = theirs.keys().filter(|name| !ours.contains_key(*name));
        for name in ours.keys().chain(only_theirs) {
            let [own, other] = [ours.get(name), theirs.get(name)];
            let facts = [own, other].map(|value| Some(Fact::of_property(set, name, value?)));
            let chosen = match self.choose_property(facts, || format!("{set}.{name}")) {
                MergeSide::Model => own,
                MergeSide::Base => other,
            };
            merged.extend(chosen.map(|property| (name.clone(), property.clone())));
        }
        let same = [ours, theirs].into_iter().find(|side| **side == merged);
        same.unwrap_or_else(|| Arc::new(merged))
    }

    /// A property that the model was read without is neither later work nor in conflict.
    fn choose_property(
        &mut self,
        [ours, theirs]: [Option<Fact>; 2],
        name: impl FnOnce() -> String,
    ) -> MergeSide {
        let was_unread = !self.knows_properties && self.past.is_unchanged(None, theirs);
        match ours {
            Some(_) if was_unread && theirs.is_some() => MergeSide::Model,
            None if was_unread => MergeSide::Base,
            _ => self.choose(ours, theirs, name),
        }
    }

    /// The side whose value the result has. Facts pass over the last bits of a number, so the model
    /// wins where both seem unchanged: no edit is too small to be made.
    fn choose(
        &mut self,
        ours: Option<Fact>,
        theirs: Option<Fact>,
        name: impl FnOnce() -> String,
    ) -> MergeSide {
        if self.past.is_unchanged(theirs, ours) {
            MergeSide::Model
        } else if ours == theirs {
            MergeSide::Base
        } else if self.past.is_unchanged(ours, theirs) {
            self.has_later_work = true;
            MergeSide::Base
        } else {
            self.conflicts.push(name());
            self.winner
        }
    }
}
