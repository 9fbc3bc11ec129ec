//! The vertical layout: height and gradient at a distance in plan.
//!
//! Gradients, parabolas and circles have closed forms. A clothoid is prepared as a plan segment in
//! the plane of distance and height, and a distance is turned into its arc length by root finding.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::DVec2;

use super::intervals::Intervals;
use super::limits::{NEGLIGIBLE_LENGTH, ROUNDING_SLACK, check_length, check_numbers, in_segment};
use super::numeric::{integrate, solve_rising};
use super::pieces::PolynomialPiece;
use super::plan_segment::{PlanSegment, PreparedSegment};
use super::plan_shape::{PlanPoint, PlanShape};
use crate::error::{Error, Result};

/// A clothoid that was solved for covers its horizontal length to this share, or there is none.
const SOLVED: f64 = 1e-12;

/// A clothoid's known curvature times its length is at most this. One that bends more overhangs.
const MAX_CLOTHOID_TURNING: f64 = 2.0 * TAU;

/// How a segment's gradient passes from the start to the end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ProfileShape {
    /// Keeps the start gradient, whatever the end gradient says.
    Gradient,
    Parabola,
    Circle,
    /// Curvature is linear in the sloped length. Without a start curvature it is straight where it
    /// meets a constant gradient, and otherwise takes a neighbour's curvature.
    Clothoid {
        start_curvature: Option<f64>,
    },
}

/// A shape with its place, length and gradients.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ProfileSegment {
    /// The distance along the plan at which the segment starts.
    pub(crate) start: f64,
    /// The length in plan.
    pub(crate) length: f64,
    /// The height at the start.
    pub(crate) height: f64,
    pub(crate) start_gradient: f64,
    pub(crate) end_gradient: f64,
    pub(crate) shape: ProfileShape,
}

/// The height of a profile at one distance, with the gradient and curvature there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ProfilePoint {
    pub(crate) height: f64,
    pub(crate) gradient: f64,
    /// The change of slope angle by sloped length: positive in a sag.
    pub(crate) curvature: f64,
}

/// Segments that each lie at their own start distance, prepared for evaluation. Where two overlap,
/// the one that starts later counts. Heights are within 1e-13 of the segment's length, plus
/// rounding.
#[derive(Clone, Debug)]
pub(crate) struct Profile {
    segments: Vec<ProfileSegment>,
    intervals: Intervals,
    forms: Vec<ProfileForm>,
    pieces: Vec<PolynomialPiece>,
}

