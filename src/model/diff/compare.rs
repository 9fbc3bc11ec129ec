//! Goes through two models list by list, and collects what differs.

use glam::DVec3;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

use super::canonical::{
    PositionDetail, TypesById, canonical_alignment, canonical_element, canonical_header,
    canonical_located,
};
use super::deviation::deviation;
use super::fields::field_changes;
use super::outcome::{Change, Diff, Difference};
use super::pairing::{PairBy, Pairing};
use super::words::{length_in_words, located_title, move_in_words, title};
use crate::model::data::baseline::by_id;
use crate::model::data::{Alignment, Element, GlobalId, LocatedElement, Object};
use crate::model::network::Network;
use crate::model::prepared::Position;

impl Network<'_> {
    /// What has to change to get from this model to `other`.
    ///
    /// Objects are matched by GlobalId. Alignments that have no match are then matched by name.
    /// `tolerance` is in metres; directions and gradients may differ by a thousandth of it.
    pub fn diff(&self, other: &Network<'_>, tolerance: f64) -> Diff {
        let mut comparison = ModelComparison {
            old: self,
            new: other,
            old_types: by_id(&self.model.types),
            new_types: by_id(&other.model.types),
            tolerance,
            renamed: FxHashMap::default(),
            diff: Diff::default(),
        };
        comparison.compare_models();
        comparison.diff
    }
}

/// Two models, and the differences found so far.
struct ModelComparison<'a> {
    old: &'a Network<'a>,
    new: &'a Network<'a>,
    old_types: TypesById<'a>,
    new_types: TypesById<'a>,
    tolerance: f64,
    /// The old id of each alignment of the new model that was matched by its name.
    renamed: FxHashMap<GlobalId, GlobalId>,
    diff: Diff,
}

impl<'a> ModelComparison<'a> {
    fn compare_models(&mut self) {
        let (old, new) = (self.old.model, self.new.model);
        self.compare_fields(
            old.project.global_id,
            "the model's",
            &canonical_header(old),
            &canonical_header(new),
        );
        self.compare_types(&old.types, &new.types);
        self.compare_elements(
            "set of design alignments",
            Element::USUAL_GROUP,
            &old.design_alignments,
            &new.design_alignments,
        );
        self.compare_elements(
            "element",
            Element::USUAL_CLASS,
            &old.elements,
            &new.elements,
        );
        self.compare_alignments(&old.alignments, &new.alignments);
        self.compare_located(&old.located_elements, &new.located_elements);
    }

    /// A type that is only a name follows from an alignment, whose own fields show any change.
    fn compare_types(&mut self, old: &'a [Element], new: &'a [Element]) {
        let earlier = self.diff.differences.len();
        self.compare_elements("type", Element::USUAL_TYPE, old, new);
        let names = old.iter().chain(new).filter(|kind| kind.is_only_a_name());
        let names: FxHashSet<GlobalId> = names.map(|kind| kind.global_id).collect();
        let is_implied = |difference: &mut Difference| {
            difference.change != Change::Changed && names.contains(&difference.global_id)
        };
        let differences = &mut self.diff.differences;
        differences.extract_if(earlier.., is_implied).for_each(drop);
    }

    /// `noun` is the word for one of these elements, and `usual_class` their default IFC entity.
    fn compare_elements(
        &mut self,
        noun: &str,
        usual_class: &str,
        old: &'a [Element],
        new: &'a [Element],
    ) {
        let subject = |element: &Element| title(noun, element.object());
        for (old, new) in self.pair(old, new, Element::object, subject, PairBy::Id) {
            let old_fields = canonical_element(old, usual_class, &self.old_types);
            let new_fields = canonical_element(new, usual_class, &self.new_types);
            self.compare_fields(old.global_id, &subject(old), &old_fields, &new_fields);
        }
    }

    fn compare_alignments(&mut self, old: &'a [Alignment], new: &'a [Alignment]) {
        let subject = |alignment: &Alignment| title("alignment", alignment.object());
        let pairs = self.pair(old, new, Alignment::object, subject, PairBy::IdThenName);
        let ids = pairs
            .iter()
            .map(|(old, new)| (new.global_id, old.global_id));
        self.renamed = ids.filter(|(new, old)| new != old).collect();
        for (old, new) in pairs {
            let [old_fields, mut new_fields] = [old, new].map(canonical_alignment);
            self.use_old_id(&mut new_fields, "parent", new.parent);
            self.compare_fields(old.global_id, &subject(old), &old_fields, &new_fields);
            self.compare_curves(old.global_id, new.global_id, subject(old));
        }
    }

