//! The table of instances: 16 bytes each, and a look-up by number.

use std::ops::Range;

use indexmap::IndexSet;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use super::split::{Chunk, IndexEntry};
use super::value::upper_case;
use crate::error::{Error, Result};
use crate::instance_id::InstanceId;
use crate::limits::{MAX_INSTANCES, MAX_TYPE_NAMES};
use crate::threads::Spread;

/// A table by number is used while it has at most this many cells for each instance.
const CELLS_PER_INSTANCE: u64 = 8;

/// An instance's position in file order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Slot(u32);

impl Slot {
    pub(crate) fn new(index: usize) -> Self {
        Self(index as u32)
    }

    /// From 0 to the document's length, for tables with a cell for each instance.
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Debug, PartialEq)]
pub(super) struct Index {
    /// The number of the instance in each slot.
    pub numbers: Vec<u64>,
    /// Each is an [`IndexEntry`]. Plain words come zeroed from the allocator, so threads can fill
    /// them without a first pass.
    entries: Vec<u64>,
    /// Each type name in upper case, in the order met.
    pub type_names: IndexSet<Box<str>, FxBuildHasher>,
    /// The number and offset of each instance that was left out because an earlier one has its
    /// number.
    pub duplicates: Vec<(InstanceId, usize)>,
    pub max_number: u64,
    lookup: Lookup,
}

/// The way from an instance number to a slot, chosen by how densely the file uses its numbers.
#[derive(Debug, PartialEq)]
enum Lookup {
    /// The numbers count up from this one without a gap.
    Consecutive(u64),
    /// For each number from the lowest, its slot plus one, or 0.
    Table { lowest: u64, cells: Vec<u32> },
    /// Searched rather than hashed, so that no choice of numbers makes it slow.
    Sorted(Vec<(u64, Slot)>),
}

impl Index {
    pub fn new(chunks: Vec<Chunk>) -> Result<Self> {
        let count: usize = chunks.iter().map(|chunk| chunk.instances.len()).sum();
        if count > MAX_INSTANCES {
            return Err(Error::limit(format_args!(
                "the file has more than {MAX_INSTANCES} instances"
            )));
        }
        let (mut numbers, mut entries) = (vec![0; count], vec![0; count]);
        let (mut free_numbers, mut free_entries) = (&mut numbers[..], &mut entries[..]);
        let mut type_names = IndexSet::default();
        let mut jobs = Vec::new();
        for chunk in chunks {
            let spellings = chunk.type_names.iter().take(MAX_TYPE_NAMES + 1);
            let types: Vec<usize> = spellings
                .map(|name| type_names.insert_full(upper_case(name).into()).0)
                .collect();
            if type_names.len().max(types.len()) > MAX_TYPE_NAMES {
                return Err(Error::limit(format_args!(
                    "the file has more than {MAX_TYPE_NAMES} entity names"
                )));
            }
            let share = ..chunk.instances.len();
            let cells = free_numbers
                .split_off_mut(share)
                .zip(free_entries.split_off_mut(share));
            jobs.extend(cells.map(|(numbers, entries)| ChunkCells {
                instances: chunk.instances,
                types,
                numbers,
                entries,
            }));
        }
        jobs.into_par_iter().spread(1).for_each(ChunkCells::fill);
        let (lookup, max_number, repeats) = Lookup::new(&numbers);
        let mut index = Self {
            numbers,
            entries,
            type_names,
            duplicates: Vec::new(),
            max_number,
            lookup,
        };
        if !repeats.is_empty() {
            index.set_aside(&repeats);
        }
        Ok(index)
    }

    /// Moves `repeats`, which are in order, to the duplicates.
    fn set_aside(&mut self, repeats: &[Slot]) {
        self.duplicates = repeats
            .iter()
            .map(|&slot| (self.id(slot), self.entry(slot).start()))
            .collect();
        for column in [&mut self.numbers, &mut self.entries] {
            let mut slots = (0..).map(Slot);
            column.retain(|_| {
                slots
                    .next()
                    .is_some_and(|slot| repeats.binary_search(&slot).is_err())
            });
        }
        self.lookup = Lookup::new(&self.numbers).0;
    }

