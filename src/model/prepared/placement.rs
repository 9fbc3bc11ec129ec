//! Linear locations worked out to coordinates.

use glam::DAffine3;
use serde::{Deserialize, Serialize};

use crate::model::data::LocatedElement;

/// An origin and three unit axes, in project coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Frame {
    /// The origin.
    pub origin: [f64; 3],
    /// The x axis.
    pub x_axis: [f64; 3],
    /// The y axis.
    pub y_axis: [f64; 3],
    /// The z axis.
    pub z_axis: [f64; 3],
}

/// One location of one element, evaluated.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Placement<'m> {
    /// The element. It is serialised as its GlobalId.
    #[serde(serialize_with = "LocatedElement::serialize_id")]
    pub element: &'m LocatedElement,
    /// The index of this location in the element's `locations`.
    pub index: usize,
    /// The place, or the start of the stretch.
    pub at: Position,
    /// The end of the stretch, or `None` for a single place.
    pub to: Option<Position>,
}

/// One end of a [`Placement`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Position {
    /// The distance from the start of the horizontal layout, in plan.
    pub distance: f64,
    /// The station.
    pub station: f64,
    /// The offset to the right.
    pub offset_right: f64,
    /// The offset upwards, from the element's basis.
    pub offset_up: f64,
    /// The offset along the tangent.
    pub offset_along: f64,
    /// The point, and the element's axes there.
    pub frame: Frame,
}

impl Frame {
    #[inline]
    pub(crate) fn from_affine(affine: DAffine3) -> Self {
        let [x_axis, y_axis, z_axis, origin] = affine.to_cols_array_2d();
        Self {
            origin,
            x_axis,
            y_axis,
            z_axis,
        }
    }

    pub(crate) fn to_affine(self) -> DAffine3 {
        DAffine3::from_cols_array_2d(&[self.x_axis, self.y_axis, self.z_axis, self.origin])
    }
}

impl Placement<'_> {
    /// Whether any part of the location lies between the distances `from` and `to`, ends included.
    /// Nothing touches a range with an end that is NaN.
    pub fn touches(&self, from: f64, to: f64) -> bool {
        let start = self.at.distance;
        let end = self.to.unwrap_or(self.at).distance;
        let is_range = !from.is_nan() && !to.is_nan();
        is_range && start.min(end) <= from.max(to) && start.max(end) >= from.min(to)
    }

    /// Whether the element has this BIS class or IFC entity, in any letter case.
    pub fn is_of_class(&self, class: &str) -> bool {
        [self.element.class.bis_name(), self.element.ifc_class()]
            .iter()
            .any(|own| own.eq_ignore_ascii_case(class))
    }
}
