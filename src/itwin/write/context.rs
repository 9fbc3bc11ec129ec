//! What every step of the writer reads, and none changes.

use rustc_hash::FxHashSet;

use super::structure::IModelStructure;
use crate::itwin::extension::GeneratedElement;
use crate::model::{Alignment, AlignmentRole, GlobalId, Network};

/// The model that is being written, and the iModel's structure that it goes into.
pub(super) struct PropsContext<'a> {
    pub(super) network: &'a Network<'a>,
    /// How far, in metres, an approximated or stroked curve may be off.
    pub(super) tolerance: f64,
    pub(super) structure: IModelStructure,
    /// The types that some alignment has.
    alignment_types: FxHashSet<GlobalId>,
    /// The elements that some alignment has as its source.
    sources: FxHashSet<GlobalId>,
}

impl<'a> PropsContext<'a> {
    pub(super) fn new(
        network: &'a Network<'a>,
        tolerance: f64,
        structure: IModelStructure,
    ) -> Self {
        let alignments = network.model.alignments.iter();
        let types = alignments
            .clone()
            .filter_map(|alignment| alignment.type_definition);
        let sources = alignments.filter_map(|alignment| alignment.linear_element_source);
        Self {
            network,
            tolerance,
            structure,
            alignment_types: types.collect(),
            sources: sources.collect(),
        }
    }

    pub(super) fn project(&self) -> GlobalId {
        self.network.model.project.global_id
    }

    /// Whether a type is written as an `AlignmentType`, which no physical element can have.
    pub(super) fn is_alignment_type(&self, type_id: GlobalId) -> bool {
        self.alignment_types.contains(&type_id)
    }

    /// Whether an element needs a class that is an `ILinearElementSource`.
    pub(super) fn is_source(&self, element: GlobalId) -> bool {
        self.sources.contains(&element)
    }

    /// The `DesignAlignments` element whose model holds the alignment. BIS needs one for every
    /// design alignment, while a linear with no set lies in the partition's model.
    pub(super) fn set_of(&self, alignment: &Alignment) -> Option<GlobalId> {
        match (alignment.design_alignments, alignment.role) {
            (Some(set), _) => Some(set),
            (None, AlignmentRole::Design) => {
                Some(GeneratedElement::DesignAlignments.of(self.project()))
            }
            (None, AlignmentRole::Linear) => None,
        }
    }

    /// The id of the category of an alignment, its horizontal and its referents.
    pub(super) fn category_of(&self, alignment: &Alignment) -> &str {
        match alignment.role {
            AlignmentRole::Design => &self.structure.alignment_category,
            AlignmentRole::Linear => &self.structure.linear_category,
        }
    }
}
