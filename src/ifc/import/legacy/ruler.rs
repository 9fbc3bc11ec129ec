//! Distances along any curve of an older file, for an upgrade of what the model does not carry.

use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;

use super::Expression;
use crate::error::Result;
use crate::graph::{Entity, Graph};
use crate::ifc::import::alignments::{self, Drafts};
use crate::ifc::import::basis::{Chain, Track};
use crate::ifc::import::curves::{self, ParameterScale};
use crate::ifc::import::{Source, axes};
use crate::instance_id::InstanceId;
use crate::model::{Basis, Curves};
use crate::report::Report;
use crate::warning::WarningCode;

/// Steps towards the foot of a point. Each leaves of the error the offset's share of the radius.
const FOOT_STEPS: usize = 8;

/// Everything is in metres.
pub(crate) struct Ruler<'g> {
    source: Source<'g>,
    drafts: Drafts,
    tracks: FxHashMap<InstanceId, Option<Track>>,
    /// By curve in plan. It is `None` where the file's parameters are lengths in disguise.
    scales: FxHashMap<InstanceId, Option<ParameterScale>>,
    plans: FxHashMap<InstanceId, Option<InstanceId>>,
}

impl<'g> Ruler<'g> {
    pub(crate) fn new(graph: &'g Graph<'g>) -> Result<Self> {
        // The import has said all of this.
        let report = &mut Report::default();
        let source = Source::new(graph, false, report)?;
        let drafts = alignments::read_all(&source, report)?;
        let (tracks, scales, plans) = Default::default();
        Ok(Self {
            source,
            drafts,
            tracks,
            scales,
            plans,
        })
    }

    /// The curve in plan that a curve is based on.
    pub(crate) fn plan_of(&mut self, curve: InstanceId) -> Option<InstanceId> {
        let graph = self.source.graph;
        *self
            .plans
            .entry(curve)
            .or_insert_with(|| Some(Chain::from_curve(graph.get(curve).ok()?).ok()?.plan.id()))
    }

    /// Notes a parameter that the file uses. One that is beyond the curve shows that all on it are lengths.
    pub(crate) fn expect(&mut self, curve: InstanceId, parameter: f64) {
        let Some(plan) = self.plan_of(curve) else {
            return;
        };
        let source = &self.source;
        let scale = || curves::parameter_scale(source, &source.graph.get(plan).ok()?).ok();
        self.scales
            .entry(plan)
            .or_insert_with(scale)
            .take_if(|scale| !scale.covers(parameter));
    }

    /// The distance at a parameter that has been expected.
    pub(crate) fn parameter(&mut self, curve: InstanceId, parameter: f64) -> f64 {
        let unit = self.source.units.length;
        let scale = self
            .plan_of(curve)
            .and_then(|plan| self.scales.get(&plan)?.as_ref());
        scale.map_or(parameter * unit, |scale| scale.distance(parameter, unit))
    }

    fn track(&mut self, curve: InstanceId) -> Option<(Track, &Curves)> {
        let Self {
            source,
            drafts,
            tracks,
            ..
        } = self;
        let track = tracks
            .entry(curve)
            .or_insert_with(|| drafts.resolve(source, curve, &mut Report::default()).ok());
        let track = track.clone()?;
        let curves = drafts.all[track.draft].curves.as_ref()?;
        Some((track, curves))
    }

    pub(crate) fn length(&mut self, curve: InstanceId) -> Option<f64> {
        Some(self.track(curve)?.1.plan.length())
    }

    pub(crate) fn is_level(&mut self, curve: InstanceId) -> bool {
        self.track(curve).is_some_and(|(track, curves)| {
            let mut segments = curves
                .profile
                .iter()
                .filter(|_| track.basis != Basis::Plan)
                .flat_map(|p| p.segments());
            segments.all(|segment| segment.start_gradient == 0.0 && segment.end_gradient == 0.0)
        })
    }

    /// Whether a swept solid's `Position` leaves it where its curve is.
    pub(crate) fn is_unmoved(&self, solid: &Entity<'_>) -> bool {
        let is_identity =
            |position| axes::placement(&position, 1.0).is_ok_and(|own| own == DAffine3::IDENTITY);
        solid
            .optional_follow("Position")
            .is_ok_and(|position| position.is_none_or(is_identity))
    }

    fn frame(track: &Track, curves: &Curves, distance: f64) -> DAffine3 {
        let offset =
            (!track.offsets.is_empty()).then(|| curves::offset_frame(curves, track, distance));
        curves.local_frame(distance, track.basis) * offset.unwrap_or(DAffine3::IDENTITY)
    }

    /// The distance in plan of a distance expression or a point, and its offsets in the curve's frame.
    pub(crate) fn place(
        &mut self,
        curve: InstanceId,
        given: &Entity<'_>,
        report: &mut Report,
    ) -> Result<(f64, DVec3)> {
        let expression = Expression::read(given, self.source.units.length)?;
        if !given.is_a("IfcDistanceExpression") {
            return Ok((expression.along, expression.offsets));
        }
        let Some((track, _)) = self.track(curve) else {
            report.warn(WarningCode::CurveNotMeasured, || {
                given.error(format_args!(
                    "the curve {curve} cannot be evaluated, so the distance and offsets are copied"
                ))
            });
            return Ok((expression.along, expression.offsets));
        };
        let distance = self.drafts.distance_of(
            &self.source,
            (track.draft, track.basis, curve),
            &expression,
        )?;
        let curves = self.drafts.curves_of(&self.source, track.draft, curve)?;
        Ok((
            distance,
            expression.offsets_in(Self::frame(&track, curves, distance).matrix3),
        ))
    }

    /// The same point from its foot on the curve, so with no offset along it unless it is past an end.
    pub(crate) fn place_square(
        &mut self,
        curve: InstanceId,
        given: &Entity<'_>,
        is_canted: bool,
        report: &mut Report,
    ) -> Result<(f64, DVec3)> {
        let (mut distance, mut offsets) = self.place(curve, given, report)?;
        if is_canted {
            offsets = Expression::read(given, self.source.units.length)?.offsets;
        }
        let Some((mut track, curves)) = self.track(curve).filter(|_| offsets.x != 0.0) else {
            return Ok((distance, offsets));
        };
        track.basis = if is_canted { Basis::Cant } else { track.basis };
        let (least, most) = (distance.min(0.0), distance.max(curves.plan.length()));
        let mut frame = Self::frame(&track, curves, distance);
        let point = frame.transform_point3(offsets);
        for _ in 0..FOOT_STEPS {
            distance = (distance + offsets.x * frame.x_axis.truncate().length()).clamp(least, most);
            frame = Self::frame(&track, curves, distance);
            offsets = frame.matrix3.transpose() * (point - frame.translation);
        }
        Ok((distance, offsets))
    }
}
