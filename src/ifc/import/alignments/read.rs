//! The steps that give every alignment of a file its geometry.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::budget::SegmentBudget;
use super::draft::AlignmentDraft;
use super::index::PerAlignment;
use super::layouts::{LayoutRole, add_layout};
use super::resolver::CurveResolver;
use super::set::Alignments;
use super::shapes::add_curves;
use super::weighing::weigh_all;
use super::{family, first_distance, missing};
use crate::error::Result;
use crate::ifc::import::records::{
    AlignmentEntity, LinearPlacementRecords, Records, curves_with_layouts, linear_placements,
};
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::model::{Alignment, AlignmentRole, Curves};
use crate::report::Report;
use crate::threads::Spread;
use crate::warning::WarningCode;

/// What becomes of a layout that the rest of its file contradicts.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum LayoutReading {
    /// It is moved, or gives way to its curve, with a warning.
    Weighed,
    /// It is kept, for `check` to find the fault in.
    AsStated,
}

/// Reads the alignments as an import does, for a job that needs no placements of its own.
pub(super) fn all_alignments(records: &Records<'_>, report: &mut Report) -> Result<CurveResolver> {
    let placements = linear_placements(records);
    all_alignments_with(records, &placements, LayoutReading::Weighed, report)
}

/// Reads the alignments, and leaves them ready for curves to be traced to them.
pub(super) fn all_alignments_with(
    records: &Records<'_>,
    placements: &LinearPlacementRecords,
    layouts: LayoutReading,
    report: &mut Report,
) -> Result<CurveResolver> {
    let source = &records.source;
    let budget = SegmentBudget::new(source);
    let mut alignments = Alignments::new(read_each(records, &budget, report)?);
    if layouts == LayoutReading::Weighed {
        weigh_all(&mut alignments, records, placements, &budget, report);
        budget.check()?;
    }
    family::join(&mut alignments, source);
    prepare(&mut alignments.drafts, source, report);
    index_curves(&mut alignments);

    let mut resolver = CurveResolver::new(alignments, budget);
    add_curves_with_layouts(&mut resolver, records, report);
    count_unused_cants(&resolver.alignments, records, report);
    first_distance::settle_for_placements(&mut resolver.alignments, source, report);
    resolver.fit_offset_curves(records, report)?;
    missing::warn_of_empty_alignments(&resolver.alignments, source, report);
    missing::warn_of_loose_layouts(&resolver.alignments, source, report);
    Ok(resolver)
}

/// Reads the `IfcAlignment`s, and then the bare `IfcLinearPositioningElement`s that have a curve.
/// One of those whose curve cannot be read costs only what is placed on it.
fn read_each(
    records: &Records<'_>,
    budget: &SegmentBudget,
    report: &mut Report,
) -> Result<PerAlignment<AlignmentDraft>> {
    let source = &records.source;
    let ids = source.graph.instances_of("IfcAlignment");
    let mut drafts = Vec::new();
    for (id, draft) in read_in_parallel(records, &ids, budget, report)? {
        let draft = draft.map_err(|error| error.context(format_args!("alignment {id}")));
        drafts.push(report.or_skip(draft).unwrap_or_else(|| AlignmentDraft {
            instance: id,
            is_skipped: true,
            ..AlignmentDraft::default()
        }));
    }
    let mut bare = source.graph.instances_of("IfcLinearPositioningElement");
    bare.retain(|&id| !source.is_a(id, "IfcAlignment") && !source.is_as_in_version_1);
    for (_, draft) in read_in_parallel(records, &bare, budget, report)? {
        let draft = report.or_warn(WarningCode::BrokenCurve, |_| draft);
        drafts.extend(draft.filter(|draft| draft.has_own_plan() || draft.offset_curve.is_some()));
    }
    Ok(drafts.into_iter().collect())
}

/// Reports on the alignments in the order of `ids`, whichever thread has read them.
fn read_in_parallel(
    records: &Records<'_>,
    ids: &[InstanceId],
    budget: &SegmentBudget,
    report: &mut Report,
) -> Result<Vec<(InstanceId, Result<AlignmentDraft>)>> {
    let results: Vec<_> = ids
        .par_iter()
        .spread(1)
        .map(|&id| {
            let mut own_report = Report::default();
            (
                (id, read_one(records, id, budget, &mut own_report)),
                own_report,
            )
        })
        .collect();
    budget.check()?;
    let drafts = results.into_iter().map(|(draft, own_report)| {
        report.absorb(own_report);
        draft
    });
    Ok(drafts.collect())
}

fn read_one(
    records: &Records<'_>,
    id: InstanceId,
    budget: &SegmentBudget,
    report: &mut Report,
) -> Result<AlignmentDraft> {
    budget.check()?;
    let entity = AlignmentEntity::read(&records.source, id)?;
    let mut draft = AlignmentDraft {
        instance: id,
        file_id: entity.global_id(),
        placement: entity.placement(),
        ..AlignmentDraft::default()
    };
    let mut main_layouts = Vec::new();
    for layout in entity.layouts(&records.source, report)? {
        if add_layout(&mut draft, records, &layout, report)? == LayoutRole::Main {
            main_layouts.push(layout);
        }
    }
    add_curves(&mut draft, records, entity.chains(&main_layouts), report)?;
    if entity.is_bare() {
        draft.alignment.role = AlignmentRole::Linear;
    }
    budget.spend(&draft.alignment);
    Ok(draft)
}

/// Prepares all alignments together, as a child needs its parent's plan.
fn prepare(
    drafts: &mut PerAlignment<AlignmentDraft>,
    source: &SourceFile<'_>,
    report: &mut Report,
) {
    let alignments: Vec<Alignment> = drafts
        .values_mut()
        .map(|draft| std::mem::take(&mut draft.alignment))
        .collect();
    let prepared = Curves::prepare_all(&alignments);
    for ((draft, alignment), curves) in drafts.values_mut().zip(alignments).zip(prepared) {
        draft.alignment = alignment;
        match curves {
            Ok(curves) => draft.curves = curves,
            Err(error) => {
                let error = error.context("the alignment cannot be evaluated");
                report.skip(source.locate(error, draft.instance));
                draft.is_skipped = true;
            }
        }
    }
}

/// A plan belongs to the alignment that has its layout, whichever others show it too.
fn index_curves(alignments: &mut Alignments) {
    let drafts = &alignments.drafts;
    let (owners, sharers): (Vec<_>, Vec<_>) = drafts
        .indices()
        .partition(|&index| drafts[index].has_own_plan());
    for index in owners.into_iter().chain(sharers) {
        alignments.index_curves(index);
    }
}

/// A curve that is defined by layouts is an alignment in all but name, even with nothing on it.
fn add_curves_with_layouts(
    resolver: &mut CurveResolver,
    records: &Records<'_>,
    report: &mut Report,
) {
    // If an alignment was skipped, a curve without an owner may be that alignment's.
    if resolver
        .alignments
        .drafts
        .values()
        .any(|draft| draft.is_skipped)
    {
        return;
    }
    for curve in curves_with_layouts(&records.source) {
        report.or_warn(WarningCode::BrokenCurve, |report| {
            resolver.resolve(records, curve, report)
        });
    }
}

fn count_unused_cants(alignments: &Alignments, records: &Records<'_>, report: &mut Report) {
    let count = records.cants.count();
    if count == 0 {
        return;
    }
    let used: FxHashSet<InstanceId> = alignments
        .owned_curves()
        .filter_map(|curve| records.cants.first_of(curve))
        .collect();
    report.leave_out(
        "cant layouts that no curve is read with",
        count.saturating_sub(used.len()),
    );
}
