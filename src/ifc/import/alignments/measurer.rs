//! Distances along any curve of a file, for an upgrade of what the model does not carry.

use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;

use super::named_curve::NamedCurve;
use super::parameters::parameter_scale;
use super::read::all_alignments;
use super::resolver::CurveResolver;
use super::set::BasisCurve;
use crate::error::Result;
use crate::graph::{Entity, Graph};
use crate::ifc::import::curves::{BasisGeometry, ParameterScale};
use crate::ifc::import::records::{
    CurveChain, DistanceMeasure, PointRecord, PropertyScope, Records, axis_placement,
};
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::model::Basis;
use crate::report::Report;
use crate::warning::WarningCode;

/// Steps towards the foot of a point. Each multiplies the error by the lateral offset over the
/// radius.
const FOOT_STEPS: usize = 8;

/// Measures along the curves that solids are swept on, as an import would. Lengths are in metres.
pub(crate) struct CurveMeasurer<'g> {
    records: Records<'g>,
    resolver: CurveResolver,
    /// Each curve that has been asked about, or `None` if it cannot be read.
    curves: FxHashMap<InstanceId, Option<BasisCurve>>,
    /// The answers of [`Self::plan_of`].
    plans: FxHashMap<InstanceId, Option<InstanceId>>,
    /// By curve in plan. `None` where the file's parameters are lengths in disguise.
    scales: FxHashMap<InstanceId, Option<ParameterScale>>,
}

impl<'g> CurveMeasurer<'g> {
    pub(crate) fn new(graph: &'g Graph<'g>) -> Result<Self> {
        // The import that an upgrade starts with has reported all of this.
        let report = &mut Report::default();
        let records = Records::new(
            SourceFile::new(graph, report)?,
            PropertyScope::GeometryOnly,
            report,
        );
        Ok(Self {
            resolver: all_alignments(&records, report)?,
            records,
            curves: FxHashMap::default(),
            plans: FxHashMap::default(),
            scales: FxHashMap::default(),
        })
    }

    /// The curve in plan that a curve is based on.
    pub(crate) fn plan_of(&mut self, curve: InstanceId) -> Option<InstanceId> {
        let graph = self.records.source.graph;
        *self.plans.entry(curve).or_insert_with(|| {
            let chain = graph.get(curve).and_then(CurveChain::from_curve).ok()?;
            Some(chain.plan.id())
        })
    }

    /// Notes a parameter that the file uses. One beyond the curve shows that all on it are lengths.
    pub(crate) fn expect(&mut self, curve: InstanceId, parameter: f64) {
        let Some(plan) = self.plan_of(curve) else {
            return;
        };
        let source = &self.records.source;
        let scale = self
            .scales
            .entry(plan)
            .or_insert_with(|| parameter_scale(source, &source.graph.get(plan).ok()?).ok());
        scale.take_if(|scale| !scale.covers(parameter));
    }

    /// The distance at a parameter that has been given to [`Self::expect`].
    pub(crate) fn parameter(&mut self, curve: InstanceId, parameter: f64) -> f64 {
        let unit = self.records.source.units.length;
        match self.plan_of(curve).and_then(|plan| self.scales.get(&plan)) {
            Some(Some(scale)) => scale.distance(parameter, unit),
            _ => parameter * unit,
        }
    }

    /// The length of a curve in plan.
    pub(crate) fn length(&mut self, curve: InstanceId) -> Option<f64> {
        self.resolve(curve);
        Some(self.geometry(curve)?.curves.plan.length())
    }

    /// Whether a curve can be evaluated, and neither rises nor falls.
    pub(crate) fn is_level(&mut self, curve: InstanceId) -> bool {
        self.resolve(curve);
        let Some(geometry) = self.geometry(curve) else {
            return false;
        };
        let mut segments = geometry
            .profile()
            .into_iter()
            .flat_map(|profile| profile.segments());
        segments.all(|segment| segment.start_gradient == 0.0 && segment.end_gradient == 0.0)
    }

    /// Whether a swept solid's Position leaves it where its curve is.
    pub(crate) fn is_unmoved(&self, solid: &Entity<'_>) -> bool {
        match solid.optional_follow("Position") {
            Ok(Some(position)) => {
                axis_placement(&position, 1.0).is_ok_and(|own| own == DAffine3::IDENTITY)
            }
            Ok(None) => true,
            Err(_) => false,
        }
    }

