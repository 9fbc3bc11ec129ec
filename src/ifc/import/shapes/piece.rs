//! A smooth piece of a curve, evaluated by the share of the way along it.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::sync::Arc;

use glam::{DAffine3, DVec3};

use super::effort::{COINCIDENT, Effort, between, nearest_share};
use super::spline::ShapeSpline;
use crate::error::Result;
use crate::geometry::{Plan, integrate};
use crate::ifc::import::alignments::GuideCurve;

/// An alignment's curve is read this far, in metres, inside the end of a piece, or the next piece
/// would answer at a kink. It is more than the step over which an offset curve's tangent is found.
const JOINT_INSET: f64 = 2e-4;

/// An arc that rounding makes this share longer than a quarter turn is still one quarter.
const QUARTER_SLACK: f64 = 1e-9;

/// Samples of a piece among which the search for the nearest point starts.
const NEAREST_SAMPLES: u32 = 16;

/// Steps of Newton's method. Each starts near its answer, and about doubles its digits.
const NEWTON_STEPS: usize = 8;

/// A point as a function of one number.
#[derive(Clone)]
pub(super) enum PieceForm {
    /// From the first point at 0 to the second at 1.
    Line([DVec3; 2]),
    /// By the angle in radians. The two axes have the lengths of the radii.
    Conic {
        centre: DVec3,
        axes: [DVec3; 2],
    },
    /// One span of a spline, by the spline's parameter.
    Spline(Arc<ShapeSpline>, usize),
    /// By the distance in plan.
    Guide(Arc<GuideCurve>),
    /// Transitions in the xy plane, by the distance.
    Plan(Arc<Plan>),
    Moved(Arc<(DAffine3, PieceForm)>),
}

impl PieceForm {
    /// The point and the derivative.
    fn at(&self, value: f64) -> (DVec3, DVec3) {
        match self {
            Self::Line([start, end]) => (start.lerp(*end, value), *end - *start),
            &Self::Conic {
                centre,
                axes: [x, y],
            } => {
                let (sine, cosine) = value.sin_cos();
                (centre + x * cosine + y * sine, y * cosine - x * sine)
            }
            Self::Spline(spline, span) => spline.at(*span, value),
            Self::Guide(guide) => {
                let frame = guide.geometry().frame(value);
                (frame.translation, frame.x_axis)
            }
            Self::Plan(plan) => {
                let point = plan.at(value);
                (point.position.extend(0.0), point.tangent.extend(0.0))
            }
            Self::Moved(moved) => {
                let (point, derivative) = moved.1.at(value);
                let transform = &moved.0;
                (
                    transform.transform_point3(point),
                    transform.matrix3 * derivative,
                )
            }
        }
    }

    fn transformed(&self, transform: DAffine3) -> Self {
        match self {
            Self::Line(ends) => Self::Line(ends.map(|end| transform.transform_point3(end))),
            Self::Conic { centre, axes } => Self::Conic {
                centre: transform.transform_point3(*centre),
                axes: axes.map(|axis| transform.matrix3 * axis),
            },
            Self::Moved(moved) => Self::Moved(Arc::new((transform * moved.0, moved.1.clone()))),
            other => Self::Moved(Arc::new((transform, other.clone()))),
        }
    }
}

#[derive(Clone)]
pub(super) struct ShapePiece {
    pub form: PieceForm,
    /// The numbers of the form at the start and at the end. They may fall.
    pub range: [f64; 2],
    /// How much the parameter of IFC's curve grows over the piece.
    pub span: f64,
}

impl ShapePiece {
    pub(super) fn line(start: DVec3, end: DVec3) -> Self {
        Self {
            form: PieceForm::Line([start, end]),
            range: [0.0, 1.0],
            span: 1.0,
        }
    }

    /// A whole ellipse about the origin of the xy plane.
    pub(super) fn ellipse(x_radius: f64, y_radius: f64) -> Self {
        let axes = [DVec3::X * x_radius, DVec3::Y * y_radius];
        Self::conic(DVec3::ZERO, axes, [0.0, TAU])
    }

    pub(super) fn conic(centre: DVec3, axes: [DVec3; 2], range: [f64; 2]) -> Self {
        Self {
            form: PieceForm::Conic { centre, axes },
            range,
            span: 1.0,
        }
    }

    /// The arc from `start` through `middle` to `end`, or the line if the three are on one.
    pub(super) fn arc(start: DVec3, middle: DVec3, end: DVec3) -> Self {
        let (to_middle, to_end) = (middle - start, end - start);
        let normal = to_middle.cross(to_end);
        if to_end.length() < COINCIDENT {
            // A whole circle, whose plane only a curve in plan implies.
            let x = to_middle / -2.0;
            return Self::conic(start - x, [x, DVec3::Z.cross(x)], [0.0, TAU]);
        }
        if normal.length() < COINCIDENT * to_end.length() {
            return Self::line(start, end);
        }
        let across = to_end * to_middle.length_squared() - to_middle * to_end.length_squared();
        let x = normal.cross(across) / (2.0 * normal.length_squared());
        let y = normal.normalize().cross(x);
        let last = to_end + x;
        let angle = last.dot(y).atan2(last.dot(x)).rem_euclid(TAU);
        Self::conic(start - x, [x, y], [0.0, angle])
    }

    pub(super) fn is_line(&self) -> bool {
        matches!(self.form, PieceForm::Line(_))
    }

    pub(super) fn point(&self, share: f64) -> DVec3 {
        self.form.at(self.value(share)).0
    }

