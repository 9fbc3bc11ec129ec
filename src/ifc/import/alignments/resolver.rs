//! Traces a curve that something is measured along to its alignment.
//!
//! A curve is an alignment's if one of the alignment's shapes has it or an exact copy of it or,
//! failing that, if it starts with the curve segment that shows the alignment's first segment. Any
//! other curve becomes an alignment of its own, a stand-in, so that what lies on it keeps its
//! place. So does a further item of a shape that lies elsewhere than its alignment. A stand-in
//! that only serves to lay out an offset alignment is left out of the model.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::budget::SegmentBudget;
use super::copies::CurveCopies;
use super::curve_shapes::{CurveShapes, ShowingAlignment};
use super::draft::AlignmentDraft;
use super::index::AlignmentIndex;
use super::named_curve::NamedCurve;
use super::parameters::parameter_scale;
use super::set::{Alignments, BasisCurve, CurveOwner};
use super::shapes::{PlanOwner, add_missing_layouts};
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::curves::{CurveOffsets, OffsetValue, ParameterScale, warn_of_fit};
use crate::ifc::import::origins::LayoutOrigin;
use crate::ifc::import::records::{
    CurveChain, DistanceMeasure, LinearPlacementRecord, PointRecord, Records, UnboundedCurve,
    offset_values, shape_items,
};
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::model::{
    AlignmentRole, Basis, Curves, GlobalId, LayoutKind, check_total_turns, excess_turns,
};
use crate::report::Report;
use crate::warning::WarningCode;

/// The alignments of a file, while curves may still add to them.
pub(super) struct CurveResolver {
    pub alignments: Alignments,
    budget: SegmentBudget,
    /// The excess turns of all stand-ins, which are prepared one by one.
    stand_in_turns: f64,
    /// The curve segments that show each layout's first segment, once a curve has had no owner.
    by_first_segment: Option<FxHashMap<InstanceId, CurveOwner>>,
    copies: CurveCopies,
    shapes: CurveShapes,
    /// Each curve below any offsets that has been traced.
    traced: FxHashMap<InstanceId, TracedCurve>,
    /// The curves that each alignment shows, but that have turned out to lie elsewhere.
    disowned: FxHashMap<AlignmentIndex, FxHashSet<InstanceId>>,
    /// What parameters mean on each curve in plan on which an offset curve has one.
    offset_scales: FxHashMap<InstanceId, ParameterScale>,
    /// The stand-ins that offset alignments have called for, and no placement so far.
    offset_bases: FxHashSet<AlignmentIndex>,
}

#[derive(Clone)]
struct TracedCurve {
    owner: CurveOwner,
    named: Arc<NamedCurve>,
}

impl CurveResolver {
    pub(super) fn new(alignments: Alignments, budget: SegmentBudget) -> Self {
        Self {
            alignments,
            budget,
            stand_in_turns: 0.0,
            by_first_segment: None,
            copies: CurveCopies::default(),
            shapes: CurveShapes::default(),
            traced: FxHashMap::default(),
            disowned: FxHashMap::default(),
            offset_scales: FxHashMap::default(),
            offset_bases: FxHashSet::default(),
        }
    }

    pub(super) fn into_alignments(
        mut self,
        source: &SourceFile<'_>,
        report: &mut Report,
    ) -> Alignments {
        for index in self.alignments.drafts.indices() {
            if self.offset_bases.contains(&index) {
                self.alignments.drafts[index].is_skipped = true;
            } else if self.alignments.is_stand_in(index) {
                report.warn(WarningCode::CurveWithoutAlignment, || {
                    source.error_at(
                        self.alignments.drafts[index].instance,
                        "the curve is measured along but belongs to no alignment, so it becomes one",
                    )
                });
            }
        }
        for (index, disowned) in self.disowned {
            for kind in LayoutKind::ALL {
                let listed = &mut self.alignments.drafts[index].origin.curves[kind];
                listed.retain(|curve| !disowned.contains(curve));
            }
        }
        self.alignments
    }

