//! The model's types.
//!
//! IFC has no entity for the type of an alignment, so that type is the alignment's predefined and
//! object type. Nor does IFC allow a bare `IfcTypeProduct`, so any other type that names no entity
//! gets the one that goes with its elements.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lowered::Lowered;
use super::object::LoweredObject;
use crate::error::Result;
use crate::ifc::extension;
use crate::ifc::link_kind::LinkKind;
use crate::ifc::vocabulary::{current_entity, valid_types};
use crate::model::{Alignment, Element, GlobalId, IfcClass, Model, Property, PropertyValue};
use crate::report::Report;
use crate::schema::{Edition, EntityType};

/// The entity of a type that names none, where its elements suggest none either.
const FALLBACK: &str = "IfcBuiltElementType";

/// Adds each type, but for those that their alignments can say all about.
pub(super) fn add_types<'m>(
    lowered: &mut Lowered<'m>,
    model: &'m Model,
    report: &mut Report,
) -> Result<()> {
    let of_alignments = model
        .alignments
        .iter()
        .filter_map(|alignment| alignment.type_definition);
    let of_alignments: FxHashSet<GlobalId> = of_alignments.collect();
    let occurrences = occurrence_classes(model);
    for definition in &model.types {
        let id = definition.global_id;
        let occurrence = occurrences.get(&id).copied();
        let is_of_alignment = of_alignments.contains(&id);
        if is_of_alignment && occurrence.is_none() && fits_on_alignment(definition) {
            continue;
        }
        let mut object = type_object(definition, occurrence, report)?;
        // No relationship leads from an alignment to its type, so the mark has to bring it back.
        if is_of_alignment || occurrence.is_none() {
            object.extend(
                extension::BIS_CLASS,
                Property::label(extension::TYPE_DEFINITION),
            );
        }
        lowered.add(object)?;
    }
    Ok(())
}

/// For each type that an element has, the IFC entity of the first such element.
fn occurrence_classes(model: &Model) -> FxHashMap<GlobalId, &str> {
    let plain = model
        .design_alignments
        .iter()
        .chain(&model.elements)
        .map(|element| {
            let class = element.ifc.class.as_deref().unwrap_or(Element::USUAL_CLASS);
            (element.type_definition, class)
        });
    let located = model.located_elements.iter();
    let located = located.map(|element| (element.type_definition, element.ifc_class()));
    let mut classes = FxHashMap::default();
    for (definition, class) in plain.chain(located) {
        if let Some(definition) = definition {
            classes.entry(definition).or_insert(class);
        }
    }
    classes
}

/// Whether a type has no more than an id, a name and a description.
fn fits_on_alignment(definition: &Element) -> bool {
    let rest = IfcClass {
        class: None,
        ..definition.ifc.clone()
    };
    definition.is_generic_type()
        && rest == IfcClass::default()
        && definition.property_sets.is_empty()
}

/// `occurrence` is the entity of an element that has the type.
fn type_object<'m>(
    definition: &'m Element,
    occurrence: Option<&str>,
    report: &mut Report,
) -> Result<LoweredObject<'m>> {
    let suggested = occurrence.and_then(type_entity_of);
    let usual = suggested.map_or(FALLBACK, EntityType::name);
    let fits = |entity: &EntityType| entity.is_a("IfcTypeProduct");
    let mut object = LoweredObject::of(definition.object(), usual, fits, report)?;
    if definition.is_generic_type() {
        object.entity = Edition::Add2
            .schema()
            .entity(usual)
            .unwrap_or(object.entity);
        (object.predefined_type, object.object_type) = valid_types(object.entity, &definition.ifc);
        object.extend(extension::CHOSEN_ENTITY, Property::label(usual));
    }
    Ok(object)
}

/// The entity for the types of an entity, such as `IfcSignalType` for `IfcSignal`.
fn type_entity_of(occurrence: &str) -> Option<&'static EntityType> {
    let name = format!("{}Type", current_entity(occurrence, None)?.name());
    let entity = Edition::Add2.schema().entity(&name)?;
    (entity.is_a("IfcTypeProduct") && !entity.is_abstract()).then_some(entity)
}

/// Ties each element to its type, and has each alignment state its own.
pub(super) fn link_types(lowered: &mut Lowered<'_>, model: &Model) {
    let types: FxHashMap<GlobalId, &Element> = model
        .types
        .iter()
        .map(|definition| (definition.global_id, definition))
        .collect();
    for alignment in &model.alignments {
        if let Some(definition) = alignment.type_definition.and_then(|id| types.get(&id)) {
            state_type(
                &mut lowered.objects[&alignment.global_id],
                alignment,
                definition,
            );
        }
    }
    for object in model.objects() {
        if let Some(definition) = object.type_definition
            && lowered.shape_of(object.global_id).is_none()
        {
            lowered.link(LinkKind::Types, definition, object.global_id);
        }
    }
}

fn state_type(object: &mut LoweredObject<'_>, alignment: &Alignment, definition: &Element) {
    let id = definition.global_id.to_string();
    let is_hidden = alignment.ifc.object_type.is_some();
    if is_hidden {
        object.extend(extension::TYPE_IS_HIDDEN, Property::boolean(true));
    } else {
        object.predefined_type = Some("USERDEFINED".into());
        object.object_type = Some(definition.name.clone().unwrap_or_else(|| id.clone()));
        if definition.is_only_a_name() {
            return;
        }
    }
    object.extend(extension::TYPE_ID, Property::label(&id));
    for (name, text) in [
        (extension::TYPE_NAME, &definition.name),
        (extension::TYPE_DESCRIPTION, &definition.description),
    ] {
        if let Some(text) = text {
            object.extend(
                name,
                Property::new("IfcText", PropertyValue::Text(text.clone())),
            );
        }
    }
}
