//! What alignments and elements have in common.

use std::fmt::{self, Display};

use serde::{Deserialize, Serialize};

use super::global_id::GlobalId;
use super::property::PropertySets;

/// What IFC calls an element.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields, default)]
#[non_exhaustive]
pub struct IfcClass {
    /// The entity in IFC4X3_ADD2, such as `IfcSignal`. With none, the usual entity for the BIS
    /// class is meant.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub class: Option<String>,
    /// The predefined type, such as `VISUAL`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub predefined_type: Option<String>,
    /// The type in the user's own words.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub object_type: Option<String>,
    /// A serial or position number.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tag: Option<String>,
}

impl IfcClass {
    /// The entity `class`, with no further type.
    pub fn new(class: &str) -> Self {
        Self {
            class: Some(class.into()),
            ..Self::default()
        }
    }

    /// Whether an object's `own` predefined type adds nothing to the one that its type has
    /// `stated`. IFC then wants it unset.
    pub(crate) fn is_left_to_type(own: &str, stated: &str) -> bool {
        let is_undefined = |value: &str| value.eq_ignore_ascii_case("NOTDEFINED");
        !is_undefined(stated) && (is_undefined(own) || own.eq_ignore_ascii_case(stated))
    }

    /// Unsets a predefined type that the class of the object's type, `definition`, states too.
    pub(crate) fn leave_to_type(&mut self, definition: &Self) {
        if let Some(stated) = &definition.predefined_type {
            self.predefined_type
                .take_if(|own| Self::is_left_to_type(own, stated));
        }
    }
}

/// The common fields of an alignment or an element, borrowed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Object<'a> {
    pub(crate) global_id: GlobalId,
    pub(crate) name: Option<&'a str>,
    pub(crate) description: Option<&'a str>,
    pub(crate) ifc: &'a IfcClass,
    pub(crate) property_sets: &'a PropertySets,
    pub(crate) type_definition: Option<GlobalId>,
    pub(crate) parent: Option<GlobalId>,
}

impl Object<'_> {
    /// The name, or the GlobalId if there is none.
    pub(crate) fn label(&self) -> String {
        self.name
            .filter(|name| !name.is_empty())
            .map_or_else(|| self.global_id.to_string(), str::to_owned)
    }
}

/// How a message refers to the object: by name and GlobalId.
impl Display for Object<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name.filter(|name| !name.is_empty()) {
            Some(name) => write!(f, "'{name:.80}' ({})", self.global_id),
            None => self.global_id.fmt(f),
        }
    }
}
