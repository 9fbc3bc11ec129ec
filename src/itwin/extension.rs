//! What `jsonProperties.chainage` holds, and the elements that BIS needs and the model lacks.
//!
//! These names are part of the files that we write, so they cannot change.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::model::{
    Basis, CantAlignment, GlobalId, IfcClass, Location, MapConversion, Orientation, PropertySets,
    Transform, Units, is_default,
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
    /// Its class says it all.
    #[default]
    AsClassed,
}

/// The part of a project, an alignment or an element that BIS has no place for.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields, default)]
pub(super) struct Extension {
    #[serde(skip_serializing_if = "is_default")]
    pub(super) role: Role,
    /// Its place in the model's list, which is not an order that can be inserted.
    pub(super) order: usize,
    /// The name, if it is empty or has blanks at an end, which a label may lose.
    #[serde(skip_serializing_if = "is_default")]
    pub(super) name: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub(super) description: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub(super) ifc: IfcClass,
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
    pub(super) restated: Option<Restated>,
    #[serde(skip_serializing_if = "is_default", with = "storable")]
    pub(super) property_sets: PropertySets,
}

/// Locations that had to be put in BIS's terms, which are two offsets from the 3D centreline.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Restated {
    pub(super) basis: Basis,
    pub(super) exact: Vec<Location>,
    /// What the aspects said. If they say otherwise now, `exact` is stale.
    pub(super) written: Vec<Location>,
}

/// The definition behind the path of a horizontal or a vertical alignment.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Definition<Layout> {
    /// None for the copy of a parent's plan.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) exact: Option<Layout>,
    /// From `exact` to project coordinates.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) placement: Transform,
    /// How far the path may be from `exact`, in metres.
    pub(super) tolerance: f64,
    /// What the path was. If it has another shape now, `exact` is stale.
    pub(super) written: Value,
}

/// Something that is written because BIS needs it. A reader knows it by its id.
#[derive(Clone, Copy)]
pub(super) enum Generated {
    /// Of the project: holds the design alignments that are in no set.
    DesignAlignments,
    /// Of the project or a set: a partition, a category or the like.
    Structure(&'static str),
    /// Of an alignment: a plan with no id of its own.
    Horizontal,
    /// Of an alignment: a profile with no id of its own, from 0.
    Vertical(usize),
    /// Of an alignment: its copy of a parent's station.
    Station(GlobalId),
    /// Of a concrete element: the `LinearLocation` that locates it.
    Locator,
}

impl Generated {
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

/// Property sets as JSON, or as the text of that JSON where an iModel or JavaScript would change it.
mod storable {
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
    use serde_json::Value;

    use crate::model::PropertySets;

    /// JavaScript rounds larger whole numbers, and an iModel keeps 16 digits.
    const LARGEST_INTEGER: u64 = 1 << 53;

    /// An iModel drops nulls and whatever is empty. Property sets are at most four levels deep.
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
