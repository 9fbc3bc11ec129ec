//! Elements that have no linear location.

use serde::{Deserialize, Serialize};

use super::defaults::is_default;
use super::global_id::GlobalId;
use super::object::{IfcClass, Object};
use super::property::PropertySets;

/// A BIS element with no linear location: a site, a railway, a type, or something that a located
/// element refers to.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields, default)]
#[non_exhaustive]
pub struct Element {
    /// The id by which other objects refer to this one. It is unique in the model.
    pub global_id: GlobalId,
    /// The name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The description.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    /// The entity and the predefined type in IFC.
    #[serde(skip_serializing_if = "is_default")]
    pub ifc: IfcClass,
    /// The id of the element's type, which is one of the model's types.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub type_definition: Option<GlobalId>,
    /// The id of the element that this one is part of, or of the spatial element that contains it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parent: Option<GlobalId>,
    /// Asset data, as named sets of properties.
    #[serde(skip_serializing_if = "PropertySets::is_empty")]
    pub property_sets: PropertySets,
}

impl Element {
    /// The IFC entity of an element that names none.
    pub(crate) const USUAL_CLASS: &str = "IfcBuiltElement";
    /// The IFC entity of a type that names none. IFC allows no instance of it, so an export chooses
    /// a subtype.
    pub(crate) const USUAL_TYPE: &str = "IfcTypeProduct";
    /// The IFC entity of a set of design alignments that names none.
    pub(crate) const USUAL_GROUP: &str = "IfcGroup";

    /// An element of the IFC entity `class`. Its GlobalId is derived from the name and the class.
    pub fn new(name: &str, class: &str) -> Self {
        let global_id = GlobalId::from_name(name).derive(class);
        Self {
            global_id,
            name: Some(name.into()),
            ifc: IfcClass::new(class),
            ..Self::default()
        }
    }

    /// The alignment type that IFC gives by nothing but its name, as an alignment's object type.
    pub(crate) fn alignment_type(name: &str) -> Self {
        Self {
            global_id: GlobalId::from_name(name).derive("alignment type"),
            name: Some(name.into()),
            ..Self::default()
        }
    }

    /// Whether this is just what [`Self::alignment_type`] makes of its name.
    pub(crate) fn is_only_a_name(&self) -> bool {
        self.name.as_deref().map(Self::alignment_type).as_ref() == Some(self)
    }

    /// Whether this type names no entity but the one that stands for any type.
    pub(crate) fn is_generic_type(&self) -> bool {
        let class = self.ifc.class.as_deref();
        class.is_none_or(|class| class.eq_ignore_ascii_case(Self::USUAL_TYPE))
    }

    /// The fields that alignments and elements have in common.
    pub(crate) fn object(&self) -> Object<'_> {
        Object {
            global_id: self.global_id,
            name: self.name.as_deref(),
            description: self.description.as_deref(),
            ifc: &self.ifc,
            property_sets: &self.property_sets,
            type_definition: self.type_definition,
            parent: self.parent,
        }
    }
}
