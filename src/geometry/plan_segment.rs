//! One plan segment: as it is given, and checked and prepared for evaluation.
//!
//! A line or an arc has a closed form. A transition has only its tangent in closed form, and its
//! position comes from polynomial pieces.

use std::ops::Range;

use glam::DVec2;

use super::cubic::Cubic;
use super::law::Law;
use super::limits::{
    NEGLIGIBLE_LENGTH, ROUNDING_SLACK, check_length, check_numbers, check_turning,
};
use super::pieces::{self, PolynomialPiece};
use super::plan_shape::{PlanPoint, PlanShape};
use super::sway::{SWAY_PEAKS, sway_integral, sway_share};
use crate::error::Result;

/// A shape with its place and length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PlanSegment {
    pub(crate) start: DVec2,
    /// The direction at the start, counter-clockwise from +x.
    pub(crate) direction: f64,
    /// The arc length.
    pub(crate) length: f64,
    pub(crate) shape: PlanShape,
}

impl PlanSegment {
    /// The point at arc length `s`. It prepares the segment each time: for many points, make a
    /// [`Plan`](super::Plan).
    pub(crate) fn at(&self, s: f64) -> Result<PlanPoint> {
        let mut pieces = Vec::new();
        Ok(PreparedSegment::new(self, &mut pieces)?.at(&pieces, s))
    }

    pub(crate) fn end(&self) -> Result<PlanPoint> {
        self.at(self.length)
    }
}

/// A segment that is ready to be evaluated.
#[derive(Clone, Debug)]
pub(super) struct PreparedSegment {
    start: DVec2,
    tangent: DVec2,
    length: f64,
    form: PlanForm,
    /// Where the segment's pieces lie in a list that it shares with its neighbours.
    pieces: Range<usize>,
}

/// A [`PlanShape`] in the terms that its evaluation needs.
#[derive(Clone, Copy, Debug)]
enum PlanForm {
    /// A line or an arc, which needs no pieces.
    Constant { curvature: f64 },
    /// The curvature goes from `start` to `start + change`.
    Transition {
        law: Law,
        start: f64,
        change: f64,
        sway: f64,
    },
    /// `axis` is the direction of the cubic's own x, and `start_x` the x at which the segment
    /// starts.
    Cubic {
        cubic: Cubic,
        from: f64,
        start_x: f64,
        axis: DVec2,
    },
}

impl PreparedSegment {
    /// Checks the numbers of `segment`, and appends the pieces that it needs to `pieces`.
    pub(super) fn new(segment: &PlanSegment, pieces: &mut Vec<PolynomialPiece>) -> Result<Self> {
        let &PlanSegment {
            start,
            direction,
            length,
            shape,
        } = segment;
        check_numbers(&[
            ("start x", start.x),
            ("start y", start.y),
            ("direction", direction),
        ])?;
        check_length(length)?;
        let tangent = DVec2::from_angle(direction);
        let mut curve = Self {
            start,
            tangent,
            length,
            form: PlanForm::new(shape, tangent)?,
            pieces: 0..0,
        };
        if length < NEGLIGIBLE_LENGTH {
            curve.form = PlanForm::Constant {
                curvature: curve.form.curvature(0.0, DVec2::ZERO),
            };
        }
        let first = pieces.len();
        curve.append_pieces(pieces)?;
        curve.pieces = first..pieces.len();
        Ok(curve)
    }

    /// Integrates the tangent of a transition, unless the segment turns more than the limit.
    fn append_pieces(&self, pieces: &mut Vec<PolynomialPiece>) -> Result<()> {
        let length = self.length;
        let turning = self.greatest_curvature(0.0, length) * length;
        check_turning(turning)?;
        match self.form {
            PlanForm::Constant { .. } => Ok(()),
            PlanForm::Transition {
                law,
                start,
                change,
                sway,
            } => {
                let tangent = |s: f64| {
                    let t = s / length;
                    let angle =
                        length * (start * t + change * law.integral(t) + sway * sway_integral(t));
                    self.tangent.rotate(DVec2::from_angle(angle))
                };
                pieces::prepare(tangent, length, turning, pieces)
            }
            PlanForm::Cubic {
                cubic, from, axis, ..
            } => pieces::prepare(
                |s| axis.rotate(cubic.tangent(cubic.abscissa(from + s))),
                length,
                turning,
                pieces,
            ),
        }
    }

    pub(super) fn start(&self) -> DVec2 {
        self.start
    }

    pub(super) fn length(&self) -> f64 {
        self.length
    }

    /// The point at arc length `s`. Beyond an end, the end tangent continues.
    #[inline]
    pub(super) fn at(&self, pieces: &[PolynomialPiece], s: f64) -> PlanPoint {
        let inside = s.clamp(0.0, self.length);
        let PlanPoint {
            position,
            tangent,
            curvature,
        } = self.relative_at(pieces, inside);
        let beyond = s - inside;
        let curvature = if beyond.abs() > ROUNDING_SLACK {
            0.0
        } else {
            curvature
        };
        PlanPoint {
            position: self.start + (position + beyond * tangent),
            tangent,
            curvature,
        }
    }

