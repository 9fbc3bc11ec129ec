//! A file as it is before any edit, with the indices that editing needs.

use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::record::InstanceRecord;
use crate::error::Result;
use crate::graph::Graph;
use crate::instance_id::InstanceId;
use crate::model::GlobalId;
use crate::step::{Document, Slot, Value};
use crate::threads::{self, Spread};

/// How many instances one thread scans for references at a time.
const CHUNK: usize = 4096;

/// A file that is to be edited. Each index is built when it is first needed.
pub(crate) struct OriginalFile<'g> {
    pub(crate) graph: &'g Graph<'g>,
    /// Every reference, as its target and its source, in order.
    references: OnceLock<Vec<(InstanceId, InstanceId)>>,
    by_global_id: OnceLock<FxHashMap<GlobalId, InstanceId>>,
}

impl<'g> OriginalFile<'g> {
    pub(crate) fn new(graph: &'g Graph<'g>) -> Self {
        Self {
            graph,
            references: OnceLock::new(),
            by_global_id: OnceLock::new(),
        }
    }

    pub(super) fn has(&self, id: InstanceId) -> bool {
        self.graph.document().find(id).is_some()
    }

    pub(crate) fn is_a(&self, id: InstanceId, entity: &str) -> bool {
        let known = self.graph.type_of(id);
        known.is_some_and(|known| known.is_a(entity))
    }

    /// The instance with a value for every attribute, even if the file gives too few.
    pub(super) fn record(&self, id: InstanceId) -> Result<InstanceRecord> {
        let instance = self.graph.get(id)?;
        let entity = instance.entity_type().ok_or_else(|| {
            instance.error("the edits have to change this instance, but its entity is unknown")
        })?;
        let values = instance.values().iter().cloned();
        let mut values: Vec<_> = values.map(Value::into_owned).collect();
        values.resize(values.len().max(entity.attributes().len()), Value::Unset);
        Ok(InstanceRecord { entity, values })
    }

    /// The first instance that has this GlobalId.
    pub(crate) fn find(&self, id: GlobalId) -> Option<InstanceId> {
        let index = self.by_global_id.get_or_init(|| global_ids(self.graph));
        index.get(&id).copied()
    }

    /// The source of each reference to `target`.
    pub(crate) fn referrers(
        &self,
        target: InstanceId,
    ) -> impl ExactSizeIterator<Item = InstanceId> {
        let document = self.graph.document();
        let all = self.references.get_or_init(|| sorted_references(document));
        let start = all.partition_point(|(other, _)| *other < target);
        let end = all.partition_point(|(other, _)| *other <= target);
        all[start..end].iter().map(|(_, source)| *source)
    }
}

fn global_ids(graph: &Graph<'_>) -> FxHashMap<GlobalId, InstanceId> {
    let entry = |instance: InstanceId| {
        let id = GlobalId::decode(graph.get(instance).ok()?.text("GlobalId")?)?;
        Some((id, instance))
    };
    // In reverse, so that the first of several instances with one id replaces the others.
    let rooted = graph
        .instances_of("IfcRoot")
        .into_par_iter()
        .rev()
        .spread(1);
    let entries: Vec<_> = rooted.filter_map(entry).collect();
    entries.into_iter().collect()
}

fn sorted_references(document: &Document) -> Vec<(InstanceId, InstanceId)> {
    let of_chunk = |chunk: &[Slot]| {
        let mut found = Vec::new();
        for &slot in chunk {
            document.references(slot, |target| found.push((target, document.id(slot))));
        }
        found
    };
    let slots: Vec<Slot> = document.slots().collect();
    let mut all: Vec<_> = slots
        .par_chunks(CHUNK)
        .spread(1)
        .flat_map_iter(of_chunk)
        .collect();
    threads::sort(&mut all);
    all
}
