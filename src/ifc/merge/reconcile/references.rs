//! The references between a model's objects, and what to do about those that lead nowhere.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::outcome::{Conflict, ConflictKind, MergeSide};
use crate::error::Result;
use crate::model::baseline::Listed;
use crate::model::{GlobalId, Model};

/// For each id that no object has, one object that refers to it.
pub(super) type MissingObjects = IndexMap<GlobalId, GlobalId, FxBuildHasher>;

pub(super) fn ids_of(model: &Model) -> FxHashSet<GlobalId> {
    model.objects().map(|object| object.global_id).collect()
}

/// Calls `found` with the source and the target of every reference.
fn each_reference(model: &Model, mut found: impl FnMut(GlobalId, GlobalId)) {
    let mut of = |source, targets: &[Option<GlobalId>]| {
        targets.iter().flatten().for_each(|id| found(source, *id));
    };
    for object in model.objects() {
        of(object.global_id, &[object.parent, object.type_definition]);
    }
    for line in &model.alignments {
        of(
            line.global_id,
            &[line.design_alignments, line.linear_element_source],
        );
    }
    for element in &model.located_elements {
        of(element.global_id, &[Some(element.along), element.subject]);
        for position in element.positions() {
            of(element.global_id, &[position.referent]);
        }
    }
}

pub(super) fn missing_objects(model: &Model) -> MissingObjects {
    let present = ids_of(model);
    let mut missing = MissingObjects::default();
    each_reference(model, |source, target| {
        if !present.contains(&target) {
            missing.entry(target).or_insert(source);
        }
    });
    missing
}

/// The objects of `donor` that `model` lacks and refers to, directly or through others of them.
pub(super) fn needed_from(donor: &Model, model: &Model) -> MissingObjects {
    let mut needed = missing_objects(model);
    if needed.is_empty() {
        return needed;
    }
    let (offered, present) = (ids_of(donor), ids_of(model));
    needed.retain(|id, _| offered.contains(id));
    let mut targets: FxHashMap<GlobalId, Vec<GlobalId>> = FxHashMap::default();
    each_reference(donor, |source, target| {
        targets.entry(source).or_default().push(target);
    });
    let mut pending: Vec<GlobalId> = needed.keys().copied().collect();
    while let Some(source) = pending.pop() {
        for target in targets.remove(&source).unwrap_or_default() {
            if !present.contains(&target) && !needed.contains_key(&target) {
                needed.insert(target, source);
                pending.push(target);
            }
        }
    }
    needed
}

/// Appends to each list of `model` the chosen objects of `donor`.
pub(super) fn copy_objects(donor: &Model, is_chosen: impl Fn(GlobalId) -> bool, model: &mut Model) {
    fn copy<T: Listed>(from: &[T], is_chosen: impl Fn(GlobalId) -> bool, to: &mut Vec<T>) {
        let chosen = from
            .iter()
            .filter(|item| is_chosen(item.common().global_id));
        to.extend(chosen.cloned());
    }
    copy(&donor.types, &is_chosen, &mut model.types);
    copy(
        &donor.design_alignments,
        &is_chosen,
        &mut model.design_alignments,
    );
    copy(&donor.elements, &is_chosen, &mut model.elements);
    copy(&donor.alignments, &is_chosen, &mut model.alignments);
    copy(
        &donor.located_elements,
        &is_chosen,
        &mut model.located_elements,
    );
}

/// Clears the references to what is `missing`, and removes what cannot do without it.
pub(super) fn let_go_of(missing: &MissingObjects, model: &mut Model) -> Result<()> {
    if !missing.is_empty() {
        model.remove(&missing.keys().copied().collect());
        model.remove_unsound()?;
    }
    Ok(())
}

/// A conflict for each object that `remover` has removed. `other` has them, and what needs them.
pub(super) fn as_conflicts(
    missing: &MissingObjects,
    remover: MergeSide,
    other: &Model,
) -> Vec<Conflict> {
    let mut involved: FxHashSet<GlobalId> = missing.keys().copied().collect();
    involved.extend(missing.values());
    let titles = other.titles(|id| involved.contains(&id));
    let title = |id: &GlobalId| titles.get(id).cloned().unwrap_or_else(|| id.to_string());
    let conflict = |(id, user): (&GlobalId, &GlobalId)| Conflict {
        id: *id,
        title: title(id),
        kind: ConflictKind::NeededBy(remover, title(user)),
    };
    missing.iter().map(conflict).collect()
}
