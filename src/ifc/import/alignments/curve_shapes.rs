//! Reads the shape of a curve that placements name, and holds it against the curve's alignment.

use std::sync::Arc;

use glam::DAffine3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::AlignmentDraft;
use super::index::AlignmentIndex;
use super::named_curve::{ALONGSIDE, NamedCurve, is_same_shape, nearest_index, runs_alongside};
use crate::error::Result;
use crate::geometry::{NearestIndex, Plan, PlanShape};
use crate::graph::Entity;
use crate::ifc::import::curves;
use crate::ifc::import::records::{CurveChain, PointRecord, UnboundedCurve, has_curve_segments};
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::model::{Basis, Curves, LayoutKind, prepare_plan};
use crate::report::Report;

/// The least length, in metres, of the alignment that stands in for a curve with no ends.
const LEAST_REACH: f64 = 1.0;

/// A copy of a plan is off it by no more than this, in metres: the rounding of many lengths.
const COPIED: f64 = 0.01;

/// A copy is compared this share of each segment past its start, clear of any gap at the joint.
const PAST_START: f64 = 1e-3;

/// Compares curves with their alignments, and keeps what many curves need.
#[derive(Default)]
pub(super) struct CurveShapes {
    /// Each curve in plan that has been read, with any heights of its own.
    plans: FxHashMap<InstanceId, Option<Curves>>,
    /// Each curve in plan that has the shape of an alignment's plan. Many profiles may share one.
    same_plans: FxHashSet<(InstanceId, AlignmentIndex)>,
    indices: FxHashMap<AlignmentIndex, Arc<NearestIndex>>,
    /// The points along each curve, once a curve with no ends has been met.
    points: Option<FxHashMap<InstanceId, Vec<PointRecord>>>,
}

/// An alignment that shows a curve, and the basis that the curve stands for.
#[derive(Clone, Copy)]
pub(super) struct ShowingAlignment<'a> {
    pub(super) index: AlignmentIndex,
    pub(super) draft: &'a AlignmentDraft,
    pub(super) basis: Basis,
}

impl ShowingAlignment<'_> {
    fn plan_owner(self) -> AlignmentIndex {
        let parent = self.draft.parent.filter(|_| !self.draft.has_own_plan());
        parent.unwrap_or(self.index)
    }
}

impl CurveShapes {
    /// What the top of `chain` has of its own, or `None` if it lies elsewhere than the alignment.
    /// A curve that cannot be read is left to the layouts, which stand for it.
    pub(super) fn compare(
        &mut self,
        source: &SourceFile<'_>,
        chain: &CurveChain<'_>,
        alignment: ShowingAlignment<'_>,
    ) -> Option<NamedCurve> {
        if source.is_as_in_version_1 {
            return Some(NamedCurve::default());
        }
        let is_drawn = is_drawn(source, &chain.plan);
        let is_second_item = chain.plan.is_a("IfcCompositeCurve")
            && alignment.draft.origin.curves[LayoutKind::Horizontal].len() > 1
            && alignment.draft.main_curves[LayoutKind::Horizontal] != Some(chain.plan.id());
        let is_bare = chain.top().1.id() == chain.plan.id();
        let pair = (chain.plan.id(), alignment.plan_owner());
        let may_differ =
            (is_drawn || is_second_item) && (is_bare || !self.same_plans.contains(&pair));
        let shape = may_differ.then(|| self.plan(source, &chain.plan));
        let (Some(Some(shape)), Some(of_alignment)) = (shape, &alignment.draft.curves) else {
            return Some(NamedCurve::default());
        };
        let (named, shape, basis) = if is_bare {
            (NamedCurve::drawn(&shape), shape, alignment.basis)
        } else {
            let profile = None;
            (
                NamedCurve::default(),
                Curves { profile, ..shape },
                Basis::Plan,
            )
        };
        let is_copy = !is_drawn && is_copy_of(&shape.plan, &of_alignment.plan);
        if is_copy || is_same_shape(&shape, of_alignment, basis) {
            self.same_plans.insert(pair);
            return Some(named);
        }
        let index = self.indices.entry(alignment.plan_owner());
        let index = index.or_insert_with(|| Arc::new(nearest_index(&of_alignment.plan)));
        runs_alongside(&shape.plan, index).then(|| {
            let basis = if is_bare {
                Basis::Profile
            } else {
                alignment.basis
            };
            named.with_own_shape(with_heights(source, chain, shape), basis, index.clone())
        })
    }

