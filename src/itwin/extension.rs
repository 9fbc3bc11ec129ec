//! What `jsonProperties.chainage` holds, and the elements that BIS needs and the model lacks.
//!
//! The names of these fields, and the texts that ids are derived from, are part of the files that
//! we write, so they cannot change.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::model::{
    Basis, CantAlignment, GlobalId, IfcClass, Location, MapConversion, Object, Orientation,
    PropertySets, Transform, Units, is_default,
};

/// Our key in `jsonProperties`.
pub(super) const KEY: &str = "chainage";

/// What an element stands for in the model, where its BIS class leaves that open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Role {
    Project,
    Type,
    Element,
    LinearlyLocatedAttribution,
    /// A station that an alignment has from its parent. BIS needs one on each alignment.
    InheritedStation,
    /// The BIS class says it all.
    #[default]
    AsClassed,
}

/// The part of a project, an alignment or an element that BIS has no place for.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields, default)]
pub(super) struct Extension {
    #[serde(skip_serializing_if = "is_default")]
    pub(super) role: Role,
    /// The object's place in the model's list. The file has another order: one that an iModel can
    /// insert.
    pub(super) order: usize,
    /// The name, if it is empty or has blanks at an end, which a label may lose.
    #[serde(skip_serializing_if = "is_default")]
    pub(super) name: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub(super) description: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub(super) ifc: IfcClass,
    /// The IFC entity that was written for an object that names none.
    #[serde(skip_serializing_if = "is_default")]
    pub(super) usual_class: Option<String>,
    /// This and the next two are here only where no BIS relationship can join the two classes.
    #[serde(skip_serializing_if = "is_default")]
    pub(super) type_definition: Option<GlobalId>,
    #[serde(skip_serializing_if = "is_default")]
    pub(super) parent: Option<GlobalId>,
    #[serde(skip_serializing_if = "is_default")]
    pub(super) subject: Option<GlobalId>,
    #[serde(skip_serializing_if = "is_default")]
    pub(super) units: Option<Units>,
    #[serde(skip_serializing_if = "is_default")]
    pub(super) map_conversion: Option<MapConversion>,
    #[serde(skip_serializing_if = "is_default")]
    pub(super) cant: Option<CantAlignment>,
    /// `StartStation` or `Station` was worked out, not given.
    #[serde(skip_serializing_if = "is_default")]
    pub(super) implied_station: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub(super) incoming_station: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub(super) decreasing: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub(super) orientation: Orientation,
    #[serde(skip_serializing_if = "is_default")]
    pub(super) marker: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub(super) restated: Option<Restated>,
    #[serde(skip_serializing_if = "is_default")]
    pub(super) derived_distances: Vec<DerivedDistance>,
    /// The sets that have no properties, and so no aspects. In version 1 it is every set.
    #[serde(skip_serializing_if = "is_default", with = "storable")]
    pub(super) property_sets: PropertySets,
}

impl Extension {
    /// What BIS has no place for in any object. The writer takes out each reference that it can
    /// express as a relationship.
    pub(super) fn new(object: Object<'_>, role: Role, order: usize) -> Self {
        let is_fragile = |name: &&str| name.is_empty() || name.trim() != *name;
        Self {
            role,
            order,
            name: object.name.filter(is_fragile).map(str::to_owned),
            description: object.description.map(str::to_owned),
            ifc: object.ifc.clone(),
            type_definition: object.type_definition,
            parent: object.parent,
            property_sets: empty_sets(object.property_sets),
            ..Self::default()
        }
    }
}

fn empty_sets(all: &PropertySets) -> PropertySets {
    let empty = all.0.iter().filter(|(_, set)| set.is_empty());
    PropertySets(
        empty
            .map(|(name, set)| (name.clone(), set.clone()))
            .collect(),
    )
}

/// The distance from the start that was written for a position that is only relative.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct DerivedDistance {
    /// The index among all positions of the element.
    pub(super) position: usize,
    pub(super) distance: f64,
}

