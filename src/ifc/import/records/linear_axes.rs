//! The placement of a curve segment that is an `IfcAxis2PlacementLinear`.
//!
//! Such a segment starts at a point along another curve. In a gradient or a reference curve that is
//! the base curve, so the numbers of the point are the segment's distance and its height or lift.
//! In plan the other curve has to be evaluated, which is for the next stage.

use glam::{DAffine3, DVec3};

use super::cartesian::{axis_placement, direction, rotation};
use super::point::PointRecord;
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::source::SourceFile;

/// Gives the frame that a linear placement stands for, in the plane of the segment's own curve.
pub(crate) type SegmentPlacer<'a> = &'a mut dyn FnMut(&LinearAxes<'_>) -> Result<DAffine3>;

/// An `IfcAxis2PlacementLinear`.
pub(crate) struct LinearAxes<'g> {
    pub entity: Entity<'g>,
    /// The curve that the point lies along.
    pub curve: Entity<'g>,
    pub point: PointRecord,
}

/// The frame of any placement that a curve segment may have.
pub(super) fn segment_frame(
    source: &SourceFile<'_>,
    placement: Entity<'_>,
    placer: SegmentPlacer<'_>,
) -> Result<DAffine3> {
    let location = placement.reference("Location");
    if !location.is_some_and(|point| source.is_a(point, "IfcPointByDistanceExpression")) {
        return axis_placement(&placement, source.units.length);
    }
    let location = placement.follow("Location")?;
    placer(&LinearAxes {
        curve: location.follow("BasisCurve")?,
        point: PointRecord::read(source, &location)?,
        entity: placement,
    })
}

impl LinearAxes<'_> {
    /// The Axis and RefDirection at `origin`, in the frame of the curve.
    pub(crate) fn frame_at(&self, origin: DVec3) -> Result<DAffine3> {
        let axis = direction(&self.entity, "Axis")?.unwrap_or(DVec3::Z);
        let ahead = direction(&self.entity, "RefDirection")?;
        let matrix = rotation(&self.entity, axis, ahead)?;
        Ok(DAffine3::from_mat3_translation(matrix, origin))
    }

    /// The frame in the plane of distance and height, for a segment of the gradient curve `owner`.
    /// Some exporters think in that plane, and so give the height and the rise sideways.
    pub(crate) fn in_profile(&self, owner: &Entity<'_>) -> Result<DAffine3> {
        let offsets = self.point.offsets;
        let height = if offsets.z == 0.0 {
            offsets.y
        } else {
            offsets.z
        };
        let ahead = direction(&self.entity, "RefDirection")?.unwrap_or(DVec3::X);
        let slope = if ahead.z == 0.0 {
            ahead.y.atan2(ahead.x)
        } else {
            ahead.z.asin()
        };
        let origin = DVec3::new(self.distance_on_base_of(owner)?, height, 0.0);
        Ok(DAffine3::from_translation(origin) * DAffine3::from_rotation_z(slope))
    }

    /// The frame in the plane of distance and lift, for a segment of the reference curve `owner`.
    pub(crate) fn in_cant(&self, owner: &Entity<'_>) -> Result<DAffine3> {
        let distance = self.distance_on_base_of(owner)?;
        self.frame_at(DVec3::new(distance, self.point.offsets.z, 0.0))
    }

    fn distance_on_base_of(&self, owner: &Entity<'_>) -> Result<f64> {
        if owner.reference("BaseCurve") != Some(self.curve.id()) {
            return Err(self.entity.error(format_args!(
                "a segment of {} is placed along {}, which is not its BaseCurve",
                owner.id(),
                self.curve.id()
            )));
        }
        Ok(self.point.distance + self.point.offsets.x)
    }
}
