//! The place along an alignment of a product that has a point and axes of its own.
//!
//! `IfcRelPositions` never moves a product. So the place that it gives has whatever offsets and
//! axes bring the curve's frame back to the product's placement, however far away that is.

use std::sync::OnceLock;

use glam::{DAffine3, DVec3, Vec3Swizzles};

use super::inputs::ProductInputs;
use crate::geometry::NearestIndex;
use crate::ifc::import::alignments::{AlignmentIndex, PerAlignment};
use crate::ifc::import::placements::AlignmentPlace;
use crate::model::{Basis, Curves, MILLIMETRE};

/// An offset below this, in metres, is the rounding of map coordinates.
const NO_OFFSET: f64 = 1e-8;

/// Finds places for the frames of placements, from any thread.
pub(super) struct FramePlacer<'a> {
    inputs: ProductInputs<'a>,
    nearest: PerAlignment<OnceLock<NearestIndex>>,
}

impl<'a> FramePlacer<'a> {
    pub(super) fn new(inputs: ProductInputs<'a>) -> Self {
        let drafts = inputs.alignments.drafts.values();
        Self {
            inputs,
            nearest: drafts.map(|_| OnceLock::new()).collect(),
        }
    }

    /// The place of `world` at the distance of `referent`.
    pub(super) fn at_referent(
        &self,
        world: DAffine3,
        referent: AlignmentPlace,
    ) -> Option<AlignmentPlace> {
        let curves = self.curves_for(world, referent.alignment)?;
        Some(AlignmentPlace {
            own: seen_from(curves.frame(referent.distance, referent.basis), world),
            ..referent
        })
    }

    /// The place of `world` at the nearest point of an alignment. Beyond an end, the rest is an
    /// offset along the tangent.
    pub(super) fn at_nearest(
        &self,
        world: DAffine3,
        alignment: AlignmentIndex,
    ) -> Option<AlignmentPlace> {
        let curves = self.curves_for(world, alignment)?;
        let index = self.nearest[alignment].get_or_init(|| {
            NearestIndex::new(&[(&curves.plan, curves.placement_in_plan().unwrap_or_default())])
        });
        let distance = index.nearest(world.translation.xy())?.distance;
        Some(AlignmentPlace {
            alignment,
            basis: Basis::Profile,
            distance,
            own: seen_from(curves.frame(distance, Basis::Profile), world),
        })
    }

    /// `None` for a frame at the origin of the project or of the alignment. Exporters put a mesh or
    /// a sweep there that has the real coordinates, so that point says nothing of where it lies.
    fn curves_for(&self, world: DAffine3, alignment: AlignmentIndex) -> Option<&'a Curves> {
        let curves = self.inputs.placed(alignment).curves.as_ref()?;
        let origins = [DVec3::ZERO, curves.placement.translation];
        let point = world.translation.xy();
        let is_origin = origins
            .iter()
            .any(|origin| origin.xy().distance(point) <= MILLIMETRE);
        (!is_origin).then_some(curves)
    }
}

/// `world` in the coordinates of `frame`.
fn seen_from(frame: DAffine3, world: DAffine3) -> DAffine3 {
    let inverse = frame.matrix3.transpose();
    let offsets = inverse * (world.translation - frame.translation);
    let offsets = offsets.map(|offset| {
        if offset.abs() < NO_OFFSET {
            0.0
        } else {
            offset
        }
    });
    DAffine3::from_mat3_translation(inverse * world.matrix3, offsets)
}
