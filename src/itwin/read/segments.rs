//! The curves of a path as the segments of a plan or a profile.
//!
//! A curve becomes one segment if the layout has its shape, and is otherwise approximated.

use glam::{DVec2, DVec3};

use super::curves::{ParametricCurve, PathCurve};
use super::instance::EcInstance;
use crate::error::{Error, Result};
use crate::geometry::{Law, PlanSegment, PlanShape, fit_plan, fit_profile, solve_rising};
use crate::model::{HorizontalSegment, VerticalKind, VerticalSegment};
use crate::report::Report;
use crate::warning::WarningCode;

/// How closely, in metres, a curve that the model lacks is followed: far below anything that is
/// built or measured.
const FIT: f64 = 1e-6;

/// A straight in a profile that is shorter than this, in metres, is a jump in height.
const UPRIGHT: f64 = 1e-9;

/// At how many steps a curve in a profile is checked for running one way.
const SENSE_SAMPLES: usize = 32;

/// The most segments that approximating may bring a layout to. A real curve takes a few dozen.
const MAX_FITTED_SEGMENTS: usize = 100_000;

/// The segments of a path.
pub(super) struct PathSegments<Segment> {
    segments: Vec<Segment>,
    /// What each curve that had to be approximated is.
    approximated: Vec<String>,
}

impl<Segment> PathSegments<Segment> {
    fn new() -> Self {
        Self {
            segments: Vec::new(),
            approximated: Vec::new(),
        }
    }

    /// Notes that a curve is about to be approximated, if there is still room for that.
    fn begin_approximation(&mut self, name: String) -> Result<()> {
        if self.segments.len() > MAX_FITTED_SEGMENTS {
            return Err(Error::limit(format_args!(
                "following its curves takes over {MAX_FITTED_SEGMENTS} segments"
            )));
        }
        self.approximated.push(name);
        Ok(())
    }

    /// The segments, after a warning about `source` for each approximation.
    pub(super) fn reported(self, source: EcInstance<'_>, report: &mut Report) -> Vec<Segment> {
        for name in self.approximated {
            source.warn(report, WarningCode::Followed, || {
                format!("{name} is approximated to within {FIT:e} m")
            });
        }
        self.segments
    }
}

pub(super) fn plan(curves: Vec<PathCurve>) -> Result<PathSegments<HorizontalSegment>> {
    let mut plan = PathSegments::new();
    for curve in curves {
        if let PathCurve::Segment(segment) = &curve {
            plan.segments.push(HorizontalSegment::from_plan(segment));
            continue;
        }
        plan.begin_approximation(curve.name().into())?;
        let curve = curve.into_parametric()?;
        for (fit, _) in fit_plan(|t| curve.at(t), &[0.0, curve.end], FIT)? {
            if fit.length > 0.0 {
                plan.segments.push(HorizontalSegment::from_plan(&fit));
            }
        }
    }
    Ok(plan)
}

/// In the path of a profile, x is the distance and y the height. It may be drawn from either end.
pub(super) fn profile(curves: Vec<PathCurve>) -> Result<PathSegments<VerticalSegment>> {
    let mut profile = PathSegments::new();
    for curve in curves {
        let kind = exact_kind(&curve);
        let name = curve.name().to_owned();
        let curve = HeightCurve::new(curve)?;
        if kind == Some(VerticalKind::ConstantGradient) && curve.length() < UPRIGHT {
            continue;
        }
        curve.check_one_way()?;
        if let Some(kind) = kind {
            profile.segments.push(curve.exact_segment(kind));
        } else {
            profile.begin_approximation(name)?;
            profile.segments.extend(curve.fitted_segments()?);
        }
    }
    let segments = &mut profile.segments;
    segments.sort_by(|a, b| a.start_distance.total_cmp(&b.start_distance));
    Ok(profile)
}

