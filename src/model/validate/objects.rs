//! Checks of what all objects have: an id, references to other objects, and properties.

use std::iter;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::fault::Fault;
use super::values::require;
use crate::error::{Error, Result};
use crate::model::data::{GlobalId, Model, Object, PropertySets, PropertyValue};
use crate::order::evaluation_order;

/// What an object is, as far as a reference to it cares.
#[derive(Clone, Copy, PartialEq)]
enum ObjectKind {
    Type,
    DesignAlignments,
    /// An element, with or without a linear location.
    Element,
    Alignment,
}

impl ObjectKind {
    /// What the type of such an object may be.
    fn allowed_types(self) -> &'static [Self] {
        match self {
            Self::Type => &[],
            _ => &[Self::Type],
        }
    }

    /// What the parent of such an object may be.
    fn allowed_parents(self) -> &'static [Self] {
        match self {
            Self::Type | Self::DesignAlignments => &[],
            Self::Element => &[Self::Element],
            Self::Alignment => &[Self::Alignment],
        }
    }
}

/// Every fault of identity, then every fault of reference, then the cycles and bad properties.
pub(crate) fn check_objects(model: &Model) -> Vec<Fault> {
    let mut faults = Vec::new();
    let kinds = index_kinds(model, &mut faults);
    check_references(model, &kinds, &mut faults);
    let in_cycles = parent_cycles(model);
    for object in model.objects() {
        let verdict = require(
            !in_cycles.contains(&object.global_id),
            "it is its own parent, through a cycle",
        );
        if let Err(error) = verdict.and_then(|()| check_properties(object.property_sets)) {
            faults.push(Fault::new(object, error));
        }
    }
    faults
}

/// The kind of each of [`Model::objects`], in the same order.
fn object_kinds(model: &Model) -> impl Iterator<Item = ObjectKind> {
    iter::repeat_n(ObjectKind::Type, model.types.len())
        .chain(iter::repeat_n(
            ObjectKind::DesignAlignments,
            model.design_alignments.len(),
        ))
        .chain(iter::repeat_n(ObjectKind::Element, model.elements.len()))
        .chain(iter::repeat_n(
            ObjectKind::Alignment,
            model.alignments.len(),
        ))
        .chain(iter::repeat_n(
            ObjectKind::Element,
            model.located_elements.len(),
        ))
}

/// The kind of the object with each id. An id that is nil or taken is a fault.
fn index_kinds(model: &Model, faults: &mut Vec<Fault>) -> FxHashMap<GlobalId, ObjectKind> {
    let mut kinds = FxHashMap::with_capacity_and_hasher(object_kinds(model).count(), FxBuildHasher);
    for (object, kind) in model.objects().zip(object_kinds(model)) {
        if object.global_id.is_nil() || kinds.insert(object.global_id, kind).is_some() {
            let error = Error::invalid("its GlobalId is nil or is used twice")
                .advise("in a model file, leave globalId out and a new one is made");
            faults.push(Fault::new(object, error));
        }
    }
    kinds
}

/// Each reference has to name another object, of a kind that its field allows.
fn check_references(
    model: &Model,
    kinds: &FxHashMap<GlobalId, ObjectKind>,
    faults: &mut Vec<Fault>,
) {
    use ObjectKind::{Alignment, DesignAlignments, Element};

    let mut check = |owner: Object<'_>, field: &str, target: Option<GlobalId>, allowed: &[_]| {
        let Some(target) = target else { return };
        let problem = match kinds.get(&target) {
            None => "is not in the model",
            Some(_) if target == owner.global_id => "is the element itself",
            Some(kind) if !allowed.contains(kind) => "is the wrong kind of element for that",
            Some(_) => return,
        };
        let mut error = Error::invalid(format_args!("its {field} {target} {problem}"));
        if !kinds.contains_key(&target) {
            error = error.advise(format!(
                "if that object is meant to go, remove this one with it, or keep this one and \
                 delete its `{field}`"
            ));
        }
        faults.push(Fault::new(owner, error));
    };
    for (owner, kind) in model.objects().zip(object_kinds(model)) {
        check(
            owner,
            "typeDefinition",
            owner.type_definition,
            kind.allowed_types(),
        );
        check(owner, "parent", owner.parent, kind.allowed_parents());
    }
    for alignment in &model.alignments {
        let owner = alignment.object();
        check(
            owner,
            "designAlignments",
            alignment.design_alignments,
            &[DesignAlignments],
        );
        check(
            owner,
            "linearElementSource",
            alignment.linear_element_source,
            &[Element],
        );
    }
    for element in &model.located_elements {
        check(
            element.object(),
            "subject",
            element.subject,
            &[Element, Alignment],
        );
    }
}

/// The objects that are their own ancestors. One that is its own parent is a fault of reference,
/// and is left out here.
fn parent_cycles(model: &Model) -> FxHashSet<GlobalId> {
    // Only a parent can be in a cycle, and few objects are parents.
    let parents: FxHashSet<GlobalId> = model.objects().filter_map(|object| object.parent).collect();
    let links = model
        .objects()
        .filter(|object| parents.contains(&object.global_id))
        .filter_map(|object| Some((object.global_id, object.parent?)));
    evaluation_order(links)
        .cycles
        .into_iter()
        .filter(|cycle| cycle.len() > 1)
        .flatten()
        .collect()
}

pub(crate) fn check_properties(sets: &PropertySets) -> Result<()> {
    for (set, name, property) in sets.iter() {
        if !property.value.members().iter().all(is_sound_member) {
            return Err(Error::invalid(format_args!(
                "{set}.{name} is not finite, or is a list of lists"
            )));
        }
    }
    Ok(())
}

fn is_sound_member(value: &PropertyValue) -> bool {
    match value {
        PropertyValue::Real(number) => number.is_finite(),
        PropertyValue::List(_) => false,
        _ => true,
    }
}