    /// The frame at a share: x ahead, y to the left and z up. Only cant makes it lean.
    pub(super) fn pose(&self, share: f64) -> DAffine3 {
        let [from, to] = self.range;
        let value = self.value(share);
        let inset = match self.form {
            PieceForm::Guide(_) | PieceForm::Plan(_) => JOINT_INSET.min((to - from).abs() / 2.0),
            _ => 0.0,
        };
        let inside = value.max(from.min(to) + inset).min(from.max(to) - inset);
        if let PieceForm::Guide(guide) = &self.form
            && from <= to
        {
            let mut frame = guide.geometry().frame(inside);
            frame.translation += frame.x_axis * (value - inside);
            return frame;
        }
        let (point, derivative) = self.form.at(inside);
        // A spline stands still at a control point that is repeated.
        let ahead = (derivative * (to - from).signum()).try_normalize();
        let ahead = ahead.unwrap_or_else(|| self.chord_direction(share));
        level_pose(point + derivative * (value - inside), ahead)
    }

    /// The part between two shares, which may fall or lie beyond the ends.
    pub(super) fn part(&self, from: f64, to: f64) -> Self {
        Self {
            form: self.form.clone(),
            range: [self.value(from), self.value(to)],
            span: self.span * (to - from).abs(),
        }
    }

    pub(super) fn transformed(&self, transform: DAffine3) -> Self {
        Self {
            form: self.form.transformed(transform),
            ..*self
        }
    }

    /// The chords that the piece starts with, so that no bend escapes the test of their errors.
    pub(super) fn least_chords(&self) -> usize {
        match &self.form {
            PieceForm::Conic { .. } => quarter_turns(self.range[1] - self.range[0]),
            PieceForm::Spline(spline, _) => spline.degree().div_ceil(2),
            _ => 1,
        }
    }

    /// The ends of chords that follow the piece, from its start to its end.
    pub(super) fn stroke(&self, effort: &Effort) -> Result<Vec<DVec3>> {
        effort.spend(1)?;
        if self.is_line() {
            return Ok(vec![self.point(0.0), self.point(1.0)]);
        }
        let shares = effort.divide(self.least_chords(), |share| [self.point(share)])?;
        Ok(shares.into_iter().map(|share| self.point(share)).collect())
    }

    /// The length up to a share. That of an alignment's curve is in plan.
    pub(super) fn length_to(&self, share: f64) -> f64 {
        if self.is_even() {
            self.speed(0.0) * share
        } else {
            integrate(|share| self.speed(share), 0.0, share)
        }
    }

    /// The share at which the piece, which is `whole` long, has the given length.
    pub(super) fn share_at(&self, length: f64, whole: f64) -> f64 {
        let mut share = length / whole;
        if self.is_even() || !(0.0 < share && share < 1.0) {
            return share;
        }
        for _ in 0..NEWTON_STEPS {
            let step = (length - self.length_to(share)) / self.speed(share);
            if step.is_finite() {
                share = (share + step).clamp(share / 2.0, f64::midpoint(share, 1.0));
            }
        }
        share
    }

    /// The share of the point that is nearest to `target`, which is on the piece or close to it.
    pub(super) fn nearest(&self, target: DVec3) -> f64 {
        if self.is_line() {
            return nearest_share(self.point(0.0), self.point(1.0), target);
        }
        let samples = (0..=NEAREST_SAMPLES).map(|at| f64::from(at) / f64::from(NEAREST_SAMPLES));
        let misses = samples.map(|share| (share, self.point(share).distance_squared(target)));
        let best = misses.min_by(|a, b| a.1.total_cmp(&b.1));
        let mut share = best.map_or(0.0, |(share, _)| share);
        for _ in 0..NEWTON_STEPS {
            let (point, derivative) = self.form.at(self.value(share));
            let velocity = derivative * (self.range[1] - self.range[0]);
            let step = (target - point).dot(velocity) / velocity.length_squared();
            if step.is_finite() {
                share = (share + step).clamp(0.0, 1.0);
            }
        }
        share
    }

    fn value(&self, share: f64) -> f64 {
        between(self.range[0], self.range[1], share)
    }

    /// The growth of the length with the share.
    fn speed(&self, share: f64) -> f64 {
        let width = (self.range[1] - self.range[0]).abs();
        match self.form {
            PieceForm::Guide(_) | PieceForm::Plan(_) => width,
            _ => self.form.at(self.value(share)).1.length() * width,
        }
    }

    /// Whether the speed is the same all along.
    fn is_even(&self) -> bool {
        match self.form {
            PieceForm::Conic { axes: [x, y], .. } => {
                (x.length() - y.length()).abs() < COINCIDENT && x.dot(y).abs() < COINCIDENT
            }
            PieceForm::Spline(..) | PieceForm::Moved(_) => false,
            _ => true,
        }
    }

    fn chord_direction(&self, share: f64) -> DVec3 {
        let step = 1.0 / f64::from(NEAREST_SAMPLES * NEAREST_SAMPLES);
        let chord = self.point((share + step).min(1.0)) - self.point((share - step).max(0.0));
        chord.normalize_or(DVec3::X)
    }
}

/// The quarter turns that an angle starts. A circle that is divided there has its extremes along
/// both axes as vertices.
pub(super) fn quarter_turns(angle: f64) -> usize {
    (angle.abs() / FRAC_PI_2 - QUARTER_SLACK).ceil() as usize
}

/// The frame whose x axis is the unit vector `ahead`, and whose y axis is level.
pub(super) fn level_pose(origin: DVec3, ahead: DVec3) -> DAffine3 {
    let left = DVec3::Z.cross(ahead).normalize_or(DVec3::Y);
    DAffine3::from_cols(ahead, left, ahead.cross(left), origin)
}
