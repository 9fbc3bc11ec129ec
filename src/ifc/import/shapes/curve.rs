//! A bounded curve as a list of smooth pieces.

use glam::{DAffine3, DVec3};

use super::effort::{COINCIDENT, Effort, share_of};
use super::piece::ShapePiece;
use crate::error::Result;

/// Pieces in the order of travel. One need not start where the last has ended.
#[derive(Clone, Default)]
pub(super) struct ShapeCurve {
    pub pieces: Vec<ShapePiece>,
    /// The parameter of IFC's curve at the start.
    pub first_parameter: f64,
}

impl ShapeCurve {
    pub(super) fn new(pieces: impl IntoIterator<Item = ShapePiece>) -> Self {
        Self {
            pieces: pieces.into_iter().collect(),
            first_parameter: 0.0,
        }
    }

    pub(super) fn polyline(points: &[DVec3]) -> Self {
        let sides = points.windows(2);
        Self::new(sides.map(|side| ShapePiece::line(side[0], side[1])))
    }

    pub(super) fn last_parameter(&self) -> f64 {
        self.first_parameter + self.pieces.iter().map(|piece| piece.span).sum::<f64>()
    }

    /// The first and the last point.
    pub(super) fn ends(&self) -> Option<[DVec3; 2]> {
        Some([
            self.pieces.first()?.point(0.0),
            self.pieces.last()?.point(1.0),
        ])
    }

    pub(super) fn is_closed(&self) -> bool {
        self.ends()
            .is_some_and(|[start, end]| start.distance(end) < COINCIDENT)
    }

    pub(super) fn reversed(&self) -> Self {
        Self::new(self.pieces.iter().rev().map(|piece| piece.part(1.0, 0.0)))
    }

    pub(super) fn transformed(mut self, transform: DAffine3) -> Self {
        if transform != DAffine3::IDENTITY {
            for piece in &mut self.pieces {
                *piece = piece.transformed(transform);
            }
        }
        self
    }

    /// What the curve has between two rising parameters.
    pub(super) fn part(&self, from: f64, to: f64) -> Self {
        let parts = self.with_parameters().filter_map(|(piece, [start, end])| {
            let [from, to] = [from, to].map(|at| share_of(at, start, end).clamp(0.0, 1.0));
            (from < to).then(|| piece.part(from, to))
        });
        Self::new(parts)
    }

    /// The parameter of the point that is nearest to `target`.
    pub(super) fn parameter_at(&self, target: DVec3) -> f64 {
        let feet = self.with_parameters().map(|(piece, [start, _])| {
            let share = piece.nearest(target);
            let miss = piece.point(share).distance_squared(target);
            (start + piece.span * share, miss)
        });
        let nearest = feet.min_by(|a, b| a.1.total_cmp(&b.1));
        nearest.map_or(self.first_parameter, |(parameter, _)| parameter)
    }

    /// The ends of chords that follow the curve. A gap between two pieces becomes a chord.
    pub(super) fn stroke(&self, effort: &Effort) -> Result<Vec<DVec3>> {
        let mut points = Vec::new();
        for piece in &self.pieces {
            points.extend(piece.stroke(effort)?);
        }
        points.dedup_by(|later, earlier| later.distance(*earlier) < COINCIDENT);
        Ok(points)
    }

    fn with_parameters(&self) -> impl Iterator<Item = (&ShapePiece, [f64; 2])> {
        self.pieces.iter().scan(self.first_parameter, |end, piece| {
            let start = *end;
            *end += piece.span;
            Some((piece, [start, *end]))
        })
    }
}

/// One part of a profile.
#[derive(Clone)]
pub(super) struct ProfileArea {
    /// The outline, and then the holes.
    pub loops: Vec<ShapeCurve>,
    /// Whether the profile is an area, and not only its outline.
    pub is_filled: bool,
    /// A name for each corner of the outline, or none.
    pub tags: Vec<String>,
}

impl ProfileArea {
    pub(super) fn filled(loops: Vec<ShapeCurve>) -> Self {
        Self {
            loops,
            is_filled: true,
            tags: Vec::new(),
        }
    }

    pub(super) fn open(outline: ShapeCurve) -> Self {
        Self {
            is_filled: false,
            ..Self::filled(vec![outline])
        }
    }

    pub(super) fn transformed(self, transform: DAffine3) -> Self {
        let loops = self.loops.into_iter();
        Self {
            loops: loops.map(|curve| curve.transformed(transform)).collect(),
            ..self
        }
    }
}
