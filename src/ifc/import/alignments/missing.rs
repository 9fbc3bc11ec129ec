//! Warns of the geometry and the heights that an alignment ends up without.

use rustc_hash::FxHashSet;

use super::draft::AlignmentDraft;
use super::set::Alignments;
use crate::ifc::import::records::{CurveChain, has_raised_point};
use crate::ifc::import::source::SourceFile;
use crate::ifc::link_kind::LinkKind;
use crate::instance_id::InstanceId;
use crate::report::Report;
use crate::warning::WarningCode;

/// Warns of an alignment with a plan and no profile, whose file means it to have heights.
pub(super) fn warn_of_lost_heights(
    draft: &AlignmentDraft,
    source: &SourceFile<'_>,
    chains: &[CurveChain<'_>],
    report: &mut Report,
) {
    if !draft.has_own_plan() || draft.alignment.main_vertical.is_some() {
        return;
    }
    // A parent may show the gradient curves of its children.
    let mut parts = source.related(LinkKind::Aggregates, draft.instance);
    let has_children = parts.any(|part| source.is_a(part, "IfcAlignment"));
    let of_curve = chains
        .iter()
        .filter(|_| !has_children)
        .find_map(|chain| match &chain.profile {
            Some(curve) => Some(curve.id()),
            None => has_raised_point(source, &chain.plan).then(|| chain.plan.id()),
        });
    let of_layout = draft.origin.layouts.vertical.as_ref();
    let cause = match (of_layout, of_curve) {
        (Some(origin), _) => format!("its vertical layout {} has no length", origin.layout),
        (None, Some(curve)) => format!("its curve {curve} gives none along its plan"),
        (None, None) => return,
    };
    report.warn(WarningCode::NoHeights, || {
        source.error_at(
            draft.instance,
            format_args!("the alignment has no heights: {cause}"),
        )
    });
}

/// Warns of each alignment that has no plan, unless it only groups others.
pub(super) fn warn_of_empty_alignments(
    alignments: &Alignments,
    source: &SourceFile<'_>,
    report: &mut Report,
) {
    let drafts = &alignments.drafts;
    let parents: FxHashSet<_> = drafts.values().filter_map(|draft| draft.parent).collect();
    for (index, draft) in drafts.iter() {
        let is_reported = draft.is_skipped || draft.is_empty;
        if draft.curves.is_none()
            && draft.variant.is_none()
            && !is_reported
            && !parents.contains(&index)
        {
            report.warn(WarningCode::EmptyAlignment, || {
                let message = "the alignment has no horizontal layout or curve of any length, \
                               so it is kept without geometry";
                source.error_at(draft.instance, message)
            });
        }
    }
}

/// Warns of each layout that no alignment has, since one of them lacks it.
pub(super) fn warn_of_loose_layouts(
    alignments: &Alignments,
    source: &SourceFile<'_>,
    report: &mut Report,
) {
    let origins = alignments
        .drafts
        .values()
        .flat_map(|draft| draft.origin.layouts.values());
    let read: FxHashSet<InstanceId> = origins.flatten().map(|origin| origin.layout).collect();
    for entity in [
        "IfcAlignmentHorizontal",
        "IfcAlignmentVertical",
        "IfcAlignmentCant",
    ] {
        for layout in source.graph.instances_of(entity) {
            let mut owners = [LinkKind::Nests, LinkKind::Aggregates]
                .into_iter()
                .flat_map(|kind| source.relating(kind, layout));
            if !read.contains(&layout) && !owners.any(|owner| alignments.index_of(owner).is_some())
            {
                report.warn(WarningCode::LooseLayout, || {
                    let message = format_args!("no alignment has this {entity}, so it is not read");
                    source.error_at(layout, message)
                });
            }
        }
    }
}
