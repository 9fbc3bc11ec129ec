//! Referents whose place is unknown or only guessed, and start stations that are not read.

use super::stated::{ROUNDING, ReferentKind, StationedReferent};
use crate::ifc::extension::{Generated, STATION, STATIONING};
use crate::ifc::import::alignments::PerAlignment;
use crate::ifc::import::products::alignment_objects::AlignmentObject;
use crate::ifc::import::products::candidates::ProductCandidate;
use crate::ifc::import::products::inputs::ProductInputs;
use crate::ifc::import::source::SourceFile;
use crate::ifc::link_kind::LinkKind;
use crate::instance_id::InstanceId;
use crate::model::{format_station, parse_station};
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

/// A start station that a file shows only where the standard has none.
pub(super) struct UnreadStart {
    holder: InstanceId,
    /// Where the station stands, for a message.
    evidence: &'static str,
    station: f64,
}

/// The start station, if it is not 0, that a `Pset_Stationing` on the alignment itself suggests, or
/// else the name of a station referent that has no such set.
pub(super) fn unread_start(
    source: &SourceFile<'_>,
    alignment: &AlignmentObject,
    referents: &[&mut ProductCandidate],
) -> Option<UnreadStart> {
    let of_set = alignment.record.as_ref().and_then(|record| {
        let property = record.element.property_sets.get(STATIONING, STATION)?;
        Some(UnreadStart {
            holder: record.id,
            evidence: "its own Pset_Stationing",
            station: property.value.as_number()?,
        })
    });
    let of_name = || referents.iter().find_map(|one| start_by_name(source, one));
    of_set
        .or_else(of_name)
        .filter(|start| start.station.abs() > ROUNDING)
}

fn start_by_name(source: &SourceFile<'_>, referent: &ProductCandidate) -> Option<UnreadStart> {
    let is_bare =
        referent.stationing.is_none() && ReferentKind::of(referent) == ReferentKind::Station;
    let name = referent.object.element.name.as_deref();
    // A name such as `km 13+000` is that of a post, which need not say what the station is.
    let has_word = |name: &str| name.trim_start().starts_with(char::is_alphabetic);
    let name = name.filter(|name| is_bare && name.contains('+') && !has_word(name))?;
    let unit = source.units.for_model().length;
    Some(UnreadStart {
        holder: referent.object.id,
        evidence: "the name of this referent",
        station: parse_station(name, &unit, &unit).ok()? - referent.place?.distance,
    })
}

impl UnreadStart {
    pub(super) fn warn(&self, source: &SourceFile<'_>, report: &mut Report) {
        report.warn(WarningCode::NoStartStation, || {
            let station = format_station(self.station, &source.units.for_model().length);
            let message = format_args!(
                "no referent gives the alignment a station, so its stations count from 0; \
                 by {} it starts at {station}",
                self.evidence
            );
            source.error_at(self.holder, message)
        });
    }
}
