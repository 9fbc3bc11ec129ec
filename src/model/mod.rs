//! The BIS linear-referencing model as plain data, in metres and radians, and what is worked out from it.

mod alignment;
mod cant;
mod centreline;
mod curves;
mod diff;
mod element;
mod global_id;
mod horizontal;
pub(crate) mod json;
mod layout_kind;
mod location;
mod locator;
mod map;
mod network;
mod placement;
mod property;
mod resolve;
mod review;
mod station_text;
mod stationing;
mod transform;
mod units;
mod validate;
mod vertical;

use serde::{Deserialize, Serialize};

pub use alignment::{Alignment, AlignmentRole, SegmentIdentity};
pub(crate) use cant::USUAL_RAIL_HEAD_DISTANCE;
pub use cant::{CantAlignment, CantKind, CantSegment};
pub use centreline::{Centreline, Point};
pub(crate) use curves::{Curves, check_total_turns, excess_turns, prepare_plan};
pub use diff::{Change, Deviation, Diff, Difference};
pub(crate) use element::Object;
pub use element::{AlignmentStation, Element, IfcClass, LocatedClass, LocatedElement};
pub use global_id::GlobalId;
pub(crate) use horizontal::reciprocal;
pub use horizontal::{HorizontalAlignment, HorizontalKind, HorizontalSegment};
pub(crate) use layout_kind::{LayoutKind, PerLayout};
pub use location::{Basis, DistanceExpression, Location};
pub use locator::{LinearPosition, Locator};
pub use map::{Crs, MapConversion};
pub use network::Network;
pub use placement::{Frame, Placement, Position};
pub(crate) use property::PropertySet;
pub use property::{Property, PropertySets, PropertyValue};
pub(crate) use review::{Joint, KINK, plan_joints, profile_joints};
pub(crate) use station_text::{format_station, parse_station};
pub(crate) use stationing::Stationing;
pub use transform::{Orientation, Transform};
pub use units::{Unit, Units};
pub(crate) use validate::Fault;
pub use vertical::{VerticalAlignment, VerticalKind, VerticalSegment};

/// Places closer than this count as one, and a distance this far past an end is that end. Files round to millimetres.
pub(crate) const MILLIMETRE: f64 = 1e-3;

/// Alignments and what lies along them. Every format converts to and from it.
///
/// It is plain data: edit the fields, then call [`Model::network`] to check it and evaluate it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[non_exhaustive]
pub struct Model {
    format: json::FormatName,
    version: json::Version,
    /// The project that everything belongs to.
    #[serde(default)]
    pub project: Project,
    /// The source's units, for display and export only.
    #[serde(default)]
    pub units: Units,
    /// Where project coordinates lie on a map.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub map_conversion: Option<MapConversion>,
    /// Alignment types and the types of elements.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub types: Vec<Element>,
    /// Named sets of design alignments.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub design_alignments: Vec<Element>,
    /// Elements with no linear location of their own: the spatial structure, and whatever the others refer to.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub elements: Vec<Element>,
    /// The linear elements.
    #[serde(default)]
    pub alignments: Vec<Alignment>,
    /// Everything that lies along an alignment, referents included.
    #[serde(default)]
    pub located_elements: Vec<LocatedElement>,
}

/// The project of a [`Model`].
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[non_exhaustive]
pub struct Project {
    /// Ties a model to the file that it came from.
    #[serde(default)]
    pub global_id: GlobalId,
    /// The name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The description.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
}

impl Model {
    /// An empty model in metres, for a project of this name.
    pub fn new(name: &str) -> Self {
        let global_id = GlobalId::from_name(name).derive("project");
        Self {
            project: Project {
                global_id,
                name: Some(name.into()),
                description: None,
            },
            ..Self::default()
        }
    }

    /// Everything that has a GlobalId, a name and property sets.
    pub(crate) fn objects(&self) -> impl Iterator<Item = Object<'_>> {
        let plain = self
            .types
            .iter()
            .chain(&self.design_alignments)
            .chain(&self.elements)
            .map(Element::object);
        plain
            .chain(self.alignments.iter().map(Alignment::object))
            .chain(self.located_elements.iter().map(LocatedElement::object))
    }
}

pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
