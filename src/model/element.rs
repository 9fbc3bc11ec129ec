//! Elements, with and without a linear location.

use std::fmt::{self, Display};

use serde::{Deserialize, Serialize};

use super::{Basis, DistanceExpression, GlobalId, Location, Orientation, PropertySets, is_default};

/// What IFC calls an element.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields, default)]
#[non_exhaustive]
pub struct IfcClass {
    /// The entity in IFC4X3_ADD2, such as `IfcSignal`. With none, it is the usual one for the BIS class.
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

/// A BIS element with no linear location: a site, a railway, a type, or something that a located element refers to.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields, default)]
#[non_exhaustive]
pub struct Element {
    /// Its identity.
    pub global_id: GlobalId,
    /// The name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The description.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    /// What IFC calls it.
    #[serde(skip_serializing_if = "is_default")]
    pub ifc: IfcClass,
    /// One of the model's types.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub type_definition: Option<GlobalId>,
    /// The element that it is part of, or the spatial element that contains it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parent: Option<GlobalId>,
    /// Its asset data.
    #[serde(skip_serializing_if = "PropertySets::is_empty")]
    pub property_sets: PropertySets,
}

/// BIS's `ILinearlyLocated`: anything that lies at a point or along a stretch of an alignment.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[non_exhaustive]
pub struct LocatedElement {
    /// Its identity.
    #[serde(default)]
    pub global_id: GlobalId,
    /// The name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The description.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    /// What BIS calls it.
    #[serde(default)]
    pub class: LocatedClass,
    /// What IFC calls it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub ifc: IfcClass,
    /// One of the model's types.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub type_definition: Option<GlobalId>,
    /// The element that owns it, or the spatial element that contains it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub parent: Option<GlobalId>,
    /// The element that it locates, attributes or, as a referent, references.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub subject: Option<GlobalId>,
    /// The alignment.
    pub along: GlobalId,
    /// The curve of the alignment that its offsets start from.
    #[serde(default, skip_serializing_if = "is_default")]
    pub basis: Basis,
    /// Where it lies. The first position is its own origin.
    pub locations: Vec<Location>,
    /// Its axes, in the curve's frame: x along, y to the left, z up.
    #[serde(default, skip_serializing_if = "is_default")]
    pub orientation: Orientation,
    /// Its asset data.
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
    /// The station from here on. With none, it is the station reached here: at the start, the alignment's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub station: Option<f64>,
    /// The station that the source gives for just before this place. It is a record; stations do not depend on it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub incoming_station: Option<f64>,
    /// Whether stations fall from here on.
    #[serde(skip_serializing_if = "is_default")]
    pub decreasing: bool,
}

/// What alignments and elements have in common.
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

impl IfcClass {
    /// The entity `class`, with no further type.
    pub fn new(class: &str) -> Self {
        Self {
            class: Some(class.into()),
            ..Self::default()
        }
    }
}

impl AlignmentStation {
    /// Stations rise from `station` on.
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

    pub(crate) fn from_bis_name(name: &str) -> Option<Self> {
        use LocatedClass::*;
        let all = [
            LinearPhysicalElement,
            LinearLocation,
            LinearLocationRecord,
            LinearlyLocatedAttribution,
            Referent,
        ];
        all.into_iter()
            .chain([AlignmentStation(Default::default())])
            .find(|class| class.bis_name() == name)
    }

    /// Whether others can be measured from it: BIS's `IReferent`.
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

impl Element {
    /// The IFC entities of an element, a type and a set of design alignments that name none.
    pub(crate) const USUAL_CLASS: &str = "IfcBuiltElement";
    pub(crate) const USUAL_TYPE: &str = "IfcTypeProduct";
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

    pub(crate) fn object(&self) -> Object<'_> {
        let Self {
            global_id,
            name,
            description,
            ifc,
            type_definition,
            property_sets,
            parent,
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

impl LocatedElement {
    /// An element at `location` on the alignment `along`. Its GlobalId is derived from the arguments.
    pub fn new(name: &str, class: LocatedClass, along: GlobalId, location: Location) -> Self {
        let mut element = Self::from_element(Element::default(), class, along, vec![location]);
        element.name = Some(name.into());
        element.global_id = element.id_from_content();
        element
    }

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
        let (subject, basis, orientation) = Default::default();
        Self {
            global_id,
            name,
            description,
            class,
            ifc,
            type_definition,
            parent,
            subject,
            along,
            basis,
            locations,
            orientation,
            property_sets,
        }
    }

    pub(crate) fn id_from_content(&self) -> GlobalId {
        let numbers = |p: &DistanceExpression| {
            (
                p.distance_along_from_start,
                p.distance_along_from_referent,
                p.offsets(),
            )
        };
        let place: Vec<_> = self
            .positions()
            .map(numbers)
            .map(|(a, b, offsets)| (a, b, offsets.to_array()))
            .collect();
        self.along.derive(format_args!(
            "{} {:?} {place:?}",
            self.class.bis_name(),
            self.name
        ))
    }

    /// The IFC entity: its own, or the usual one for its BIS class.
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

impl<'a> Object<'a> {
    pub(super) fn new(
        global_id: GlobalId,
        name: &'a Option<String>,
        description: &'a Option<String>,
        ifc: &'a IfcClass,
        property_sets: &'a PropertySets,
        type_definition: Option<GlobalId>,
        parent: Option<GlobalId>,
    ) -> Self {
        let (name, description) = (name.as_deref(), description.as_deref());
        Self {
            global_id,
            name,
            description,
            ifc,
            property_sets,
            type_definition,
            parent,
        }
    }

    /// The name, or the GlobalId if there is none.
    pub(crate) fn label(&self) -> String {
        self.name
            .filter(|name| !name.is_empty())
            .map_or_else(|| self.global_id.to_string(), str::to_owned)
    }
}

/// How a message refers to it.
impl Display for Object<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name.filter(|name| !name.is_empty()) {
            Some(name) => write!(f, "'{name:.80}' ({})", self.global_id),
            None => self.global_id.fmt(f),
        }
    }
}
