//! A stretch beside an alignment, such as a fence, as a line string.

use glam::DVec3;

use super::centreline::Centreline;
use super::placement::{Placement, Position};
use crate::error::Result;
use crate::model::data::Basis;

/// Bounds the change of offset for each metre along, which is huge on a span of next to no length.
const MAX_DRIFT: f64 = 1e3;

/// How often a chord on the canted track is halved at most. Each halving quarters its miss, so this
/// takes a metre down to a millimetre, and it ends the search at a step in the cant.
const MAX_HALVINGS: u32 = 5;

/// The shares of a chord at which it is held against the curve. A ramp of cant is an S, which its
/// chord meets in the middle.
const CHORD_PROBES: [f64; 3] = [0.25, 0.5, 0.75];

/// A stretch beside an alignment, whose offsets change evenly from one end to the other.
pub(crate) struct SpanCurve<'a> {
    line: &'a Centreline<'a>,
    basis: Basis,
    /// The distances of the ends. `to` may be the smaller.
    from: f64,
    to: f64,
    /// The offsets at the ends: along, to the left and up.
    offsets: [DVec3; 2],
}

impl<'a> SpanCurve<'a> {
    /// The curve of a location on `line`, or `None` for a place or a span whose ends are one.
    pub(crate) fn of(placement: &Placement<'_>, line: &'a Centreline<'a>) -> Option<Self> {
        let (at, to) = (&placement.at, placement.to.as_ref()?);
        (to.frame.origin != at.frame.origin || to.distance != at.distance).then(|| Self {
            line,
            basis: placement.element.basis,
            from: at.distance,
            to: to.distance,
            offsets: [offsets(at), offsets(to)],
        })
    }

    /// Points in project coordinates, whose chords stay within `tolerance` of the curve.
    pub(crate) fn stroke(&self, tolerance: f64) -> Result<Vec<DVec3>> {
        if self.from == self.to {
            let frame = self.line.curves.frame(self.from, self.basis);
            return Ok(self.offsets.map(|end| frame.transform_point3(end)).into());
        }
        let mut distances = self.stroke_centre_line(tolerance)?;
        if self.offsets != [DVec3::ZERO; 2] {
            distances = self.stroke_centre_line(tolerance / self.widening(&distances))?;
        }
        if self.basis == Basis::Cant {
            distances = self.following_cant(&distances, tolerance);
        }
        if self.to < self.from {
            distances.reverse();
        }
        Ok(distances.into_iter().map(|at| self.point(at)).collect())
    }

    fn point(&self, distance: f64) -> DVec3 {
        let [first, last] = self.offsets;
        let share = (distance - self.from) / (self.to - self.from);
        let frame = self.line.curves.frame(distance, self.basis);
        frame.transform_point3(first.lerp(last, share))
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

    /// The `distances`, with the joints of the cant, and more where it lifts or rolls the curve
    /// away from a chord.
    fn following_cant(&self, distances: &[f64], tolerance: f64) -> Vec<f64> {
        let (start, end) = (self.from.min(self.to), self.from.max(self.to));
        let cant = self.line.curves.cant.as_ref();
        let segments = cant.map_or(&[][..], |cant| cant.segments());
        let first = segments.partition_point(|segment| segment.start + segment.length <= start);
        let beside = segments[first..]
            .iter()
            .take_while(|segment| segment.start < end);
        let joints = beside.flat_map(|segment| [segment.start, segment.start + segment.length]);
        let mut distances = distances.to_vec();
        distances.extend(joints.filter(|joint| start < *joint && *joint < end));
        distances.sort_by(f64::total_cmp);
        distances.dedup();
        let mut all = vec![start];
        for &chord in distances.array_windows() {
            self.divide(chord, tolerance, MAX_HALVINGS, &mut all);
        }
        all
    }

    /// Adds the vertices after `start`, up to and with `end`.
    fn divide(&self, [start, end]: [f64; 2], tolerance: f64, halvings: u32, all: &mut Vec<f64>) {
        let ends = [self.point(start), self.point(end)];
        let strays = |share: f64| {
            let on_curve = self.point(start + share * (end - start));
            on_curve.distance(ends[0].lerp(ends[1], share)) > tolerance
        };
        if halvings > 0 && CHORD_PROBES.into_iter().any(strays) {
            let middle = start.midpoint(end);
            self.divide([start, middle], tolerance, halvings - 1, all);
            self.divide([middle, end], tolerance, halvings - 1, all);
        } else {
            all.push(end);
        }
    }
}

fn offsets(position: &Position) -> DVec3 {
    DVec3::new(
        position.offset_along,
        -position.offset_right,
        position.offset_up,
    )
}
