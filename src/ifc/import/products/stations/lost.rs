//! Referents whose place is unknown or only guessed.

use super::stated::{ReferentKind, StationedReferent};
use crate::ifc::extension::Generated;
use crate::ifc::import::alignments::PerAlignment;
use crate::ifc::import::products::alignment_objects::AlignmentObject;
use crate::ifc::import::products::candidates::ProductCandidate;
use crate::ifc::import::products::inputs::ProductInputs;
use crate::ifc::link_kind::LinkKind;
use crate::report::Report;
use crate::warning::WarningCode;

/// Warns of each referent that has no sure place. An alignment with no plan can hold no referent,
/// but keeps the start station that its first nested one gives.
pub(super) fn account_for(
    inputs: ProductInputs<'_>,
    objects: &mut PerAlignment<AlignmentObject>,
    candidates: &[ProductCandidate],
    report: &mut Report,
) {
    let source = inputs.source;
    for referent in candidates.iter().filter(|one| one.is_referent) {
        let id = referent.object.id;
        if referent.is_place_guessed {
            report.warn(WarningCode::ReferentAtStart, || {
                source.error_at(
                    id,
                    "the referent has no placement, and there is no station to count its own \
                     from; it is put at the start",
                )
            });
        }
        let Some(tie) = referent.tie.filter(|_| referent.place.is_none()) else {
            continue;
        };
        let placed = inputs.placed(tie.alignment);
        if placed.curves.is_some() || placed.is_skipped {
            continue;
        }
        let instance = inputs.draft(tie.alignment).instance;
        let alignment = &mut objects[tie.alignment];
        if alignment.start_station.is_none() {
            let mut nested = source.related(LinkKind::Nests, instance);
            let is_first = nested.find(|part| source.is_a(*part, "IfcReferent")) == Some(id);
            let stated = StationedReferent::read(source, referent)
                .filter(|stated| is_first && stated.kind != ReferentKind::Point);
            alignment.start_station = stated.map(|stated| stated.record.station);
        }
        if referent.object.element.global_id != Generated::Start.of(alignment.global_id) {
            report.warn(WarningCode::ReferentLeftOut, || {
                source.error_at(
                    id,
                    format_args!(
                        "the referent's alignment {instance} has no plan to stand on, \
                         so the referent is left out"
                    ),
                )
            });
        }
    }
}
