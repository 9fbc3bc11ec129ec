//! Warns of what the model allows and IFC does not. It is written as it is, since only the user
//! can mend it.

use rustc_hash::FxHashMap;

use super::lowered::Lowered;
use crate::error::Error;
use crate::model::{Element, Model, Object};
use crate::report::Report;
use crate::schema::{Edition, EntityType};
use crate::warning::WarningCode;

pub(crate) fn review(lowered: &Lowered<'_>, model: &Model, report: &mut Report) {
    let mut type_entities: FxHashMap<&str, Option<&EntityType>> = FxHashMap::default();
    for object in model.objects() {
        let Some(entity) = lowered
            .objects
            .get(&object.global_id)
            .map(|found| found.entity)
        else {
            continue;
        };
        if let Some(need) = missing_parent(lowered, &object, entity) {
            warn_of_need(&object, entity, need, report);
        }
        let Some(definition) = object.type_definition else {
            continue;
        };
        let wanted = type_entities
            .entry(entity.name())
            .or_insert_with(|| type_entity(entity));
        if let Some(wanted) = wanted
            && !lowered.is_a(definition, wanted.name())
        {
            let need = format!("a typeDefinition of the class {}", wanted.name());
            warn_of_need(&object, entity, &need, report);
        }
    }
}

/// The parent that the object's entity needs, in words, if the object has no such parent.
fn missing_parent(
    lowered: &Lowered<'_>,
    object: &Object<'_>,
    entity: &EntityType,
) -> Option<&'static str> {
    let (kind, need) = if entity.is_a("IfcFeatureElement") {
        ("IfcElement", "an element as its parent")
    } else if entity.is_a("IfcFacilityPart") || entity.is_a("IfcBuildingStorey") {
        ("IfcSpatialElement", "a facility as its parent")
    } else {
        return None;
    };
    let has_parent = object.parent.is_some_and(|id| lowered.is_a(id, kind));
    (!has_parent).then_some(need)
}

/// The only entity that can be the type of `entity`, such as `IfcSignalType` for `IfcSignal`.
fn type_entity(entity: &EntityType) -> Option<&'static EntityType> {
    if !entity.is_a("IfcElement") || entity.name() == Element::USUAL_CLASS {
        return None;
    }
    let name = format!("{}Type", entity.name());
    Edition::Add2.schema().entity(&name)
}

fn warn_of_need(object: &Object<'_>, entity: &EntityType, need: &str, report: &mut Report) {
    report.warn(WarningCode::InvalidInIfc, || {
        let entity = entity.name();
        Error::invalid(format_args!(
            "{object} is an {entity}, which in IFC needs {need}"
        ))
    });
}
