//! Alignments as objects: their ids and names, and the numbers that their distances start at.

use super::ids::IdRegistry;
use super::inputs::ProductInputs;
use crate::error::Result;
use crate::ifc::extension;
use crate::ifc::import::alignments::PerAlignment;
use crate::ifc::import::records::ObjectRecord;
use crate::model::GlobalId;
use crate::report::Report;

/// What an alignment has besides its geometry.
pub(crate) struct AlignmentObject {
    pub global_id: GlobalId,
    /// Unset for an alignment that is skipped, and for a curve that stands in for one.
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
    let objects = inputs.alignments.drafts.iter().map(|(index, draft)| {
        let start_station = draft.alignment.start_station;
        if inputs.alignments.is_stand_in(index) || inputs.placed(index).is_skipped {
            return Ok(AlignmentObject {
                global_id: ids.assign(draft.instance, draft.file_id),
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
