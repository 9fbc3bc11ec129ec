//! Elements that lie along an alignment.

use serde::{Deserialize, Serialize, Serializer};

use super::defaults::is_default;
use super::element::Element;
use super::frozen_text::Frozen;
use super::global_id::GlobalId;
use super::location::{Basis, DistanceExpression, Location};
use super::object::{IfcClass, Object};
use super::property::PropertySets;
use super::transform::Orientation;

/// BIS's `ILinearlyLocated`: anything that lies at a point or along a stretch of an alignment.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[non_exhaustive]
pub struct LocatedElement {
    /// The id by which other objects refer to this one. It is unique in the model.
    #[serde(default)]
    pub global_id: GlobalId,
    /// The name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The description.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    /// The class in BIS.
    #[serde(default)]
    pub class: LocatedClass,
    /// The entity and the predefined type in IFC.
    #[serde(default, skip_serializing_if = "is_default")]
    pub ifc: IfcClass,
    /// The id of the element's type, which is one of the model's types.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub type_definition: Option<GlobalId>,
    /// The id of the element that owns this one, or of the spatial element that contains it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub parent: Option<GlobalId>,
    /// The id of the element or alignment that this one is about: what a location locates, what an
    /// attribution describes, or what a referent references.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub subject: Option<GlobalId>,
    /// The id of the alignment that the element lies along.
    pub along: GlobalId,
    /// The curve of the alignment that the offsets start from.
    #[serde(default, skip_serializing_if = "is_default")]
    pub basis: Basis,
    /// The places and stretches where the element lies: at least one. The first position is the
    /// element's own origin.
    pub locations: Vec<Location>,
    /// The element's axes, in the curve's frame: x along, y to the left, z up.
    #[serde(default, skip_serializing_if = "is_default")]
    pub orientation: Orientation,
    /// Whether IFC shows the element as a marker: a simple post that stands in for its real shape.
    #[serde(default, skip_serializing_if = "is_default")]
    pub marker: bool,
    /// Asset data, as named sets of properties.
    #[serde(default, skip_serializing_if = "PropertySets::is_empty")]
    pub property_sets: PropertySets,
}

/// The BIS class of a [`LocatedElement`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum LocatedClass {
    /// A thing, such as a signal or a sleeper.
    #[default]
    LinearPhysicalElement,
    /// A place, or the location of its subject.
    LinearLocation,
    /// A record of the location of its subject.
    LinearLocationRecord,
    /// Properties that hold for part of its subject, such as a design speed.
    LinearlyLocatedAttribution,
    /// A known place that others can be measured from.
    Referent,
    /// A referent from which stations count on.
    AlignmentStation(AlignmentStation),
}

/// The stationing that starts at a referent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields, default)]
#[non_exhaustive]
pub struct AlignmentStation {
    /// The station from here on. With none, stations go on from the one reached here, which at the
    /// start is the alignment's start station.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub station: Option<f64>,
    /// The station that the source gives for just before this place. It is only a record, except
    /// that on a first referent that is `decreasing` it tells whether stations fall from the start.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub incoming_station: Option<f64>,
    /// Whether stations fall from here on.
    #[serde(skip_serializing_if = "is_default")]
    pub decreasing: bool,
}

impl AlignmentStation {
    /// A stationing that rises from `station`.
    pub fn new(station: f64) -> Self {
        Self {
            station: Some(station),
            ..Self::default()
        }
    }
}

impl LocatedClass {
    /// The name of the class in BIS.
    pub fn bis_name(&self) -> &'static str {
        match self {
            Self::LinearPhysicalElement => "LinearPhysicalElement",
            Self::LinearLocation => "LinearLocation",
            Self::LinearLocationRecord => "LinearLocationRecord",
            Self::LinearlyLocatedAttribution => "LinearlyLocatedAttribution",
            Self::Referent => "Referent",
            Self::AlignmentStation(_) => "AlignmentStation",
        }
    }

    /// The inverse of [`Self::bis_name`].
    pub(crate) fn from_bis_name(name: &str) -> Option<Self> {
        let all = [
            Self::LinearPhysicalElement,
            Self::LinearLocation,
            Self::LinearLocationRecord,
            Self::LinearlyLocatedAttribution,
            Self::Referent,
            Self::AlignmentStation(AlignmentStation::default()),
        ];
        all.into_iter().find(|class| class.bis_name() == name)
    }

    /// Whether positions can be measured from an element of this class: BIS's `IReferent`.
    pub fn is_referent(&self) -> bool {
        matches!(self, Self::Referent | Self::AlignmentStation(_))
    }

    /// The IFC entity of an element that names none.
    pub(crate) fn usual_ifc_class(&self) -> &'static str {
        match self {
            Self::LinearPhysicalElement => Element::USUAL_CLASS,
            Self::Referent | Self::AlignmentStation(_) => "IfcReferent",
            _ => "IfcAnnotation",
        }
    }
}

impl LocatedElement {
    /// An element at `location` on the alignment `along`. Its GlobalId is derived from the
    /// alignment, the names of the element and its class, and the distances and offsets.
    pub fn new(name: &str, class: LocatedClass, along: GlobalId, location: Location) -> Self {
        let mut element = Self::from_element(Element::default(), class, along, vec![location]);
        element.name = Some(name.into());
        element.global_id = element.id_from_content();
        element
    }

    /// Gives `element` a linear location, on the default basis and facing along the curve.
    pub(crate) fn from_element(
        element: Element,
        class: LocatedClass,
        along: GlobalId,
        locations: Vec<Location>,
    ) -> Self {
        let Element {
            global_id,
            name,
            description,
            ifc,
            type_definition,
            parent,
            property_sets,
        } = element;
        Self {
            global_id,
            name,
            description,
            class,
            ifc,
            type_definition,
            parent,
            subject: None,
            along,
            basis: Basis::default(),
            locations,
            orientation: Orientation::default(),
            marker: false,
            property_sets,
        }
    }

    /// An id derived from the alignment, the BIS class, the name and the positions.
    pub(crate) fn id_from_content(&self) -> GlobalId {
        let positions: Vec<_> = self
            .positions()
            .map(|position| {
                (
                    position.distance_along_from_start,
                    position.distance_along_from_referent,
                    position.offsets().to_array(),
                )
            })
            .collect();
        self.along.derive(format_args!(
            "{} {} {}",
            self.class.bis_name(),
            Frozen(&self.name),
            Frozen(&positions[..])
        ))
    }

    /// An id derived from [`Self::id_from_content`], the IFC entity and the orientation. It tells
    /// apart the rows of a table that put elements of one name on one spot.
    pub(crate) fn id_from_content_and_orientation(&self) -> GlobalId {
        self.id_from_content().derive(format_args!(
            "{} Orientation {{ axis: {}, ref_direction: {} }}",
            self.ifc_class(),
            Frozen(&self.orientation.axis),
            Frozen(&self.orientation.ref_direction)
        ))
    }

    /// The IFC entity that the element names, or else the usual one for its BIS class.
    pub fn ifc_class(&self) -> &str {
        self.ifc
            .class
            .as_deref()
            .unwrap_or(self.class.usual_ifc_class())
    }

    /// Every position of every location, in order.
    pub(crate) fn positions(&self) -> impl Iterator<Item = &DistanceExpression> {
        self.locations.iter().flat_map(Location::positions)
    }

    /// For serde, where a result refers to an element: writes only its id.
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
