//! From coordinates to a distance and offsets: the inverse of a placement.
//!
//! A spatial index finds the foot, which is the nearest point in plan. A point with a height then
//! picks the nearest profile among the alignments that share that plan. Vertical offsets are square
//! to the slope, so Newton's method finally moves the foot to the frame that holds the point.

use std::sync::Arc;

use glam::{DAffine2, DAffine3, DVec3, Vec3Swizzles};
use indexmap::IndexMap;
use serde::Serialize;

use super::data::{Alignment, Basis};
use super::network::Network;
use super::prepared::{Centreline, Curves};
use super::tolerance::MILLIMETRE;
use crate::error::{Error, Result};
use crate::geometry::{CurveFrame, Foot, NearestIndex};

/// A point this near a plane of a frame lies in it. It is the rounding of the largest map
/// coordinates.
const IN_PLANE: f64 = 2e-9;

/// Bisection alone narrows a kilometre to [`IN_PLANE`] in 40 steps.
const MAX_STEPS: usize = 64;

/// Near a centre of curvature Newton's step grows without bound, so it is held to twenty times the
/// way left.
const LEAST_CONVEXITY: f64 = 0.05;

/// A frame whose z axis rises by less is on edge: a plumb line hardly meets its x–y plane.
const ON_EDGE: f64 = 1e-3;

/// Finds where points lie along alignments. [`Network::locator`] makes one.
///
/// It can be shared between threads. Near an alignment, a query does not allocate.
#[derive(Debug)]
pub struct Locator<'n> {
    /// Over the plans of `level`, in project coordinates.
    index: NearestIndex,
    /// Plans whose placement keeps them level.
    level: Vec<PlanGroup<'n>>,
    /// Plans whose placement tilts them, each with an index in its own coordinates.
    tilted: Vec<(PlanGroup<'n>, NearestIndex)>,
}

/// The alignments that share one plan.
#[derive(Debug)]
struct PlanGroup<'n> {
    /// Never empty. The owner of the plan comes first.
    lines: Vec<&'n Centreline<'n>>,
    /// From project coordinates to the plan's own.
    to_local: DAffine3,
}

/// Where a point lies, seen from the nearest alignment.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct LinearPosition<'n> {
    /// The nearest alignment. It is serialised as its GlobalId.
    #[serde(serialize_with = "Alignment::serialize_id")]
    pub alignment: &'n Alignment,
    /// The distance in plan, from 0 to the alignment's length.
    pub distance: f64,
    /// The station at `distance`.
    pub station: f64,
    /// The offset to the right. On the outside of a kink, it is the whole distance from the corner.
    pub offset_right: f64,
    /// The offset upwards, or `None` if the point was given without a height.
    pub offset_up: Option<f64>,
    /// How far the point lies before the start (negative) or past the end (positive), along the end
    /// tangent. Within a millimetre of the ends, and between them, it is 0.
    pub beyond_end: f64,
    /// Whether a profile reaches the place. If none does, `offset_up` starts from the continued end
    /// gradient, or from height 0, as that of a placement does.
    pub has_profile: bool,
}

impl Network<'_> {
    /// Prepares to locate points on the alignment with this name or GlobalId. With `None`, each
    /// point is located on the nearest of all alignments.
    ///
    /// ```
    /// let model = chainage::read("samples/railway.ifc")?.model;
    /// let network = model.network()?;
    /// let found = network.locator(None)?.locate(1235.87, 2082.91).ok_or("not a finite point")?;
    /// assert_eq!(format!("{:.1} {:.1}", found.station, found.offset_right), "12650.0 3.0");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such alignment, or none at all.
    pub fn locator(&self, alignment: Option<&str>) -> Result<Locator<'_>> {
        let lines = match alignment {
            Some(key) => std::slice::from_ref(self.centreline(key)?),
            None if self.centrelines.is_empty() => {
                return Err(Error::query("there is no alignment to locate on"));
            }
            None => &self.centrelines[..],
        };
        Ok(Locator::new(lines))
    }
}

