//! A file as it was opened, with what is worked out from it on demand.

use std::sync::{Arc, OnceLock, PoisonError, RwLock};

use rustc_hash::FxHashMap;
use self_cell::self_cell;

use crate::error::Result;
use crate::graph::Graph;
use crate::instance_id::InstanceId;
use crate::schema::{Edition, EntityType};
use crate::step::{Document, ParameterSpans, RecordText, Slot};

/// The parameters of a longer record are found once and remembered. A script asks each of a
/// storey's elements for its storey, which stands after the list of them all.
const LONG_RECORD_BYTES: usize = 2048;

type GraphIfIfc<'d> = Option<Graph<'d>>;

self_cell! {
    struct DocumentWithGraph {
        owner: Document,
        #[covariant]
        dependent: GraphIfIfc,
    }
}

/// A document and its schema. Clones of an open file share it.
pub(super) struct SourceDocument {
    cell: DocumentWithGraph,
    /// The instances of each of the document's type names.
    slots_by_type: OnceLock<Vec<Vec<Slot>>>,
    spans_of_long_records: RwLock<FxHashMap<Slot, Arc<ParameterSpans>>>,
    /// The numbers above the highest instance that something refers to, in order.
    dangling_ids: OnceLock<Vec<InstanceId>>,
}

impl SourceDocument {
    /// With no `edition`, the document is of a schema that is not known.
    pub fn new(document: Document, edition: Option<Edition>) -> Self {
        Self {
            cell: DocumentWithGraph::new(document, |document| {
                edition.map(|edition| Graph::new(document, edition))
            }),
            slots_by_type: OnceLock::new(),
            spans_of_long_records: RwLock::default(),
            dangling_ids: OnceLock::new(),
        }
    }

    #[inline]
    pub fn document(&self) -> &Document {
        self.cell.borrow_owner()
    }

    pub fn edition(&self) -> Option<Edition> {
        self.graph().map(Graph::edition)
    }

    #[inline]
    pub fn record(&self, slot: Slot) -> RecordText<'_> {
        RecordText::new(self.document(), slot)
    }

    /// The entity of an instance, by its name alone.
    #[inline]
    pub fn entity(&self, slot: Slot) -> Option<&'static EntityType> {
        self.graph()?.type_at(slot)
    }

    /// The declaration by which a record of `count` values is read: another draft's, if the count
    /// is wrong and that one fits better.
    pub fn fitting_entity(&self, slot: Slot, count: usize) -> Result<Option<&'static EntityType>> {
        match (self.graph(), self.entity(slot)) {
            (Some(graph), Some(declared)) if declared.attributes().len() != count => {
                Ok(graph.at(slot)?.entity_type())
            }
            (_, declared) => Ok(declared),
        }
    }

    /// Calls `read` with the places of a record's parameters.
    pub fn with_spans<T>(
        &self,
        slot: Slot,
        read: impl FnOnce(&ParameterSpans) -> Result<T>,
    ) -> Result<T> {
        if self.document().text(slot).len() < LONG_RECORD_BYTES {
            return read(&self.record(slot).spans()?);
        }
        read(&*self.remembered_spans(slot)?)
    }

    /// The instances of each type name, in file order.
    pub fn slots_by_type(&self) -> &[Vec<Slot>] {
        self.slots_by_type
            .get_or_init(|| self.document().slots_by_type())
    }

    /// The first number after `id` that no dangling reference has. An instance with such a number
    /// would be taken for the missing one.
    pub fn free_id_after(&self, id: InstanceId) -> Option<InstanceId> {
        let dangling = self.dangling_ids.get_or_init(|| self.find_dangling_ids());
        std::iter::successors(id.next(), |id| id.next())
            .find(|id| dangling.binary_search(id).is_err())
    }

    #[inline]
    fn graph(&self) -> Option<&Graph<'_>> {
        self.cell.borrow_dependent().as_ref()
    }

    fn remembered_spans(&self, slot: Slot) -> Result<Arc<ParameterSpans>> {
        let known = &self.spans_of_long_records;
        if let Some(spans) = known
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .get(&slot)
        {
            return Ok(Arc::clone(spans));
        }
        let spans = Arc::new(self.record(slot).spans()?);
        let mut known = known.write().unwrap_or_else(PoisonError::into_inner);
        known.insert(slot, Arc::clone(&spans));
        Ok(spans)
    }

    fn find_dangling_ids(&self) -> Vec<InstanceId> {
        let (highest, mut ids) = (self.document().max_id(), Vec::new());
        for slot in self.document().slots() {
            self.record(slot)
                .for_each_reference(|_, id| ids.extend((id > highest).then_some(id)));
        }
        ids.sort_unstable();
        ids
    }
}
