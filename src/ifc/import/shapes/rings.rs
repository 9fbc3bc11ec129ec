//! The frames in which a profile is set along a directrix.

use glam::{DAffine3, DMat3, DVec3};

use super::directrix::DirectrixLeg;
use super::effort::Effort;
use crate::error::Result;

/// Legs that meet this nearly, in metres, are mitred. Exporters round the ends of segments.
const MITRED_GAP: f64 = 0.01;

/// The cosine of the sharpest turn that is mitred, of 160°. The tip of a mitre runs off to infinity
/// as a directrix turns back on itself.
const SHARPEST_MITRE: f64 = -0.94;

/// A place of a profile, which lies in the xy plane of the frame.
#[derive(Clone, Copy)]
pub(super) struct SweepRing {
    pub frame: DAffine3,
    /// How far the profile has changed from its first shape to its second, from 0 to 1.
    pub blend: f64,
}

/// Points of a profile that stray from their chords at least as far as any other. Each is given in
/// the first shape and in the second.
pub(super) type RingProbes = [[DVec3; 2]; 5];

impl SweepRing {
    pub(super) fn new(frame: DAffine3, blend: f64) -> Self {
        Self { frame, blend }
    }

    #[inline]
    pub(super) fn place(&self, [first, second]: [DVec3; 2]) -> DVec3 {
        self.frame.transform_point3(first.lerp(second, self.blend))
    }
}

/// The frame of a profile whose x axis is to the left of a pose, and whose y axis is up.
pub(super) fn upright(pose: DAffine3) -> DAffine3 {
    DAffine3::from_cols(pose.y_axis, pose.z_axis, pose.x_axis, pose.translation)
}

/// Rings along one leg after another, mitred where two meet at an angle.
#[derive(Default)]
pub(super) struct RingRow {
    pub rings: Vec<SweepRing>,
    /// The pose of the directrix at the last ring.
    end: Option<DAffine3>,
}

impl RingRow {
    /// Adds the rings of a leg. `ring_at` is given the directrix's pose and distance.
    pub(super) fn add_leg(
        &mut self,
        effort: &Effort,
        leg: &DirectrixLeg,
        probes: &RingProbes,
        ring_at: impl Fn(DAffine3, f64) -> SweepRing,
    ) -> Result<()> {
        let ring = |share| ring_at(leg.piece.pose(share), leg.distance(share));
        let shares = effort.divide(leg.piece.least_chords(), |share| {
            let ring = ring(share);
            probes.map(|probe| ring.place(probe))
        })?;
        self.add_rings(effort, leg, shares.into_iter().map(ring))
    }

    /// Adds rings that run from the start of a leg to its end.
    pub(super) fn add_rings(
        &mut self,
        effort: &Effort,
        leg: &DirectrixLeg,
        rings: impl Iterator<Item = SweepRing>,
    ) -> Result<()> {
        let first = self.rings.len();
        self.rings.extend(rings);
        if let Some(before) = self.end.replace(leg.piece.pose(1.0))
            && let Some([earlier, later]) = mitre(before, leg.piece.pose(0.0))
        {
            self.rings[first - 1].frame = earlier * self.rings[first - 1].frame;
            self.rings[first].frame = later * self.rings[first].frame;
        }
        effort.spend(self.rings.len() - first)
    }
}

/// What moves the ring on each side of a joint along its leg, into the plane that halves the angle.
fn mitre(before: DAffine3, after: DAffine3) -> Option<[DAffine3; 2]> {
    let is_joint = before.translation.distance(after.translation) < MITRED_GAP;
    if !is_joint || before.x_axis.dot(after.x_axis) < SHARPEST_MITRE {
        return None;
    }
    let normal = before.x_axis + after.x_axis;
    Some([before, after].map(|pose| {
        let slide = pose.x_axis / pose.x_axis.dot(normal);
        let shear = DMat3::from_cols(slide * normal.x, slide * normal.y, slide * normal.z);
        let shift = slide * normal.dot(pose.translation);
        DAffine3::from_mat3_translation(DMat3::IDENTITY - shear, shift)
    }))
}
