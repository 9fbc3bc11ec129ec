//! The elements with no location: types, sets of design alignments, and whatever the alignments and
//! the located elements refer to.
//!
//! An iModel can hold millions of other elements, which are only counted.

use super::dump::Dump;
use super::instance::{self, EcInstance};
use super::inventory::{Inventory, ModelList};
use super::object;
use crate::error::printable;
use crate::itwin::classes;
use crate::itwin::extension::Role;
use crate::model::Model;
use crate::report::Report;

/// Fills the model's three lists of elements with no location.
pub(super) fn read<'a>(
    dump: &'a Dump<'a>,
    model: &mut Model,
    inventory: &mut Inventory<'a>,
    report: &mut Report,
) {
    for element in instance::elements(dump) {
        if let Some(list) = own_list(element, inventory) {
            inventory.require(element, list);
        }
    }
    // The queue grows as it is read, since an element requires its parent and its type.
    let mut found = Vec::new();
    let mut next = 0;
    while let Some((source, list)) = inventory.required(next) {
        next += 1;
        let result = object::read(source, inventory, report);
        let Some((mut element, _)) = source.or_skip(report, result) else {
            continue;
        };
        if list == ModelList::Elements {
            element.parent = object::parent(source, inventory).or(element.parent);
        }
        found.push((source.order(), list, element));
    }
    found.sort_by_key(|(order, ..)| *order);
    for (_, list, element) in found {
        match list {
            ModelList::Types => model.types.push(element),
            ModelList::DesignAlignments => model.design_alignments.push(element),
            ModelList::Elements => model.elements.push(element),
        }
    }
}

/// The list of an element that belongs in the model even if nothing refers to it.
fn own_list(element: EcInstance<'_>, inventory: &Inventory<'_>) -> Option<ModelList> {
    let is_concrete = element.is_any(&classes::THINGS) || element.is_any(&classes::PLACES);
    if element.is(classes::DESIGN_ALIGNMENTS) && !inventory.is_generated_set(element) {
        Some(ModelList::DesignAlignments)
    } else if element.is(classes::ALIGNMENT_TYPE) || element.role() == Role::Type {
        Some(ModelList::Types)
    } else if is_concrete && element.is_our_object() {
        // This includes a located element of ours whose location was deleted.
        Some(ModelList::Elements)
    } else {
        None
    }
}

/// Counts the elements that the model has no use for, by class.
pub(super) fn report_unused(dump: &Dump<'_>, inventory: &Inventory<'_>, report: &mut Report) {
    for element in instance::elements(dump) {
        if !inventory.is_used(element) && !is_structure(element) {
            report.leave_out(&format!("{} elements", printable(element.class())), 1);
        }
    }
}

/// Whether the element only organises the iModel, as a partition or a category does.
fn is_structure(element: EcInstance<'_>) -> bool {
    element.class().starts_with("BisCore:")
        || element.is_any(&[classes::HORIZONTALS, classes::DESIGN_ALIGNMENTS])
}
