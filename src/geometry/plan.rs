//! The horizontal layout: position, direction and curvature at a distance.

use super::intervals::Intervals;
use super::limits::in_segment;
use super::pieces::PolynomialPiece;
use super::plan_segment::{PlanSegment, PreparedSegment};
use super::plan_shape::PlanPoint;
use crate::error::{Error, Result};

/// Segments end to end in distance, prepared for evaluation. Each restarts at its own start point.
///
/// A position is within 1e-13 of its segment's length of the true one, plus one rounding of its
/// coordinates.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    segments: Vec<PlanSegment>,
    /// The distance at which each segment starts, then the whole length.
    distances: Vec<f64>,
    intervals: Intervals,
    curves: Vec<PreparedSegment>,
    /// The pieces of all the transitions, in one allocation.
    pieces: Vec<PolynomialPiece>,
}

impl Plan {
    /// Checks and prepares the segments. Those of no length keep their index, but no distance falls
    /// on them unless there is no other.
    pub(crate) fn new(segments: &[PlanSegment]) -> Result<Self> {
        let mut pieces = Vec::new();
        let mut curves = Vec::with_capacity(segments.len());
        let mut distances = Vec::with_capacity(segments.len() + 1);
        distances.push(0.0);
        for (index, segment) in segments.iter().enumerate() {
            curves.push(
                PreparedSegment::new(segment, &mut pieces)
                    .map_err(in_segment("horizontal", index))?,
            );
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

    /// The distance at which segment `index` starts. One index past the last gives the whole
    /// length.
    pub(crate) fn start_distance(&self, index: usize) -> f64 {
        self.distances[index]
    }

    /// The segment at `distance`: at a joint the earlier one, and beyond an end the one at that
    /// end.
    #[inline]
    pub(crate) fn segment_at(&self, distance: f64) -> usize {
        self.intervals.find(distance)
    }

    /// The point at arc length `s` of segment `index`. Beyond the segment's ends, its end tangents
    /// continue.
    #[inline]
    pub(crate) fn at_segment(&self, index: usize, s: f64) -> PlanPoint {
        self.curves[index].at(&self.pieces, s)
    }

    /// The point at `distance`. At a joint the earlier segment counts. Beyond an end, the end
    /// tangent continues.
    #[inline]
    pub(crate) fn at(&self, distance: f64) -> PlanPoint {
        let index = self.segment_at(distance);
        self.at_segment(index, distance - self.distances[index])
    }

    /// The segments that distances fall on, in order.
    pub(super) fn travelled(&self) -> impl Iterator<Item = usize> {
        self.intervals.order()
    }

    pub(super) fn curve(&self, index: usize) -> &PreparedSegment {
        &self.curves[index]
    }

    pub(super) fn pieces(&self) -> &[PolynomialPiece] {
        &self.pieces
    }
}
