//! The source, with the indices that reading records needs.

use super::older::CantIndex;
use super::properties::{PropertyReader, PropertyScope};
use crate::ifc::import::source::SourceFile;
use crate::ifc::link_kind::LinkKind;
use crate::instance_id::InstanceId;
use crate::report::Report;
use crate::schema::Edition;

/// What the later stages read their records from.
pub(crate) struct Records<'g> {
    pub source: SourceFile<'g>,
    pub properties: PropertyReader<'g>,
    pub cants: CantIndex<'g>,
}

impl<'g> Records<'g> {
    /// Indexes the property sets if any will be needed, and reports their broken relationships.
    pub(crate) fn new(source: SourceFile<'g>, scope: PropertyScope, report: &mut Report) -> Self {
        let properties = PropertyReader::new(&source, scope);
        // A referent's station is a property.
        if properties.reads_every_object() || source.graph.count_of("IfcReferent") > 0 {
            source.report_broken(properties.definitions(), report);
        }
        Self {
            properties,
            cants: CantIndex::new(source.graph),
            source,
        }
    }

    /// Whether a DistanceAlong may be negative. Before IFC4X3_ADD2 its type forbids that.
    pub(crate) fn allows_negative_distances(&self) -> bool {
        self.source.graph.edition() >= Edition::Add2
    }

    /// Builds the indices that will be asked about every located product.
    pub(crate) fn read_ahead(&self) {
        if self.source.graph.count_of("IfcLinearPlacement") == 0 {
            return;
        }
        let kinds = [
            LinkKind::Positions,
            LinkKind::Aggregates,
            LinkKind::Contains,
            LinkKind::Types,
            LinkKind::Assigns,
        ];
        let relations = kinds.map(|kind| self.source.relation(kind));
        for relation in relations
            .into_iter()
            .chain(self.properties.definitions_if_indexed())
        {
            // The first search from a side sorts that side.
            relation.relating(InstanceId::default()).next();
        }
    }
}
