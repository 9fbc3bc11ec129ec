//! A curve in space as a horizontal and a vertical layout, built piece by piece.

use glam::DVec3;

use super::fit::FittedCurve;
use crate::error::Result;
use crate::model::{HorizontalAlignment, HorizontalSegment, VerticalAlignment, VerticalSegment};

/// A value up to this multiple of a curve's last parameter is still a parameter.
const OVERRUN: f64 = 1.01;

/// The layouts of a curve.
#[derive(Default)]
pub(crate) struct CurvePath {
    pub horizontal: HorizontalAlignment,
    /// Set for a curve that has heights of its own.
    pub vertical: Option<VerticalAlignment>,
    pub scale: ParameterScale,
}

/// Whether the heights of a curve mean anything.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Heights {
    Kept,
    Ignored,
}

impl Heights {
    pub(super) fn kept_if(has_heights: bool) -> Self {
        if has_heights {
            Self::Kept
        } else {
            Self::Ignored
        }
    }
}

impl CurvePath {
    /// The length in plan so far.
    pub(super) fn length(&self) -> f64 {
        self.scale.end().distance
    }

    /// Adds a piece over which the curve's parameter grows by `span`. The distances of `profile`
    /// count from the piece's start.
    pub(super) fn push(
        &mut self,
        span: f64,
        plan: Vec<HorizontalSegment>,
        profile: impl IntoIterator<Item = VerticalSegment>,
    ) {
        let start = self.length();
        self.scale
            .push(span, plan.iter().map(|segment| segment.length).sum());
        self.horizontal.segments.extend(plan);
        for mut segment in profile {
            segment.start_distance += start;
            self.vertical.get_or_insert_default().segments.push(segment);
        }
    }

    /// Adds the whole of another path, as one piece.
    pub(crate) fn append(&mut self, other: Self) {
        let profile = other
            .vertical
            .into_iter()
            .flat_map(|layout| layout.segments);
        self.push(
            other.scale.end().parameter,
            other.horizontal.segments,
            profile,
        );
    }

    /// Adds a piece that is given as position and derivative, and is smooth between `breaks`.
    pub(super) fn push_fitted(
        &mut self,
        span: f64,
        curve: impl Fn(f64) -> (DVec3, DVec3),
        breaks: &[f64],
        heights: Heights,
    ) -> Result<()> {
        let fitted = FittedCurve::new(curve, breaks)?;
        let profile = match heights {
            Heights::Kept => fitted.vertical()?,
            Heights::Ignored => Vec::new(),
        };
        self.push(span, fitted.horizontal(), profile);
        Ok(())
    }
}

/// From a curve's parameter to the distance along it, which is linear within each piece.
#[derive(Clone, Default)]
pub(crate) struct ParameterScale {
    ends: Vec<PieceEnd>,
}

#[derive(Clone, Copy, Default)]
struct PieceEnd {
    parameter: f64,
    distance: f64,
}

impl ParameterScale {
    fn end(&self) -> PieceEnd {
        self.ends.last().copied().unwrap_or_default()
    }

    pub(crate) fn push(&mut self, span: f64, length: f64) {
        let start = self.end();
        self.ends.push(PieceEnd {
            parameter: start.parameter + span,
            distance: start.distance + length,
        });
    }

    /// The distance of the start, and of the end of each piece.
    pub(crate) fn joints(&self) -> impl Iterator<Item = f64> {
        std::iter::once(0.0).chain(self.ends.iter().map(|end| end.distance))
    }

    /// Whether a value is not well past the last parameter.
    pub(crate) fn covers(&self, parameter: f64) -> bool {
        !self.ends.is_empty() && parameter <= self.end().parameter * OVERRUN
    }

    /// The distance at a parameter. Some exporters type a length as a parameter, so a value that
    /// is not covered is taken as a length, in a unit of `unit` metres.
    pub(crate) fn distance(&self, parameter: f64, unit: f64) -> f64 {
        if !self.covers(parameter) {
            return parameter * unit;
        }
        let reaching = self.ends.partition_point(|end| end.parameter < parameter);
        let index = reaching.min(self.ends.len() - 1);
        let start = self.ends[..index].last().copied().unwrap_or_default();
        let end = self.ends[index];
        let speed = (end.distance - start.distance) / (end.parameter - start.parameter);
        start.distance + (parameter - start.parameter) * speed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_parameter_counts_edges_unless_it_is_far_past_the_last() {
        let mut scale = ParameterScale::default();
        scale.push(1.0, 100.0);
        scale.push(1.0, 20.0);
        assert_eq!(scale.distance(0.5, 0.001), 50.0);
        assert_eq!(scale.distance(1.25, 0.001), 105.0);
        assert_eq!(scale.distance(8000.0, 0.001), 8.0);
    }
}
