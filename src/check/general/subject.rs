//! The file that the general rules look at, and their ways through its instances.

use std::fmt::Display;

use indexmap::IndexSet;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use crate::check::breaches::BreachLog;
use crate::error::Error;
use crate::graph::{Entity, Graph, Relation};
use crate::ifc::{FileUnits, LinkKind};
use crate::instance_id::InstanceId;
use crate::report::Report;
use crate::schema::{Edition, EntityType};
use crate::step::{RecordText, Value};
use crate::threads::Spread;

/// The most jobs that a loop over instances is cut into. Their size depends on the instances
/// alone, so that the findings do not depend on the number of threads.
const MOST_JOBS: usize = 64;

/// A file under the general rules.
pub(super) struct Subject<'g> {
    pub(super) graph: &'g Graph<'g>,
    /// From each type object to its occurrences.
    pub(super) types: Relation,
    /// How many breaches of one kind are put into words.
    limit: usize,
}

impl<'g> Subject<'g> {
    pub(super) fn new(graph: &'g Graph<'g>, limit: usize) -> Self {
        Self {
            graph,
            types: LinkKind::Types.relation(graph),
            limit,
        }
    }

    /// Whether the rules for `edition` and later ones apply.
    pub(super) fn is_at_least(&self, edition: Edition) -> bool {
        self.graph.edition() >= edition
    }

    /// The units of the first project, if they can be read.
    pub(super) fn units(&self) -> Option<FileUnits> {
        let project = self.graph.instances_of("IfcProject").first().copied();
        let project = project.and_then(|id| self.graph.get(id).ok());
        FileUnits::of_project(self.graph, project.as_ref(), &mut Report::default()).ok()
    }

    /// Whether `id` is an instance of `entity` or a subtype.
    pub(super) fn is_a(&self, id: InstanceId, entity: &str) -> bool {
        self.graph.type_of(id).is_some_and(|own| own.is_a(entity))
    }

    /// The instances of `entity` itself, without those of its subtypes.
    pub(super) fn instances_of_exactly(&self, entity: &str) -> Vec<InstanceId> {
        let mut ids = self.graph.instances_of(entity);
        ids.retain(|&id| self.entity_name(id) == entity);
        ids
    }

    /// The entities that the file has instances of.
    pub(super) fn entities(&self) -> impl Iterator<Item = &'static EntityType> {
        let schema = self.graph.schema();
        let names = self.graph.document().type_names();
        names.filter_map(move |name| schema.entity(name))
    }

    /// The first attribute of `id`, without the cost of parsing the others.
    pub(super) fn first_value(&self, id: InstanceId) -> Option<Value<'g>> {
        self.record(id)?.first_value()
    }

    pub(super) fn record(&self, id: InstanceId) -> Option<RecordText<'g>> {
        let document = self.graph.document();
        Some(RecordText::new(document, document.find(id)?))
    }

    /// Hands each readable instance of `entity` and its subtypes to `judge`, in parallel.
    pub(super) fn judge_all(
        &self,
        entity: &str,
        log: &mut BreachLog,
        judge: &(dyn Fn(&Entity<'g>, &mut BreachLog) + Sync),
    ) {
        self.judge_ids(&self.graph.instances_of(entity), log, &|id, log| {
            if let Ok(instance) = self.graph.get(id) {
                judge(&instance, log);
            }
        });
    }

    /// Hands each of `ids` to `judge`, in parallel. Breaches are logged in the order of `ids`.
    pub(super) fn judge_ids(
        &self,
        ids: &[InstanceId],
        log: &mut BreachLog,
        judge: &(dyn Fn(InstanceId, &mut BreachLog) + Sync),
    ) {
        let run_job = |job: &[InstanceId]| {
            let mut log = BreachLog::new(self.limit);
            job.iter().for_each(|&id| judge(id, &mut log));
            log
        };
        let jobs = ids.par_chunks(ids.len().div_ceil(MOST_JOBS).max(1));
        let logs: Vec<BreachLog> = jobs.spread(1).map(run_job).collect();
        logs.into_iter().for_each(|of_job| log.merge(of_job));
    }

    pub(super) fn entity_name(&self, id: InstanceId) -> &'static str {
        self.graph.type_of(id).map_or("instance", EntityType::name)
    }

    /// An instance as a message names it: `IfcWall 'North'`, or `IfcWall #12` if it has no name.
    pub(super) fn named(&self, id: InstanceId) -> String {
        let (entity, instance) = (self.entity_name(id), self.graph.get(id).ok());
        match instance.as_ref().and_then(|known| stated(known, "Name")) {
            Some(name) => format!("{entity} '{name:.60}'"),
            None => format!("{entity} {id}"),
        }
    }

    /// An error at `id`, whose message is the instance's name and then `fault`.
    pub(super) fn fault(&self, id: InstanceId, fault: impl Display) -> Error {
        self.error_at(id, format_args!("{} {fault}", self.named(id)))
    }

    pub(super) fn error_at(&self, id: InstanceId, message: impl Display) -> Error {
        self.graph.document().locate_id(Error::invalid(message), id)
    }
}

/// The text of an attribute, unless it is unset or empty.
pub(super) fn stated<'e>(instance: &'e Entity<'_>, attribute: &str) -> Option<&'e str> {
    instance.text(attribute).filter(|text| !text.is_empty())
}

/// A label as a message quotes it.
pub(super) fn quoted(label: Option<&str>) -> String {
    label.map_or_else(|| "unset".into(), |label| format!("'{label:.60}'"))
}

/// `ids` in their order, without the repeats.
pub(super) fn each_once(ids: impl Iterator<Item = InstanceId>) -> Vec<InstanceId> {
    let ids: IndexSet<InstanceId, FxBuildHasher> = ids.collect();
    ids.into_iter().collect()
}

/// What is kept of each instance of one entity, so that it is parsed once however many use it.
pub(super) struct InstanceTable<'g, T> {
    graph: &'g Graph<'g>,
    /// For each instance of the file, 1 more than its position in `rows`, or 0.
    positions: Vec<u32>,
    ids: Vec<InstanceId>,
    rows: Vec<Option<T>>,
}

impl<'g, T: Send> InstanceTable<'g, T> {
    /// Fewer instances than this are parsed sooner than they are handed to another thread.
    const MIN_PER_THREAD: usize = 256;

    /// Keeps what `read` makes of each of `ids`.
    pub(super) fn read(
        graph: &'g Graph<'g>,
        ids: Vec<InstanceId>,
        read: &(dyn Fn(&Entity<'g>) -> Option<T> + Sync),
    ) -> Self {
        let document = graph.document();
        let mut positions = vec![0; if ids.is_empty() { 0 } else { document.len() }];
        for (position, slot) in (1..).zip(ids.iter().map(|&id| document.find(id))) {
            if let Some(slot) = slot {
                positions[slot.index()] = position;
            }
        }
        let rows = ids.par_iter().spread(Self::MIN_PER_THREAD);
        let rows = rows.map(|&id| read(&graph.get(id).ok()?)).collect();
        Self {
            graph,
            positions,
            ids,
            rows,
        }
    }

    /// The instances that were given, readable or not.
    pub(super) fn ids(&self) -> &[InstanceId] {
        &self.ids
    }

    pub(super) fn get(&self, id: InstanceId) -> Option<&T> {
        let slot = self.graph.document().find(id)?;
        let position = self.positions.get(slot.index())?.checked_sub(1)?;
        self.rows[position as usize].as_ref()
    }
}
