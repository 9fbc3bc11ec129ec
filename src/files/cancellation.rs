//! Calling off a job's writes from another thread.
//!
//! Output is a draft until it is renamed. Removing the draft makes that rename fail, so a file is
//! either replaced before the cancellation or not at all.

use std::cell::RefCell;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

thread_local! {
    /// What the job on this thread runs under.
    static CURRENT: RefCell<Option<Cancellation>> = const { RefCell::new(None) };
}

/// Lets one thread call off the writes of a job on another, as when a user gives up waiting.
///
/// Once [`cancel`](Self::cancel) returns, the job replaces no file and leaves no temporary one,
/// even if the process then ends. The job itself goes on until it fails to write. Output to a
/// stream, a pipe or a device is not affected. Clones are the same cancellation.
///
/// ```
/// let model = chainage::read("samples/railway.ifc")?.model;
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("railway.json");
/// let cancellation = chainage::Cancellation::default();
/// cancellation.cancel();
/// assert!(cancellation.run(|| chainage::write(&model, &path)).is_err());
/// assert!(!path.exists());
/// # Ok::<(), chainage::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<Mutex<JobDrafts>>);

#[derive(Debug, Default)]
struct JobDrafts {
    is_cancelled: bool,
    paths: Vec<PathBuf>,
}

/// Puts the thread's earlier cancellation back, even after a panic.
struct OuterCancellation(Option<Cancellation>);

impl Cancellation {
    /// Runs `job` on this thread, with its writes subject to [`Self::cancel`].
    pub fn run<T>(&self, job: impl FnOnce() -> T) -> T {
        let _outer = OuterCancellation(CURRENT.replace(Some(self.clone())));
        job()
    }

    /// Removes what the job has written so far, and makes its writes fail from now on.
    pub fn cancel(&self) {
        let mut drafts = self.drafts();
        drafts.is_cancelled = true;
        for path in drafts.paths.drain(..) {
            // A draft that has taken its target's place is no longer there.
            fs::remove_file(path).ok();
        }
    }

    fn drafts(&self) -> MutexGuard<'_, JobDrafts> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for OuterCancellation {
    fn drop(&mut self) {
        CURRENT.set(self.0.take());
    }
}

/// Creates a draft's file, unless this thread's job has been cancelled.
pub(super) fn create_draft(path: &Path) -> io::Result<File> {
    let Some(cancellation) = CURRENT.with_borrow(Clone::clone) else {
        return File::create_new(path);
    };
    let mut drafts = cancellation.drafts();
    if drafts.is_cancelled {
        return Err(io::ErrorKind::Interrupted.into());
    }
    let file = File::create_new(path)?;
    drafts.paths.push(path.into());
    Ok(file)
}
