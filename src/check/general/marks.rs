//! Marks that spread from some instances to all that those lead to.

use std::num::NonZeroU32;
use std::sync::atomic::{AtomicU32, Ordering};

use rayon::prelude::*;

use crate::step::{Document, Slot};
use crate::threads::Spread;

/// Instances in one thread's job.
const JOB_INSTANCES: usize = 2048;

/// A mark for each instance of a document. An instance keeps the first that it is given.
pub(super) struct Marks(Vec<AtomicU32>);

/// Hands the instances that one leads to to its second argument.
pub(super) type Successors<'a> = dyn Fn(Slot, &mut dyn FnMut(Slot)) + Sync + 'a;

impl Marks {
    pub(super) fn new(document: &Document) -> Self {
        Self(document.slots().map(|_| AtomicU32::new(0)).collect())
    }

    pub(super) fn get(&self, slot: Slot) -> Option<NonZeroU32> {
        NonZeroU32::new(self.0[slot.index()].load(Ordering::Relaxed))
    }

    /// Gives `mark` to `starts` and to all that is reached from them through unmarked instances.
    /// It goes a step at a time, so a chain of any length needs no stack.
    pub(super) fn flood(&self, mut starts: Vec<Slot>, mark: NonZeroU32, next: &Successors<'_>) {
        starts.retain(|&slot| self.claim(slot, mark));
        let step = |job: &[Slot]| {
            let mut reached = Vec::new();
            for &slot in job {
                next(slot, &mut |other| {
                    if self.claim(other, mark) {
                        reached.push(other);
                    }
                });
            }
            reached
        };
        let mut front = starts;
        while !front.is_empty() {
            let jobs = front.par_chunks(JOB_INSTANCES).spread(1);
            front = jobs.map(step).collect::<Vec<_>>().concat();
        }
    }

    /// Marks an unmarked instance, and says whether it was one.
    fn claim(&self, slot: Slot, mark: NonZeroU32) -> bool {
        let cell = &self.0[slot.index()];
        // Threads would fight over a shared instance, such as the owner history, without the load.
        cell.load(Ordering::Relaxed) == 0
            && cell
                .compare_exchange(0, mark.get(), Ordering::Relaxed, Ordering::Relaxed)
                .is_ok()
    }
}

/// Calls `found` with each instance that the one in `slot` refers to.
pub(super) fn referred(document: &Document, slot: Slot, mut found: impl FnMut(Slot)) {
    document.references(slot, |id| {
        if let Some(other) = document.find(id) {
            found(other);
        }
    });
}
