//! When work goes to other threads.
//!
//! A job that is called inside a rayon pool uses that pool. Any other stays on the calling thread
//! until the process meets its first large input, and uses rayon's global pool from then on. A
//! child that is forked after that has the pool but none of its threads, so it works alone.
//!
//! Rayon starts its global pool for any parallel loop, however short. So each loop of the library
//! ends its indexed part in [`Spread::spread`], and uses [`join`] and [`sort`] in place of rayon's.

use std::process;
use std::sync::atomic::{AtomicU32, Ordering};

use rayon::iter::plumbing::{
    Consumer, Folder, Producer, ProducerCallback, UnindexedConsumer, bridge,
};
use rayon::prelude::*;

/// A smaller input is read in a few milliseconds, of which threads would save next to nothing.
const LARGE_INPUT_BYTES: usize = 1 << 20;

/// As [`LARGE_INPUT_BYTES`], for a count of segments, elements or points.
const MANY_ITEMS: usize = 8192;

/// The id of the process that first allowed the global pool, or [`NO_PROCESS`].
static POOL_OWNER: AtomicU32 = AtomicU32::new(NO_PROCESS);

const NO_PROCESS: u32 = 0;

/// Allows the global pool if an input of this length is worth it.
pub(crate) fn expect_bytes(length: usize) {
    if length >= LARGE_INPUT_BYTES {
        allow_global_pool();
    }
}

/// Allows the global pool if this many segments, elements or points are worth it.
pub(crate) fn expect_items(count: usize) {
    if count >= MANY_ITEMS {
        allow_global_pool();
    }
}

fn allow_global_pool() {
    // In a forked child the parent stays the owner.
    if !is_in_a_pool() && POOL_OWNER.load(Ordering::Relaxed) == NO_PROCESS {
        POOL_OWNER.store(process::id(), Ordering::Relaxed);
    }
}

fn is_in_a_pool() -> bool {
    rayon::current_thread_index().is_some()
}

/// Whether work may be handed to rayon.
pub(crate) fn are_available() -> bool {
    is_in_a_pool() || POOL_OWNER.load(Ordering::Relaxed) == process::id()
}

/// How many threads a parallel loop would use.
pub(crate) fn count() -> usize {
    if are_available() {
        rayon::current_num_threads()
    } else {
        1
    }
}

/// Runs two jobs, side by side if there are threads.
pub(crate) fn join<A: Send, B: Send>(
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if are_available() {
        rayon::join(first, second)
    } else {
        (first(), second())
    }
}

/// Sorts `items`, and may reorder equal ones.
pub(crate) fn sort<T: Ord + Send>(items: &mut [T]) {
    if are_available() {
        items.par_sort_unstable();
    } else {
        items.sort_unstable();
    }
}

/// Lets a parallel loop run with no threads.
pub(crate) trait Spread: IndexedParallelIterator {
    /// Gives each thread at least `items_per_task` items, or the calling thread all of them.
    ///
    /// It has to follow `zip`, `enumerate`, `rev` and the like, which ask rayon for its threads.
    fn spread(self, items_per_task: usize) -> SpreadLoop<Self> {
        SpreadLoop {
            items: self,
            items_per_task,
        }
    }
}

impl<I: IndexedParallelIterator> Spread for I {}

/// The loop that [`Spread::spread`] makes.
pub(crate) struct SpreadLoop<I> {
    items: I,
    items_per_task: usize,
}

impl<I: IndexedParallelIterator> ParallelIterator for SpreadLoop<I> {
    type Item = I::Item;

    fn drive_unindexed<C: UnindexedConsumer<I::Item>>(self, consumer: C) -> C::Result {
        self.drive(consumer)
    }

    fn opt_len(&self) -> Option<usize> {
        Some(self.len())
    }
}

impl<I: IndexedParallelIterator> IndexedParallelIterator for SpreadLoop<I> {
    fn len(&self) -> usize {
        self.items.len()
    }

    fn drive<C: Consumer<I::Item>>(self, consumer: C) -> C::Result {
        expect_items(self.len());
        if self.len() / 2 >= self.items_per_task && are_available() {
            bridge(self, consumer)
        } else {
            self.items.with_producer(OnThisThread(consumer))
        }
    }

    fn with_producer<B: ProducerCallback<I::Item>>(self, callback: B) -> B::Output {
        let items = self.items.with_min_len(self.items_per_task);
        items.with_producer(callback)
    }
}

/// Feeds every item to a consumer, in order.
struct OnThisThread<C>(C);

impl<T, C: Consumer<T>> ProducerCallback<T> for OnThisThread<C> {
    type Output = C::Result;

    fn callback<P: Producer<Item = T>>(self, producer: P) -> C::Result {
        producer.fold_with(self.0.into_folder()).complete()
    }
}
