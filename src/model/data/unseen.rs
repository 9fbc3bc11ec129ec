//! What another model has that this one has never seen.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::baseline::{Fact, Listed, SourceKind};
use super::global_id::GlobalId;
use super::model::Model;
use super::object::Object;

impl Model {
    /// Whether the model's source could hold every kind of thing that a model can.
    pub(crate) fn holds_all_kinds(&self) -> bool {
        let is_whole = matches!(
            self.baseline.source,
            None | Some(SourceKind::Ifc | SourceKind::Itwin | SourceKind::Version1)
        );
        is_whole && self.baseline.skipped.is_empty()
    }

    /// What `other` has that this model neither has nor was read with, as plural nouns and counts.
    /// The absence of these things is no edit. A model that has no hashes cannot tell, and gives
    /// nothing.
    pub(crate) fn unseen_in(&self, other: &Self) -> Vec<(String, usize)> {
        if !self.baseline.has_facts() {
            return Vec::new();
        }
        let mut tally = UnseenTally {
            model: self,
            objects: self.objects().map(|own| (own.global_id, own)).collect(),
            skipped: self.baseline.skipped.iter().copied().collect(),
            counts: IndexMap::new(),
        };
        tally.count_list("types", &other.types);
        tally.count_list("sets of design alignments", &other.design_alignments);
        tally.count_list("elements with no location", &other.elements);
        tally.count_list("alignments", &other.alignments);
        tally.count_list("located elements", &other.located_elements);
        let counts = tally.counts.into_iter().filter(|(_, count)| *count > 0);
        counts.map(|(noun, count)| (noun.into(), count)).collect()
    }
}

struct UnseenTally<'m> {
    model: &'m Model,
    objects: FxHashMap<GlobalId, Object<'m>>,
    skipped: FxHashSet<GlobalId>,
    counts: IndexMap<&'static str, usize>,
}

impl UnseenTally<'_> {
    fn count_list(&mut self, noun: &'static str, list: &[impl Listed]) {
        for other in list.iter().map(Listed::common) {
            let id = other.global_id;
            let (noun, count) = match self.objects.get(&id) {
                Some(own) => ("properties", self.unseen_properties(*own, other)),
                None if self.model.baseline.has(id) && !self.skipped.contains(&id) => continue,
                None => (noun, 1),
            };
            *self.counts.entry(noun).or_default() += count;
        }
    }

    fn unseen_properties(&self, own: Object<'_>, other: Object<'_>) -> usize {
        if own.property_sets == other.property_sets {
            return 0;
        }
        let facts = self.model.baseline.facts_of(own.global_id);
        let seen: FxHashSet<_> = facts.map(Fact::key).collect();
        let lacking = other.property_sets.iter().filter(|(set, name, property)| {
            own.property_sets.get(set, name).is_none()
                && !seen.contains(&Fact::of_property(set, name, property).key())
        });
        lacking.count()
    }
}