/// The text that BIS has, with the blanks that it was `written` with unless it has changed since.
pub(super) fn current_text(in_bis: Option<&str>, written: Option<String>) -> Option<String> {
    match written {
        Some(text) if text.trim() == in_bis.unwrap_or_default().trim() => Some(text),
        _ => in_bis.map(str::to_owned),
    }
}

/// Locations that had to be put in BIS's terms, which are two offsets from the 3D centreline.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Restated {
    pub(super) basis: Basis,
    /// The locations as the model has them, in `basis`.
    pub(super) exact: Vec<Location>,
    /// What the aspects said when they were written. If they say otherwise, `exact` is stale.
    pub(super) written: Vec<Location>,
}

/// The exact layout behind the path of a horizontal or a vertical element. It is that element's
/// whole extension.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Definition<Layout> {
    /// The layout as the model has it, or `None` for the copy of a parent's plan.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) exact: Option<Layout>,
    /// From `exact` to project coordinates.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) placement: Transform,
    /// How far the path may be from `exact`, in metres.
    pub(super) tolerance: f64,
    /// The path as it was written. If the element's has another shape, `exact` is stale.
    pub(super) written: Value,
}

/// An element that is written only because BIS needs it. Its id is derived from its owner's, by
/// which a reader knows it.
#[derive(Clone, Copy)]
pub(super) enum GeneratedElement {
    /// Of the project: holds the design alignments that are in no set.
    DesignAlignments,
    /// Of the project or a set: a partition, a category or the like.
    Structure(&'static str),
    /// Of an alignment: a plan with no id of its own.
    Horizontal,
    /// Of an alignment: a profile with no id of its own, by its index among the profiles.
    Vertical(usize),
    /// Of an alignment: its copy of a parent's station.
    Station(GlobalId),
    /// Of an element in a file of version 1: the `LinearLocation` that locates it.
    Locator,
}

impl GeneratedElement {
    /// The id of this element of `owner`.
    pub(super) fn of(self, owner: GlobalId) -> GlobalId {
        match self {
            Self::DesignAlignments => owner.derive("itwin design alignments"),
            Self::Structure(name) => owner.derive(format_args!("itwin structure {name}")),
            Self::Horizontal => owner.derive("itwin horizontal"),
            Self::Vertical(number) => owner.derive(format_args!("itwin vertical {number}")),
            Self::Station(original) => owner.derive(format_args!("itwin station {original}")),
            Self::Locator => owner.derive("itwin locator"),
        }
    }
}

/// The GlobalId of an element that has no federation GUID, from its `id` in the iModel.
pub(super) fn derived_id(project: GlobalId, id: &str) -> GlobalId {
    project.derive(format_args!("element {id}"))
}

/// Stores property sets as JSON, or as the text of that JSON where an iModel or JavaScript would
/// change the values.
mod storable {
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
    use serde_json::Value;

    use crate::model::PropertySets;

    /// JavaScript rounds larger whole numbers, and an iModel keeps 16 digits.
    const LARGEST_INTEGER: u64 = 1 << 53;

    /// Whether `value` comes back from an iModel, which drops nulls and whatever is empty. The
    /// recursion is safe, since property sets are at most four levels deep.
    fn survives(value: &Value) -> bool {
        match value {
            Value::Null => false,
            Value::Array(members) => !members.is_empty() && members.iter().all(survives),
            Value::Object(members) => !members.is_empty() && members.values().all(survives),
            _ => value
                .as_i64()
                .is_none_or(|whole| whole.unsigned_abs() <= LARGEST_INTEGER),
        }
    }

    pub(super) fn serialize<S: Serializer>(
        sets: &PropertySets,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        let value = serde_json::to_value(sets).map_err(ser::Error::custom)?;
        if survives(&value) {
            value.serialize(serializer)
        } else {
            serializer.collect_str(&value)
        }
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<PropertySets, D::Error> {
        match Value::deserialize(deserializer)? {
            Value::String(text) => serde_json::from_str(&text),
            value => serde_json::from_value(value),
        }
        .map_err(de::Error::custom)
    }
}
