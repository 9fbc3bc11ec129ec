//! The values of the earlier stages, which every step of this one reads.

use crate::ifc::import::alignments::{AlignmentDraft, AlignmentIndex, Alignments};
use crate::ifc::import::placements::{PlacedAlignment, Placements};
use crate::ifc::import::records::Records;
use crate::ifc::import::source::SourceFile;

/// What products are located from.
#[derive(Clone, Copy)]
pub(super) struct ProductInputs<'a> {
    pub source: &'a SourceFile<'a>,
    pub records: &'a Records<'a>,
    pub alignments: &'a Alignments,
    pub placements: &'a Placements,
}

impl<'a> ProductInputs<'a> {
    pub(super) fn draft(self, index: AlignmentIndex) -> &'a AlignmentDraft {
        &self.alignments.drafts[index]
    }

    pub(super) fn placed(self, index: AlignmentIndex) -> &'a PlacedAlignment {
        &self.placements.alignments[index]
    }
}
