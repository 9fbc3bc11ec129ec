//! What a placement comes to.

use glam::{DAffine3, DVec3};

use crate::ifc::import::alignments::AlignmentIndex;
use crate::model::Basis;

/// A cached position further off than this, in metres, is not that of its placement.
/// Exporters round, and approximate spirals.
pub(super) const STALE: f64 = 0.01;

/// Origins this near, in metres, differ only by the rounding of a chain of placements.
const SAME_ORIGIN: f64 = 1e-8;

/// Axes this near move a point 100 km away by no more than [`SAME_ORIGIN`].
const SAME_ROTATION: f64 = 1e-13;

/// A place along an alignment.
#[derive(Clone, Copy, Debug)]
pub(crate) struct AlignmentPlace {
    pub alignment: AlignmentIndex,
    pub basis: Basis,
    /// In plan, from the alignment's start.
    pub distance: f64,
    /// The offsets and axes, in the curve's frame at that distance.
    pub own: DAffine3,
}

/// A placement, evaluated with all that it is relative to.
#[derive(Clone, Copy)]
pub(crate) struct WorldPlacement {
    /// To project coordinates.
    pub world: DAffine3,
    /// Set for a placement that is linear, or lies under a linear one.
    pub place: Option<AlignmentPlace>,
    /// Whether the offsets and axes of `place` are just what a linear placement's record says.
    pub is_plain: bool,
    /// From the point of a linear placement to its CartesianPosition.
    pub cache_miss: Option<DVec3>,
}

impl WorldPlacement {
    /// What a placement is relative to when it names nothing.
    pub(super) const PROJECT: Self = Self {
        world: DAffine3::IDENTITY,
        place: None,
        is_plain: false,
        cache_miss: None,
    };

    /// A local placement that is relative to this one.
    pub(super) fn followed_by(&self, local: DAffine3) -> Self {
        Self {
            world: self.world * local,
            place: self.place.map(|place| AlignmentPlace {
                own: place.own * local,
                ..place
            }),
            ..Self::PROJECT
        }
    }
}

/// Whether two frames are the same but for rounding.
pub(super) fn coincide(a: &DAffine3, b: &DAffine3) -> bool {
    a.translation.abs_diff_eq(b.translation, SAME_ORIGIN)
        && a.matrix3.abs_diff_eq(b.matrix3, SAME_ROTATION)
}
