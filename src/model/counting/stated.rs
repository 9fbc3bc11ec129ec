//! A layout's places as its file states them, and the distances that each counting makes of them.

use crate::model::data::{CantAlignment, CantKind, VerticalAlignment};
use crate::model::layout_kind::LayoutKind;
use crate::model::prepared::StationRun;

/// A station may miss its run, and a segment overlap the one before, by this much rounding.
const SLACK: f64 = 0.02;

/// A way to count along a plan.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Counting {
    /// Evenly, from this number at the start of the plan: 0 for distances, and the start station
    /// for stations that ignore equations.
    From(f64),
    /// In the stations on the drawing, which jump at equations and may fall.
    Equated,
}

/// Where the parts of a profile or a cant lie, in metres, by a counting that is not yet known.
pub(crate) struct UncountedLayout {
    pub(super) kind: LayoutKind,
    pub(super) places: Vec<StatedPlace>,
}

/// The start of a segment, or a point such as a PVI.
#[derive(Clone, Copy)]
pub(super) struct StatedPlace {
    at: f64,
    /// `None` for a point, whose segment reaches to the next point wherever that is.
    pub(super) length: Option<f64>,
    /// Whether cant starts or stops changing here, as it does at the joints of the plan.
    pub(super) is_joint: bool,
}

impl UncountedLayout {
    /// A profile that is a chain of points.
    pub(crate) fn of_profile_points(points: impl IntoIterator<Item = f64>) -> Self {
        let places = points.into_iter().map(StatedPlace::point);
        Self {
            kind: LayoutKind::Vertical,
            places: places.collect(),
        }
    }

    /// A cant that is a chain of points, each with its place and its cant in any unit.
    pub(crate) fn of_cant_points(points: &[[f64; 2]]) -> Self {
        let mut places: Vec<_> = points
            .iter()
            .map(|[at, _]| StatedPlace::point(*at))
            .collect();
        for (index, [[_, from], [_, to]]) in points.array_windows().enumerate() {
            if from != to {
                places[index].is_joint = true;
                places[index + 1].is_joint = true;
            }
        }
        Self {
            kind: LayoutKind::Cant,
            places,
        }
    }

    pub(super) fn of_profile(profile: &VerticalAlignment) -> Self {
        let places = profile.segments.iter().map(|segment| StatedPlace {
            at: segment.start_distance,
            length: Some(segment.length),
            is_joint: false,
        });
        Self {
            kind: LayoutKind::Vertical,
            places: places.collect(),
        }
    }

    pub(super) fn of_cant(cant: &CantAlignment) -> Self {
        let mut places = Vec::new();
        let mut before = None;
        for segment in &cant.segments {
            let is_ramp = segment.kind != CantKind::Constant;
            let shape = (is_ramp, [segment.start_left, segment.start_right]);
            places.push(StatedPlace {
                at: segment.start_distance,
                length: Some(segment.length),
                is_joint: is_ramp || before.is_some_and(|before| before != shape),
            });
            before = Some(shape);
        }
        Self {
            kind: LayoutKind::Cant,
            places,
        }
    }

    /// The least of the stated numbers.
    pub(super) fn least(&self) -> f64 {
        let numbers = self.places.iter().map(|place| place.at);
        numbers.fold(f64::INFINITY, f64::min)
    }

    /// The stated numbers of the joints, without repeats.
    pub(super) fn joints(&self) -> Vec<f64> {
        let joints = self.places.iter().filter(|place| place.is_joint);
        let mut joints: Vec<_> = joints.map(|place| place.at).collect();
        joints.dedup();
        joints
    }

    /// The distance of each place, if the plan starts at the number `first`.
    pub(crate) fn distances_from(&self, first: f64) -> Vec<f64> {
        self.places.iter().map(|place| place.at - first).collect()
    }

    /// The distance of each place, if its number is a station of one of `runs`. Where stations
    /// repeat, it is the first that lies past the place before. `None` if there is no such station.
    pub(super) fn equated_distances(&self, runs: &[StationRun]) -> Option<Vec<f64>> {
        let mut distances = Vec::with_capacity(self.places.len());
        let mut index = 0;
        let mut reached = f64::NEG_INFINITY;
        for place in &self.places {
            let distance = loop {
                let run = runs.get(index)?;
                let distance = run.distance_at(place.at);
                // The first run also holds before the start, and the last past the end.
                let is_started = index == 0 || distance >= run.distance - SLACK;
                let next = runs.get(index + 1);
                let is_over = next.is_some_and(|next| distance > next.distance + SLACK);
                if is_started && !is_over && distance >= reached - SLACK {
                    break distance;
                }
                index += 1;
            };
            reached = distance + place.length.unwrap_or(0.0);
            distances.push(distance);
        }
        Some(distances)
    }
}

impl StatedPlace {
    fn point(at: f64) -> Self {
        Self {
            at,
            length: None,
            is_joint: false,
        }
    }
}
