//! Goes through two models list by list, and collects what differs.

use glam::{DAffine3, DVec3};
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

use super::canonical::{
    PositionDetail, TypesById, canonical_alignment, canonical_element, canonical_header,
    canonical_located,
};
use super::deviation::deviation;
use super::fields::field_changes;
use super::findings::MovedElement;
use super::moves::{ElementMove, positions_of};
use super::outcome::{Change, Diff, Difference};
use super::pairing::{PairBy, Pairing};
use super::words::{length_in_words, located_title, move_in_words, of_position, title};
use crate::model::data::baseline::by_id;
use crate::model::data::{Alignment, Element, GlobalId, LocatedElement, Unit};
use crate::model::network::Network;
use crate::model::prepared::Position;

impl Network<'_> {
    /// What has to change to get from this model to `other`.
    ///
    /// Objects are matched by GlobalId. Alignments that have no match are then matched by name.
    /// `tolerance` is in metres; directions and gradients may differ by a thousandth of it. One
    /// that is negative or not a number counts as 0, so it hides nothing.
    ///
    /// [`DiffOptions`](crate::DiffOptions) says more of two revisions of a design.
    pub fn diff(&self, other: &Network<'_>, tolerance: f64) -> Diff {
        let (old, new) = (&self.model.alignments, &other.model.alignments);
        let alignments = Pairing::new(old, new, Alignment::object, PairBy::IdThenName);
        // Unlike a comparison, `max` passes over a NaN.
        let mut comparison = ModelComparison::new(self, other, tolerance.max(0.0));
        comparison.compare_models(alignments);
        comparison.diff
    }
}

/// Two models, and the differences found so far.
pub(super) struct ModelComparison<'a> {
    old: &'a Network<'a>,
    new: &'a Network<'a>,
    old_types: TypesById<'a>,
    new_types: TypesById<'a>,
    tolerance: f64,
    /// The unit of the sentences.
    pub(super) unit: &'a Unit,
    /// In the comparison of a revision: from the new model's coordinates to the old one's. Products
    /// that have moved with their lines are then told too.
    pub(super) new_to_old: Option<DAffine3>,
    /// The old id of each alignment of the new model that has another.
    renamed: FxHashMap<GlobalId, GlobalId>,
    pub(super) diff: Diff,
    /// Filled only in the comparison of a revision.
    pub(super) moves: Vec<MovedElement>,
}

impl<'a> ModelComparison<'a> {
    pub(super) fn new(old: &'a Network<'a>, new: &'a Network<'a>, tolerance: f64) -> Self {
        Self {
            old,
            new,
            old_types: by_id(&old.model.types),
            new_types: by_id(&new.model.types),
            tolerance,
            unit: &old.model.units.length,
            new_to_old: None,
            renamed: FxHashMap::default(),
            diff: Diff::default(),
            moves: Vec::new(),
        }
    }

    pub(super) fn compare_models(&mut self, alignments: Pairing<'a, Alignment>) {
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
        self.compare_alignments(alignments);
        // A product cannot have moved with a line that is the same within the tolerance.
        self.new_to_old = self.new_to_old.filter(|_| !self.diff.is_empty());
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
        let pairing = Pairing::new(old, new, Element::object, PairBy::Id);
        for (old, new) in self.diff.report_unpaired(pairing, Element::object, subject) {
            let old_fields = canonical_element(old, usual_class, &self.old_types);
            let new_fields = canonical_element(new, usual_class, &self.new_types);
            self.compare_fields(old.global_id, &subject(old), &old_fields, &new_fields);
        }
    }

    fn compare_alignments(&mut self, pairing: Pairing<'a, Alignment>) {
        let subject = |alignment: &Alignment| title("alignment", alignment.object());
        let pairs = self
            .diff
            .report_unpaired(pairing, Alignment::object, subject);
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
        // For a revision the true distances are told, so this only serves to tell that it is one.
        let is_needed = self.new_to_old.is_none() || self.diff.is_empty();
        if deviation.largest > self.tolerance && is_needed {
            let detail = format!(
                "deviates by up to {}, at {}",
                length_in_words(deviation.largest, self.unit),
                self.unit.length_text(deviation.distance)
            );
            self.diff.report(Change::Changed, old_id, subject, detail);
        }
        self.diff.deviations.push(deviation);
    }

