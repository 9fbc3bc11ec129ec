//! Merges a model and its base, which have both come of the model's baseline.
//!
//! An object that both have is merged by `values`. One that only one side has was added there if
//! the baseline lacks it, and otherwise removed on the other side.

use rustc_hash::{FxHashMap, FxHashSet};

use super::outcome::{Conflict, ConflictKind, MergeSide, MergedModel};
use super::references::{as_conflicts, copy_objects, let_go_of, missing_objects, needed_from};
use super::values::ValueMerge;
use crate::error::Result;
use crate::ifc::merge::base::BaseFile;
use crate::model::baseline::{Baseline, Fact, Listed, SourceKind, by_id};
use crate::model::{GlobalId, Model};

/// The inputs of a three-way merge.
pub(super) struct ThreeWay<'a> {
    pub(super) baseline: &'a Baseline,
    pub(super) model: &'a Model,
    pub(super) base: &'a Model,
    pub(super) file: &'a BaseFile<'a>,
}

/// How an object that only one side has in a list compares with the baseline.
#[derive(Clone, Copy, PartialEq)]
enum Standing {
    New,
    Unchanged,
    Changed,
}

/// A merge under way. An object can move to another list, as a product does that gets a linear
/// location, so the objects with no counterpart are found for all lists first.
struct ListMerge<'a> {
    inputs: &'a ThreeWay<'a>,
    winner: MergeSide,
    only_in_model: FxHashMap<GlobalId, Standing>,
    only_in_base: FxHashMap<GlobalId, Standing>,
    /// The model's objects that have no linear location.
    plain: FxHashSet<GlobalId>,
    conflicts: Vec<Conflict>,
    later_work: Vec<String>,
}

impl ThreeWay<'_> {
    /// `winner` gets the fields that are in conflict. The model wins every other conflict.
    pub(super) fn merge(&self, winner: MergeSide) -> Result<MergedModel> {
        let (ours, theirs) = (self.model, self.base);
        let mut merge = ListMerge::new(self, winner);
        let mut model = Model::default();
        merge.header(&mut model);
        model.types = merge.list(&ours.types, &theirs.types);
        model.design_alignments = merge.list(&ours.design_alignments, &theirs.design_alignments);
        model.elements = merge.list(&ours.elements, &theirs.elements);
        model.alignments = merge.list(&ours.alignments, &theirs.alignments);
        model.located_elements = merge.list(&ours.located_elements, &theirs.located_elements);
        merge.mend_references(&mut model)?;
        Ok(MergedModel {
            model,
            conflicts: merge.conflicts,
            later_work: merge.later_work,
        })
    }

    /// The standing of each of `objects` that `others` lacks.
    fn unpaired<T: Listed>(
        &self,
        objects: &[T],
        others: &[T],
    ) -> impl Iterator<Item = (GlobalId, Standing)> {
        let others = by_id(others);
        objects.iter().filter_map(move |object| {
            let id = object.common().global_id;
            (!others.contains_key(&id)).then(|| (id, self.standing(object)))
        })
    }

    fn all_unpaired(&self, one: &Model, other: &Model) -> FxHashMap<GlobalId, Standing> {
        self.unpaired(&one.types, &other.types)
            .chain(self.unpaired(&one.design_alignments, &other.design_alignments))
            .chain(self.unpaired(&one.elements, &other.elements))
            .chain(self.unpaired(&one.alignments, &other.alignments))
            .chain(self.unpaired(&one.located_elements, &other.located_elements))
            .collect()
    }

    fn standing(&self, object: &impl Listed) -> Standing {
        let id = object.common().global_id;
        if !self.baseline.has(id) {
            return Standing::New;
        }
        let past: FxHashSet<Fact> = self.baseline.facts_of(id).collect();
        let current: FxHashSet<Fact> = object.facts().collect();
        let is_unchanged = if self.baseline.source == Some(SourceKind::IfcWithoutProperties) {
            past.is_subset(&current) && object.field_facts().all(|fact| past.contains(&fact))
        } else {
            past == current
        };
        if is_unchanged {
            Standing::Unchanged
        } else {
            Standing::Changed
        }
    }
}

impl<'a> ListMerge<'a> {
    fn new(inputs: &'a ThreeWay<'a>, winner: MergeSide) -> Self {
        let ThreeWay { model, base, .. } = inputs;
        let plain = [&model.types, &model.design_alignments, &model.elements];
        Self {
            inputs,
            winner,
            only_in_model: inputs.all_unpaired(model, base),
            only_in_base: inputs.all_unpaired(base, model),
            plain: plain.into_iter().flatten().map(|it| it.global_id).collect(),
            conflicts: Vec::new(),
            later_work: Vec::new(),
        }
    }

