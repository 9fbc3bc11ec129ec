//! A stretch along or beside an alignment, which becomes one line.

use glam::DVec3;

use crate::error::Result;
use crate::model::{Centreline, Placement, SpanCurve};

pub(super) struct DrawnStretch<'a> {
    pub(super) line: &'a Centreline<'a>,
    /// The distances of the ends, in either order.
    pub(super) ends: [f64; 2],
    /// `None` for the alignment itself.
    span: Option<SpanCurve<'a>>,
}

impl<'a> DrawnStretch<'a> {
    pub(super) fn whole(line: &'a Centreline<'a>) -> Self {
        Self {
            line,
            ends: [0.0, line.length()],
            span: None,
        }
    }

    /// `None` for a place, and for a span whose ends are one.
    pub(super) fn of_span(placement: &Placement<'_>, line: &'a Centreline<'a>) -> Option<Self> {
        Some(Self {
            line,
            ends: [placement.at.distance, placement.to?.distance],
            span: Some(SpanCurve::of(placement, line)?),
        })
    }

    /// Points in project coordinates, whose chords keep to `tolerance`.
    pub(super) fn stroke(&self, tolerance: f64) -> Result<Vec<DVec3>> {
        match &self.span {
            Some(span) => span.stroke(tolerance),
            None => Ok(self
                .line
                .stroke(tolerance)?
                .into_iter()
                .map(DVec3::from)
                .collect()),
        }
    }
}