impl<'n> Locator<'n> {
    pub(crate) fn new(lines: &'n [Centreline<'n>]) -> Self {
        let mut level_plans = Vec::new();
        let mut level = Vec::new();
        let mut tilted = Vec::new();
        for group in group_by_plan(lines) {
            let curves = &group.lines[0].curves;
            match curves.placement_in_plan() {
                Some(placement) => {
                    level_plans.push((&*curves.plan, placement));
                    level.push(group);
                }
                None => {
                    let index = NearestIndex::new(&[(&curves.plan, DAffine2::IDENTITY)]);
                    tilted.push((group, index));
                }
            }
        }
        Self {
            index: NearestIndex::new(&level_plans),
            level,
            tilted,
        }
    }

    /// Locates a point of the project in plan, by the nearest point of any alignment. `None` if the
    /// point is not finite.
    ///
    /// Of equally near points, the first alignment and then the least distance counts.
    pub fn locate(&self, x: f64, y: f64) -> Option<LinearPosition<'n>> {
        let (group, foot) = self.nearest(x, y, None)?;
        let distance = foot.distance + foot.beyond;
        Some(position(group.lines[0], distance, foot.offset_left, None))
    }

    /// The exact inverse of a placement on the profile: placing the answer gives the point back.
    /// `None` if the point is not finite.
    ///
    /// The stretch of alignment is the nearest in plan. A vertical offset is square to the slope,
    /// so the distance differs from that of [`Self::locate`] by about the offset times the
    /// gradient. Of alignments that share a plan, the one whose profile is nearest counts.
    pub fn locate_3d(&self, x: f64, y: f64, z: f64) -> Option<LinearPosition<'n>> {
        let (line, foot, point) = self.nearest_with_height(x, y, z)?;
        let start = foot.distance + foot.beyond;
        let FrameOffsets {
            distance, offsets, ..
        } = frame_through(&line.curves, point, start);
        // Outside a kink no frame holds the point, and the offset is the whole way from the corner.
        let is_at_corner =
            offsets.x.abs() > 2.0 * IN_PLANE && (distance - start).abs() < MILLIMETRE;
        let left = if is_at_corner {
            foot.offset_left
        } else {
            offsets.y
        };
        Some(position(line, distance, left, Some(offsets.z)))
    }

    /// As [`Self::locate`], with the plain difference in height from the profile as `offset_up`.
    pub fn locate_plumb(&self, x: f64, y: f64, z: f64) -> Option<LinearPosition<'n>> {
        let (line, foot, point) = self.nearest_with_height(x, y, z)?;
        let distance = foot.distance + foot.beyond;
        let up = point.z - line.curves.local_height(distance);
        Some(position(line, distance, foot.offset_left, Some(up)))
    }

    /// The nearest alignment, the foot on its plan, and the point in its own coordinates.
    fn nearest_with_height(
        &self,
        x: f64,
        y: f64,
        z: f64,
    ) -> Option<(&'n Centreline<'n>, Foot, DVec3)> {
        if !z.is_finite() {
            return None;
        }
        let (group, foot) = self.nearest(x, y, Some(z))?;
        let point = group.to_local.transform_point3(DVec3::new(x, y, z));
        let line = group.nearest_in_height(foot.distance, point.z)?;
        Some((line, foot, point))
    }

    /// The nearest plan, level or tilted, and the foot on it.
    #[inline]
    fn nearest(&self, x: f64, y: f64, z: Option<f64>) -> Option<(&PlanGroup<'n>, Foot)> {
        let mut best = self
            .index
            .nearest([x, y].into())
            .map(|foot| (&self.level[foot.plan], foot));
        for (group, index) in &self.tilted {
            let foot = group.tilted_foot(index, x, y, z)?;
            if best.is_none_or(|(_, other)| foot.separation() < other.separation()) {
                best = Some((group, foot));
            }
        }
        best
    }
}

