//! One plan segment, checked and prepared for evaluation.

use std::ops::Range;

use glam::DVec2;

use super::cubic::Cubic;
use super::limits::{
    NEGLIGIBLE_LENGTH, ROUNDING_SLACK, check_length, check_numbers, check_turning,
};
use super::pieces::{self, Piece};
use super::sway::{SWAY_PEAKS, sway_integral, sway_share};
use super::{Law, PlanPoint, PlanSegment, PlanShape};
use crate::error::Result;

/// A prepared segment. Its pieces lie in a list that it shares with its neighbours.
#[derive(Clone, Debug)]
pub(super) struct Curve {
    start: DVec2,
    tangent: DVec2,
    length: f64,
    form: Form,
    pieces: Range<usize>,
}

#[derive(Clone, Copy, Debug)]
enum Form {
    /// A line or an arc, which needs no pieces.
    Constant { curvature: f64 },
    Transition {
        law: Law,
        start: f64,
        change: f64,
        sway: f64,
    },
    /// `axis` is the direction of the cubic's own x, and `start_x` the x at which the segment starts.
    Cubic {
        cubic: Cubic,
        from: f64,
        start_x: f64,
        axis: DVec2,
    },
}

impl Curve {
    pub(super) fn new(segment: &PlanSegment, pieces: &mut Vec<Piece>) -> Result<Self> {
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
            form: Form::new(shape, tangent)?,
            pieces: 0..0,
        };
        if length < NEGLIGIBLE_LENGTH {
            curve.form = Form::Constant {
                curvature: curve.form.curvature(0.0, DVec2::ZERO),
            };
        }
        let turning = curve.greatest_curvature(0.0, length) * length;
        check_turning(turning)?;
        let first = pieces.len();
        match curve.form {
            Form::Constant { .. } => {}
            Form::Transition {
                law,
                start,
                change,
                sway,
            } => {
                let angle = |t: f64| {
                    length * (start * t + change * law.integral(t) + sway * sway_integral(t))
                };
                pieces::prepare(
                    |s| tangent.rotate(DVec2::from_angle(angle(s / length))),
                    length,
                    turning,
                    pieces,
                )?;
            }
            Form::Cubic {
                cubic, from, axis, ..
            } => {
                pieces::prepare(
                    |s| axis.rotate(cubic.tangent(cubic.abscissa(from + s))),
                    length,
                    turning,
                    pieces,
                )?;
            }
        }
        curve.pieces = first..pieces.len();
        Ok(curve)
    }

    pub(super) fn start(&self) -> DVec2 {
        self.start
    }

    pub(super) fn length(&self) -> f64 {
        self.length
    }

    /// The point at arc length `s`. Beyond an end, the end tangent continues.
    #[inline]
    pub(super) fn at(&self, pieces: &[Piece], s: f64) -> PlanPoint {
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
    pub(super) fn relative_at(&self, pieces: &[Piece], s: f64) -> PlanPoint {
        let Form::Constant { curvature } = self.form else {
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
        if let Form::Constant { curvature } = self.form {
            Some(curvature)
        } else {
            None
        }
    }

    /// A lower and an upper bound on the curvature from arc length `a` to `b`. They are exact unless there is sway.
    pub(super) fn curvature_bounds(&self, a: f64, b: f64) -> (f64, f64) {
        match self.form {
            Form::Constant { curvature } => (curvature, curvature),
            Form::Transition {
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
            Form::Cubic { cubic, from, .. } => extremes(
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

impl Form {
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