    fn header(&mut self, merged: &mut Model) {
        let [ours, theirs] = [self.inputs.model, self.inputs.base].map(Model::header);
        let (header, values) =
            ValueMerge::of_headers(&ours, &theirs, self.inputs.baseline, self.winner);
        self.take_in(values, ours.project.global_id, || "the project".into());
        merged.set_header(header);
    }

    /// The model's objects in their order, and then those that the base has added.
    fn list<T: Listed>(&mut self, ours: &[T], theirs: &[T]) -> Vec<T> {
        let counterparts = by_id(theirs);
        let mut merged = Vec::with_capacity(ours.len());
        for own in ours {
            match counterparts.get(&own.common().global_id) {
                Some(other) => merged.push(self.object(own, other)),
                None if self.keeps_from_model(own) => merged.push(own.clone()),
                None => {}
            }
        }
        let added = theirs.iter().filter(|other| self.keeps_from_base(*other));
        merged.extend(added.cloned());
        merged
    }

    fn object<T: Listed>(&mut self, ours: &T, theirs: &T) -> T {
        if ours == theirs {
            return ours.clone();
        }
        let (merged, values) =
            ValueMerge::of_objects(ours, theirs, self.inputs.baseline, self.winner);
        self.take_in(values, theirs.common().global_id, || theirs.title());
        merged
    }

    fn take_in(&mut self, values: ValueMerge, id: GlobalId, title: impl Fn() -> String) {
        if values.has_later_work {
            self.later_work.push(format!("{} is changed", title()));
        }
        let conflicts = values.conflicts.into_iter().map(|name| Conflict {
            id,
            title: title(),
            kind: ConflictKind::Field(name),
        });
        self.conflicts.extend(conflicts);
    }

    /// Whether an object stays that the same list of the base lacks.
    fn keeps_from_model(&mut self, object: &impl Listed) -> bool {
        let id = object.common().global_id;
        let kind = match (self.only_in_model[&id], self.only_in_base.get(&id)) {
            (_, Some(Standing::Unchanged)) | (Standing::New, None) => return true,
            (Standing::Unchanged, Some(_)) => return false,
            (Standing::Unchanged, None) => {
                if !self.is_out_of_sight(id) {
                    self.later_work.push(format!("{} is gone", object.title()));
                }
                return false;
            }
            (Standing::Changed, None) if self.is_out_of_sight(id) => return true,
            (Standing::Changed, None) => ConflictKind::RemovedBy(MergeSide::Base),
            (_, Some(_)) => ConflictKind::Kind,
        };
        self.conflicts.push(Conflict::new(object, kind));
        true
    }

    /// Whether an object of the base is to be added to the model's list.
    fn keeps_from_base(&mut self, object: &impl Listed) -> bool {
        let id = object.common().global_id;
        let what = match (self.only_in_base.get(&id), self.only_in_model.get(&id)) {
            (Some(Standing::New), None) => "new",
            (Some(Standing::Changed), Some(Standing::Unchanged)) => "changed",
            (Some(Standing::Changed), None) => {
                let kind = ConflictKind::RemovedBy(MergeSide::Model);
                self.conflicts.push(Conflict::new(object, kind));
                return false;
            }
            _ => return false,
        };
        self.later_work
            .push(format!("{} is {what}", object.title()));
        true
    }

    /// Whether an object of the model is still in the base's file, though not in its model. That
    /// has a type or a plain element only while something linear refers to it.
    fn is_out_of_sight(&self, id: GlobalId) -> bool {
        self.plain.contains(&id) && self.inputs.file.original.find(id).is_some()
    }

    /// One side may have come to refer to what the other has removed.
    fn mend_references(&mut self, merged: &mut Model) -> Result<()> {
        let ThreeWay { model, base, .. } = self.inputs;
        let mut needed = needed_from(model, merged);
        copy_objects(model, |id| needed.contains_key(&id), merged);
        needed.retain(|id, _| !self.is_out_of_sight(*id));
        self.conflicts
            .extend(as_conflicts(&needed, MergeSide::Base, model));
        let missing = missing_objects(merged);
        self.conflicts
            .extend(as_conflicts(&missing, MergeSide::Model, base));
        let_go_of(&missing, merged)
    }
}