    fn plan(&mut self, source: &SourceFile<'_>, curve: &Entity<'_>) -> Option<Curves> {
        let known = self.plans.entry(curve.id());
        known
            .or_insert_with(|| read_plan(source, curve).ok())
            .clone()
    }

    /// How much of a curve with no ends the file's points use, in metres.
    pub(super) fn reach(
        &mut self,
        source: &SourceFile<'_>,
        id: InstanceId,
        curve: &UnboundedCurve,
    ) -> f64 {
        let points = self.points.get_or_insert_with(|| points_by_curve(source));
        let on_curve = points.get(&id).into_iter().flatten();
        let distances = on_curve.map(|point| {
            (point.parameter).map_or(point.distance, |value| value * curve.parameter_size)
        });
        // A point before a clothoid's origin is found from its mirror image.
        let is_mirrored = curve.bends_before_start();
        let reached = distances.map(|at| if is_mirrored { at.abs() } else { at });
        reached.fold(LEAST_REACH, f64::max)
    }
}

/// Whether a curve is given by its points, and not by segments that mirror a layout's.
fn is_drawn(source: &SourceFile<'_>, curve: &Entity<'_>) -> bool {
    !curve.is_a("IfcAlignmentCurve") && !has_curve_segments(source, curve)
}

fn read_plan(source: &SourceFile<'_>, curve: &Entity<'_>) -> Result<Curves> {
    let path = curves::plan(source, curve, None, &mut Report::without_warnings())?;
    Ok(Curves {
        plan: Arc::new(prepare_plan(&path.horizontal, None)?),
        profile: path.vertical.map(|layout| layout.prepare()).transpose()?,
        cant: None,
        placement: DAffine3::IDENTITY,
    })
}

/// `plan` under the gradient and reference curves of `chain`, where it has those.
fn with_heights(source: &SourceFile<'_>, chain: &CurveChain<'_>, mut plan: Curves) -> Curves {
    let report = &mut Report::default();
    if let Some(curve) = &chain.profile {
        let layout = curves::profile(source, curve, report).ok().flatten();
        plan.profile = layout.and_then(|layout| layout.prepare().ok());
    }
    if let Some(curve) = &chain.cant {
        let layout = curves::cant(source, curve, report).ok().flatten();
        plan.cant = layout.and_then(|layout| layout.prepare().ok());
    }
    plan
}

/// Exporters write the plan's curve again for the footprint, and again for each layout. They often
/// get the terms of a transition wrong, so only where that starts is compared.
fn is_copy_of(curve: &Plan, plan: &Plan) -> bool {
    let mut segments = curve.segments().iter().enumerate();
    (curve.length() - plan.length()).abs() <= ALONGSIDE
        && segments.all(|(index, segment)| {
            let is_arc =
                matches!(segment.shape, PlanShape::Curvature { start, end, .. } if start == end);
            let shares = [PAST_START].into_iter().chain(is_arc.then_some(0.5));
            shares.map(|share| share * segment.length).all(|along| {
                let on_plan = plan.at(curve.start_distance(index) + along).position;
                on_plan.distance(curve.at_segment(index, along).position) <= COPIED
            })
        })
}

fn points_by_curve(source: &SourceFile<'_>) -> FxHashMap<InstanceId, Vec<PointRecord>> {
    let mut points: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for point in source.sound_instances("IfcPointByDistanceExpression") {
        if let (Some(curve), Ok(record)) = (
            point.reference("BasisCurve"),
            PointRecord::read(source, &point),
        ) {
            points.entry(curve).or_default().push(record);
        }
    }
    points
}
