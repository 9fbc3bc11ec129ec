//! A curve in space as a horizontal and a vertical layout.

use glam::{DVec3, Vec3Swizzles};

use crate::error::Result;
use crate::geometry::{Plan, fit_plan, fit_profile, solve_rising};
use crate::ifc::import::Source;
use crate::instance_id::InstanceId;
use crate::model::{HorizontalAlignment, HorizontalSegment, VerticalAlignment, VerticalSegment};
use crate::report::Report;
use crate::warning::WarningCode;

/// How near, in metres, segments are fitted to a curve that is of no kind that a layout has.
pub(in crate::ifc::import) const FIT: f64 = 1e-7;

#[derive(Default)]
pub(in crate::ifc::import) struct Path {
    pub(in crate::ifc::import) horizontal: HorizontalAlignment,
    pub(in crate::ifc::import) vertical: Option<VerticalAlignment>,
    pub(super) scale: ParameterScale,
}

/// From a curve's parameter to the distance along it: both at the end of each of its pieces.
#[derive(Default)]
pub(in crate::ifc::import) struct ParameterScale(Vec<(f64, f64)>);

impl ParameterScale {
    fn end(&self) -> (f64, f64) {
        self.0.last().copied().unwrap_or_default()
    }

    /// Whether the value is not well past the last parameter.
    pub(in crate::ifc::import) fn covers(&self, parameter: f64) -> bool {
        !self.0.is_empty() && parameter <= self.end().0 * 1.01
    }

    /// A value that it does not cover is a length in disguise, in a unit of `unit` metres.
    pub(in crate::ifc::import) fn distance(&self, parameter: f64, unit: f64) -> f64 {
        if !self.covers(parameter) {
            return parameter * unit;
        }
        let index = self
            .0
            .partition_point(|end| end.0 < parameter)
            .min(self.0.len() - 1);
        let (start, end) = (
            index
                .checked_sub(1)
                .map_or((0.0, 0.0), |before| self.0[before]),
            self.0[index],
        );
        start.1 + (parameter - start.0) * ((end.1 - start.1) / (end.0 - start.0))
    }
}

impl Path {
    pub(super) fn length(&self) -> f64 {
        self.scale.end().1
    }

    /// Adds a piece over which the curve's parameter grows by `span`. Its profile counts from its own start.
    pub(super) fn push(
        &mut self,
        span: f64,
        plan: Vec<HorizontalSegment>,
        profile: Vec<VerticalSegment>,
    ) {
        let (parameter, distance) = self.scale.end();
        self.scale.0.push((
            parameter + span,
            distance + plan.iter().map(|segment| segment.length).sum::<f64>(),
        ));
        self.horizontal.segments.extend(plan);
        for segment in profile {
            let start_distance = segment.start_distance + distance;
            self.vertical
                .get_or_insert_default()
                .segments
                .push(VerticalSegment {
                    start_distance,
                    ..segment
                });
        }
    }

    /// Adds a curve, given as position and derivative, that is smooth between `breaks`.
    pub(super) fn push_fitted(
        &mut self,
        span: f64,
        curve: impl Fn(f64) -> (DVec3, DVec3),
        breaks: &[f64],
        heights: bool,
    ) -> Result<()> {
        let in_plan = |at: f64| {
            let (position, derivative) = curve(at);
            (position.xy(), derivative.xy())
        };
        let (segments, mut parameters): (Vec<_>, Vec<_>) =
            fit_plan(in_plan, breaks, FIT)?.into_iter().unzip();
        parameters.extend(breaks.last());
        let mut profile = Vec::new();
        if heights {
            let plan = Plan::new(&segments)?;
            let height = |distance: f64| {
                let (point, index) = (plan.at(distance), plan.segment_at(distance));
                let ahead = |at: f64| (curve(at).0.xy() - point.position).dot(point.tangent);
                // Within a quarter turn of the point, how far ahead the curve is keeps rising.
                let (from, to, length) = (
                    parameters[index],
                    parameters[index + 1],
                    segments[index].length,
                );
                let guess = from + (to - from) * (distance - plan.start_distance(index)) / length;
                let reach = (to - from) / (length * point.curvature.abs()).max(1.0);
                let margin = (to - from) * 1e-9;
                let (position, derivative) = curve(solve_rising(
                    ahead,
                    0.0,
                    (guess - reach).max(from + margin),
                    (guess + reach).min(to - margin),
                ));
                (position.z, derivative.z / derivative.xy().length())
            };
            let is_break = |index: &usize| {
                breaks
                    .binary_search_by(|at| at.total_cmp(&parameters[*index]))
                    .is_ok()
            };
            let breaks: Vec<f64> = (0..=segments.len())
                .filter(is_break)
                .map(|index| plan.start_distance(index))
                .collect();
            profile = fit_profile(height, &breaks, FIT)?
                .iter()
                .map(VerticalSegment::from_profile)
                .collect();
        }
        self.push(
            span,
            segments.iter().map(HorizontalSegment::from_plan).collect(),
            profile,
        );
        Ok(())
    }
}

pub(in crate::ifc::import) fn warn_of_fit(
    source: &Source<'_>,
    curve: InstanceId,
    report: &mut Report,
) {
    report.warn(WarningCode::FittedCurve, || {
        source.error_at(
            curve,
            format_args!(
                "no kind of segment has this shape, so segments are fitted to it, to {FIT:e} m"
            ),
        )
    });
}
