//! `IfcOffsetCurveByDistances`: offsets that are linear in the distance along the basis curve.

use glam::{DAffine3, DMat3, DVec3};

use super::path::Path;
use crate::error::Result;
use crate::ifc::import::basis::Track;
use crate::model::{Basis, Curves};

/// The step over which the turning of a frame is measured. Axes are unit vectors, so little is lost to rounding.
const STEP: f64 = 1e-4;

struct Offset<'a> {
    base: &'a Curves,
    basis: Basis,
    is_plumb: bool,
    /// The distances at which the curve may kink.
    breaks: Vec<f64>,
}

/// The offsets at `distance`, and their change per metre. The outermost values hold to the ends.
fn interpolate(values: &[(f64, DVec3)], distance: f64) -> (DVec3, DVec3) {
    let index = values.partition_point(|value| value.0 < distance);
    match (
        index.checked_sub(1).map(|before| values[before]),
        values.get(index),
    ) {
        (Some(before), Some(after)) => {
            let slope = (after.1 - before.1) / (after.0 - before.0);
            (before.1 + slope * (distance - before.0), slope)
        }
        (before, after) => (
            before
                .as_ref()
                .or(after)
                .map_or(DVec3::ZERO, |value| value.1),
            DVec3::ZERO,
        ),
    }
}

impl Offset<'_> {
    /// The frame of the outermost of `layers`, and how fast its origin moves.
    fn at(&self, layers: &[Vec<(f64, DVec3)>], distance: f64) -> (DAffine3, DVec3) {
        let Some((values, inner)) = layers.split_last() else {
            let frame = self.base.local_frame(distance, self.basis);
            let lift = |cant: &crate::geometry::Cant| {
                self.rate(distance, |at| DVec3::Z * cant.at(at).lift)
            };
            let lift = self
                .base
                .cant
                .as_ref()
                .filter(|_| self.basis == Basis::Cant)
                .map_or(DVec3::ZERO, lift);
            return (
                frame,
                frame.x_axis / frame.x_axis.truncate().length() + lift,
            );
        };
        let ((frame, velocity), (offsets, slope)) =
            (self.at(inner, distance), interpolate(values, distance));
        let axes = |frame: DAffine3| DMat3 {
            z_axis: if self.is_plumb {
                DVec3::Z
            } else {
                frame.z_axis
            },
            ..frame.matrix3
        };
        let velocity = velocity
            + axes(frame) * slope
            + self.rate(distance, |at| axes(self.at(inner, at).0) * offsets);
        let tangent = velocity.normalize_or(frame.x_axis);
        let left = frame.z_axis.cross(tangent).normalize_or(frame.y_axis);
        (
            DAffine3::from_mat3_translation(
                DMat3::from_cols(tangent, left, tangent.cross(left)),
                frame.translation + axes(frame) * offsets,
            ),
            velocity,
        )
    }

    /// A derivative that does not reach across a break.
    fn rate(&self, distance: f64, value: impl Fn(f64) -> DVec3) -> DVec3 {
        let index = self.breaks.partition_point(|at| *at < distance);
        let from = index
            .checked_sub(1)
            .map_or(f64::MIN, |before| self.breaks[before] + STEP * 1e-3)
            .max(distance - STEP);
        let to = self
            .breaks
            .get(index)
            .map_or(f64::MAX, |after| after - STEP * 1e-3)
            .min(distance + STEP);
        if to > from {
            (value(to) - value(from)) / (to - from)
        } else {
            DVec3::ZERO
        }
    }
}

/// The offset curve's frame at a distance along its basis, in the frame of that basis.
pub(in crate::ifc::import) fn offset_frame(
    base: &Curves,
    track: &Track,
    distance: f64,
) -> DAffine3 {
    let (frame, _) = Offset {
        base,
        basis: track.basis,
        is_plumb: track.is_plumb,
        breaks: Vec::new(),
    }
    .at(&track.offsets, distance);
    base.local_frame(distance, track.basis).inverse() * frame
}

/// The whole offset curve.
pub(in crate::ifc::import) fn along_offsets(base: &Curves, track: &Track) -> Result<Path> {
    let length = base.plan.length();
    let mut breaks: Vec<f64> = (0..base.plan.segments().len())
        .map(|segment| base.plan.start_distance(segment))
        .collect();
    breaks.extend(track.offsets.iter().flatten().map(|value| value.0));
    let profile = base.profile.as_ref().filter(|_| track.basis != Basis::Plan);
    breaks.extend(
        profile
            .iter()
            .flat_map(|profile| profile.segments())
            .flat_map(|s| [s.start, s.start + s.length]),
    );
    let cant = base.cant.as_ref().filter(|_| track.basis == Basis::Cant);
    breaks.extend(
        cant.iter()
            .flat_map(|cant| cant.segments())
            .flat_map(|s| [s.start, s.start + s.length]),
    );
    breaks.retain(|at| (0.0..length - STEP).contains(at));
    breaks.push(length);
    breaks.sort_by(f64::total_cmp);
    breaks.dedup_by(|later, earlier| *later - *earlier < STEP / 2.0);
    let heights = profile.is_some() || track.offsets.iter().flatten().any(|value| value.1.z != 0.0);
    let offset = Offset {
        base,
        basis: track.basis,
        is_plumb: track.is_plumb,
        breaks,
    };
    let curve = |distance: f64| {
        let (frame, velocity) = offset.at(&track.offsets, distance);
        (frame.translation, velocity)
    };
    let mut path = Path::default();
    path.push_fitted(length, curve, &offset.breaks, heights)?;
    Ok(path)
}
