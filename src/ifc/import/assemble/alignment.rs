//! Each alignment of the model, from what the stages have found about it.

use rustc_hash::FxHashSet;

use super::derived_ids::forget_derived_ids;
use super::links::Linker;
use crate::ifc::extension;
use crate::ifc::import::alignments::{Alignments, PerAlignment};
use crate::ifc::import::placements::Placements;
use crate::ifc::import::products::AlignmentObject;
use crate::ifc::import::records::ObjectRecord;
use crate::model::{Alignment, AlignmentRole, GlobalId, IfcClass};

/// The alignments that are sound and not folded into another.
pub(super) fn complete_alignments(
    alignments: Alignments,
    placements: &Placements,
    objects: PerAlignment<AlignmentObject>,
    linker: &mut Linker<'_>,
) -> Vec<Alignment> {
    let sound_ids: PerAlignment<Option<GlobalId>> = objects
        .iter()
        .map(|(index, object)| {
            (!placements.alignments[index].is_skipped).then_some(object.global_id)
        })
        .collect();
    let mut ids_of_parts = FxHashSet::default();
    let mut complete = Vec::new();
    let parts = alignments.drafts.into_values().zip(objects.into_values());
    for ((draft, object), placed) in parts.zip(placements.alignments.values()) {
        if placed.is_skipped || draft.variant.is_some() {
            continue;
        }
        let mut alignment = Alignment {
            global_id: object.global_id,
            parent: draft.parent.and_then(|parent| sound_ids[parent]),
            start_station: object.start_station,
            start_value: object.start_value,
            placement: placed.transform,
            ..draft.alignment
        };
        if let Some(record) = object.record {
            alignment.ifc = IfcClass {
                class: None,
                ..record.element.ifc.clone()
            };
            linker.link_alignment(&mut alignment, &record);
            describe(&mut alignment, record);
        }
        forget_derived_ids(&mut alignment, |id| {
            !linker.is_taken(id) && ids_of_parts.insert(id)
        });
        complete.push(alignment);
    }
    complete
}

fn describe(alignment: &mut Alignment, record: ObjectRecord) {
    if record.extension(extension::IS_LINEAR).is_some() {
        alignment.role = AlignmentRole::Linear;
    }
    let element = record.element;
    alignment.name = element.name;
    alignment.description = element.description;
    alignment.property_sets = element.property_sets;
}
