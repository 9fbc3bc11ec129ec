//! What an open file holds, and how threads share it.
//!
//! A reader takes a snapshot, which is one more owner of the `StepFile`. An edit changes the file
//! in place if there is no snapshot, and a copy otherwise. So no thread ever waits for another, and
//! a write that runs without the GIL sees none of the edits that are made meanwhile.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use chainage::{InstanceId, StepFile};
use pyo3::prelude::*;
use rustc_hash::FxHashMap;

use crate::errors::{Class, Failure, Result};
use crate::work;

/// A job on a file with fewer instances takes a few milliseconds.
const MANY_INSTANCES: usize = 20_000;

static OPENED_FILES: AtomicU64 = AtomicU64::new(0);

/// The content of a `file`, until that is closed.
pub(super) struct Shared {
    /// Tells this file from every other that the process has opened.
    pub serial: u64,
    /// Locked only with the GIL held, and never while Python code can run.
    state: Mutex<Option<State>>,
}

pub(super) struct State {
    step: Arc<StepFile>,
    /// How often each attribute has been assigned, by which a typed value knows that it has been
    /// replaced.
    pub assignments: FxHashMap<(InstanceId, usize), u64>,
    /// The copy that `add` has made of an instance of the file with some serial.
    pub copies: FxHashMap<(u64, InstanceId), InstanceId>,
    prepared: Vec<Index>,
}

/// An index that the library builds when it is first needed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Index {
    Referrers,
    GlobalIds,
}

impl State {
    pub fn step(&self) -> &StepFile {
        &self.step
    }

    pub fn step_mut(&mut self) -> &mut StepFile {
        Arc::make_mut(&mut self.step)
    }
}

impl Shared {
    pub fn new(mut step: StepFile) -> Self {
        // Scripts create an instance first and fill it in afterwards.
        step.allow_incomplete(true);
        let state = State {
            step: Arc::new(step),
            assignments: FxHashMap::default(),
            copies: FxHashMap::default(),
            prepared: Vec::new(),
        };
        Self {
            serial: OPENED_FILES.fetch_add(1, Ordering::Relaxed),
            state: Mutex::new(Some(state)),
        }
    }

    /// The file as it is now. An edit has to copy the file while this lives.
    pub fn snapshot(&self) -> Result<Arc<StepFile>> {
        self.with(|state| Ok(Arc::clone(&state.step)))
    }

    /// Runs `job` under the lock, so it must not call Python.
    pub fn with<T>(&self, job: impl FnOnce(&mut State) -> Result<T>) -> Result<T> {
        match &mut *self.lock() {
            Some(state) => job(state),
            None => Err(Failure::new(Class::Value, "closed", "the file is closed")),
        }
    }

    pub fn close(&self) {
        *self.lock() = None;
    }

    /// Runs a job over the whole file, without the GIL.
    pub fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        job: impl FnOnce(&StepFile) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let step = self.snapshot()?;
        if step.instance_count() < MANY_INSTANCES {
            work::run_briefly(py, move || job(&step))
        } else {
            work::run(py, move || job(&step))
        }
    }

    /// Has `index` built without the GIL, which the call that needs it will hold.
    pub fn prepare(&self, py: Python<'_>, index: Index) -> Result<()> {
        if self.with(|state| Ok(state.prepared.contains(&index)))? {
            return Ok(());
        }
        self.run(py, move |step| {
            match index {
                Index::Referrers => drop(step.instances().next().map(|any| any.referrers())),
                Index::GlobalIds => drop(step.by_global_id("")),
            }
            Ok(())
        })?;
        self.with(|state| {
            state.prepared.push(index);
            Ok(())
        })
    }

    fn lock(&self) -> MutexGuard<'_, Option<State>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The instance that a handle stands for. No number is used twice, so a missing one was removed.
pub(super) fn living(step: &StepFile, id: InstanceId) -> Result<chainage::Instance<'_>> {
    step.by_id(id).map_err(|_| {
        let message = format_args!("{id} has been removed from {}", step.name());
        Failure::new(Class::Plain, "removed", message)
    })
}