/// A [`ProfileShape`] in the terms that its evaluation needs.
#[derive(Clone, Debug)]
enum ProfileForm {
    /// `rate` is the change of gradient by distance, so 0 on a constant gradient.
    Parabola { rate: f64 },
    /// `tangent` is the one at the start.
    Circle { tangent: DVec2, curvature: f64 },
    /// In the plane of distance and height, from the origin.
    Clothoid(Box<PreparedSegment>),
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
        let mut profile = Self {
            segments: segments.to_vec(),
            intervals,
            forms,
            pieces: Vec::new(),
        };
        profile.prepare_clothoids()?;
        Ok(profile)
    }

    /// Gives the clothoids their forms, by rising start, as each may need the curvature of the one
    /// before.
    fn prepare_clothoids(&mut self) -> Result<()> {
        let order: Vec<usize> = self.intervals.order().collect();
        for (rank, &index) in order.iter().enumerate() {
            let segment = self.segments[index];
            let ProfileShape::Clothoid { start_curvature } = segment.shape else {
                continue;
            };
            if segment.length < NEGLIGIBLE_LENGTH {
                continue;
            }
            let known = match start_curvature {
                Some(curvature) => KnownCurvature::Start(curvature),
                None => self
                    .infer_curvature(order[..rank].last().copied(), order.get(rank + 1).copied()),
            };
            let curve = segment
                .as_clothoid(known)
                .and_then(|clothoid| PreparedSegment::new(&clothoid, &mut self.pieces))
                .map_err(in_segment("vertical", index))?;
            self.forms[index] = ProfileForm::Clothoid(Box::new(curve));
        }
        Ok(())
    }

    /// The curvature at one end of a clothoid that lies between these segments. The segment
    /// `before` is prepared already.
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

    /// The point at `distance`. At a joint the earlier segment counts. In a gap and beyond an end,
    /// the end tangent continues.
    #[inline]
    pub(crate) fn at(&self, distance: f64) -> ProfilePoint {
        let index = self.segment_at(distance);
        self.at_segment(index, distance - self.segments[index].start)
    }

    /// The point at the horizontal distance `s` into segment `index`. Beyond its ends, its end
    /// tangents continue.
    #[inline]
    pub(crate) fn at_segment(&self, index: usize, s: f64) -> ProfilePoint {
        let segment = &self.segments[index];
        let inside = s.clamp(0.0, segment.length);
        let (rise, gradient, curvature) = match &self.forms[index] {
            ProfileForm::Parabola { rate } => {
                let gradient = segment.start_gradient + rate * inside;
                let secant_squared = 1.0 + gradient * gradient;
                let curvature = rate / (secant_squared * secant_squared.sqrt());
                (
                    inside * (segment.start_gradient + gradient) / 2.0,
                    gradient,
                    curvature,
                )
            }
            ProfileForm::Circle { tangent, curvature } => {
                let sine = tangent.y + curvature * inside;
                // Rounding must not make the steepest circles vertical.
                let cosine = (1.0 - sine * sine).max(f64::EPSILON).sqrt();
                (
                    inside * (tangent.y + sine) / (tangent.x + cosine),
                    sine / cosine,
                    *curvature,
                )
            }
            ProfileForm::Clothoid(curve) => {
                let point = self.clothoid_point(curve, inside, segment.length);
                let gradient = point.tangent.y / point.tangent.x.max(f64::EPSILON);
                (point.position.y, gradient, point.curvature)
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

    /// The point of a clothoid at the horizontal distance `s`, out of its horizontal `length`.
    fn clothoid_point(&self, curve: &PreparedSegment, s: f64, length: f64) -> PlanPoint {
        let at = |arc: f64| curve.relative_at(&self.pieces, arc);
        if s == length {
            return at(curve.length());
        }
        // The arc is no shorter than the horizontal distance that it covers.
        let shortest = s.min(curve.length());
        at(solve_rising(
            |arc| at(arc).position.x,
            s,
            shortest,
            curve.length(),
        ))
    }

    /// The sloped length of segment `index`.
    pub(crate) fn arc_length(&self, index: usize) -> f64 {
        match &self.forms[index] {
            ProfileForm::Clothoid(curve) => curve.length(),
            ProfileForm::Parabola { rate: 0.0 } => {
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
            ProfileForm::Parabola { rate } => return rate.abs(),
            ProfileForm::Clothoid(curve) if first.curvature * last.curvature < 0.0 => {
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
    /// Checks the numbers and gives the form. A clothoid needs its neighbours, so it gets a
    /// constant gradient until [`Profile::prepare_clothoids`] replaces that.
    fn closed_form(&self) -> Result<ProfileForm> {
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
            ProfileShape::Parabola if length >= NEGLIGIBLE_LENGTH => ProfileForm::Parabola {
                rate: (end_gradient - start_gradient) / length,
            },
            ProfileShape::Circle if length >= NEGLIGIBLE_LENGTH => {
                let (first, last) = (tangent(start_gradient), tangent(end_gradient));
                ProfileForm::Circle {
                    tangent: first,
                    curvature: (last.y - first.y) / length,
                }
            }
            _ => ProfileForm::Parabola { rate: 0.0 },
        })
    }

    /// The clothoid from the origin that has this segment's gradients and horizontal length.
    fn as_clothoid(&self, known: KnownCurvature) -> Result<PlanSegment> {
        let (KnownCurvature::Start(given) | KnownCurvature::End(given)) = known;
        check_numbers(&[("curvature", given)])?;
        if given.abs() * self.length > MAX_CLOTHOID_TURNING {
            return Err(no_clothoid_fits());
        }
        let family = ClothoidFamily {
            start_angle: self.start_gradient.atan(),
            end_angle: self.end_gradient.atan(),
            known,
        };
        // Twice the steeper end's secant leaves room for a clothoid that is steepest in its middle.
        let least_cosine = family.start_angle.cos().min(family.end_angle.cos());
        let longest = (2.0 * self.length / least_cosine).min(MAX_CLOTHOID_TURNING / given.abs());
        let arc = solve_rising(|arc| family.run(arc), self.length, self.length, longest);
        if (family.run(arc) - self.length).abs() > SOLVED * arc || family.overhangs(arc) {
            return Err(no_clothoid_fits());
        }
        let (start, end) = family.curvatures(arc);
        Ok(PlanSegment {
            start: DVec2::ZERO,
            direction: family.start_angle,
            length: arc,
            shape: PlanShape::clothoid(start, end),
        })
    }
}

fn no_clothoid_fits() -> Error {
    Error::invalid("no clothoid with its curvature joins its two gradients over its length")
}

/// The clothoids that join two slope angles and have one known curvature. There is one for each
/// arc length `arc`.
struct ClothoidFamily {
    start_angle: f64,
    end_angle: f64,
    known: KnownCurvature,
}

impl ClothoidFamily {
    /// The curvatures at the start and the end. Their mean turns the one angle into the other.
    fn curvatures(&self, arc: f64) -> (f64, f64) {
        let sum = 2.0 * (self.end_angle - self.start_angle) / arc;
        match self.known {
            KnownCurvature::Start(start) => (start, sum - start),
            KnownCurvature::End(end) => (sum - end, end),
        }
    }

    /// The slope angle at the share `t` of the arc.
    fn angle(&self, arc: f64, t: f64) -> f64 {
        let (start, end) = self.curvatures(arc);
        self.start_angle + arc * t * (start + (end - start) * t / 2.0)
    }

    /// The horizontal length.
    fn run(&self, arc: f64) -> f64 {
        arc * integrate(|t| self.angle(arc, t).cos(), 0.0, 1.0)
    }

    /// Whether the slope reaches the vertical. Between the ends it is steepest at the inflection.
    fn overhangs(&self, arc: f64) -> bool {
        let (start, end) = self.curvatures(arc);
        let inflection = if start * end < 0.0 {
            start / (start - end)
        } else {
            0.0
        };
        self.angle(arc, inflection).abs() >= FRAC_PI_2
    }
}