    /// Lists the curve of a placement in the alignments, with what its parameters mean if needed.
    pub(super) fn add_basis_curve(
        &mut self,
        records: &Records<'_>,
        placement: &LinearPlacementRecord,
        report: &mut Report,
    ) {
        let id = placement.curve;
        if !self.alignments.basis_curves.contains_key(&id) {
            let source = &records.source;
            if !source.is_as_in_version_1 {
                (self.copies).adopt(source.graph, placement, &mut self.alignments);
            }
            let curve = self.resolve(records, id, report);
            if let Ok(curve) = &curve {
                self.offset_bases.remove(&curve.alignment);
            }
            self.alignments.basis_curves.insert(id, curve);
        }
        if let Some(parameter) = placement.point.parameter {
            self.expect_parameter(&records.source, id, parameter, report);
        }
    }

    /// Some exporters type a length as a parameter. One value beyond the end of the curve `id`
    /// shows that all on that curve are lengths, so the curve is left with a scale that covers
    /// nothing.
    fn expect_parameter(
        &mut self,
        source: &SourceFile<'_>,
        id: InstanceId,
        parameter: f64,
        report: &mut Report,
    ) {
        let Ok(curve) = &self.alignments.basis_curves[&id] else {
            return;
        };
        if self
            .alignments
            .named_curve(curve)
            .parameter_size()
            .is_some()
        {
            return;
        }
        let length = self.alignments.drafts[curve.alignment].curves.as_ref();
        let length = length.map_or(0.0, |curves| curves.plan.length() / source.units.length);
        let scale = self.alignments.parameter_scales.entry(id);
        let scale =
            scale.or_insert_with(|| parameter_scale(source, &source.graph.get(curve.plan)?));
        // Where the parameter is much like the length, a value beyond it is only beyond the end.
        if let Ok(scale) = scale
            && scale.covers(0.0)
            && !scale.covers(parameter)
            && !scale.covers(length)
        {
            *scale = ParameterScale::default();
            report.warn(WarningCode::ParameterAsLength, || {
                source.error_at(
                    id,
                    format_args!(
                        "a placement has the parameter {parameter}, which is beyond this curve's \
                         last; all parameters on the curve are read as lengths"
                    ),
                )
            });
        }
    }

    /// What the curve `id` is to the alignments.
    pub(super) fn resolve(
        &mut self,
        records: &Records<'_>,
        id: InstanceId,
        report: &mut Report,
    ) -> Result<BasisCurve> {
        let source = &records.source;
        let chain = CurveChain::from_curve(source.graph.get(id)?)?;
        let top = chain.top().1.id();
        let traced = match self.traced.get(&top) {
            Some(traced) => traced.clone(),
            None => self.trace(records, &chain, report)?,
        };
        let owner = traced.owner;
        (self.alignments.named_curves).insert(id, traced.named.clone());
        self.traced.insert(top, traced);
        let mut curve = BasisCurve {
            id,
            alignment: owner.alignment,
            basis: basis_of(owner.kind),
            offsets: CurveOffsets::default(),
            plan: chain.plan.id(),
        };
        if source.is_as_in_version_1 && top == curve.plan && chain.plan.is_a("IfcCompositeCurve") {
            curve.basis = Basis::Plan;
        }
        curve.offsets = self.offsets(source, &chain, &curve)?;
        Ok(curve)
    }