    #[inline]
    pub fn id(&self, slot: Slot) -> InstanceId {
        InstanceId::new(self.numbers[slot.index()])
    }

    #[inline]
    pub fn entry(&self, slot: Slot) -> IndexEntry {
        IndexEntry(self.entries[slot.index()])
    }

    /// Where the instance after `slot` starts.
    #[inline]
    pub fn next_start(&self, slot: Slot) -> Option<usize> {
        self.entries
            .get(slot.index() + 1)
            .map(|&entry| IndexEntry(entry).start())
    }

    /// Cuts `slots` into runs of about `run_bytes` of the file, each a job for one thread.
    pub fn runs(&self, mut slots: Range<usize>, run_bytes: usize) -> Vec<Range<usize>> {
        let mut runs = Vec::new();
        while !slots.is_empty() {
            let reach = self.entry(Slot::new(slots.start)).start() + run_bytes;
            let end = self.count_before(reach).min(slots.end);
            runs.push(slots.start..end);
            slots.start = end;
        }
        runs
    }

    /// How many instances start before `offset`.
    pub fn count_before(&self, offset: usize) -> usize {
        self.entries
            .partition_point(|&entry| IndexEntry(entry).start() < offset)
    }

    #[inline]
    pub fn find(&self, id: InstanceId) -> Option<Slot> {
        let number = id.number();
        match &self.lookup {
            Lookup::Consecutive(first) => number
                .checked_sub(*first)
                .filter(|&at| at < self.numbers.len() as u64)
                .map(|at| Slot(at as u32)),
            Lookup::Table { lowest, cells } => cells
                .get(usize::try_from(number.checked_sub(*lowest)?).ok()?)?
                .checked_sub(1)
                .map(Slot),
            Lookup::Sorted(pairs) => pairs
                .binary_search_by_key(&number, |pair| pair.0)
                .ok()
                .map(|at| pairs[at].1),
        }
    }
}

/// One chunk's instances, and the cells of the index that they fill.
struct ChunkCells<'a> {
    instances: Vec<(InstanceId, IndexEntry)>,
    /// The file's index for each of the chunk's types.
    types: Vec<usize>,
    numbers: &'a mut [u64],
    entries: &'a mut [u64],
}

impl ChunkCells<'_> {
    fn fill(self) {
        for (at, (id, entry)) in self.instances.into_iter().enumerate() {
            self.numbers[at] = id.number();
            self.entries[at] = IndexEntry::new(entry.start(), self.types[entry.type_index()]).0;
        }
    }
}

impl Lookup {
    /// Also gives the highest number, and the slots that repeat an earlier number, in order.
    fn new(numbers: &[u64]) -> (Self, u64, Vec<Slot>) {
        let mut repeats = Vec::new();
        if numbers.is_sorted_by(|a, b| a.checked_add(1) == Some(*b)) {
            let [first, last] =
                [numbers.first(), numbers.last()].map(|end| end.copied().unwrap_or(0));
            return (Self::Consecutive(first), last, repeats);
        }
        let (lowest, highest) = numbers
            .iter()
            .fold((u64::MAX, 0), |(low, high), &n| (low.min(n), high.max(n)));
        let numbered = numbers.iter().copied().zip((0..).map(Slot));
        if highest - lowest < CELLS_PER_INSTANCE * numbers.len() as u64 {
            let mut cells = vec![0; (highest - lowest) as usize + 1];
            for (number, slot) in numbered {
                match &mut cells[(number - lowest) as usize] {
                    cell @ 0 => *cell = slot.0 + 1,
                    _ => repeats.push(slot),
                }
            }
            return (Self::Table { lowest, cells }, highest, repeats);
        }
        let mut pairs: Vec<_> = numbered.collect();
        pairs.sort_unstable();
        repeats.extend(
            pairs
                .windows(2)
                .filter(|pair| pair[0].0 == pair[1].0)
                .map(|pair| pair[1].1),
        );
        repeats.sort_unstable();
        (Self::Sorted(pairs), highest, repeats)
    }
}
