//! The linear element.

use serde::{Deserialize, Serialize};

use super::{
    CantAlignment, GlobalId, HorizontalAlignment, IfcClass, Object, PropertySets, Transform,
    VerticalAlignment, is_default,
};

/// BIS's `Alignment`: the axis along which distances are measured.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields, default)]
#[non_exhaustive]
pub struct Alignment {
    /// Its identity.
    pub global_id: GlobalId,
    /// The name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The description.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    /// Its predefined and object type in IFC. The class is always `IfcAlignment`.
    #[serde(skip_serializing_if = "is_default")]
    pub ifc: IfcClass,
    /// Its `AlignmentType`, one of the model's types.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub type_definition: Option<GlobalId>,
    /// Whether it drives the design.
    #[serde(skip_serializing_if = "is_default")]
    pub role: AlignmentRole,
    /// The set of design alignments that it belongs to.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub design_alignments: Option<GlobalId>,
    /// The element that provides it, such as a railway or a road.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub linear_element_source: Option<GlobalId>,
    /// The alignment that it is part of. With no horizontal of its own, it has the parent's, and the parent's
    /// placement; with no start station, it has the parent's stationing too.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parent: Option<GlobalId>,
    /// The station at its start. With none, stations equal distances.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start_station: Option<f64>,
    /// The `distance_along_from_start` of its first point.
    #[serde(skip_serializing_if = "is_default")]
    pub start_value: f64,
    /// From the layouts' coordinates to the project's.
    #[serde(skip_serializing_if = "is_default")]
    pub placement: Transform,
    /// Its layout in plan.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub horizontal: Option<HorizontalAlignment>,
    /// The profile that gives it its heights.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub main_vertical: Option<VerticalAlignment>,
    /// Further profiles, such as variants or the existing ground.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub other_verticals: Vec<VerticalAlignment>,
    /// Its cant.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cant: Option<CantAlignment>,
    /// Its asset data.
    #[serde(skip_serializing_if = "PropertySets::is_empty")]
    pub property_sets: PropertySets,
}

/// What an [`Alignment`] is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum AlignmentRole {
    /// It drives the design of a road or railway.
    #[default]
    Design,
    /// It describes something secondary, such as a kerb.
    Linear,
}

/// What a source calls a segment. None of it affects the shape.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields, default)]
#[non_exhaustive]
pub struct SegmentIdentity {
    /// Nil if it has none of its own; an export then derives one.
    #[serde(skip_serializing_if = "GlobalId::is_nil")]
    pub global_id: GlobalId,
    /// The name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The label of its first point.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start_tag: Option<String>,
    /// The label of its last point.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub end_tag: Option<String>,
}

impl Alignment {
    /// An alignment with this layout in plan. Its GlobalId is derived from the name and the first point.
    pub fn new(name: &str, horizontal: HorizontalAlignment) -> Self {
        let start = horizontal
            .segments
            .first()
            .map(|segment| segment.start_point);
        let global_id = GlobalId::from_name(name).derive(format_args!("alignment {start:?}"));
        Self {
            global_id,
            name: Some(name.into()),
            horizontal: Some(horizontal),
            ..Self::default()
        }
    }

    /// The main profile, then the others.
    pub(crate) fn verticals(&self) -> impl Iterator<Item = &VerticalAlignment> {
        self.main_vertical.iter().chain(&self.other_verticals)
    }

    pub(crate) fn object(&self) -> Object<'_> {
        let Self {
            global_id,
            name,
            description,
            ifc,
            type_definition,
            property_sets,
            parent,
            ..
        } = self;
        Object::new(
            *global_id,
            name,
            description,
            ifc,
            property_sets,
            *type_definition,
            *parent,
        )
    }
}