    fn compare_curves(&mut self, old_id: GlobalId, new_id: GlobalId, subject: String) {
        let (Some(old), Some(new)) = (
            self.old.centreline_of(old_id),
            self.new.centreline_of(new_id),
        ) else {
            return;
        };
        let deviation = deviation(old, new);
        if deviation.largest > self.tolerance {
            let detail = format!(
                "deviates by up to {}, at {:.3} m",
                length_in_words(deviation.largest),
                deviation.distance
            );
            self.report(Change::Changed, old_id, subject, detail);
        }
        self.diff.deviations.push(deviation);
    }

    fn compare_located(&mut self, old: &'a [LocatedElement], new: &'a [LocatedElement]) {
        for (old, new) in self.pair(old, new, LocatedElement::object, located_title, PairBy::Id) {
            let before = positions_of(self.old, old);
            let after = positions_of(self.new, new);
            // With more or fewer positions there is no telling which one moved where.
            let detail = if before.len() == after.len() {
                self.compare_positions(old, &before, &after);
                PositionDetail::FormOnly
            } else {
                PositionDetail::Values
            };
            if old != new {
                let old_fields = canonical_located(self.old, old, &self.old_types, detail);
                let mut new_fields = canonical_located(self.new, new, &self.new_types, detail);
                self.use_old_id(&mut new_fields, "along", Some(new.along));
                self.use_old_id(&mut new_fields, "subject", new.subject);
                self.compare_fields(old.global_id, &located_title(old), &old_fields, &new_fields);
            }
        }
    }

    /// A reference to an alignment that was matched by its name has not changed with the id.
    fn use_old_id(&self, fields: &mut Value, key: &str, reference: Option<GlobalId>) {
        if let Some(old) = reference.and_then(|id| self.renamed.get(&id)) {
            fields[key] = old.to_string().into();
        }
    }

    /// Reports each position of `element` whose distance or offsets have changed.
    fn compare_positions(
        &mut self,
        element: &LocatedElement,
        before: &[Position],
        after: &[Position],
    ) {
        for (number, (old, new)) in (1..).zip(before.iter().zip(after)) {
            let moved = DVec3::from(old.frame.origin).distance(new.frame.origin.into());
            self.diff.largest_move = self.diff.largest_move.max(moved);
            let Some(way) = move_in_words(old, new, self.tolerance) else {
                continue;
            };
            let detail = match before.len() {
                1 => format!("moved {way}"),
                count => format!("moved {way} (position {number} of {count})"),
            };
            self.report(
                Change::Changed,
                element.global_id,
                located_title(element),
                detail,
            );
        }
    }

    /// Reports what only one model has, and returns the rest in pairs.
    fn pair<T>(
        &mut self,
        old: &'a [T],
        new: &'a [T],
        object: fn(&T) -> Object<'_>,
        subject: impl Fn(&T) -> String,
        by: PairBy,
    ) -> Vec<(&'a T, &'a T)> {
        let pairing = Pairing::new(old, new, object, by);
        for item in pairing.removed {
            let id = object(item).global_id;
            self.report(Change::Removed, id, subject(item), "was removed".into());
        }
        for item in pairing.added {
            let id = object(item).global_id;
            self.report(Change::Added, id, subject(item), "was added".into());
        }
        pairing.pairs
    }

    fn compare_fields(&mut self, id: GlobalId, subject: &str, old: &Value, new: &Value) {
        for detail in field_changes(old, new, self.tolerance) {
            self.report(Change::Changed, id, subject.into(), detail);
        }
    }

    fn report(&mut self, change: Change, global_id: GlobalId, subject: String, detail: String) {
        self.diff.differences.push(Difference {
            change,
            global_id,
            subject,
            detail,
        });
    }
}

/// Both ends of every location of `element`, evaluated.
fn positions_of(network: &Network<'_>, element: &LocatedElement) -> Vec<Position> {
    network
        .placements_of(element.global_id)
        .flat_map(|placement| [placement.at].into_iter().chain(placement.to))
        .collect()
}
