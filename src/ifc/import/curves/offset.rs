//! `IfcOffsetCurveByDistances`: a curve beside another.
//!
//! The standard names no interpolation between the offsets. Here, as in IfcOpenShell, they are
//! linear in the distance along the basis curve. The offset curve's tangent follows from how they
//! change and from how the basis curve's frame turns, which is found by differences.

use glam::{DAffine3, DMat3, DVec3};

use super::path::{CurvePath, Heights};
use crate::error::Result;
use crate::geometry::{Cant, Profile};
use crate::model::{Basis, Curves};

/// The step in metres over which the turning of a frame is measured. Axes are unit vectors, so
/// little is lost to rounding.
const STEP: f64 = 1e-4;

/// How far a difference keeps from a kink, so that it sees only one side.
const KINK_MARGIN: f64 = STEP * 1e-3;

/// The offsets of an offset curve at one distance along its basis.
#[derive(Clone, Copy)]
pub(crate) struct OffsetValue {
    pub distance: f64,
    /// Along, to the left and up.
    pub offsets: DVec3,
}

/// What sets a curve off from an alignment. The default is no offset at all.
#[derive(Clone, Default)]
pub(crate) struct CurveOffsets {
    /// The values of each offset curve by rising distance, the innermost curve first.
    pub layers: Vec<Vec<OffsetValue>>,
    /// Whether the offsets upwards are plumb, and not square to the basis curve.
    pub is_plumb: bool,
}

impl CurveOffsets {
    fn values(&self) -> impl Iterator<Item = &OffsetValue> {
        self.layers.iter().flatten()
    }
}

/// A curve that is measured along: one of an alignment's own, or one offset from that.
#[derive(Clone, Copy)]
pub(crate) struct BasisGeometry<'a> {
    pub curves: &'a Curves,
    pub basis: Basis,
    pub offsets: &'a CurveOffsets,
}

impl<'a> BasisGeometry<'a> {
    /// The alignment's profile, unless the basis is the plan alone.
    pub(crate) fn profile(self) -> Option<&'a Profile> {
        self.curves
            .profile
            .as_ref()
            .filter(|_| self.basis != Basis::Plan)
    }

    fn cant(self) -> Option<&'a Cant> {
        self.curves
            .cant
            .as_ref()
            .filter(|_| self.basis == Basis::Cant)
    }

    /// The frame of the alignment's own curve, in the alignment's coordinates.
    pub(crate) fn alignment_frame(self, distance: f64) -> DAffine3 {
        self.curves.local_frame(distance, self.basis)
    }

    /// The offset curve's frame within [`Self::alignment_frame`], or `None` with no offsets.
    pub(crate) fn offset_frame(self, distance: f64) -> Option<DAffine3> {
        if self.offsets.layers.is_empty() {
            return None;
        }
        let curve = OffsetCurve {
            geometry: self,
            kinks: &[],
        };
        let frame = curve.at(&self.offsets.layers, distance).frame;
        Some(self.alignment_frame(distance).inverse() * frame)
    }

    /// The frame with any offsets, in the alignment's coordinates.
    pub(crate) fn frame(self, distance: f64) -> DAffine3 {
        self.alignment_frame(distance) * self.offset_frame(distance).unwrap_or(DAffine3::IDENTITY)
    }

    /// Layouts that are fitted to the whole offset curve.
    pub(crate) fn to_path(self) -> Result<CurvePath> {
        let kinks = self.kinks();
        let curve = OffsetCurve {
            geometry: self,
            kinks: &kinks,
        };
        let position_and_velocity = |distance: f64| {
            let point = curve.at(&self.offsets.layers, distance);
            (point.frame.translation, point.velocity)
        };
        let is_raised = self.offsets.values().any(|value| value.offsets.z != 0.0);
        let heights = Heights::kept_if(self.profile().is_some() || is_raised);
        let mut path = CurvePath::default();
        path.push_fitted(
            self.curves.plan.length(),
            position_and_velocity,
            &kinks,
            heights,
        )?;
        Ok(path)
    }

    /// The distances at which the offset curve may kink, from its start to its end.
    pub(crate) fn kinks(self) -> Vec<f64> {
        let plan = &self.curves.plan;
        let mut kinks: Vec<f64> = (0..plan.segments().len())
            .map(|index| plan.start_distance(index))
            .collect();
        kinks.extend(self.offsets.values().map(|value| value.distance));
        for segment in self.profile().into_iter().flat_map(Profile::segments) {
            kinks.extend([segment.start, segment.start + segment.length]);
        }
        for segment in self.cant().into_iter().flat_map(Cant::segments) {
            kinks.extend([segment.start, segment.start + segment.length]);
        }
        kinks.retain(|at| (0.0..plan.length() - STEP).contains(at));
        kinks.push(plan.length());
        kinks.sort_by(f64::total_cmp);
        kinks.dedup_by(|later, earlier| *later - *earlier < STEP / 2.0);
        kinks
    }
}