    /// The alignment of the curve below the offsets of `chain`.
    fn trace<'g>(
        &mut self,
        records: &Records<'g>,
        chain: &CurveChain<'g>,
        report: &mut Report,
    ) -> Result<TracedCurve> {
        let source = &records.source;
        let (kind, top) = chain.top();
        let known = self.alignments.owner_of(top.id());
        if let Some(owner) = known.or_else(|| self.adopt_by_first_segment(source, top)) {
            if let Some(named) = self.compare(source, chain, owner) {
                let named = Arc::new(named);
                return Ok(TracedCurve { owner, named });
            }
            self.disowned
                .entry(owner.alignment)
                .or_default()
                .insert(top.id());
        }
        let unbounded = UnboundedCurve::read(source, top)?;
        let alignment = self.add_stand_in(records, top, unbounded.as_ref(), report)?;
        let (kind, named) = match (&unbounded, &self.alignments.drafts[alignment].curves) {
            (Some(_), Some(curves)) => (LayoutKind::Vertical, Some(NamedCurve::drawn(curves))),
            _ => (
                kind,
                self.compare(source, chain, CurveOwner { alignment, kind }),
            ),
        };
        Ok(TracedCurve {
            owner: CurveOwner { alignment, kind },
            named: Arc::new(named.unwrap_or_default().without_ends(unbounded)),
        })
    }

    fn compare(
        &mut self,
        source: &SourceFile<'_>,
        chain: &CurveChain<'_>,
        owner: CurveOwner,
    ) -> Option<NamedCurve> {
        let alignment = ShowingAlignment {
            index: owner.alignment,
            draft: &self.alignments.drafts[owner.alignment],
            basis: basis_of(owner.kind),
        };
        self.shapes.compare(source, chain, alignment)
    }

    /// The values of the offset curves of `chain`, at distances in plan along `base`.
    fn offsets(
        &mut self,
        source: &SourceFile<'_>,
        chain: &CurveChain<'_>,
        base: &BasisCurve,
    ) -> Result<CurveOffsets> {
        let mut offsets = CurveOffsets::default();
        for offset_curve in chain.offsets.iter().rev() {
            let mut values = Vec::new();
            for point in offset_values(source, offset_curve)? {
                let point = point?;
                offsets.is_plumb |= point.is_plumb;
                let distance = match point.parameter {
                    Some(parameter) => self.distance_at(source, parameter, &chain.plan, base)?,
                    None => self.distance_in_plan(source, &point, base)?,
                };
                values.push(OffsetValue {
                    distance,
                    offsets: point.offsets,
                });
            }
            values.sort_by(|a, b| a.distance.total_cmp(&b.distance));
            offsets.layers.push(values);
        }
        Ok(offsets)
    }

    /// The distance in plan at a parameter of `base`, whose curve in plan is `plan`.
    fn distance_at(
        &mut self,
        source: &SourceFile<'_>,
        parameter: f64,
        plan: &Entity<'_>,
        base: &BasisCurve,
    ) -> Result<f64> {
        if let Some(size) = self.alignments.named_curve(base).parameter_size() {
            return Ok(parameter * size);
        }
        let scale = match self.offset_scales.entry(plan.id()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(parameter_scale(source, plan)?),
        };
        Ok(scale.distance(parameter, source.units.length))
    }

    /// Only a distance that counts like a station, or along a slope, needs the alignment to be
    /// sound already.
    fn distance_in_plan(
        &self,
        source: &SourceFile<'_>,
        point: &PointRecord,
        curve: &BasisCurve,
    ) -> Result<f64> {
        let named = self.alignments.named_curve(curve);
        if point.measure == DistanceMeasure::FromStart && !named.is_sloped() {
            return Ok(point.distance);
        }
        let geometry = self.alignments.geometry(source, curve)?;
        Ok(named.distance_in_plan(&self.alignments.drafts[curve.alignment], point, geometry))
    }

    /// Some exporters give only the segments a shape, and leave the curve that joins them to
    /// stand alone.
    fn adopt_by_first_segment(
        &mut self,
        source: &SourceFile<'_>,
        curve: &Entity<'_>,
    ) -> Option<CurveOwner> {
        let owners = self
            .by_first_segment
            .get_or_insert_with(|| owners_of_first_segments(&self.alignments, source));
        let owner = *owners.get(&curve.references("Segments").next()?)?;
        self.alignments.drafts[owner.alignment].origin.curves[owner.kind].push(curve.id());
        Some(owner)
    }

    fn add_stand_in<'g>(
        &mut self,
        records: &Records<'g>,
        curve: &Entity<'g>,
        unbounded: Option<&UnboundedCurve>,
        report: &mut Report,
    ) -> Result<AlignmentIndex> {
        let chain = CurveChain::from_curve(curve.clone())?;
        let index = self.alignments.drafts.next_index();
        let mut draft = stand_in(curve.id(), index);
        self.budget.check()?;
        if let Some(unbounded) = unbounded {
            let reach = self.shapes.reach(&records.source, curve.id(), unbounded);
            draft.alignment.horizontal = Some(unbounded.horizontal(reach));
            draft.alignment.main_vertical = unbounded.vertical(reach);
        } else {
            add_missing_layouts(&mut draft, records, &chain, PlanOwner::Itself, report)?;
        }
        self.budget.spend(&draft.alignment);
        self.stand_in_turns += excess_turns(&draft.alignment);
        check_total_turns(self.stand_in_turns)?;
        draft.curves = draft
            .prepare_alone()
            .map_err(|error| records.source.locate(error, curve.id()))?;
        // The curve lies in the coordinates of whichever alignment has its plan.
        if let Some(owner) = self.alignments.owner_of(chain.plan.id()) {
            draft.placement = self.alignments.drafts[owner.alignment].placement;
        }
        for (kind, curve) in chain.curves() {
            draft.origin.curves[kind].push(curve.id());
        }
        self.alignments.drafts.push(draft);
        self.alignments.index_curves(index);
        Ok(index)
    }

    /// Gives layouts to each alignment that has only an offset curve.
    pub(super) fn fit_offset_curves(
        &mut self,
        records: &Records<'_>,
        report: &mut Report,
    ) -> Result<()> {
        for index in self.alignments.drafts.indices() {
            let Some(curve) = self.alignments.drafts[index].offset_curve else {
                continue;
            };
            self.budget.check()?;
            let fitted = self.fit_offset_curve(records, index, curve, report);
            let draft = &mut self.alignments.drafts[index];
            self.budget.spend(&draft.alignment);
            draft.is_skipped = fitted.is_err();
            draft.curves = report.or_skip(fitted).flatten();
            warn_of_fit(&records.source, curve, report);
        }
        Ok(())
    }

    fn fit_offset_curve(
        &mut self,
        records: &Records<'_>,
        index: AlignmentIndex,
        id: InstanceId,
        report: &mut Report,
    ) -> Result<Option<Curves>> {
        let source = &records.source;
        let next = self.alignments.drafts.next_index();
        let curve = self.resolve(records, id, report)?;
        // Version 1 of the model file lists each such curve.
        if curve.alignment == next && !source.is_as_in_version_1 {
            self.offset_bases.insert(next);
        }
        let geometry = self.alignments.geometry(source, &curve)?;
        let path = (self.alignments.named_curve(&curve).geometry(geometry))
            .to_path()
            .map_err(|error| source.locate(error, id))?;
        let draft = &mut self.alignments.drafts[index];
        draft.alignment.horizontal = Some(path.horizontal);
        draft.alignment.main_vertical = path.vertical;
        draft.prepare_alone()
    }
}

