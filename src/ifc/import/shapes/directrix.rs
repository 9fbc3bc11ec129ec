//! A curve that is measured along.

use std::sync::Arc;

use glam::DAffine3;

use super::curve::ShapeCurve;
use super::effort::{COINCIDENT, between, share_of};
use super::piece::{PieceForm, ShapePiece};
use crate::ifc::import::alignments::GuideCurve;

/// A value up to this multiple of a curve's last parameter is that parameter, rounded.
const PARAMETER_OVERRUN: f64 = 1.01;

/// The part of a directrix that lies on one of its pieces.
pub(super) struct DirectrixLeg {
    pub piece: ShapePiece,
    /// Along the directrix, at the start and at the end.
    pub distances: [f64; 2],
}

/// Distances are in plan on an alignment's curve, and in space on any other.
pub(super) struct Directrix {
    /// There is at least one, and each has a length.
    legs: Vec<DirectrixLeg>,
    /// The curve's parameter at the start of each leg.
    parameters: Vec<f64>,
    pub guide: Option<Arc<GuideCurve>>,
}

impl Directrix {
    /// `None` for a curve of no length.
    pub(super) fn new(curve: ShapeCurve) -> Option<Self> {
        let (mut legs, mut parameters) = (Vec::new(), Vec::new());
        let (mut distance, mut parameter) = (0.0, curve.first_parameter);
        for piece in curve.pieces {
            let (length, span) = (piece.length_to(1.0), piece.span);
            if length > COINCIDENT {
                let distances = [distance, distance + length];
                legs.push(DirectrixLeg { piece, distances });
                parameters.push(parameter);
                distance += length;
            }
            parameter += span;
        }
        (!legs.is_empty()).then_some(Self {
            legs,
            parameters,
            guide: None,
        })
    }

    /// An alignment's curve, as far as it has both a plan and any profile.
    pub(super) fn along(guide: Arc<GuideCurve>) -> Option<Self> {
        let geometry = guide.geometry();
        let (first, last) = geometry
            .profile()
            .map_or((f64::MIN, f64::MAX), |profile| profile.range());
        let kinks = geometry.kinks();
        let ranges = kinks.windows(2);
        let ranges = ranges.map(|pair| [pair[0].max(first), pair[1].min(last)]);
        let legs = ranges.filter(|[from, to]| from < to).map(|range| {
            let piece = ShapePiece {
                form: PieceForm::Guide(Arc::clone(&guide)),
                range,
                span: range[1] - range[0],
            };
            DirectrixLeg {
                piece,
                distances: range,
            }
        });
        let legs: Vec<_> = legs.collect();
        (!legs.is_empty()).then(|| Self {
            parameters: legs.iter().map(|leg| leg.distances[0]).collect(),
            legs,
            guide: Some(guide),
        })
    }

    pub(super) fn pieces(&self) -> impl ExactSizeIterator<Item = &ShapePiece> {
        self.legs.iter().map(|leg| &leg.piece)
    }

    /// The distances of the start and of the end.
    pub(super) fn extent(&self) -> [f64; 2] {
        let last = &self.legs[self.legs.len() - 1];
        [self.legs[0].distances[0], last.distances[1]]
    }

    pub(super) fn last_parameter(&self) -> f64 {
        let last = self.legs.len() - 1;
        self.parameters[last] + self.legs[last].piece.span
    }

    /// Whether a value is not well past the last parameter of a curve that is no alignment's.
    pub(super) fn covers(&self, parameter: f64) -> bool {
        parameter <= self.last_parameter() * PARAMETER_OVERRUN
    }

    /// The distance at a parameter of a curve that is no alignment's, or that of the nearer end.
    pub(super) fn distance_at(&self, parameter: f64) -> f64 {
        let reached = self.parameters.partition_point(|start| *start <= parameter);
        let index = reached.saturating_sub(1);
        let (leg, start) = (&self.legs[index], self.parameters[index]);
        let share = share_of(parameter, start, start + leg.piece.span).clamp(0.0, 1.0);
        leg.distances[0] + leg.piece.length_to(share)
    }

    /// The frame at a distance: x ahead, y to the left and z up.
    pub(super) fn pose(&self, distance: f64) -> DAffine3 {
        let leg = &self.legs[self.leg_at(distance)];
        let [start, end] = leg.distances;
        let share = leg.piece.share_at(distance - start, end - start);
        let (from, to) = (share.min(0.0), share.max(1.0));
        leg.piece.part(from, to).pose(share_of(share, from, to))
    }

    /// The legs between two rising distances. Past an end, the curve goes on.
    pub(super) fn legs(&self, from: f64, to: f64) -> Vec<DirectrixLeg> {
        // A sliver of the next leg would turn the end of a sweep that stops at a corner.
        let first = self.leg_at(from + COINCIDENT);
        let last = self.leg_at(to - COINCIDENT).max(first);
        let parts = (first..=last).map(|index| {
            let leg = &self.legs[index];
            let [start, end] = leg.distances;
            leg.part(
                if index == first { from } else { start },
                if index == last { to } else { end },
            )
        });
        parts.collect()
    }

    fn leg_at(&self, distance: f64) -> usize {
        let reached = (self.legs).partition_point(|leg| leg.distances[0] <= distance);
        reached.saturating_sub(1)
    }
}

impl DirectrixLeg {
    pub(super) fn distance(&self, share: f64) -> f64 {
        between(self.distances[0], self.distances[1], share)
    }

    fn part(&self, from: f64, to: f64) -> Self {
        let [start, end] = self.distances;
        let share = |distance: f64| self.piece.share_at(distance - start, end - start);
        Self {
            piece: self.piece.part(share(from), share(to)),
            distances: [from, to],
        }
    }
}
