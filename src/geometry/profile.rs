//! The vertical layout: height and gradient at a distance in plan.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::DVec2;

use super::curve::Curve;
use super::intervals::Intervals;
use super::limits::{NEGLIGIBLE_LENGTH, ROUNDING_SLACK, check_length, check_numbers, in_segment};
use super::pieces::Piece;
use super::{PlanSegment, PlanShape, integrate, solve_rising};
use crate::error::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ProfileShape {
    /// Keeps the start gradient, whatever the end gradient says.
    Gradient,
    Parabola,
    Circle,
    /// Curvature is linear in the sloped length. Without a start curvature it is straight where it meets a constant
    /// gradient, and otherwise takes a neighbour's curvature.
    Clothoid {
        start_curvature: Option<f64>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ProfileSegment {
    /// The distance along the plan at which it starts.
    pub(crate) start: f64,
    /// Horizontal.
    pub(crate) length: f64,
    pub(crate) height: f64,
    pub(crate) start_gradient: f64,
    pub(crate) end_gradient: f64,
    pub(crate) shape: ProfileShape,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ProfilePoint {
    pub(crate) height: f64,
    pub(crate) gradient: f64,
    /// The change of slope angle by sloped length: positive in a sag.
    pub(crate) curvature: f64,
}

/// Segments that each lie at their own start distance, prepared for evaluation. Where two overlap, the one that starts
/// later counts. Heights are within 1e-13 of the segment's length, plus rounding.
#[derive(Clone, Debug)]
pub(crate) struct Profile {
    segments: Vec<ProfileSegment>,
    intervals: Intervals,
    forms: Vec<Form>,
    pieces: Vec<Piece>,
}

#[derive(Clone, Debug)]
enum Form {
    /// `rate` is the change of gradient by distance, so 0 on a constant gradient.
    Parabola { rate: f64 },
    /// `tangent` is the one at the start.
    Circle { tangent: DVec2, curvature: f64 },
    /// In the plane of distance and height, from the origin.
    Clothoid(Box<Curve>),
}

/// The one curvature that a clothoid needs besides its gradients and length.
#[derive(Clone, Copy)]
enum KnownCurvature {
    Start(f64),
    End(f64),
}

impl Profile {
    pub(crate) fn new(segments: &[ProfileSegment]) -> Result<Self> {
        let mut forms = Vec::with_capacity(segments.len());
        for (index, segment) in segments.iter().enumerate() {
            forms.push(
                segment
                    .closed_form()
                    .map_err(in_segment("vertical", index))?,
            );
        }
        let intervals = Intervals::new(
            segments
                .iter()
                .map(|segment| (segment.start, segment.length)),
        )
        .ok_or_else(|| Error::invalid("the vertical layout has no segments"))?;
        let order: Vec<usize> = intervals.order().collect();
        let mut profile = Self {
            segments: segments.to_vec(),
            intervals,
            forms,
            pieces: Vec::new(),
        };
        for (rank, &index) in order.iter().enumerate() {
            let segment = &segments[index];
            if let ProfileShape::Clothoid { start_curvature } = segment.shape
                && segment.length >= NEGLIGIBLE_LENGTH
            {
                let inferred = || {
                    profile.infer_curvature(
                        order[..rank].last().copied(),
                        order.get(rank + 1).copied(),
                    )
                };
                let known = start_curvature.map_or_else(inferred, KnownCurvature::Start);
                let curve = segment
                    .as_clothoid(known)
                    .and_then(|clothoid| Curve::new(&clothoid, &mut profile.pieces));
                profile.forms[index] =
                    Form::Clothoid(Box::new(curve.map_err(in_segment("vertical", index))?));
            }
        }
        Ok(profile)
    }

    /// For a clothoid between these segments, of which the one `before` is prepared already.
    fn infer_curvature(&self, before: Option<usize>, after: Option<usize>) -> KnownCurvature {
        let shaped = |index: usize| (index, self.segments[index].shape);
        match (before.map(shaped), after.map(shaped)) {
            (Some((_, ProfileShape::Gradient)), _) => KnownCurvature::Start(0.0),
            (_, Some((_, ProfileShape::Gradient))) => KnownCurvature::End(0.0),
            (Some((before, _)), _) => KnownCurvature::Start(self.end_curvatures(before).1),
            (None, Some((after, ProfileShape::Circle | ProfileShape::Parabola))) => {
                KnownCurvature::End(self.end_curvatures(after).0)
            }
            (None, _) => KnownCurvature::Start(0.0),
        }
    }

    /// The first and the last distance that a segment covers.
    pub(crate) fn range(&self) -> (f64, f64) {
        self.intervals.range()
    }

    /// Whether some segment is within `slack` of `distance`.
    pub(crate) fn covers(&self, distance: f64, slack: f64) -> bool {
        self.intervals.covers(distance, slack)
    }

    pub(crate) fn segments(&self) -> &[ProfileSegment] {
        &self.segments
    }

    /// The segment that counts at `distance`.
    #[inline]
    pub(crate) fn segment_at(&self, distance: f64) -> usize {
        self.intervals.find(distance)
    }

    /// At a joint the earlier segment counts. In a gap and beyond an end, the end tangent continues.
    #[inline]
    pub(crate) fn at(&self, distance: f64) -> ProfilePoint {
        let index = self.segment_at(distance);
        self.at_segment(index, distance - self.segments[index].start)
    }

    /// The point at the horizontal distance `s` into segment `index`. Beyond its ends, its end tangents continue.
    #[inline]
    pub(crate) fn at_segment(&self, index: usize, s: f64) -> ProfilePoint {
        let segment = &self.segments[index];
        let inside = s.clamp(0.0, segment.length);
        let (rise, gradient, curvature) = match &self.forms[index] {
            Form::Parabola { rate } => {
                let gradient = segment.start_gradient + rate * inside;
                let secant_squared = 1.0 + gradient * gradient;
                let curvature = rate / (secant_squared * secant_squared.sqrt());
                (
                    inside * (segment.start_gradient + gradient) / 2.0,
                    gradient,
                    curvature,
                )
            }
            Form::Circle { tangent, curvature } => {
                let sine = tangent.y + curvature * inside;
                // Rounding must not make the steepest circles vertical.
                let cosine = (1.0 - sine * sine).max(f64::EPSILON).sqrt();
                (
                    inside * (tangent.y + sine) / (tangent.x + cosine),
                    sine / cosine,
                    *curvature,
                )
            }
            Form::Clothoid(curve) => {
                let at = |arc: f64| curve.relative_at(&self.pieces, arc);
                let arc = if inside == segment.length {
                    curve.length()
                } else {
                    solve_rising(
                        |arc| at(arc).position.x,
                        inside,
                        inside.min(curve.length()),
                        curve.length(),
                    )
                };
                let point = at(arc);
                (
                    point.position.y,
                    point.tangent.y / point.tangent.x.max(f64::EPSILON),
                    point.curvature,
                )
            }
        };
        let beyond = s - inside;
        let curvature = if beyond.abs() > ROUNDING_SLACK {
            0.0
        } else {
            curvature
        };
        ProfilePoint {
            height: segment.height + (rise + beyond * gradient),
            gradient,
            curvature,
        }
    }

    /// The sloped length of segment `index`.
    pub(crate) fn arc_length(&self, index: usize) -> f64 {
        match &self.forms[index] {
            Form::Clothoid(curve) => curve.length(),
            Form::Parabola { rate: 0.0 } => {
                self.segments[index].length * self.segments[index].start_gradient.hypot(1.0)
            }
            // The closed forms cancel when the two gradients are close.
            _ => integrate(
                |s| self.at_segment(index, s).gradient.hypot(1.0),
                0.0,
                self.segments[index].length,
            ),
        }
    }

    /// A bound on how fast the gradient changes, from `a` to `b` within segment `index`.
    pub(super) fn greatest_gradient_rate(&self, index: usize, a: f64, b: f64) -> f64 {
        let (first, last) = (self.at_segment(index, a), self.at_segment(index, b));
        let mut secant = first.gradient.abs().max(last.gradient.abs()).hypot(1.0);
        match &self.forms[index] {
            Form::Parabola { rate } => return rate.abs(),
            Form::Clothoid(curve) if first.curvature * last.curvature < 0.0 => {
                let (start, end) = self.end_curvatures(index);
                let inflection =
                    curve.relative_at(&self.pieces, curve.length() * start / (start - end));
                secant = secant.max(1.0 / inflection.tangent.x);
            }
            _ => {}
        }
        first.curvature.abs().max(last.curvature.abs()) * secant.powi(3)
    }

    /// The curvature at the start and at the end of segment `index`.
    pub(crate) fn end_curvatures(&self, index: usize) -> (f64, f64) {
        (
            self.at_segment(index, 0.0).curvature,
            self.at_segment(index, self.segments[index].length)
                .curvature,
        )
    }
}

impl ProfileSegment {
    /// Checks the numbers. A clothoid needs its neighbours, so it is a gradient for now.
    fn closed_form(&self) -> Result<Form> {
        let &Self {
            start,
            length,
            height,
            start_gradient,
            end_gradient,
            shape,
        } = self;
        check_numbers(&[
            ("start distance", start),
            ("height", height),
            ("start gradient", start_gradient),
        ])?;
        check_length(length)?;
        if shape != ProfileShape::Gradient {
            check_numbers(&[("end gradient", end_gradient)])?;
        }
        let tangent = |gradient: f64| DVec2::new(1.0, gradient).normalize();
        Ok(match shape {
            ProfileShape::Parabola if length >= NEGLIGIBLE_LENGTH => Form::Parabola {
                rate: (end_gradient - start_gradient) / length,
            },
            ProfileShape::Circle if length >= NEGLIGIBLE_LENGTH => {
                let (first, last) = (tangent(start_gradient), tangent(end_gradient));
                Form::Circle {
                    tangent: first,
                    curvature: (last.y - first.y) / length,
                }
            }
            _ => Form::Parabola { rate: 0.0 },
        })
    }

    /// The clothoid from the origin that has this segment's gradients and horizontal length.
    fn as_clothoid(&self, known: KnownCurvature) -> Result<PlanSegment> {
        let (KnownCurvature::Start(given) | KnownCurvature::End(given)) = known;
        check_numbers(&[("curvature", given)])?;
        let (first, last) = (self.start_gradient.atan(), self.end_gradient.atan());
        let curvatures = |arc: f64| {
            let other = 2.0 * (last - first) / arc - given;
            if matches!(known, KnownCurvature::Start(_)) {
                (given, other)
            } else {
                (other, given)
            }
        };
        let angle = |arc: f64, t: f64| {
            let (start, end) = curvatures(arc);
            first + arc * t * (start + (end - start) * t / 2.0)
        };
        let run = |arc: f64| arc * integrate(|t| angle(arc, t).cos(), 0.0, 1.0);
        let no_fit = || {
            Error::invalid("no clothoid with its curvature joins its two gradients over its length")
        };
        if given.abs() * self.length > 2.0 * TAU {
            return Err(no_fit());
        }
        // Twice the steeper end's secant leaves room for a clothoid that is steepest in its middle.
        let longest =
            (2.0 * self.length / first.cos().min(last.cos())).min(2.0 * TAU / given.abs());
        let length = solve_rising(run, self.length, self.length, longest);
        let (start, end) = curvatures(length);
        let inflection = if start * end < 0.0 {
            start / (start - end)
        } else {
            0.0
        };
        if (run(length) - self.length).abs() > 1e-12 * length
            || angle(length, inflection).abs() >= FRAC_PI_2
        {
            return Err(no_fit());
        }
        Ok(PlanSegment {
            start: DVec2::ZERO,
            direction: first,
            length,
            shape: PlanShape::clothoid(start, end),
        })
    }
}
