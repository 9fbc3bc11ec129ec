//! Linear locations as they are stored.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::defaults::is_default;
use super::global_id::GlobalId;

/// A place or a stretch along an alignment.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(try_from = "Aspect", into = "Aspect")]
#[non_exhaustive]
pub enum Location {
    /// BIS's `LinearlyReferencedAtLocation`.
    At(DistanceExpression),
    /// BIS's `LinearlyReferencedFromToLocation`.
    FromTo(DistanceExpression, DistanceExpression),
}

/// A distance along an alignment, in plan, and offsets from it.
///
/// The distance is absolute, relative to a referent, or both. If both are given, they have to agree
/// to a millimetre.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields, default)]
#[non_exhaustive]
pub struct DistanceExpression {
    /// The absolute distance. At the alignment's first point it is the alignment's `start_value`,
    /// usually 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub distance_along_from_start: Option<f64>,
    /// The distance on from `referent`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub distance_along_from_referent: Option<f64>,
    /// The id of a referent on the same alignment. In the model file it stands beside the position,
    /// as in BIS.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(skip))]
    pub referent: Option<GlobalId>,
    /// The sideways offset, positive to the **right**. IFC has the opposite sign.
    #[serde(rename = "lateralOffsetFromILinearElement")]
    pub lateral_offset: f64,
    /// The offset upwards, square to the curve.
    #[serde(rename = "verticalOffsetFromILinearElement")]
    pub vertical_offset: f64,
    /// The offset forwards, along the tangent. BIS has no such offset.
    #[serde(skip_serializing_if = "is_default")]
    pub longitudinal_offset: f64,
}

/// The curve of an alignment that offsets start from.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Basis {
    /// The plan at height 0, so the vertical offset is an elevation.
    Plan,
    /// The plan at the profile's height, or at 0 if there is no profile.
    #[default]
    Profile,
    /// The profile, lifted and rolled by the cant.
    Cant,
}

impl Location {
    /// The one position of a place, or the two of a stretch.
    pub(crate) fn positions(&self) -> impl Iterator<Item = &DistanceExpression> {
        let (first, second) = match self {
            Self::At(at) => (at, None),
            Self::FromTo(from, to) => (from, Some(to)),
        };
        std::iter::once(first).chain(second)
    }

    pub(crate) fn positions_mut(&mut self) -> impl Iterator<Item = &mut DistanceExpression> {
        let (first, second) = match self {
            Self::At(at) => (at, None),
            Self::FromTo(from, to) => (from, Some(to)),
        };
        std::iter::once(first).chain(second)
    }
}

impl DistanceExpression {
    /// A position on the curve, at an absolute distance.
    pub fn absolute(distance: f64) -> Self {
        Self {
            distance_along_from_start: Some(distance),
            ..Self::default()
        }
    }

    /// A position on the curve, `distance` on from `referent`.
    pub fn relative(referent: GlobalId, distance: f64) -> Self {
        Self {
            distance_along_from_referent: Some(distance),
            referent: Some(referent),
            ..Self::default()
        }
    }

    /// The same distance, with offsets to the right and upwards.
    #[must_use]
    pub fn offset(self, right: f64, up: f64) -> Self {
        Self {
            lateral_offset: right,
            vertical_offset: up,
            ..self
        }
    }

    /// The position as BIS has it, which names the referent beside it.
    pub(crate) fn without_referent(self) -> Self {
        Self {
            referent: None,
            ..self
        }
    }

    /// The offsets in the curve's frame: along, to the left and up.
    pub(crate) fn offsets(&self) -> DVec3 {
        DVec3::new(
            self.longitudinal_offset,
            0.0 - self.lateral_offset,
            self.vertical_offset,
        )
    }

    /// The inverse of [`Self::offsets`]. Adding to 0.0 keeps −0.0 out of the model.
    pub(crate) fn with_offsets(self, offsets: DVec3) -> Self {
        Self {
            longitudinal_offset: offsets.x + 0.0,
            ..self.offset(0.0 - offsets.y, offsets.z + 0.0)
        }
    }
}

/// An at-location or a from-to location, under BIS's property names.
#[derive(Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields, default)]
struct Aspect {
    #[serde(skip_serializing_if = "Option::is_none")]
    at_position: Option<DistanceExpression>,
    #[serde(skip_serializing_if = "Option::is_none")]
    from_referent: Option<GlobalId>,
    #[serde(skip_serializing_if = "Option::is_none")]
    from_position: Option<DistanceExpression>,
    #[serde(skip_serializing_if = "Option::is_none")]
    from_position_from_referent: Option<GlobalId>,
    #[serde(skip_serializing_if = "Option::is_none")]
    to_position: Option<DistanceExpression>,
    #[serde(skip_serializing_if = "Option::is_none")]
    to_position_from_referent: Option<GlobalId>,
}

impl From<Location> for Aspect {
    fn from(location: Location) -> Self {
        match location {
            Location::At(at) => Self {
                at_position: Some(at.without_referent()),
                from_referent: at.referent,
                ..Self::default()
            },
            Location::FromTo(from, to) => Self {
                from_position: Some(from.without_referent()),
                from_position_from_referent: from.referent,
                to_position: Some(to.without_referent()),
                to_position_from_referent: to.referent,
                ..Self::default()
            },
        }
    }
}

impl TryFrom<Aspect> for Location {
    type Error = &'static str;

    fn try_from(aspect: Aspect) -> Result<Self, Self::Error> {
        let positions = [aspect.at_position, aspect.from_position, aspect.to_position];
        if positions.iter().flatten().any(|at| at.referent.is_some()) {
            return Err(
                "a location names its referent beside the position, as `fromReferent`, \
                 `fromPositionFromReferent` or `toPositionFromReferent`",
            );
        }
        let measured = |position, referent| DistanceExpression {
            referent,
            ..position
        };
        let span_referents = (
            aspect.from_position_from_referent,
            aspect.to_position_from_referent,
        );
        match (aspect.at_position, aspect.from_position, aspect.to_position) {
            (Some(at), None, None) if span_referents == (None, None) => {
                Ok(Self::At(measured(at, aspect.from_referent)))
            }
            (None, Some(from), Some(to)) if aspect.from_referent.is_none() => Ok(Self::FromTo(
                measured(from, span_referents.0),
                measured(to, span_referents.1),
            )),
            _ => Err("a location has either `atPosition` (and `fromReferent`), \
                 or `fromPosition` and `toPosition` \
                 (and `fromPositionFromReferent`, `toPositionFromReferent`)"),
        }
    }
}