    /// The point at an `s` within the segment, with its position counted from the segment's start.
    #[inline(always)]
    pub(super) fn relative_at(&self, pieces: &[PolynomialPiece], s: f64) -> PlanPoint {
        let PlanForm::Constant { curvature } = self.form else {
            let (position, tangent) = pieces::evaluate(&pieces[self.pieces.clone()], s);
            return PlanPoint {
                position,
                tangent,
                curvature: self.form.curvature(s / self.length, position),
            };
        };
        let half_angle = curvature * s / 2.0;
        if half_angle == 0.0 {
            return PlanPoint {
                position: s * self.tangent,
                tangent: self.tangent,
                curvature,
            };
        }
        // Going by the chord rather than the centre stays exact on a huge radius.
        let half_turn = DVec2::from_angle(half_angle);
        let chord = half_turn.rotate(self.tangent);
        PlanPoint {
            position: chord * (s * (half_turn.y / half_angle)),
            tangent: half_turn.rotate(chord),
            curvature,
        }
    }

    /// The curvature, if this is a line or an arc.
    pub(super) fn constant_curvature(&self) -> Option<f64> {
        if let PlanForm::Constant { curvature } = self.form {
            Some(curvature)
        } else {
            None
        }
    }

    /// A lower and an upper bound on the curvature from arc length `a` to `b`. They are exact
    /// unless there is sway.
    pub(super) fn curvature_bounds(&self, a: f64, b: f64) -> (f64, f64) {
        match self.form {
            PlanForm::Constant { curvature } => (curvature, curvature),
            PlanForm::Transition {
                law,
                start,
                change,
                sway,
            } => {
                let (a, b) = (a / self.length, b / self.length);
                let (low, high) = extremes(|t| start + change * law.share(t), a, b, []);
                let (sway_low, sway_high) = extremes(|t| sway * sway_share(t), a, b, SWAY_PEAKS);
                (low + sway_low, high + sway_high)
            }
            PlanForm::Cubic { cubic, from, .. } => extremes(
                |x| cubic.curvature(x),
                cubic.abscissa(from + a),
                cubic.abscissa(from + b),
                cubic.tightest(),
            ),
        }
    }

    /// An upper bound on the size of the curvature from arc length `a` to `b`.
    pub(super) fn greatest_curvature(&self, a: f64, b: f64) -> f64 {
        let (low, high) = self.curvature_bounds(a, b);
        high.max(-low)
    }
}

impl PlanForm {
    /// `tangent` is the direction at the segment's start.
    fn new(shape: PlanShape, tangent: DVec2) -> Result<Self> {
        match shape {
            PlanShape::Curvature {
                law,
                start,
                end,
                sway,
            } => {
                let (end, sway) = if law == Law::Constant {
                    (start, 0.0)
                } else {
                    (end, sway)
                };
                check_numbers(&[
                    ("start curvature", start),
                    ("end curvature", end),
                    ("sway", sway),
                ])?;
                if start == end && sway == 0.0 {
                    return Ok(Self::Constant { curvature: start });
                }
                Ok(Self::Transition {
                    law,
                    start,
                    change: end - start,
                    sway,
                })
            }
            PlanShape::Cubic { coefficient, from } => {
                check_numbers(&[
                    ("cubic coefficient", coefficient),
                    ("start along the cubic", from),
                ])?;
                if coefficient == 0.0 {
                    return Ok(Self::Constant { curvature: 0.0 });
                }
                let cubic = Cubic::new(coefficient);
                let start_x = cubic.abscissa(from);
                let own = cubic.tangent(start_x);
                Ok(Self::Cubic {
                    cubic,
                    from,
                    start_x,
                    axis: tangent.rotate(DVec2::new(own.x, -own.y)),
                })
            }
        }
    }

    /// The curvature at the share `t` of the length, which lies `way` from the start.
    #[inline]
    fn curvature(&self, t: f64, way: DVec2) -> f64 {
        match *self {
            Self::Constant { curvature } => curvature,
            Self::Transition {
                law,
                start,
                change,
                sway,
            } => start + change * law.share(t) + sway * sway_share(t),
            Self::Cubic {
                cubic,
                start_x,
                axis,
                ..
            } => cubic.curvature(start_x + axis.dot(way)),
        }
    }
}

/// The least and greatest value from `a` to `b` of a function that turns only at `peaks`.
fn extremes<const N: usize>(f: impl Fn(f64) -> f64, a: f64, b: f64, peaks: [f64; N]) -> (f64, f64) {
    let places = peaks
        .into_iter()
        .filter(|&peak| a < peak && peak < b)
        .chain([a, b]);
    places
        .map(f)
        .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| {
            (low.min(value), high.max(value))
        })
}
