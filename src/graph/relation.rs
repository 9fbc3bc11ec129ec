//! Inverse references through one kind of relationship.

use std::sync::OnceLock;

use rayon::prelude::*;
use smallvec::SmallVec;

use super::Graph;
use crate::error::{Error, Result};
use crate::instance_id::InstanceId;
use crate::step::Slot;

/// Fewer relationships than this are parsed sooner than they are handed to another thread.
const MIN_PER_THREAD: usize = 256;

/// One step through a relationship.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Link {
    /// The number of the relationship instance.
    pub relationship: InstanceId,
    /// The number of the instance on its other side.
    pub other: InstanceId,
}

/// Every instance of one relationship entity, searchable from both sides.
#[derive(Debug, Default)]
pub(crate) struct Relation {
    rows: Vec<Row>,
    /// For each side, its instances in order, each with the position of a row that names it.
    indices: [OnceLock<Vec<(InstanceId, usize)>>; 2],
    sizes: OnceLock<rustc_hash::FxHashMap<InstanceId, usize>>,
    broken: Vec<Error>,
}

#[derive(Debug)]
struct Row {
    relationship: InstanceId,
    sides: [SmallVec<[InstanceId; 2]>; 2],
}

const RELATING: usize = 0;
const RELATED: usize = 1;

impl Graph<'_> {
    /// Reads the attributes `relating` and `related` of every instance of `entity` and its subtypes.
    pub(crate) fn relation(&self, entity: &str, relating: &str, related: &str) -> Relation {
        let read = |slot: Slot| -> Result<Row> {
            let found = self.at(slot)?;
            let sides = [relating, related].map(|attribute| found.references(attribute).collect());
            Ok(Row {
                relationship: found.id(),
                sides,
            })
        };
        let slots = self.slots_of(entity);
        let rows: Vec<_> = match slots.len() {
            ..MIN_PER_THREAD => slots.into_iter().map(read).collect(),
            _ => slots
                .into_par_iter()
                .with_min_len(MIN_PER_THREAD)
                .map(read)
                .collect(),
        };
        let mut broken = Vec::new();
        let rows = rows
            .into_iter()
            .filter_map(|row| row.map_err(|error| broken.push(error)).ok())
            .collect();
        Relation {
            rows,
            broken,
            ..Relation::default()
        }
    }
}

impl Relation {
    /// What `relating` relates to, in file and list order.
    pub(crate) fn related(&self, relating: InstanceId) -> impl Iterator<Item = Link> + '_ {
        self.across(RELATING, RELATED, relating)
    }

    /// What relates to `related`, in file and list order.
    pub(crate) fn relating(&self, related: InstanceId) -> impl Iterator<Item = Link> + '_ {
        self.across(RELATED, RELATING, related)
    }

    /// How many pairs one relationship makes.
    pub(crate) fn pairs(&self, relationship: InstanceId) -> usize {
        let sizes = self.sizes.get_or_init(|| {
            self.rows
                .iter()
                .map(|row| (row.relationship, row.sides[0].len() * row.sides[1].len()))
                .collect()
        });
        sizes.get(&relationship).copied().unwrap_or(0)
    }

    /// The errors of the relationships that could not be parsed, whose links are missing.
    pub(crate) fn broken(&self) -> &[Error] {
        &self.broken
    }

    fn across(
        &self,
        from: usize,
        to: usize,
        number: InstanceId,
    ) -> impl Iterator<Item = Link> + '_ {
        let index = self.indices[from].get_or_init(|| {
            let rows = self.rows.iter().enumerate();
            let mut index: Vec<_> = rows
                .flat_map(|(at, row)| row.sides[from].iter().map(move |&n| (n, at)))
                .collect();
            // Not in parallel: a thread that waited here could steal a job that needs this same index.
            index.sort_unstable();
            index.dedup();
            index
        });
        let matches = index[index.partition_point(|entry| entry.0 < number)..].iter();
        matches
            .take_while(move |entry| entry.0 == number)
            .flat_map(move |&(_, at)| {
                let row = &self.rows[at];
                row.sides[to].iter().map(|&other| Link {
                    relationship: row.relationship,
                    other,
                })
            })
    }
}