/// The basis of a place on the curve that stands for this layout.
fn basis_of(kind: LayoutKind) -> Basis {
    match kind {
        LayoutKind::Horizontal => Basis::Plan,
        LayoutKind::Vertical => Basis::Profile,
        LayoutKind::Cant => Basis::Cant,
    }
}

/// An alignment with no layouts yet, named after a curve.
fn stand_in(curve: InstanceId, index: AlignmentIndex) -> AlignmentDraft {
    let mut draft = AlignmentDraft {
        instance: curve,
        file_id: GlobalId::from_name(&format!("curve {}", curve.number())),
        ..AlignmentDraft::default()
    };
    draft.alignment.global_id = index.provisional_id();
    draft.alignment.name = Some(format!("Curve {curve}"));
    draft.alignment.role = AlignmentRole::Linear;
    draft
}

fn owners_of_first_segments(
    alignments: &Alignments,
    source: &SourceFile<'_>,
) -> FxHashMap<InstanceId, CurveOwner> {
    let mut owners = FxHashMap::default();
    for (alignment, draft) in alignments.drafts.iter() {
        for (kind, layout) in draft.origin.layouts.iter() {
            let items = layout
                .as_ref()
                .and_then(|layout| first_segment_items(source, layout));
            for item in items.unwrap_or_default() {
                owners.insert(item.id(), CurveOwner { alignment, kind });
            }
        }
    }
    owners
}

fn first_segment_items<'g>(
    source: &SourceFile<'g>,
    layout: &LayoutOrigin,
) -> Option<Vec<Entity<'g>>> {
    let segment = source.graph.get(*layout.segments.first()?).ok()?;
    shape_items(&segment).ok()
}
