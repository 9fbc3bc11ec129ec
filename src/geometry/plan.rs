//! The horizontal layout: position, direction and curvature at a distance.

use glam::DVec2;

use super::Law;
use super::curve::Curve;
use super::intervals::Intervals;
use super::limits::in_segment;
use super::pieces::Piece;
use crate::error::{Error, Result};

/// How a segment bends. Curvature is positive to the left.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum PlanShape {
    /// The curvature passes from `start` to `end` by `law`; [`Law::Constant`] uses `start` alone. `sway` is the factor
    /// of t²(1−t)²(1−2t) that a Viennese bend adds, and otherwise 0.
    Curvature {
        law: Law,
        start: f64,
        end: f64,
        sway: f64,
    },
    /// The stretch of y = `coefficient`·x³ that begins at the signed arc length `from` from x = 0 and runs towards +x,
    /// moved rigidly onto the segment's start and direction.
    Cubic { coefficient: f64, from: f64 },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PlanSegment {
    pub(crate) start: DVec2,
    /// Counter-clockwise from +x.
    pub(crate) direction: f64,
    /// The arc length.
    pub(crate) length: f64,
    pub(crate) shape: PlanShape,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PlanPoint {
    pub(crate) position: DVec2,
    /// Of unit length.
    pub(crate) tangent: DVec2,
    pub(crate) curvature: f64,
}

/// Segments end to end in distance, prepared for evaluation. Each restarts at its own start point.
///
/// A position is within 1e-13 of its segment's length of the true one, plus one rounding of its coordinates.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    segments: Vec<PlanSegment>,
    /// The distance at which each segment starts, then the whole length.
    distances: Vec<f64>,
    intervals: Intervals,
    curves: Vec<Curve>,
    pieces: Vec<Piece>,
}

impl PlanShape {
    /// An arc, or a line if `curvature` is 0.
    pub(crate) fn arc(curvature: f64) -> Self {
        Self::Curvature {
            law: Law::Constant,
            start: curvature,
            end: curvature,
            sway: 0.0,
        }
    }

    pub(crate) fn clothoid(start: f64, end: f64) -> Self {
        Self::Curvature {
            law: Law::Linear,
            start,
            end,
            sway: 0.0,
        }
    }
}

impl PlanSegment {
    /// The point at arc length `s`. It prepares the segment each time: for many points, make a [`Plan`].
    pub(crate) fn at(&self, s: f64) -> Result<PlanPoint> {
        let mut pieces = Vec::new();
        Ok(Curve::new(self, &mut pieces)?.at(&pieces, s))
    }

    pub(crate) fn end(&self) -> Result<PlanPoint> {
        self.at(self.length)
    }
}

impl PlanPoint {
    /// Counter-clockwise from +x, from −π to π.
    pub(crate) fn direction(&self) -> f64 {
        self.tangent.to_angle()
    }
}

impl Plan {
    /// Segments of no length keep their index, but no distance falls on them unless there is no other.
    pub(crate) fn new(segments: &[PlanSegment]) -> Result<Self> {
        let mut pieces = Vec::new();
        let mut curves = Vec::with_capacity(segments.len());
        let mut distances = Vec::with_capacity(segments.len() + 1);
        distances.push(0.0);
        for (index, segment) in segments.iter().enumerate() {
            curves.push(Curve::new(segment, &mut pieces).map_err(in_segment("horizontal", index))?);
            distances.push(distances[index] + segment.length);
        }
        pieces.shrink_to_fit();
        let intervals = Intervals::new(
            distances
                .iter()
                .zip(segments)
                .map(|(&start, segment)| (start, segment.length)),
        )
        .ok_or_else(|| Error::invalid("the horizontal layout has no segments"))?;
        Ok(Self {
            segments: segments.to_vec(),
            distances,
            intervals,
            curves,
            pieces,
        })
    }

    pub(crate) fn length(&self) -> f64 {
        self.distances[self.segments.len()]
    }

    pub(crate) fn segments(&self) -> &[PlanSegment] {
        &self.segments
    }

    /// The distance at which segment `index` starts. One index past the last gives the whole length.
    pub(crate) fn start_distance(&self, index: usize) -> f64 {
        self.distances[index]
    }

    /// The segment at `distance`: at a joint the earlier one, and beyond an end the one at that end.
    #[inline]
    pub(crate) fn segment_at(&self, distance: f64) -> usize {
        self.intervals.find(distance)
    }

    /// The point at arc length `s` of segment `index`. Beyond the segment's ends, its end tangents continue.
    #[inline]
    pub(crate) fn at_segment(&self, index: usize, s: f64) -> PlanPoint {
        self.curves[index].at(&self.pieces, s)
    }

    /// At a joint the earlier segment counts. Beyond an end, the end tangent continues.
    #[inline]
    pub(crate) fn at(&self, distance: f64) -> PlanPoint {
        let index = self.segment_at(distance);
        self.at_segment(index, distance - self.distances[index])
    }

    /// The segments that distances fall on, in order.
    pub(super) fn travelled(&self) -> impl Iterator<Item = usize> {
        self.intervals.order()
    }

    pub(super) fn curve(&self, index: usize) -> &Curve {
        &self.curves[index]
    }

    pub(super) fn pieces(&self) -> &[Piece] {
        &self.pieces
    }
}
