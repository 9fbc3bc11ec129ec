//! Inverse references through one kind of relationship.

use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::instances::Graph;
use crate::error::{Error, Result};
use crate::instance_id::InstanceId;
use crate::step::Slot;
use crate::threads::Spread;

/// Fewer relationships than this are parsed sooner than they are handed to another thread.
const MIN_PER_THREAD: usize = 256;

/// One step through a relationship.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Link {
    pub relationship: InstanceId,
    /// The instance on the far side of the relationship.
    pub other: InstanceId,
}

/// Every instance of one relationship entity, searchable from both sides.
#[derive(Debug, Default)]
pub(crate) struct Relation {
    rows: Vec<RelationRow>,
    by_relating: SideIndex,
    by_related: SideIndex,
    pair_counts: OnceLock<FxHashMap<InstanceId, usize>>,
    broken: Vec<Error>,
}

/// One relationship instance, and what it names on each side.
#[derive(Debug)]
struct RelationRow {
    relationship: InstanceId,
    relating: SmallVec<[InstanceId; 2]>,
    related: SmallVec<[InstanceId; 2]>,
}

/// The instances on one side, sorted, each with the position of a row that names it. The index is
/// built on first use, since most relations are searched from one side only.
#[derive(Debug, Default)]
struct SideIndex(OnceLock<Vec<(InstanceId, usize)>>);

impl Relation {
    /// Reads the attributes `relating` and `related` of every instance of `entity` and its
    /// subtypes.
    pub(crate) fn read(graph: &Graph<'_>, entity: &str, relating: &str, related: &str) -> Self {
        let read_row = |slot: Slot| -> Result<RelationRow> {
            let relationship = graph.at(slot)?;
            Ok(RelationRow {
                relationship: relationship.id(),
                relating: relationship.references(relating).collect(),
                related: relationship.references(related).collect(),
            })
        };
        let slots = graph.slots_of(entity);
        let rows: Vec<_> = match slots.len() {
            ..MIN_PER_THREAD => slots.into_iter().map(read_row).collect(),
            _ => slots
                .into_par_iter()
                .spread(MIN_PER_THREAD)
                .map(read_row)
                .collect(),
        };
        let mut broken = Vec::new();
        let rows = rows
            .into_iter()
            .filter_map(|row| row.map_err(|error| broken.push(error)).ok())
            .collect();
        Self {
            rows,
            broken,
            ..Self::default()
        }
    }

    /// What `relating` relates to, in file and list order.
    pub(crate) fn related(&self, relating: InstanceId) -> impl Iterator<Item = Link> + '_ {
        let rows = self
            .by_relating
            .find(relating, &self.rows, |row| &row.relating);
        rows.flat_map(|row| row.links_to(&row.related))
    }

    /// What relates to `related`, in file and list order.
    pub(crate) fn relating(&self, related: InstanceId) -> impl Iterator<Item = Link> + '_ {
        let rows = self
            .by_related
            .find(related, &self.rows, |row| &row.related);
        rows.flat_map(|row| row.links_to(&row.relating))
    }

    /// How many pairs of instances one relationship ties together.
    pub(crate) fn pairs(&self, relationship: InstanceId) -> usize {
        let counts = self.pair_counts.get_or_init(|| {
            self.rows
                .iter()
                .map(|row| (row.relationship, row.relating.len() * row.related.len()))
                .collect()
        });
        counts.get(&relationship).copied().unwrap_or(0)
    }

    /// The errors of the relationships that could not be parsed, whose links are missing.
    pub(crate) fn broken(&self) -> &[Error] {
        &self.broken
    }
}

impl RelationRow {
    fn links_to(&self, side: &[InstanceId]) -> impl Iterator<Item = Link> {
        side.iter().map(|&other| Link {
            relationship: self.relationship,
            other,
        })
    }
}

impl SideIndex {
    /// The rows whose `side` names `id`.
    fn find<'r>(
        &'r self,
        id: InstanceId,
        rows: &'r [RelationRow],
        side: fn(&RelationRow) -> &[InstanceId],
    ) -> impl Iterator<Item = &'r RelationRow> {
        let index = self.0.get_or_init(|| {
            let mut index = Vec::new();
            for (position, row) in rows.iter().enumerate() {
                index.extend(side(row).iter().map(|&named| (named, position)));
            }
            // Not in parallel: a thread that waited here could steal a job that needs this index.
            index.sort_unstable();
            index.dedup();
            index
        });
        let first = index.partition_point(|&(named, _)| named < id);
        index[first..]
            .iter()
            .take_while(move |&&(named, _)| named == id)
            .map(|&(_, position)| &rows[position])
    }
}
