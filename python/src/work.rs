//! Running the library without the GIL.
//!
//! Python hears a signal only when its main thread asks. So a long job goes to a pool of threads,
//! and the calling thread waits and asks. After Ctrl-C the job is abandoned: it runs on unseen,
//! but its writes are cancelled and its result is dropped.
//!
//! Each job has a pool to itself, so it never queues behind an abandoned one. One idle pool is kept
//! for the next job, and ended before a fork, since a child would get it without its threads.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;
use std::{mem, process, thread};

use chainage::Cancellation;
use pyo3::prelude::*;
use pyo3::types::IntoPyDict;

use crate::errors::{Class, Failure, Result};

/// How long Ctrl-C may go unheard: too short for a person to notice.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(20);

/// That of a main thread on Linux, which the library's limits on nesting are tested with.
const STACK_BYTES: usize = 8 << 20;

/// Only locked by a thread that holds the GIL, and so never during `os.fork`.
static IDLE_POOL: Mutex<Option<Pool>> = Mutex::new(None);

struct Pool {
    workers: rayon::ThreadPool,
    threads: Vec<JoinHandle<()>>,
    process_id: u32,
}

/// Runs a job of any length, on all cores. It raises `KeyboardInterrupt` at once on Ctrl-C.
///
/// The job may outlive the call, so it returns what it makes and changes nothing that Python sees.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    job: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    let pool = Pool::take()?;
    let (sender, receiver) = channel();
    let cancellation = Cancellation::default();
    let watched = cancellation.clone();
    pool.workers.spawn(move || {
        // Nobody listens if the job is abandoned.
        sender.send(catching_panics(|| watched.run(job))).ok();
    });
    let result = wait(py, receiver).inspect_err(|_| cancellation.cancel())?;
    *idle_pool() = Some(pool);
    result
}

/// Runs a job that is known to take a few milliseconds at most, on the calling thread.
pub(crate) fn run_briefly<T: Send>(
    py: Python<'_>,
    job: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    py.detach(|| catching_panics(job))
}

/// Has `os.fork` end the idle threads first. Python warns of a fork in a process with threads.
pub(crate) fn prepare_for_forks(module: &Bound<'_, PyModule>) -> PyResult<()> {
    let py = module.py();
    if let Some(register) = py.import("os")?.getattr_opt("register_at_fork")? {
        let hooks = [("before", wrap_pyfunction!(end_idle_threads, module)?)];
        register.call((), Some(&hooks.into_py_dict(py)?))?;
    }
    Ok(())
}

#[pyfunction]
fn end_idle_threads() {
    if let Some(pool) = Pool::take_idle() {
        drop(pool.workers);
        for thread in pool.threads {
            thread.join().ok();
        }
    }
}

fn wait<T: Send>(py: Python<'_>, mut receiver: Receiver<T>) -> Result<T> {
    loop {
        let waiting = &mut receiver;
        match py.detach(move || waiting.recv_timeout(SIGNAL_INTERVAL)) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => py.check_signals()?,
            Err(RecvTimeoutError::Disconnected) => return Err(internal("a job gave no result")),
        }
    }
}

fn catching_panics<T>(job: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(job)).unwrap_or_else(|panic| Err(internal(words_of(&*panic))))
}

fn words_of(panic: &(dyn Any + Send)) -> &str {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    formatted
        .or_else(|| panic.downcast_ref().copied())
        .unwrap_or("a panic")
}

fn internal(cause: &str) -> Failure {
    let message = format_args!("a fault in chainage itself; please report it: {cause}");
    Failure::new(Class::Plain, "internal", message)
}

fn idle_pool() -> MutexGuard<'static, Option<Pool>> {
    IDLE_POOL.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Pool {
    fn take() -> Result<Self> {
        Self::take_idle().map_or_else(Self::start, Ok)
    }

    fn take_idle() -> Option<Self> {
        let pool = idle_pool().take()?;
        if pool.process_id == process::id() {
            return Some(pool);
        }
        // A fork from C runs no hook. Dropping the pool would wake threads that are not there.
        mem::forget(pool);
        None
    }

    fn start() -> Result<Self> {
        let mut threads = Vec::new();
        let builder = rayon::ThreadPoolBuilder::new().spawn_handler(|worker| {
            let builder = thread::Builder::new().name("chainage".into());
            threads.push(builder.stack_size(STACK_BYTES).spawn(|| worker.run())?);
            Ok(())
        });
        let workers = builder.build().map_err(|cause| {
            let message = format_args!("cannot start the threads: {cause}");
            Failure::new(Class::Os, "io", message)
        })?;
        Ok(Self {
            workers,
            threads,
            process_id: process::id(),
        })
    }
}
