//! From coordinates to a distance and offsets: the inverse of a placement.

use std::sync::Arc;

use glam::{DAffine2, DAffine3, DVec3, Vec3Swizzles};
use indexmap::IndexMap;

use super::{Alignment, Basis, Centreline, MILLIMETRE, Network};
use crate::error::{Error, Result};
use crate::geometry::{Foot, Frame, NearestIndex};

/// A point this little ahead of a frame lies in it. It is the rounding of the largest map coordinates.
const SQUARE: f64 = 2e-9;

/// Bisection alone narrows a kilometre to [`SQUARE`] in 40 steps.
const MAX_STEPS: usize = 64;

/// Near a centre of curvature Newton's step grows without bound, so it is held to twenty times the way left.
const LEAST_CONVEXITY: f64 = 0.05;

/// Finds where points lie along alignments. [`Network::locator`] makes one.
///
/// It can be shared between threads. Near an alignment, a query does not allocate.
#[derive(Debug)]
pub struct Locator<'n> {
    /// Over the plans of `level`, in project coordinates.
    index: NearestIndex,
    level: Vec<Route<'n>>,
    /// Plans whose placement tilts them, each with an index in its own coordinates.
    tilted: Vec<(Route<'n>, NearestIndex)>,
}

/// One plan and the alignments that share it.
#[derive(Debug)]
struct Route<'n> {
    /// Never empty. The owner of the plan comes first.
    lines: Vec<&'n Centreline<'n>>,
    to_local: DAffine3,
}

/// Where a point lies, seen from the nearest alignment.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct LinearPosition<'n> {
    /// The nearest alignment.
    pub alignment: &'n Alignment,
    /// In plan, from 0 to the alignment's length.
    pub distance: f64,
    /// The station at `distance`.
    pub station: f64,
    /// The offset to the right. Outside a kink, it is the whole way from the corner.
    pub offset_right: f64,
    /// The offset upwards, for a point with a height.
    pub offset_up: Option<f64>,
    /// How far the point lies before the start (negative) or past the end (positive), along the end tangent.
    /// Within a millimetre of the ends, and between them, it is 0.
    pub beyond_end: f64,
    /// Whether a profile reaches the place. If none does, `offset_up` starts from the continued end gradient, or
    /// from height 0, as that of a placement does.
    pub has_profile: bool,
}

impl Network<'_> {
    /// Prepares to locate points on the alignment with this name or GlobalId, or else on the nearest of all.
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
        let mut routes: IndexMap<_, Route<'_>> = IndexMap::new();
        for line in lines {
            let new = || Route {
                lines: Vec::new(),
                to_local: line.curves.placement.inverse(),
            };
            let sharers = &mut routes
                .entry(Arc::as_ptr(&line.curves.plan))
                .or_insert_with(new)
                .lines;
            sharers.insert(
                if line.alignment.horizontal.is_some() {
                    0
                } else {
                    sharers.len()
                },
                line,
            );
        }
        let (mut plans, mut level, mut tilted) = (Vec::new(), Vec::new(), Vec::new());
        for route in routes.into_values() {
            let curves = &route.lines[0].curves;
            match curves.placement_in_plan() {
                Some(placement) => {
                    plans.push((&*curves.plan, placement));
                    level.push(route);
                }
                None => tilted.push((
                    route,
                    NearestIndex::new(&[(&curves.plan, DAffine2::IDENTITY)]),
                )),
            }
        }
        Ok(Locator {
            index: NearestIndex::new(&plans),
            level,
            tilted,
        })
    }
}

impl<'n> Locator<'n> {
    /// The nearest point in plan to a point in project coordinates. `None` if the point is not finite.
    ///
    /// Of equally near points, the first alignment and then the least distance counts.
    pub fn locate(&self, x: f64, y: f64) -> Option<LinearPosition<'n>> {
        let (route, foot) = self.nearest(x, y, None)?;
        Some(position(
            route.lines[0],
            foot.distance + foot.beyond,
            foot.offset_left,
            None,
        ))
    }

    /// The exact inverse of a placement on the profile: placing the answer gives the point back.
    ///
    /// The stretch of alignment is the nearest in plan. A vertical offset is square to the slope, so the distance
    /// differs from that of [`Self::locate`] by about the offset times the gradient. Of alignments that share a
    /// plan, the one whose profile is nearest counts.
    pub fn locate_3d(&self, x: f64, y: f64, z: f64) -> Option<LinearPosition<'n>> {
        let (line, foot, point) = self.nearest_with_height(x, y, z)?;
        let start = foot.distance + foot.beyond;
        let (distance, offsets) = square_to(line, point, start);
        let is_at_corner = offsets.x.abs() > 2.0 * SQUARE && (distance - start).abs() < MILLIMETRE;
        Some(position(
            line,
            distance,
            if is_at_corner {
                foot.offset_left
            } else {
                offsets.y
            },
            Some(offsets.z),
        ))
    }

    /// As [`Self::locate`], with the plain difference in height from the profile as `offset_up`.
    pub fn locate_plumb(&self, x: f64, y: f64, z: f64) -> Option<LinearPosition<'n>> {
        let (line, foot, point) = self.nearest_with_height(x, y, z)?;
        let distance = foot.distance + foot.beyond;
        Some(position(
            line,
            distance,
            foot.offset_left,
            Some(point.z - height(line, distance)),
        ))
    }

    /// The point comes back in the alignment's own coordinates.
    fn nearest_with_height(
        &self,
        x: f64,
        y: f64,
        z: f64,
    ) -> Option<(&'n Centreline<'n>, Foot, DVec3)> {
        let (route, foot) = self.nearest(x, y, Some(z)).filter(|_| z.is_finite())?;
        let point = route.to_local.transform_point3(DVec3::new(x, y, z));
        // The bits of numbers that are not negative sort as the numbers do.
        let remoteness = |line: &&Centreline<'_>| {
            (
                !has_profile(line, foot.distance),
                (point.z - height(line, foot.distance)).abs().to_bits(),
            )
        };
        let line = match route.lines[..] {
            [only] => only,
            _ => route.lines.iter().copied().min_by_key(remoteness)?,
        };
        Some((line, foot, point))
    }

    #[inline]
    fn nearest(&self, x: f64, y: f64, z: Option<f64>) -> Option<(&Route<'n>, Foot)> {
        let mut best = self
            .index
            .nearest([x, y].into())
            .map(|foot| (&self.level[foot.plan], foot));
        for (route, index) in &self.tilted {
            let separation = |foot: Foot| foot.offset_left.hypot(foot.beyond);
            let foot = route.tilted_foot(index, x, y, z)?;
            if best.is_none_or(|(_, other)| separation(foot) < separation(other)) {
                best = Some((route, foot));
            }
        }
        best
    }
}

