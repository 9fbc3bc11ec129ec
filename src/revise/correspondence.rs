//! Which place on a new line stands for a place on the old one.
//!
//! New geometry may come with other stations, for two reasons. The line may have been renumbered,
//! and then a place keeps its distance. Or the line has grown or shrunk at its start or before an
//! equation, and then a place keeps its station. The reading that moves the line less is taken.

use glam::{DAffine2, DAffine3, DVec3};

use super::scheme::StationScheme;
use crate::geometry::NearestIndex;
use crate::model::carry::{APPROXIMATED, distance_abreast, unless_noise};
use crate::model::{Basis, Centreline, DistanceExpression, MILLIMETRE};

/// The stretches into which the old line is cut to weigh one reading against another.
const SAMPLES: usize = 32;

/// How many metres apart two places count as, for each radian between their directions. It tells
/// apart the arms of a loop where they cross or run side by side.
const METRES_PER_RADIAN: f64 = 20.0;

/// What a place keeps when it follows the line.
enum FollowedMeasure {
    /// Its distance, plus this many metres by which the start has moved back.
    Distance(f64),
    /// Its station, which the old scheme gives and the new one finds.
    Station(Box<[StationScheme; 2]>),
}

/// An old line and the new one.
pub(super) struct Correspondence<'n, 'm> {
    old: &'n Centreline<'m>,
    new: &'n Centreline<'m>,
    /// Over the new plan, in its own coordinates.
    index: NearestIndex,
    to_local: DAffine3,
    kept: FollowedMeasure,
    /// Whether the new line runs from the old one's end to its start.
    pub(super) is_opposite: bool,
}

impl<'n, 'm> Correspondence<'n, 'm> {
    /// `stated` are the stations that the new line brings, if any.
    pub(super) fn new(
        old: &'n Centreline<'m>,
        new: &'n Centreline<'m>,
        stated: Option<&StationScheme>,
    ) -> Self {
        let mut lines = Self {
            old,
            new,
            index: NearestIndex::new(&[(&new.curves.plan, DAffine2::IDENTITY)]),
            to_local: new.curves.placement.inverse(),
            kept: FollowedMeasure::Distance(0.0),
            is_opposite: false,
        };
        let mut least = lines.mean_move(|distance| distance);
        if let Some(stated) = stated {
            lines.kept = FollowedMeasure::by_stations(StationScheme::of(old), stated);
            let by_stations = lines.mean_move(|distance| lines.followed(distance));
            if by_stations > least {
                lines.kept = FollowedMeasure::Distance(0.0);
            }
            least = least.min(by_stations);
        }
        lines.is_opposite = lines.mean_move(|distance| new.length() - distance) < least / 2.0;
        lines
    }

    /// How far the points of the old line move in plan, on average, if each distance becomes the
    /// one that `followed` gives.
    fn mean_move(&self, followed: impl Fn(f64) -> f64) -> f64 {
        let step = self.old.length() / SAMPLES as f64;
        let moves = (0..SAMPLES).map(|index| {
            let distance = (index as f64 + 0.5) * step;
            let [old, new] = [(self.old, distance), (self.new, followed(distance))]
                .map(|(line, at)| line.curves.frame(at, Basis::Plan).translation);
            (old - new).truncate().length()
        });
        moves.sum::<f64>() / SAMPLES as f64
    }

    /// The words for what a place keeps when it follows the line.
    pub(super) fn kept_measure(&self) -> &'static str {
        match self.kept {
            FollowedMeasure::Distance(0.0) => "distance from the start",
            _ => "station",
        }
    }

    /// How far the start of the old line lies along the new one.
    pub(super) fn shift(&self) -> f64 {
        self.followed(0.0)
    }

    /// The new distance of a place that follows the line. One whose station the new line skips goes
    /// to the nearest point.
    pub(super) fn followed(&self, distance: f64) -> f64 {
        let [old, new] = match &self.kept {
            FollowedMeasure::Distance(shift) => return distance + shift,
            FollowedMeasure::Station(schemes) => &**schemes,
        };
        let nearest = self.nearest(distance);
        let middle = new.number_at(nearest);
        let numbers = middle.saturating_sub(1)..=new.equations.len().min(middle + 1);
        let found = numbers.filter_map(|number| new.distance_in(number, old.station(distance)));
        let best = found.min_by(|a, b| (a - nearest).abs().total_cmp(&(b - nearest).abs()));
        unless_noise(distance, best.unwrap_or(nearest))
    }

    /// The new distance of a marker of stations. One on an end of the line stays on that end.
    pub(super) fn followed_by_marker(&self, distance: f64) -> f64 {
        let (old_end, new_end) = (self.old.length(), self.new.length());
        if distance.abs() <= MILLIMETRE {
            distance
        } else if (distance - old_end).abs() > MILLIMETRE {
            self.followed(distance)
        } else if (new_end - old_end).abs() <= APPROXIMATED {
            distance
        } else {
            new_end
        }
    }

    /// The distance on the new plan that is nearest to the old line's point at `distance`.
    fn nearest(&self, distance: f64) -> f64 {
        let point = self.old.curves.frame(distance, Basis::Plan).translation;
        let foot = self
            .index
            .nearest(self.to_local.transform_point3(point).truncate());
        foot.map_or(distance, |foot| foot.distance + foot.beyond)
    }

    /// The distance along `new` that is abreast of a position which stays at `point`, and which lay
    /// at `distance` along `old`. It is on the stretch that stands for the old one, even if another
    /// arm of the line is nearer to the point.
    pub(super) fn abreast(
        &self,
        [old, new]: [&Centreline<'_>; 2],
        basis: Basis,
        (position, distance): (&DistanceExpression, f64),
        point: DVec3,
    ) -> f64 {
        let (sense, followed) = if self.is_opposite {
            (-1.0, new.length() - distance)
        } else {
            (1.0, self.followed(distance))
        };
        let former = old.curves.frame(distance, Basis::Profile);
        let ahead = sense * position.longitudinal_offset;
        let [first, second] = [followed, self.nearest(distance)].map(|guess| {
            let found = unless_noise(guess, distance_abreast(new, basis, guess, point, ahead));
            let frame = new.curves.frame(found, Basis::Profile);
            let turn = (sense * frame.x_axis).distance(former.x_axis);
            let apart = frame.translation.distance(former.translation);
            (found, apart + METRES_PER_RADIAN * turn)
        });
        if second.1 < first.1 - MILLIMETRE {
            second.0
        } else {
            first.0
        }
    }
}

impl FollowedMeasure {
    /// What keeps the stations. A source with no equations leaves the old ones in force, so only
    /// its start station counts.
    fn by_stations(old: StationScheme, stated: &StationScheme) -> Self {
        if stated.agrees_with(&old) {
            return Self::Distance(0.0);
        }
        if !stated.equations.is_empty() {
            return Self::Station(Box::new([old, stated.clone()]));
        }
        let shift = stated.start.distance_at(old.start.station);
        Self::Distance(if shift.abs() <= MILLIMETRE {
            0.0
        } else {
            shift
        })
    }
}
