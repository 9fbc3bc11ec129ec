//! Puts back what was skipped as unsound when a model file was read. Nobody asked to remove it.

use rustc_hash::FxHashSet;

use super::references::{copy_objects, ids_of, let_go_of, missing_objects};
use crate::error::Result;
use crate::model::baseline::{Listed, by_id};
use crate::model::{Alignment, Element, GlobalId, LocatedElement, Model};

/// The references of an object that reading clears if their target is skipped.
type OptionalReferences<T, const N: usize> = fn(&mut T) -> [&mut Option<GlobalId>; N];

/// `model` with its skipped objects, and the references to them, as `base` has them. One that was
/// unsound because its alignment is removed goes with that.
pub(super) fn with_skipped(model: &Model, base: &Model) -> Result<Model> {
    let present = ids_of(model);
    let skipped = model.baseline.skipped.iter().copied();
    let skipped: FxHashSet<GlobalId> = skipped.filter(|id| !present.contains(id)).collect();
    let mut whole = model.clone();
    for (list, in_base) in [
        (&mut whole.design_alignments, &base.design_alignments),
        (&mut whole.elements, &base.elements),
    ] {
        relink(list, in_base, &skipped, of_element);
    }
    relink(
        &mut whole.alignments,
        &base.alignments,
        &skipped,
        of_alignment,
    );
    relink(
        &mut whole.located_elements,
        &base.located_elements,
        &skipped,
        of_located,
    );
    copy_objects(base, |id| skipped.contains(&id), &mut whole);
    let_go_of(&missing_objects(&whole), &mut whole)?;
    Ok(whole)
}

fn relink<T: Listed, const N: usize>(
    list: &mut [T],
    in_base: &[T],
    skipped: &FxHashSet<GlobalId>,
    references: OptionalReferences<T, N>,
) {
    let counterparts = by_id(in_base);
    for object in list {
        let other = counterparts.get(&object.common().global_id);
        let Some(mut other) = other
            .filter(|other| **other != object)
            .map(|it| T::clone(it))
        else {
            continue;
        };
        for (own, former) in references(object).into_iter().zip(references(&mut other)) {
            *own = own.or(former.filter(|target| skipped.contains(target)));
        }
    }
}

fn of_element(element: &mut Element) -> [&mut Option<GlobalId>; 2] {
    [&mut element.parent, &mut element.type_definition]
}

fn of_alignment(alignment: &mut Alignment) -> [&mut Option<GlobalId>; 4] {
    [
        &mut alignment.parent,
        &mut alignment.type_definition,
        &mut alignment.design_alignments,
        &mut alignment.linear_element_source,
    ]
}

fn of_located(element: &mut LocatedElement) -> [&mut Option<GlobalId>; 3] {
    [
        &mut element.parent,
        &mut element.type_definition,
        &mut element.subject,
    ]
}