/// The groups, in the order in which their plans first occur.
fn group_by_plan<'n>(lines: &'n [Centreline<'n>]) -> impl Iterator<Item = PlanGroup<'n>> {
    let mut groups = IndexMap::new();
    for line in lines {
        let group = groups
            .entry(Arc::as_ptr(&line.curves.plan))
            .or_insert_with(|| PlanGroup {
                lines: Vec::new(),
                to_local: line.curves.placement.inverse(),
            });
        if line.alignment.horizontal.is_some() {
            group.lines.insert(0, line);
        } else {
            group.lines.push(line);
        }
    }
    groups.into_values()
}

impl<'n> PlanGroup<'n> {
    /// The alignment whose profile at `distance` is nearest to `height`. One whose profile reaches
    /// there goes before any whose profile does not.
    fn nearest_in_height(&self, distance: f64, height: f64) -> Option<&'n Centreline<'n>> {
        if let [only] = self.lines[..] {
            return Some(only);
        }
        self.lines.iter().copied().min_by_key(|line| {
            let lacks_profile = !line.curves.has_profile_at(distance);
            let gap = (height - line.curves.local_height(distance)).abs();
            // The bits of numbers that are not negative sort as the numbers do.
            (lacks_profile, gap.to_bits())
        })
    }

    /// On a tilted plan the foot depends on the point's height. A point with no height is moved up
    /// or down until it has no vertical offset.
    fn tilted_foot(&self, index: &NearestIndex, x: f64, y: f64, z: Option<f64>) -> Option<Foot> {
        let foot_of = |point| index.nearest(self.to_local.transform_point3(point).xy());
        if let Some(z) = z {
            return foot_of(DVec3::new(x, y, z));
        }
        let curves = &self.lines[0].curves;
        let mut point = DVec3::new(x, y, curves.placement.translation.z);
        let mut foot = foot_of(point)?;
        for _ in 0..MAX_STEPS {
            let frame = curves.frame(foot.distance + foot.beyond, Basis::Profile);
            let drop = (point - frame.translation).dot(frame.z_axis) / frame.z_axis.z;
            if frame.z_axis.z.abs() < ON_EDGE || drop.abs() <= IN_PLANE {
                break;
            }
            point.z -= drop;
            foot = foot_of(point)?;
        }
        Some(foot)
    }
}

/// The answer for a point at the distance `along`, which may lie beyond an end.
#[inline]
fn position<'n>(
    line: &Centreline<'n>,
    along: f64,
    left: f64,
    offset_up: Option<f64>,
) -> LinearPosition<'n> {
    let distance = along.clamp(0.0, line.length());
    let beyond = along - distance;
    LinearPosition {
        alignment: line.alignment,
        distance,
        station: line.station(distance),
        offset_right: 0.0 - left,
        offset_up,
        beyond_end: if beyond.abs() > MILLIMETRE {
            beyond
        } else {
            0.0
        },
        has_profile: line.curves.has_profile_at(along),
    }
}

/// A point in the frame of the profile at one distance.
struct FrameOffsets {
    distance: f64,
    /// Ahead, to the left and up.
    offsets: DVec3,
    /// Newton's step in distance towards the frame in which the point is neither ahead nor behind.
    step: f64,
}

impl FrameOffsets {
    /// `point` is in the alignment's own coordinates.
    #[inline]
    fn new(curves: &Curves, point: DVec3, distance: f64) -> Self {
        let plan = curves.plan.at(distance);
        let profile = curves.profile.as_ref().map(|profile| profile.at(distance));
        let frame = CurveFrame::new(&plan, profile.as_ref(), None);
        let way = point - frame.origin;
        let offsets = DVec3::new(
            way.dot(frame.tangent),
            way.dot(frame.left),
            way.dot(frame.up),
        );
        // Towards a centre of curvature the frames crowd together, and the step has to be longer.
        let cosine = frame.up.z;
        let sag = profile.map_or(0.0, |profile| profile.curvature);
        let convexity = 1.0 - plan.curvature * cosine * cosine * offsets.y - sag * offsets.z;
        Self {
            distance,
            offsets,
            step: offsets.x * cosine / convexity.max(LEAST_CONVEXITY),
        }
    }
}

/// The frame near the distance `start` that has `point` neither ahead nor behind, by Newton's
/// method within a bracket. Outside a kink there is no such frame, and the bracket closes on the
/// kink.
fn frame_through(curves: &Curves, point: DVec3, start: f64) -> FrameOffsets {
    let (mut low, mut high) = (f64::NEG_INFINITY, f64::INFINITY);
    let mut here = FrameOffsets::new(curves, point, start);
    for _ in 0..MAX_STEPS {
        let next = here.distance + here.step;
        if here.offsets.x.abs() <= IN_PLANE || high - low <= IN_PLANE || next == here.distance {
            break;
        }
        if here.step > 0.0 {
            low = here.distance;
        } else {
            high = here.distance;
        }
        let beats_bisection = here.step.abs() < (high - low) / 2.0;
        let distance = if beats_bisection {
            next
        } else {
            low.midpoint(high)
        };
        here = FrameOffsets::new(curves, point, distance);
    }
    here
}