    fn compare_located(&mut self, old: &'a [LocatedElement], new: &'a [LocatedElement]) {
        let object = LocatedElement::object;
        let pairing = Pairing::new(old, new, object, PairBy::Id);
        for (old, new) in self.diff.report_unpaired(pairing, object, located_title) {
            let before = positions_of(self.old, old);
            let after = positions_of(self.new, new);
            // With more or fewer positions there is no telling which one moved where.
            let detail = if before.len() == after.len() {
                match self.new_to_old {
                    Some(new_to_old) => self.follow([old, new], [&before, &after], new_to_old),
                    None => self.compare_positions(old, &before, &after),
                }
                PositionDetail::FormOnly
            } else {
                PositionDetail::Values
            };
            if old != new {
                let old_fields = canonical_located(self.old, old, new, &self.old_types, detail);
                let mut new_fields = canonical_located(self.new, new, old, &self.new_types, detail);
                self.use_old_id(&mut new_fields, "along", Some(new.along));
                self.use_old_id(&mut new_fields, "subject", new.subject);
                if let Some(orientation) = old_fields.get("orientation")
                    && self.has_stayed(&before, &after)
                {
                    new_fields["orientation"] = orientation.clone();
                }
                self.compare_fields(old.global_id, &located_title(old), &old_fields, &new_fields);
            }
        }
    }

    /// Whether a revision has left an element where it stood, and facing as it did. Any other
    /// orientation then only makes up for a line that has turned under it.
    fn has_stayed(&self, before: &[Position], after: &[Position]) -> bool {
        let (Some(new_to_old), [old, ..], [new, ..]) = (self.new_to_old, before, after) else {
            return false;
        };
        let new = new_to_old * new.frame.to_affine();
        old.frame.to_affine().abs_diff_eq(new, self.tolerance)
    }

    /// A reference to an alignment that was matched in another way has not changed with the id.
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
        for (index, (old, new)) in before.iter().zip(after).enumerate() {
            let moved = DVec3::from(old.frame.origin).distance(new.frame.origin.into());
            self.diff.largest_move = self.diff.largest_move.max(moved);
            if let Some(way) = move_in_words(old, new, self.tolerance, self.unit) {
                self.report_position(element, format!("moved {way}"), index, before.len());
            }
        }
    }

    /// Reports each position of an element that has changed on its line, or has moved with it.
    fn follow(
        &mut self,
        [old, new]: [&LocatedElement; 2],
        [before, after]: [&[Position]; 2],
        new_to_old: DAffine3,
    ) {
        let Some(line) = self.new.centreline_of(new.along) else {
            return;
        };
        let along = *self.renamed.get(&new.along).unwrap_or(&new.along);
        let moved = ElementMove {
            element: old,
            line: (along == old.along).then_some(line),
            before,
            after,
            new_to_old,
            tolerance: self.tolerance,
        };
        self.diff.largest_move = self.diff.largest_move.max(moved.furthest());
        self.moves.extend(moved.summary());
        for index in 0..before.len() {
            if let Some(detail) = moved.in_words(index, self.unit) {
                self.report_position(old, detail, index, before.len());
            }
        }
    }

    fn report_position(
        &mut self,
        element: &LocatedElement,
        detail: String,
        index: usize,
        count: usize,
    ) {
        let detail = of_position(detail, index, count);
        self.diff.report(
            Change::Changed,
            element.global_id,
            located_title(element),
            detail,
        );
    }

    fn compare_fields(&mut self, id: GlobalId, subject: &str, old: &Value, new: &Value) {
        for detail in field_changes(old, new, self.tolerance, self.unit) {
            self.diff
                .report(Change::Changed, id, subject.into(), detail);
        }
    }
}