    /// The distance in plan of a point along a curve, and its offsets in the curve's frame.
    pub(crate) fn place(
        &mut self,
        curve: InstanceId,
        given: &Entity<'_>,
        report: &mut Report,
    ) -> Result<(f64, DVec3)> {
        let point = PointRecord::read(&self.records.source, given)?;
        self.resolve(curve);
        let is_sloped = self.named_curve(curve).is_some_and(NamedCurve::is_sloped);
        if point.measure == DistanceMeasure::FromStart && !is_sloped {
            return Ok((point.distance, point.offsets));
        }
        let Some((basis_curve, geometry)) = self.basis_curve(curve).zip(self.geometry(curve))
        else {
            report.warn(WarningCode::CurveNotMeasured, || {
                given.error(format_args!(
                    "the curve {curve} cannot be evaluated, so the distance and offsets are copied"
                ))
            });
            return Ok((point.distance, point.offsets));
        };
        let alignments = &self.resolver.alignments;
        let draft = &alignments.drafts[basis_curve.alignment];
        let distance =
            (alignments.named_curve(basis_curve)).distance_in_plan(draft, &point, geometry);
        Ok((distance, point.offsets_in(geometry.frame(distance).matrix3)))
    }

    /// Like [`Self::place`], but from the point's foot on the curve. So there is no offset along
    /// the curve, unless the point is past an end.
    pub(crate) fn place_square(
        &mut self,
        curve: InstanceId,
        given: &Entity<'_>,
        is_canted: bool,
        report: &mut Report,
    ) -> Result<(f64, DVec3)> {
        let (distance, mut offsets) = self.place(curve, given, report)?;
        if is_canted {
            // What stands on canted track leans with it, so no offset is plumb.
            offsets = PointRecord::read(&self.records.source, given)?.offsets;
        }
        self.resolve(curve);
        let Some(mut geometry) = self.geometry(curve).filter(|_| offsets.x != 0.0) else {
            return Ok((distance, offsets));
        };
        if is_canted {
            geometry.basis = Basis::Cant;
        }
        Ok(foot(geometry, distance, offsets))
    }

    /// The length to write as the DistanceAlong of a point that lies `distance` in plan along the
    /// alignment of `curve`. The two differ on a curve that is drawn in space, such as a 3D
    /// polyline.
    pub(crate) fn stated_distance(&mut self, curve: InstanceId, distance: f64) -> f64 {
        self.resolve(curve);
        match self.named_curve(curve).zip(self.of_alignment(curve)) {
            Some((named, geometry)) => named.stated_distance(distance, geometry),
            None => distance,
        }
    }

    /// Traces a curve to its alignment, unless that has been done.
    fn resolve(&mut self, curve: InstanceId) {
        self.curves.entry(curve).or_insert_with(|| {
            self.resolver
                .resolve(&self.records, curve, &mut Report::default())
                .ok()
        });
    }

    fn basis_curve(&self, resolved: InstanceId) -> Option<&BasisCurve> {
        self.curves.get(&resolved)?.as_ref()
    }

    fn named_curve(&self, resolved: InstanceId) -> Option<&NamedCurve> {
        let curve = self.basis_curve(resolved)?;
        Some(self.resolver.alignments.named_curve(curve))
    }

    fn geometry(&self, resolved: InstanceId) -> Option<BasisGeometry<'_>> {
        Some((self.named_curve(resolved)?).geometry(self.of_alignment(resolved)?))
    }

    /// What the curve's alignment has in the curve's place.
    fn of_alignment(&self, resolved: InstanceId) -> Option<BasisGeometry<'_>> {
        let curve = self.basis_curve(resolved)?;
        self.resolver
            .alignments
            .geometry(&self.records.source, curve)
            .ok()
    }
}

/// The distance and offsets of the same point, with the offset along the curve moved into the
/// distance.
fn foot(curve: BasisGeometry<'_>, mut distance: f64, mut offsets: DVec3) -> (f64, DVec3) {
    let least = distance.min(0.0);
    let most = distance.max(curve.curves.plan.length());
    let mut frame = curve.frame(distance);
    let point = frame.transform_point3(offsets);
    for _ in 0..FOOT_STEPS {
        distance = (distance + offsets.x * frame.x_axis.truncate().length()).clamp(least, most);
        frame = curve.frame(distance);
        offsets = frame.matrix3.transpose() * (point - frame.translation);
    }
    (distance, offsets)
}
