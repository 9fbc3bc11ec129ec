//! A file that is replaced whole or not at all.
//!
//! Its new content is a draft until it is committed, so a job can still change its mind. A device,
//! a pipe or an open descriptor cannot be replaced, and is written at once.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{self, Component, Path, PathBuf, Prefix};

use super::temporary::{Temporary, is_held_open};
use crate::error::{Error, ErrorKind, Result};

/// Links that may lead to one another, as on Linux.
const MOST_LINKS: usize = 40;

/// The file that a job writes.
pub(crate) struct OutputFile<'p> {
    path: &'p Path,
    draft: Option<Temporary>,
}

impl<'p> OutputFile<'p> {
    pub(crate) fn new(path: &'p Path) -> Self {
        Self { path, draft: None }
    }

    pub(super) fn path(&self) -> &'p Path {
        self.path
    }

    /// Where the draft is, if one is written and there is a file for it to replace.
    pub(super) fn replacement(&self) -> Option<&Path> {
        let draft = self.draft.as_ref().filter(|_| self.path.is_file());
        draft.map(Temporary::path)
    }

    /// Has `fill` write the content, in place of any earlier draft.
    pub(super) fn fill<T>(&mut self, fill: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
        self.draft = None;
        self.open_and_fill(fill)
            .map_err(|error| match error.kind() {
                ErrorKind::Io(_) => error.in_file(self.path.display()),
                _ => error,
            })
    }

    /// Puts the draft in place. Without this call, an existing file stays as it was.
    pub(crate) fn commit(self) -> Result<()> {
        let persisted = self.draft.map_or(Ok(()), Temporary::persist);
        persisted.map_err(|cause| replace_failed(cause).in_file(self.path.display()))
    }

    fn open_and_fill<T>(&mut self, fill: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
        let target = follow_links(self.path).map_err(write_failed)?;
        let existing = fs::metadata(&target).ok();
        if existing.as_ref().is_some_and(fs::Metadata::is_dir) {
            // Windows would say only that access is denied.
            let cause = io::Error::new(io::ErrorKind::IsADirectory, "it is a folder");
            return Err(write_failed(cause).advise("name a file in it"));
        }
        let is_special = existing.as_ref().is_some_and(|found| !found.is_file());
        if is_special || is_descriptor(&target) || is_windows_device(&target) {
            return fill(&mut open_as_it_is(&target).map_err(write_failed)?);
        }
        if existing
            .as_ref()
            .is_some_and(|found| found.permissions().readonly())
        {
            let cause = io::ErrorKind::PermissionDenied.into();
            return Err(Error::io("replace a read-only file", &cause));
        }
        let mut draft = Temporary::beside(target, existing.as_ref())?;
        let result = fill(draft.file())?;
        self.draft = Some(draft);
        Ok(result)
    }
}

pub(super) fn write_failed(cause: io::Error) -> Error {
    Error::io("write the output", &cause)
}

fn replace_failed(cause: io::Error) -> Error {
    if is_held_open(&cause) {
        return write_failed(cause)
            .advise("if a program such as Excel or a viewer has the file open, close it there");
    }
    write_failed(cause)
}

/// What `path` finally names, so that a link stays and its file is replaced. A descriptor's link is
/// not followed: the shell may have opened its file for appending.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        match fs::read_link(&path) {
            Ok(next) if !is_descriptor(&path) => {
                path.pop();
                path.push(next);
            }
            _ => return Ok(path),
        }
    }
    Err(io::Error::other("its links lead in a circle"))
}

/// Whether `path` is an entry such as `/dev/fd/1` or `/proc/self/fd/1`.
fn is_descriptor(path: &Path) -> bool {
    let Some(Ok(folder)) = path.parent().map(fs::canonicalize) else {
        return false;
    };
    folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
}

/// Whether `path` is one such as `NUL`, `CON` or `\\.\pipe\name`, which have no sound metadata.
fn is_windows_device(path: &Path) -> bool {
    let whole = path::absolute(path).unwrap_or_default();
    let Some(Component::Prefix(prefix)) = whole.components().next() else {
        return false;
    };
    // A drive can be spelt as a device too, and what is on it is an ordinary file.
    matches!(prefix.kind(), Prefix::DeviceNS(name) if !name.as_encoded_bytes().ends_with(b":"))
}

/// Opens a descriptor, a device or a pipe. Standard output and error are not opened anew, which
/// would lose the position that they share with the shell.
fn open_as_it_is(path: &Path) -> io::Result<Box<dyn Write>> {
    let number = path.file_name().filter(|_| is_descriptor(path));
    Ok(match number.and_then(|number| number.to_str()) {
        Some("1") => Box::new(io::stdout()),
        Some("2") => Box::new(io::stderr()),
        _ => Box::new(File::options().append(true).open(path)?),
    })
}

/// Whether two paths lead to one file.
pub(crate) fn is_same_file(a: &Path, b: &Path) -> bool {
    matches!((true_path(a), true_path(b)), (Some(a), Some(b)) if a == b)
}

/// The one name of an existing file. Some RAM disks and cloud drives on Windows cannot give it, and
/// there the absolute path has to do.
fn true_path(path: &Path) -> Option<PathBuf> {
    let absolute = || path::absolute(path).ok().filter(|whole| whole.exists());
    fs::canonicalize(path).ok().or_else(absolute)
}
