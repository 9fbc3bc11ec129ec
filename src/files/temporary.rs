//! The file that output is written to before it takes its target's place.

use std::fs::{self, File, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tempfile::NamedTempFile;

use super::cancellation::create_draft;
use crate::error::{Error, Result};

/// Windows's codes for a file that another program holds: access denied, and a violation of its
/// sharing or of its lock.
const HELD_OPEN: [i32; 3] = [5, 32, 33];

/// The waits, in milliseconds, between attempts to replace a file that is held. A virus scanner or
/// the search index holds a new file for a moment.
const WAITS: [u64; 6] = [10, 30, 60, 100, 300, 500];

/// Every temporary file that exists, for [`remove_temporary_files`].
static EXISTING: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// A file beside its target, since a rename cannot cross file systems. Dropping it removes it.
pub(super) struct Temporary {
    file: NamedTempFile,
    target: PathBuf,
    _listing: Listing,
}

/// One entry of [`EXISTING`], which goes when this is dropped.
struct Listing(PathBuf);

impl Temporary {
    /// `replaced` describes the file at `target`, if there is one. Its owner, group and mode are
    /// taken over before anything is written, so that private content is never open to others.
    pub(super) fn beside(target: PathBuf, replaced: Option<&Metadata>) -> Result<Self> {
        let folder = target
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        let (file, listing) = create_in(folder).map_err(|cause| create_failed(folder, &cause))?;
        if let Some(replaced) = replaced {
            take_owner(file.as_file(), replaced);
            file.as_file()
                .set_permissions(replaced.permissions())
                .map_err(|cause| Error::io("keep the file's permissions", &cause))?;
        }
        Ok(Self {
            file,
            target,
            _listing: listing,
        })
    }

    pub(super) fn file(&mut self) -> &mut File {
        self.file.as_file_mut()
    }

    pub(super) fn path(&self) -> &Path {
        self.file.path()
    }

    /// Takes the target's place. The content reaches the disk first, or else a power cut could
    /// leave an empty file under the target's name.
    pub(super) fn persist(self) -> io::Result<()> {
        match self.file.as_file().sync_all() {
            Err(cause) if !means_no_sync(&cause) => return Err(cause),
            _ => {}
        }
        // On Windows, the standard library's rename takes long paths and replaces a file that is
        // being read with leave to delete it. That of `tempfile` does neither.
        let mut path = self.file.into_temp_path();
        patiently(|| fs::rename(&path, &self.target), is_held_open)?;
        path.disable_cleanup(true);
        Ok(())
    }
}

impl Drop for Listing {
    fn drop(&mut self) {
        existing().retain(|path| *path != self.0);
    }
}

/// Removes every temporary file and calls `end`, which has to end the process. No other thread can
/// make a new one in between.
#[cfg(feature = "cli")]
pub(crate) fn remove_temporary_files(end: impl FnOnce()) {
    let existing = existing();
    for path in existing.iter() {
        // A file that has just taken its target's place is no longer there.
        fs::remove_file(path).ok();
    }
    end();
}

/// Whether `cause` may mean that another program has a file open, which only Windows minds.
pub(super) fn is_held_open(cause: &io::Error) -> bool {
    let code = cause.raw_os_error();
    cfg!(windows) && code.is_some_and(|code| HELD_OPEN.contains(&code))
}

/// Makes `attempt` again after each of the [`WAITS`], while it fails for a cause that may pass.
fn patiently(
    mut attempt: impl FnMut() -> io::Result<()>,
    may_pass: impl Fn(&io::Error) -> bool,
) -> io::Result<()> {
    for wait in WAITS {
        match attempt() {
            Err(cause) if may_pass(&cause) => std::thread::sleep(Duration::from_millis(wait)),
            outcome => return outcome,
        }
    }
    attempt()
}

fn existing() -> MutexGuard<'static, Vec<PathBuf>> {
    EXISTING.lock().unwrap_or_else(PoisonError::into_inner)
}

fn create_in(folder: &Path) -> io::Result<(NamedTempFile, Listing)> {
    let mut existing = existing();
    // `make_in` leaves the permissions to the umask, where `tempfile_in` would make them private.
    let file = tempfile::Builder::new()
        .prefix(".chainage-")
        .make_in(folder, create_draft)?;
    let path = file.path().to_owned();
    existing.push(path.clone());
    Ok((file, Listing(path)))
}

/// Only root can give a file away, but anyone can give it to a group of their own. What is not
/// allowed is passed over, as `cp -p` does.
#[cfg(unix)]
fn take_owner(file: &File, replaced: &Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};

    fchown(file, None, Some(replaced.gid())).ok();
    fchown(file, Some(replaced.uid()), None).ok();
}

#[cfg(not(unix))]
fn take_owner(_: &File, _: &Metadata) {}

/// Some network file systems cannot sync.
fn means_no_sync(cause: &io::Error) -> bool {
    matches!(
        cause.kind(),
        io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput
    )
}

/// The system's own text would name the temporary file, which means nothing to the user.
fn create_failed(folder: &Path, cause: &io::Error) -> Error {
    let cause = match cause.kind() {
        kind @ io::ErrorKind::NotFound => io::Error::new(kind, "there is no such folder"),
        kind => kind.into(),
    };
    Error::io(
        format_args!("create a file in {}", folder.display()),
        &cause,
    )
    .advise("check that the folder exists and that you may write to it")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_cause_that_may_pass_is_waited_for() {
        let attempts_until_done = |causes: &[io::ErrorKind]| {
            let mut count = 0;
            let attempt = || {
                count += 1;
                causes
                    .get(count - 1)
                    .map_or(Ok(()), |&kind| Err(kind.into()))
            };
            let outcome = patiently(attempt, |cause| cause.kind() == io::ErrorKind::ResourceBusy);
            (count, outcome.is_ok())
        };
        assert_eq!(
            attempts_until_done(&[io::ErrorKind::ResourceBusy; 2]),
            (3, true)
        );
        assert_eq!(attempts_until_done(&[io::ErrorKind::NotFound]), (1, false));
    }
}
