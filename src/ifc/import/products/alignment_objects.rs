//! Alignments as objects: their ids and names, and the numbers that their distances start at.

use rustc_hash::FxHashSet;

use super::ids::IdRegistry;
use super::inputs::ProductInputs;
use crate::error::Result;
use crate::ifc::extension::{self, Generated};
use crate::ifc::import::alignments::{AlignmentDraft, PerAlignment};
use crate::ifc::import::records::ObjectRecord;
use crate::model::GlobalId;
use crate::report::Report;

/// What an alignment has besides its geometry.
pub(crate) struct AlignmentObject {
    pub global_id: GlobalId,
    /// Unset for an alignment that is skipped or folded away, and for a curve that stands in for
    /// one.
    pub record: Option<ObjectRecord>,
    /// The distance that the model gives the alignment's start.
    pub start_value: f64,
    pub start_station: Option<f64>,
}

/// Reads each alignment's object, and gives every alignment an id.
pub(super) fn read_all(
    inputs: ProductInputs<'_>,
    ids: &mut IdRegistry,
    report: &mut Report,
) -> Result<PerAlignment<AlignmentObject>> {
    let drafts = inputs.alignments.drafts.values();
    let kept = drafts
        .filter(|draft| draft.variant.is_none())
        .map(|draft| draft.file_id)
        .collect();
    let objects = inputs.alignments.drafts.iter().map(|(index, draft)| {
        let start_station = draft.alignment.start_station;
        let is_object = !inputs.alignments.is_stand_in(index) && draft.variant.is_none();
        if !is_object || inputs.placed(index).is_skipped {
            return Ok(AlignmentObject {
                global_id: ids.assign(draft.instance, id_without_object(inputs, draft, &kept)),
                record: None,
                start_value: 0.0,
                start_station,
            });
        }
        let record = ids.read_and_register(inputs.records, draft.instance, report)?;
        Ok(AlignmentObject {
            global_id: record.element.global_id,
            start_value: record
                .extension_number(extension::START_VALUE)
                .unwrap_or(0.0),
            start_station: start_station.or(record.extension_number(extension::START_STATION)),
            record: Some(record),
        })
    });
    objects.collect()
}

/// A child that is folded away has the id that an export would give it, whatever the file's is, so
/// that a merge finds it. `kept` has the ids of the other alignments.
fn id_without_object(
    inputs: ProductInputs<'_>,
    draft: &AlignmentDraft,
    kept: &FxHashSet<GlobalId>,
) -> GlobalId {
    draft.variant.map_or(draft.file_id, |variant| {
        let owner = inputs.draft(variant.owner).file_id;
        Generated::Variant(variant.number).free_id(owner, |id| kept.contains(&id))
    })
}
