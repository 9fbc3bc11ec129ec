//! For a point of one line, the place beside it on another.
//!
//! That place is the nearest in plan. Where a line crosses or overlays itself, as on a loop or a
//! spiral ramp, the nearest may be on another level. So the foot is first sought from a guess,
//! which a neighbouring point gives, and the nearest of all replaces it only if that is nearer in
//! space too.

use std::cell::OnceCell;

use glam::{DAffine3, DVec2, DVec3, Vec3Swizzles};

use crate::model::data::Basis;
use crate::model::locator::Locator;
use crate::model::prepared::Centreline;
use crate::model::tolerance::MILLIMETRE;

/// Newton's method has arrived at a step this short. It is above the rounding of map coordinates.
const ARRIVED: f64 = 1e-8;

/// From a good guess Newton's method takes three steps.
const MAX_STEPS: usize = 12;

/// Nearer to a centre of curvature than this share of the radius, Newton's step is not trusted.
const LEAST_CONVEXITY: f64 = 0.05;

/// The points by which a whole line is judged, when it is asked whether it is like another.
pub(super) const PROBES: usize = 16;

/// Leads from the distances of one line to those of another.
pub(super) struct LineProjection<'a> {
    pub(super) own: &'a Centreline<'a>,
    pub(super) other: &'a Centreline<'a>,
    /// From the coordinates of `own` to those of `other`.
    transform: DAffine3,
    /// Made for the first point that is not on the other line.
    locator: OnceCell<Locator<'a>>,
}

/// A place on one line and the place beside it on the other.
#[derive(Clone, Copy)]
pub(super) struct PlacePair {
    /// The distance on the own line.
    pub(super) own: f64,
    /// The distance on the other line.
    pub(super) other: f64,
    /// How far apart the two are in plan.
    pub(super) apart: f64,
    /// How much higher the other line is.
    pub(super) rise: f64,
    /// The cosine of the angle between the directions of travel.
    pub(super) cosine: f64,
}

/// A point of a line, and the direction of travel there in plan.
#[derive(Clone, Copy)]
struct HeadedPoint {
    point: DVec3,
    direction: DVec2,
}

impl HeadedPoint {
    fn of(frame: &DAffine3) -> Self {
        Self {
            point: frame.translation,
            direction: frame.x_axis.xy().normalize_or_zero(),
        }
    }
}

/// Evenly spread distances, none of them at an end of `line`.
pub(super) fn probe_distances(line: &Centreline<'_>) -> impl Iterator<Item = f64> + use<> {
    let step = line.length() / PROBES as f64;
    (0..PROBES).map(move |index| (index as f64 + 0.5) * step)
}

/// The point of `line` at `distance`, at the height of its profile.
pub(super) fn point_at(line: &Centreline<'_>, distance: f64) -> DVec3 {
    line.curves.frame(distance, Basis::Profile).translation
}

impl<'a> LineProjection<'a> {
    /// From the old line to the new, and from the new to the old.
    pub(super) fn both_ways(
        old: &'a Centreline<'a>,
        new: &'a Centreline<'a>,
        new_to_old: DAffine3,
    ) -> [Self; 2] {
        [(old, new, new_to_old.inverse()), (new, old, new_to_old)].map(|(own, other, transform)| {
            Self {
                own,
                other,
                transform,
                locator: OnceCell::new(),
            }
        })
    }

    /// The place beside `distance`, given a pair of places `near` it.
    pub(super) fn near(&self, distance: f64, near: &PlacePair) -> PlacePair {
        let onward = (distance - near.own) * 1_f64.copysign(near.cosine);
        self.at(distance, near.other + onward)
    }

    /// The place beside `distance`, which is likely to be at the other line's distance `guess`.
    pub(super) fn at(&self, distance: f64, guess: f64) -> PlacePair {
        let from =
            HeadedPoint::of(&(self.transform * self.own.curves.frame(distance, Basis::Profile)));
        let guessed = self.foot_from(from.point, guess);
        let guessed = guessed.map(|foot| self.pair(distance, from, foot));
        if let Some(guessed) = guessed.filter(|pair| pair.apart <= MILLIMETRE) {
            return guessed;
        }
        let locator = (self.locator).get_or_init(|| Locator::new(std::slice::from_ref(self.other)));
        let foot = locator.locate(from.point.x, from.point.y);
        let nearest = self.pair(distance, from, foot.map_or(guess, |foot| foot.distance));
        match guessed {
            Some(guessed) if !nearest.is_nearer_than(&guessed) => guessed,
            _ => nearest,
        }
    }

    /// The places beside each of `distances`, which follow one another on from `start`.
    pub(super) fn trace(&self, distances: &[f64], start: PlacePair) -> Vec<PlacePair> {
        let mut last = start;
        let next = |distance: &f64| {
            last = self.near(*distance, &last);
            last
        };
        distances.iter().map(next).collect()
    }

    /// The places beside the own line's [`probe_distances`].
    pub(super) fn probes(&self) -> Vec<PlacePair> {
        let distances = probe_distances(self.own);
        distances
            .map(|distance| self.at(distance, distance))
            .collect()
    }

    /// The foot of `point` that Newton's method reaches from `guess`, if it reaches one.
    fn foot_from(&self, point: DVec3, guess: f64) -> Option<f64> {
        let (curves, length) = (&self.other.curves, self.other.length());
        let mut distance = guess.clamp(0.0, length);
        for _ in 0..MAX_STEPS {
            let here = HeadedPoint::of(&curves.frame(distance, Basis::Profile));
            let way = (point - here.point).xy();
            let convexity = 1.0 - curves.plan.at(distance).curvature * here.direction.perp_dot(way);
            let next = (distance + way.dot(here.direction) / convexity).clamp(0.0, length);
            if convexity < LEAST_CONVEXITY || next.is_nan() {
                return None;
            }
            if (next - distance).abs() <= ARRIVED {
                return Some(next);
            }
            distance = next;
        }
        None
    }

    fn pair(&self, own: f64, from: HeadedPoint, other: f64) -> PlacePair {
        let foot = HeadedPoint::of(&self.other.curves.frame(other, Basis::Profile));
        let way = foot.point - from.point;
        PlacePair {
            own,
            other,
            apart: way.xy().length(),
            rise: way.z,
            cosine: foot.direction.dot(from.direction),
        }
    }
}

impl PlacePair {
    /// The same two places, seen from the other line.
    pub(super) fn flipped(self) -> Self {
        Self {
            own: self.other,
            other: self.own,
            rise: -self.rise,
            ..self
        }
    }

    fn is_nearer_than(&self, rival: &Self) -> bool {
        self.apart < rival.apart - ARRIVED
            && self.apart.hypot(self.rise) < rival.apart.hypot(rival.rise)
    }
}
