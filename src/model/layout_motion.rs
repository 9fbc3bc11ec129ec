//! Layouts in other coordinates, such as those of a map with a scale.

use glam::{DAffine2, DAffine3, Vec3Swizzles};

use super::data::{CantSegment, HorizontalSegment, VerticalSegment};
use super::prepared::{Centreline, StationRun};
use super::tolerance::MILLIMETRE;

/// Scales that differ by less are one: a millimetre in 1,000 km.
pub(crate) const SAME_SCALE: f64 = 1e-9;

/// A way from an alignment's own coordinates to others that keeps it level, and its arcs arcs.
#[derive(Clone, Copy)]
pub(crate) struct LayoutMotion {
    in_plan: DAffine2,
    /// The new metres for one of the alignment's, in plan.
    scale: f64,
    height_scale: f64,
    /// The new height at the alignment's height 0.
    datum: f64,
}

impl LayoutMotion {
    /// The motion of a level `placement` that has these scales in plan and in height.
    pub(crate) fn new(placement: DAffine3, scale: f64, height_scale: f64) -> Self {
        let DAffine3 {
            matrix3,
            translation,
        } = placement;
        let (x_axis, y_axis) = (matrix3.x_axis.xy(), matrix3.y_axis.xy());
        Self {
            in_plan: DAffine2::from_cols(x_axis, y_axis, translation.xy()),
            scale,
            height_scale,
            datum: translation.z,
        }
    }

    pub(crate) fn distance(&self, own: f64) -> f64 {
        own * self.scale
    }

    pub(crate) fn height(&self, own: f64) -> f64 {
        own * self.height_scale + self.datum
    }

    pub(crate) fn gradient(&self, own: f64) -> f64 {
        own * (self.height_scale / self.scale)
    }

    pub(crate) fn horizontal(&self, own: &HorizontalSegment) -> HorizontalSegment {
        let scale = self.scale;
        let segment = HorizontalSegment {
            start_point: self.in_plan.transform_point2(own.start_point.into()).into(),
            start_direction: own.start_direction + self.in_plan.matrix2.x_axis.to_angle(),
            length: own.length * scale,
            start_radius: own.start_radius * scale,
            end_radius: own.end_radius.map(|radius| radius * scale),
            cubic_coefficient: own.cubic_coefficient.map(|c| c / (scale * scale)),
            ..own.clone()
        };
        segment.plainest()
    }

    pub(crate) fn vertical(&self, own: &VerticalSegment) -> VerticalSegment {
        let segment = VerticalSegment {
            start_distance: self.distance(own.start_distance),
            length: self.distance(own.length),
            start_height: self.height(own.start_height),
            start_gradient: self.gradient(own.start_gradient),
            end_gradient: own.end_gradient.map(|gradient| self.gradient(gradient)),
            start_curvature: own.start_curvature.map(|k| self.gradient(k) / self.scale),
            ..own.clone()
        };
        segment.plainest()
    }

    /// The rails keep their heights, which are sizes of the track and not places on a map.
    pub(crate) fn cant(&self, own: &CantSegment) -> CantSegment {
        let segment = CantSegment {
            start_distance: self.distance(own.start_distance),
            length: self.distance(own.length),
            ..own.clone()
        };
        segment.plainest()
    }
}

/// The run of stations from the start of `line`, and one from each equation. Their first stations
/// are what holds when lengths change. A marker that agrees with the count starts no run.
pub(crate) fn runs_between_equations(line: &Centreline<'_>) -> Vec<StationRun> {
    let mut runs = vec![StationRun {
        distance: 0.0,
        station: line.station(0.0),
        ..*line.stationing.run_at(0.0)
    }];
    for mark in line.stationing.marks() {
        // Of several marks on one spot, the last counts.
        let run = line.stationing.run_at(mark.ahead.distance);
        let last = runs[runs.len() - 1];
        let breaks = (last.station_at(run.distance) - run.station).abs() > MILLIMETRE
            || last.decreasing != run.decreasing;
        if breaks && last.distance < run.distance && run.distance < line.length() - MILLIMETRE {
            runs.push(*run);
        }
    }
    runs
}
