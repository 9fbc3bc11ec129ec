//! Groups, and the elements that have no linear location.
//!
//! An import takes these only where something linear refers to them. So any that nothing refers
//! to is marked in our own property set, which brings it back.

use rustc_hash::FxHashSet;

use super::lowered::Lowered;
use super::object::{LoweredObject, is_ordinary_product};
use crate::error::Result;
use crate::ifc::extension;
use crate::model::{Element, GlobalId, Model, Property};
use crate::report::Report;
use crate::schema::EntityType;

/// How the elements of one of the model's lists are written.
struct PlainClass {
    /// The entity of an element that names none, or none that `fits`.
    usual: &'static str,
    fits: fn(&EntityType) -> bool,
    /// The BIS class that marks an element that nothing refers to.
    mark: &'static str,
}

const GROUPS: PlainClass = PlainClass {
    usual: Element::USUAL_GROUP,
    fits: |entity| entity.is_a("IfcGroup"),
    mark: extension::DESIGN_ALIGNMENTS,
};

const ELEMENTS: PlainClass = PlainClass {
    usual: Element::USUAL_CLASS,
    fits: is_ordinary_product,
    mark: extension::PLAIN_ELEMENT,
};

pub(super) fn add_plain_elements<'m>(
    lowered: &mut Lowered<'m>,
    model: &'m Model,
    report: &mut Report,
) -> Result<()> {
    let referred = referred_ids(model);
    for (elements, class) in [
        (&model.design_alignments, GROUPS),
        (&model.elements, ELEMENTS),
    ] {
        for element in elements {
            let mut object = LoweredObject::of(element.object(), class.usual, class.fits, report)?;
            if !referred.contains(&object.id) {
                object.extend(extension::BIS_CLASS, Property::label(class.mark));
            }
            lowered.add(object)?;
        }
    }
    Ok(())
}

/// The ids that are some object's parent, group, source or subject.
fn referred_ids(model: &Model) -> FxHashSet<GlobalId> {
    let mut ids = FxHashSet::default();
    for object in model.objects() {
        ids.extend(object.parent);
    }
    for alignment in &model.alignments {
        ids.extend(alignment.design_alignments);
        ids.extend(alignment.linear_element_source);
    }
    for element in &model.located_elements {
        ids.extend(element.subject);
    }
    ids
}