impl Route<'_> {
    /// On a tilted plan the foot depends on the height. A point with none is given that of no vertical offset.
    fn tilted_foot(&self, index: &NearestIndex, x: f64, y: f64, z: Option<f64>) -> Option<Foot> {
        let curves = &self.lines[0].curves;
        let foot_of = |point| index.nearest(self.to_local.transform_point3(point).xy());
        let mut point = DVec3::new(x, y, z.unwrap_or(curves.placement.translation.z));
        let mut foot = foot_of(point)?;
        for _ in (0..MAX_STEPS).take_while(|_| z.is_none()) {
            let frame = curves.frame(foot.distance + foot.beyond, Basis::Profile);
            let drop = (point - frame.translation).dot(frame.z_axis) / frame.z_axis.z;
            // A plan on edge has no such height.
            if frame.z_axis.z.abs() < 1e-3 || drop.abs() <= SQUARE {
                break;
            }
            point.z -= drop;
            foot = foot_of(point)?;
        }
        Some(foot)
    }
}

fn has_profile(line: &Centreline<'_>, distance: f64) -> bool {
    line.curves
        .profile
        .as_ref()
        .is_some_and(|profile| profile.covers(distance, MILLIMETRE))
}

fn height(line: &Centreline<'_>, distance: f64) -> f64 {
    line.curves
        .profile
        .as_ref()
        .map_or(0.0, |profile| profile.at(distance).height)
}

/// `along` may lie beyond an end.
#[inline]
fn position<'n>(
    line: &Centreline<'n>,
    along: f64,
    left: f64,
    offset_up: Option<f64>,
) -> LinearPosition<'n> {
    let distance = along.clamp(0.0, line.length());
    LinearPosition {
        alignment: line.alignment,
        distance,
        station: line.station(distance),
        offset_right: 0.0 - left,
        offset_up,
        beyond_end: if (along - distance).abs() > MILLIMETRE {
            along - distance
        } else {
            0.0
        },
        has_profile: has_profile(line, along),
    }
}

/// The distance near `start` whose frame has `point` neither ahead nor behind, and the point in that frame. Outside
/// a kink there is none, and the bracket closes on the kink.
fn square_to(line: &Centreline<'_>, point: DVec3, start: f64) -> (f64, DVec3) {
    let sight = |distance: f64| {
        let (plan, profile) = (
            line.curves.plan.at(distance),
            line.curves.profile.as_ref().map(|p| p.at(distance)),
        );
        let frame = Frame::new(&plan, profile.as_ref(), None);
        let way = point - frame.origin;
        let offsets = DVec3::new(
            way.dot(frame.tangent),
            way.dot(frame.left),
            way.dot(frame.up),
        );
        let (cosine, bend) = (frame.up.z, profile.map_or(0.0, |profile| profile.curvature));
        let convexity = 1.0 - plan.curvature * cosine * cosine * offsets.y - bend * offsets.z;
        (offsets, offsets.x * cosine / convexity.max(LEAST_CONVEXITY))
    };
    let (mut behind, mut before) = (f64::NEG_INFINITY, f64::INFINITY);
    let (mut distance, (mut offsets, mut step)) = (start, sight(start));
    for _ in 0..MAX_STEPS {
        let next = distance + step;
        if offsets.x.abs() <= SQUARE || before - behind <= SQUARE || next == distance {
            break;
        }
        *(if step > 0.0 { &mut behind } else { &mut before }) = distance;
        let is_quick = step.abs() < (before - behind) / 2.0;
        distance = if is_quick {
            next
        } else {
            behind.midpoint(before)
        };
        (offsets, step) = sight(distance);
    }
    (distance, offsets)
}
