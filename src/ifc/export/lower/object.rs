//! One object, type or group in IFC's terms.

use std::borrow::Cow;

use super::geometry::{AlignmentShape, LinearLocation, ObjectGeometry};
use crate::error::{Error, Result};
use crate::ifc::export::node::{Item, Node};
use crate::ifc::export::store::blank_values;
use crate::ifc::extension;
use crate::ifc::vocabulary::{current_entity, valid_types};
use crate::model::{GlobalId, Object, Property, PropertySets};
use crate::report::Report;
use crate::schema::{Edition, EntityType};
use crate::step::Value;
use crate::warning::WarningCode;

/// An object, a type or a group.
#[derive(Clone)]
pub(crate) struct LoweredObject<'m> {
    pub(crate) id: GlobalId,
    pub(crate) entity: &'static EntityType,
    pub(crate) name: Option<Cow<'m, str>>,
    pub(crate) description: Option<&'m str>,
    pub(crate) predefined_type: Option<String>,
    pub(crate) object_type: Option<String>,
    pub(crate) tag: Option<&'m str>,
    /// The model's sets, with the stationing and our own set added.
    pub(crate) property_sets: Cow<'m, PropertySets>,
    pub(crate) geometry: ObjectGeometry<'m>,
    /// Whether the object shows the marker shape.
    pub(crate) has_marker: bool,
}

impl<'m> LoweredObject<'m> {
    /// An object of the model. It becomes the entity that it names, provided that this passes
    /// `fits` and requires no attribute that the model lacks. Otherwise it becomes `usual`.
    pub(super) fn of(
        object: Object<'m>,
        usual: &str,
        fits: impl Fn(&EntityType) -> bool,
        report: &mut Report,
    ) -> Result<Self> {
        let mut ifc = Cow::Borrowed(object.ifc);
        let entity = match object.ifc.class.as_deref() {
            None => declared(usual)?,
            Some(class) => match current_entity(class, None) {
                Some(named) if fits(named) && requires_only_an_id(named) => named,
                _ => {
                    report.warn(WarningCode::EntityReplaced, || {
                        Error::invalid(format_args!(
                            "{object} cannot be written as an {class}, so it becomes an {usual}"
                        ))
                    });
                    ifc.to_mut().object_type.get_or_insert_with(|| class.into());
                    declared(usual)?
                }
            },
        };
        let (predefined_type, object_type) = valid_types(entity, &ifc);
        let tag = object.ifc.tag.as_deref();
        if tag.is_some() && entity.position("Tag").is_none() {
            report.leave_out("tags on entities that have none", 1);
        }
        Ok(Self {
            id: object.global_id,
            entity,
            name: object.name.map(Cow::Borrowed),
            description: object.description,
            predefined_type,
            object_type,
            tag,
            property_sets: Cow::Borrowed(object.property_sets),
            geometry: ObjectGeometry::None,
            has_marker: false,
        })
    }

    /// An object that the model does not have, and IFC needs.
    pub(crate) fn generated(id: GlobalId, entity: &str, name: String) -> Result<Self> {
        Ok(Self {
            id,
            entity: declared(entity)?,
            name: Some(name.into()),
            description: None,
            predefined_type: None,
            object_type: None,
            tag: None,
            property_sets: Cow::Owned(PropertySets::default()),
            geometry: ObjectGeometry::None,
            has_marker: false,
        })
    }

    /// A generated `IfcReferent`.
    pub(super) fn referent(
        id: GlobalId,
        name: String,
        predefined_type: &str,
        location: LinearLocation,
    ) -> Result<Self> {
        Ok(Self {
            predefined_type: Some(predefined_type.into()),
            geometry: ObjectGeometry::Placed(location),
            ..Self::generated(id, "IfcReferent", name)?
        })
    }

    /// Adds a property to our own set.
    pub(super) fn extend(&mut self, name: &str, property: Property) {
        let sets = self.property_sets.to_mut();
        sets.insert(extension::SET, name, property);
    }

    pub(crate) fn shape(&self) -> Option<&AlignmentShape<'m>> {
        match &self.geometry {
            ObjectGeometry::Alignment(shape) => Some(shape),
            _ => None,
        }
    }

    pub(crate) fn location(&self) -> Option<&LinearLocation> {
        match &self.geometry {
            ObjectGeometry::Placed(location) => Some(location),
            _ => None,
        }
    }

    /// Whether the object is an alignment or lies along one.
    pub(crate) fn has_geometry(&self) -> bool {
        !matches!(self.geometry, ObjectGeometry::None)
    }

    /// The object in a message, such as `IfcSignal 'S1'`.
    pub(crate) fn label(&self) -> String {
        let entity = self.entity.name();
        match &self.name {
            Some(name) => format!("{entity} '{name}'"),
            None => format!("{entity} {}", self.id),
        }
    }

    /// Whether [`Self::node`] is the same for two objects with one id.
    pub(crate) fn has_same_record(&self, other: &LoweredObject<'_>) -> bool {
        self.entity.name() == other.entity.name()
            && self.name == other.name
            && self.description == other.description
            && self.predefined_type == other.predefined_type
            && self.object_type == other.object_type
            && self.tag == other.tag
    }

    /// The object's own record, without its placement, shape and property sets.
    pub(crate) fn node(&self) -> Node {
        let is_type = self.entity.is_a("IfcTypeObject");
        let name = match self.name.as_deref() {
            Some(name) => Item::from(name),
            // IFC requires a type to have a name.
            None if is_type => Item::from(self.id.to_string().as_str()),
            None => Item::UNSET,
        };
        let has = |attribute| self.entity.position(attribute).is_some();
        let type_attribute = if is_type { "ElementType" } else { "ObjectType" };
        let object_type = self.object_type.as_deref().filter(|_| has(type_attribute));
        let predefined_type = self.predefined_type.clone().map(Item::choice);
        Node::rooted(self.entity.name(), self.id)
            .with("Name", name)
            .with("Description", self.description)
            .with(type_attribute, object_type)
            .with("Tag", self.tag.filter(|_| has("Tag")))
            .with("PredefinedType", predefined_type)
    }
}

fn declared(name: &str) -> Result<&'static EntityType> {
    let entity = Edition::Add2.schema().entity(name);
    entity.ok_or_else(|| Error::invalid(format_args!("the schema table lacks {name}")))
}

/// Whether every attribute after the GlobalId is optional or has a blank value.
fn requires_only_an_id(entity: &EntityType) -> bool {
    let blanks = entity.attributes().iter().zip(blank_values(entity));
    blanks
        .skip(1)
        .all(|(attribute, blank)| attribute.optional || blank != Value::Unset)
}

/// Whether a located or plain element can be this entity.
pub(super) fn is_ordinary_product(entity: &EntityType) -> bool {
    entity.is_a("IfcProduct")
        && !entity.is_a("IfcPositioningElement")
        && !entity.is_a("IfcLinearElement")
}
