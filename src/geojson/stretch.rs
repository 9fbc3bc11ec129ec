//! A stretch along or beside an alignment, stroked into chords.

use glam::DVec3;

use crate::error::Result;
use crate::model::{Basis, Centreline, Placement, Position};

/// Bounds the change of offset for each metre along, which is huge on a span of next to no length.
const MAX_DRIFT: f64 = 1e3;

/// A stretch beside an alignment, whose offsets change evenly from one end to the other.
pub(super) struct OffsetStretch<'a> {
    pub(super) line: &'a Centreline<'a>,
    basis: Basis,
    /// The distances of the ends. `to` may be the smaller.
    pub(super) from: f64,
    pub(super) to: f64,
    /// The offsets at the ends: along, to the left and up.
    offsets: [DVec3; 2],
}

impl<'a> OffsetStretch<'a> {
    pub(super) fn whole(line: &'a Centreline<'a>) -> Self {
        Self {
            line,
            basis: Basis::Profile,
            from: 0.0,
            to: line.length(),
            offsets: [DVec3::ZERO; 2],
        }
    }

    /// `None` for a place, and for a span whose ends are one.
    pub(super) fn of_span(placement: &Placement<'_>, line: &'a Centreline<'a>) -> Option<Self> {
        let (at, to) = (&placement.at, placement.to.as_ref()?);
        (to.frame.origin != at.frame.origin || to.distance != at.distance).then(|| Self {
            line,
            basis: placement.element.basis,
            from: at.distance,
            to: to.distance,
            offsets: [offsets(at), offsets(to)],
        })
    }

    /// Points in project coordinates, whose chords keep to `tolerance`.
    pub(super) fn stroke(&self, tolerance: f64) -> Result<Vec<DVec3>> {
        let (from, to) = (self.from, self.to);
        let [first, last] = self.offsets;
        if from == to {
            return Ok(vec![self.point(from, first), self.point(from, last)]);
        }
        let mut distances = self.stroke_centre_line(tolerance)?;
        if self.offsets != [DVec3::ZERO; 2] {
            distances = self.stroke_centre_line(tolerance / self.widening(&distances))?;
        }
        if to < from {
            distances.reverse();
        }
        let points = distances.into_iter().map(|distance| {
            let share = (distance - from) / (to - from);
            self.point(distance, first.lerp(last, share))
        });
        Ok(points.collect())
    }

    fn point(&self, distance: f64, offsets: DVec3) -> DVec3 {
        let frame = self.line.curves.frame(distance, self.basis);
        frame.transform_point3(offsets)
    }

    /// The distances of the vertices, rising.
    fn stroke_centre_line(&self, tolerance: f64) -> Result<Vec<f64>> {
        let (start, end) = (self.from.min(self.to), self.from.max(self.to));
        self.line.stroke_distances(start, end, tolerance)
    }

    /// How many times further the offset curve may stray from its chords than the centre line does,
    /// judged by the curvature at `distances`.
    fn widening(&self, distances: &[f64]) -> f64 {
        let [first, last] = self.offsets;
        let curvature = distances
            .iter()
            .map(|distance| self.line.curves.plan.at(*distance).curvature.abs())
            .fold(0.0, f64::max);
        let drift = first.distance(last) / (self.to - self.from).abs();
        1.0 + curvature * first.length().max(last.length()) + 2.0 * drift.min(MAX_DRIFT)
    }
}

fn offsets(position: &Position) -> DVec3 {
    DVec3::new(
        position.offset_along,
        -position.offset_right,
        position.offset_up,
    )
}
