//! An alignment: its layouts, its placement and its start station.

use serde::{Deserialize, Serialize, Serializer};

use super::cant::CantAlignment;
use super::defaults::is_default;
use super::element::Element;
use super::frozen_text::Frozen;
use super::global_id::GlobalId;
use super::horizontal::HorizontalAlignment;
use super::object::{IfcClass, Object};
use super::property::PropertySets;
use super::transform::Transform;
use super::vertical::VerticalAlignment;

/// BIS's `Alignment`: the axis along which distances are measured.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields, default)]
#[non_exhaustive]
pub struct Alignment {
    /// The id by which other objects refer to this one. It is unique in the model.
    pub global_id: GlobalId,
    /// The name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The description.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    /// The predefined type and the object type in IFC. The class is always `IfcAlignment`.
    #[serde(skip_serializing_if = "is_default")]
    pub ifc: IfcClass,
    /// The id of the `AlignmentType`, which is one of the model's types.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub type_definition: Option<GlobalId>,
    /// Whether the alignment drives the design or describes something secondary.
    #[serde(skip_serializing_if = "is_default")]
    pub role: AlignmentRole,
    /// The id of the set of design alignments that this one belongs to.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub design_alignments: Option<GlobalId>,
    /// The id of the element that provides the alignment, such as a railway or a road.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub linear_element_source: Option<GlobalId>,
    /// The id of the alignment that this one is part of. A child with no `horizontal` uses the
    /// parent's plan and placement. If it has no start station either, it uses the parent's
    /// stationing too.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parent: Option<GlobalId>,
    /// The station at the start. With none it is 0, or the parent's if the plan is shared.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start_station: Option<f64>,
    /// The `distance_along_from_start` of the first point, usually 0.
    #[serde(skip_serializing_if = "is_default")]
    pub start_value: f64,
    /// From the layouts' coordinates to the project's.
    #[serde(skip_serializing_if = "is_default")]
    pub placement: Transform,
    /// The layout in plan.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub horizontal: Option<HorizontalAlignment>,
    /// The profile that gives the alignment its heights.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub main_vertical: Option<VerticalAlignment>,
    /// Further profiles, such as variants or the existing ground.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub other_verticals: Vec<VerticalAlignment>,
    /// The cant, if this is a railway track.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cant: Option<CantAlignment>,
    /// Asset data, as named sets of properties.
    #[serde(skip_serializing_if = "PropertySets::is_empty")]
    pub property_sets: PropertySets,
}

/// What an [`Alignment`] is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum AlignmentRole {
    /// The alignment drives the design of a road or railway.
    #[default]
    Design,
    /// The alignment describes something secondary, such as a kerb.
    Linear,
}

impl Alignment {
    /// An alignment with this layout in plan. Its GlobalId is derived from the name and the first
    /// point.
    pub fn new(name: &str, horizontal: HorizontalAlignment) -> Self {
        let start = horizontal
            .segments
            .first()
            .map(|segment| segment.start_point);
        let global_id =
            GlobalId::from_name(name).derive(format_args!("alignment {}", Frozen(&start)));
        Self {
            global_id,
            name: Some(name.into()),
            horizontal: Some(horizontal),
            ..Self::default()
        }
    }

    /// The name of the alignment's type, if its predefined and object type give one.
    pub(crate) fn type_name_in_ifc(&self) -> Option<&str> {
        let predefined = self.ifc.predefined_type.as_deref()?;
        let name = self.ifc.object_type.as_deref()?;
        predefined
            .eq_ignore_ascii_case("USERDEFINED")
            .then_some(name)
    }

    /// Says the alignment's type in one way only: by `type_definition`, and not in `ifc`. A type
    /// that `ifc` names gets the id of [`Element::alignment_type`].
    pub(crate) fn normalise_type(&mut self) {
        if self.type_definition.is_none()
            && let Some(name) = self.type_name_in_ifc()
        {
            self.type_definition = Some(Element::alignment_type(name).global_id);
            self.ifc.object_type = None;
        }
        if self.type_definition.is_some() && self.ifc.object_type.is_none() {
            self.ifc.predefined_type = None;
        }
    }

    /// The main profile, then the others.
    pub(crate) fn verticals(&self) -> impl Iterator<Item = &VerticalAlignment> {
        self.main_vertical.iter().chain(&self.other_verticals)
    }

    /// For serde, where a result refers to an alignment: writes only its id.
    pub(crate) fn serialize_id<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.global_id.serialize(serializer)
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
