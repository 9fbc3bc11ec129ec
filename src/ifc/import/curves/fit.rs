//! Segments fitted to a curve whose shape no kind of segment has.

use glam::{DVec3, Vec3Swizzles};

use crate::error::Result;
use crate::geometry::{Plan, PlanSegment, fit_plan, fit_profile, solve_rising};
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::model::{HorizontalSegment, VerticalSegment};
use crate::report::Report;
use crate::warning::WarningCode;

/// How near, in metres, segments are fitted.
const FIT: f64 = 1e-7;

/// The share of a segment's range of parameters that is avoided at each end, as it may be a kink.
const END_MARGIN: f64 = 1e-9;

/// The segments for one segment of a curve.
pub(super) struct LayoutSegments<S> {
    pub segments: Vec<S>,
    pub is_fitted: bool,
}

impl<S> LayoutSegments<S> {
    pub(super) fn exact(segment: S) -> Self {
        Self {
            segments: vec![segment],
            is_fitted: false,
        }
    }

    pub(super) fn fitted(segments: Vec<S>) -> Self {
        Self {
            segments,
            is_fitted: true,
        }
    }
}

pub(crate) fn warn_of_fit(source: &SourceFile<'_>, curve: InstanceId, report: &mut Report) {
    report.warn(WarningCode::FittedCurve, || {
        source.error_at(
            curve,
            format_args!(
                "no kind of segment has this shape, so segments are fitted to it, to {FIT:e} m"
            ),
        )
    });
}

/// Parabolas that follow a curve whose x is the distance and whose y is the height, between the
/// distances `ends`.
pub(crate) fn fit_heights(drawn: &Plan, ends: [f64; 2]) -> Result<Vec<VerticalSegment>> {
    let height_and_gradient = |distance: f64| {
        let arc = solve_rising(|s| drawn.at(s).position.x, distance, 0.0, drawn.length());
        let point = drawn.at(arc);
        (point.position.y, point.tangent.y / point.tangent.x)
    };
    fit_vertical(height_and_gradient, &ends)
}

fn fit_vertical(
    profile: impl Fn(f64) -> (f64, f64),
    breaks: &[f64],
) -> Result<Vec<VerticalSegment>> {
    let segments = fit_profile(profile, breaks, FIT)?;
    Ok(segments.iter().map(VerticalSegment::from_profile).collect())
}

/// A curve in space, with the segments that follow it in plan.
pub(super) struct FittedCurve<'a, F> {
    /// The position and its derivative, at a parameter.
    curve: F,
    /// The parameters between which the curve is smooth, from its start to its end.
    breaks: &'a [f64],
    segments: Vec<PlanSegment>,
    /// The parameter at the start of each segment, and at the end of the last.
    parameters: Vec<f64>,
}

impl<'a, F: Fn(f64) -> (DVec3, DVec3)> FittedCurve<'a, F> {
    pub(super) fn new(curve: F, breaks: &'a [f64]) -> Result<Self> {
        let in_plan = |at: f64| {
            let (position, derivative) = curve(at);
            (position.xy(), derivative.xy())
        };
        let (segments, mut parameters): (Vec<_>, Vec<_>) =
            fit_plan(in_plan, breaks, FIT)?.into_iter().unzip();
        parameters.extend(breaks.last());
        Ok(Self {
            curve,
            breaks,
            segments,
            parameters,
        })
    }

    pub(super) fn horizontal(&self) -> Vec<HorizontalSegment> {
        self.segments
            .iter()
            .map(HorizontalSegment::from_plan)
            .collect()
    }

    /// Segments that follow the curve's heights, by distance along the fitted plan.
    pub(super) fn vertical(&self) -> Result<Vec<VerticalSegment>> {
        let plan = Plan::new(&self.segments)?;
        let breaks: Vec<f64> = (0..=self.segments.len())
            .filter(|&index| self.is_break(self.parameters[index]))
            .map(|index| plan.start_distance(index))
            .collect();
        let height_and_gradient = |distance: f64| {
            let (position, derivative) = (self.curve)(self.parameter_at(&plan, distance));
            (position.z, derivative.z / derivative.xy().length())
        };
        fit_vertical(height_and_gradient, &breaks)
    }

    fn is_break(&self, parameter: f64) -> bool {
        self.breaks
            .binary_search_by(|at| at.total_cmp(&parameter))
            .is_ok()
    }

    /// The parameter at which the curve is abreast of the fitted plan's point at `distance`.
    fn parameter_at(&self, plan: &Plan, distance: f64) -> f64 {
        let point = plan.at(distance);
        let index = plan.segment_at(distance);
        let (from, to) = (self.parameters[index], self.parameters[index + 1]);
        let length = self.segments[index].length;
        let guess = from + (to - from) * (distance - plan.start_distance(index)) / length;
        // Within a quarter turn of the point, how far ahead the curve is keeps rising.
        let reach = (to - from) / (length * point.curvature.abs()).max(1.0);
        let margin = (to - from) * END_MARGIN;
        let ahead = |at: f64| ((self.curve)(at).0.xy() - point.position).dot(point.tangent);
        solve_rising(
            ahead,
            0.0,
            (guess - reach).max(from + margin),
            (guess + reach).min(to - margin),
        )
    }
}