/// The kind of vertical segment that has the curve's shape, if there is one.
fn exact_kind(curve: &PathCurve) -> Option<VerticalKind> {
    match *curve {
        PathCurve::Segment(segment) => match segment.shape {
            PlanShape::Curvature {
                start: 0.0,
                end: 0.0,
                ..
            } => Some(VerticalKind::ConstantGradient),
            PlanShape::Curvature { start, end, .. } if start == end => {
                Some(VerticalKind::CircularArc)
            }
            PlanShape::Curvature {
                law: Law::Linear, ..
            } => Some(VerticalKind::Clothoid),
            _ => None,
        },
        // The axis of a parabola is upright only if its middle control point is midway.
        PathCurve::Parabola([a, b, c]) if (a.x.midpoint(c.x) - b.x).abs() < FIT => {
            Some(VerticalKind::ParabolicArc)
        }
        _ => None,
    }
}

/// A curve of a profile, travelled towards greater distances.
struct HeightCurve {
    curve: ParametricCurve,
    /// The parameters at the lesser and the greater distance.
    from: f64,
    to: f64,
    /// The curvature at `from`, if the curve is given by its curvatures.
    start_curvature: f64,
}

impl HeightCurve {
    fn new(curve: PathCurve) -> Result<Self> {
        let [first, last] = match curve {
            PathCurve::Segment(PlanSegment {
                shape: PlanShape::Curvature { start, end, .. },
                ..
            }) => [start, end],
            _ => [0.0; 2],
        };
        let curve = curve.into_parametric()?;
        let is_reversed = curve.position(curve.end).x < curve.position(0.0).x;
        Ok(Self {
            from: if is_reversed { curve.end } else { 0.0 },
            to: if is_reversed { 0.0 } else { curve.end },
            start_curvature: if is_reversed { -last } else { first },
            curve,
        })
    }

    /// The curve's parameter at a `share` from 0 to 1 of the way.
    fn parameter(&self, share: f64) -> f64 {
        self.from + (self.to - self.from) * share
    }

    fn position(&self, share: f64) -> DVec2 {
        self.curve.position(self.parameter(share))
    }

    fn gradient(&self, share: f64) -> f64 {
        let derivative = self.curve.derivative(self.parameter(share));
        derivative.y / derivative.x
    }

    /// The length in plan.
    fn length(&self) -> f64 {
        self.position(1.0).x - self.position(0.0).x
    }

    /// Refuses a curve that has two heights at one distance.
    fn check_one_way(&self) -> Result<()> {
        let advances = |step: usize| {
            let parameter = self.parameter(step as f64 / SENSE_SAMPLES as f64);
            self.curve.derivative(parameter).x * (self.to - self.from) > 0.0
        };
        if (0..=SENSE_SAMPLES).all(advances) {
            return Ok(());
        }
        Err(Error::invalid(format_args!(
            "the profile is upright or turns back after x = {:.3}",
            self.position(0.0).x
        ))
        .advise("in a vertical alignment x is the distance along, and y the elevation"))
    }

    fn exact_segment(&self, kind: VerticalKind) -> VerticalSegment {
        let start = self.position(0.0);
        let gradients = [self.gradient(0.0), self.gradient(1.0)];
        let mut segment = VerticalSegment::new(kind, start.x, self.length(), start.y, gradients);
        if kind == VerticalKind::Clothoid {
            // `new` takes a curve between equal gradients for a straight, which a clothoid through
            // an inflection is not.
            segment.kind = kind;
            segment.start_curvature = Some(self.start_curvature);
        }
        segment
    }

    fn fitted_segments(&self) -> Result<Vec<VerticalSegment>> {
        let start = self.position(0.0).x;
        let height_and_gradient = |distance: f64| {
            let run = distance - start;
            let share = solve_rising(|share| self.position(share).x - start, run, 0.0, 1.0);
            (self.position(share).y, self.gradient(share))
        };
        let fits = fit_profile(height_and_gradient, &[start, self.position(1.0).x], FIT)?;
        Ok(fits.iter().map(VerticalSegment::from_profile).collect())
    }
}

/// The profile of a line string in space.
pub(super) fn profile_of_chords(chords: &[[DVec3; 2]]) -> Vec<VerticalSegment> {
    let kind = VerticalKind::ConstantGradient;
    let mut segments = Vec::new();
    let mut distance = 0.0;
    for [from, to] in chords {
        let length = from.truncate().distance(to.truncate());
        if length >= UPRIGHT {
            let gradients = [(to.z - from.z) / length; 2];
            segments.push(VerticalSegment::new(
                kind, distance, length, from.z, gradients,
            ));
        }
        distance += length;
    }
    segments
}