/// A frame that moves along a curve.
struct MovingFrame {
    frame: DAffine3,
    /// The change of the frame's origin for each metre in plan along the alignment.
    velocity: DVec3,
}

struct OffsetCurve<'a> {
    geometry: BasisGeometry<'a>,
    /// The distances that no difference reaches across, in rising order.
    kinks: &'a [f64],
}

impl OffsetCurve<'_> {
    /// The frame of the outermost of `layers`.
    fn at(&self, layers: &[Vec<OffsetValue>], distance: f64) -> MovingFrame {
        let Some((values, inner)) = layers.split_last() else {
            return self.on_alignment(distance);
        };
        let base = self.at(inner, distance);
        let axes = self.offset_axes(base.frame);
        let (offsets, change) = interpolate(values, distance);
        let swing = self.rate(distance, |at| {
            self.offset_axes(self.at(inner, at).frame) * offsets
        });
        let velocity = base.velocity + axes * change + swing;
        let tangent = velocity.normalize_or(base.frame.x_axis);
        let left = base
            .frame
            .z_axis
            .cross(tangent)
            .normalize_or(base.frame.y_axis);
        let rotation = DMat3::from_cols(tangent, left, tangent.cross(left));
        MovingFrame {
            frame: DAffine3::from_mat3_translation(
                rotation,
                base.frame.translation + axes * offsets,
            ),
            velocity,
        }
    }

    fn on_alignment(&self, distance: f64) -> MovingFrame {
        let frame = self.geometry.alignment_frame(distance);
        let lifting = match self.geometry.cant() {
            Some(cant) => self.rate(distance, |at| DVec3::Z * cant.at(at).lift),
            None => DVec3::ZERO,
        };
        MovingFrame {
            frame,
            velocity: frame.x_axis / frame.x_axis.truncate().length() + lifting,
        }
    }

    /// The directions of the three offsets from a frame.
    fn offset_axes(&self, frame: DAffine3) -> DMat3 {
        let mut axes = frame.matrix3;
        if self.geometry.offsets.is_plumb {
            axes.z_axis = DVec3::Z;
        }
        axes
    }

    /// The derivative of `value` at `distance`.
    fn rate(&self, distance: f64, value: impl Fn(f64) -> DVec3) -> DVec3 {
        let (before, after) = self
            .kinks
            .split_at(self.kinks.partition_point(|at| *at < distance));
        let from = before
            .last()
            .map_or(f64::MIN, |kink| kink + KINK_MARGIN)
            .max(distance - STEP);
        let to = after
            .first()
            .map_or(f64::MAX, |kink| kink - KINK_MARGIN)
            .min(distance + STEP);
        if to > from {
            (value(to) - value(from)) / (to - from)
        } else {
            DVec3::ZERO
        }
    }
}

/// The offsets at `distance`, and their change per metre. The outermost values hold to the ends.
fn interpolate(values: &[OffsetValue], distance: f64) -> (DVec3, DVec3) {
    let (before, after) =
        values.split_at(values.partition_point(|value| value.distance < distance));
    match (before.last(), after.first()) {
        (Some(before), Some(after)) => {
            let change = (after.offsets - before.offsets) / (after.distance - before.distance);
            (
                before.offsets + change * (distance - before.distance),
                change,
            )
        }
        (Some(outermost), None) | (None, Some(outermost)) => (outermost.offsets, DVec3::ZERO),
        (None, None) => (DVec3::ZERO, DVec3::ZERO),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offsets_are_linear_between_their_values_and_constant_beyond() {
        let values = [(10.0, 1.0), (18.0, 5.0)].map(|(distance, left)| OffsetValue {
            distance,
            offsets: DVec3::Y * left,
        });
        assert_eq!(interpolate(&values, 0.0), (DVec3::Y, DVec3::ZERO));
        assert_eq!(interpolate(&values, 12.0), (DVec3::Y * 2.0, DVec3::Y * 0.5));
        assert_eq!(interpolate(&values, 30.0), (DVec3::Y * 5.0, DVec3::ZERO));
    }
}
