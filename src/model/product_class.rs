//! What IFC and BIS call a product whose class a user has named.

use super::data::LocatedClass;
use crate::schema::{Edition, EntityType};

/// The entity of product that `text` names, if it names one. `IfcSignal`, `SIGNAL` and `signal` are
/// one.
pub(crate) fn product_entity(text: &str) -> Option<&'static EntityType> {
    let schema = Edition::Add2.schema();
    let key = text.replace(|letter: char| !letter.is_alphanumeric(), "");
    schema
        .entity(&key)
        .or_else(|| schema.entity(&format!("ifc{key}")))
        .filter(|entity| entity.is_a("IfcProduct") && !entity.is_abstract())
}

/// What BIS calls a product of this entity.
pub(crate) fn located_class(entity: &EntityType) -> LocatedClass {
    if entity.is_a("IfcElement") {
        LocatedClass::LinearPhysicalElement
    } else if entity.is_a("IfcReferent") {
        LocatedClass::Referent
    } else {
        LocatedClass::LinearLocation
    }
}
