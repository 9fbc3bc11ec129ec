//! Output that appears whole or not at all.
//!
//! A file is written under a temporary name beside its target, and renamed only if all went well.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use super::archive;
use super::format::Format;
use crate::error::{Error, ErrorKind, Result};

/// Large enough that a 100 MB file takes few system calls.
const BUFFER_BYTES: usize = 1 << 17;

/// Where output goes.
pub(crate) enum Sink<'a> {
    File(&'a Path),
    Stream(&'a mut dyn Write),
}

impl Sink<'_> {
    pub(super) fn path(&self) -> Option<&Path> {
        match self {
            Self::File(path) => Some(path),
            Self::Stream(_) => None,
        }
    }

    /// The format that the file's name asks for.
    pub(super) fn named_format(&self) -> Option<Format> {
        Format::of_path(self.path()?)
    }

    /// Refuses a name such as `out.json`, for a job that writes only STEP.
    pub(super) fn expect_step(&self) -> Result<()> {
        let Some(other) = self.named_format().filter(|format| !format.is_ifc()) else {
            return Ok(());
        };
        let error = Error::query(format_args!(
            "the output is named as {other}, but it would be IFC"
        ));
        Err(error
            .advise("end its name in .ifc or .ifczip; `chainage convert` writes the other formats"))
    }
}

pub(super) fn write_failed(cause: io::Error) -> Error {
    Error::io("write the output", &cause)
}

/// Has `fill` write to the sink. If `fill` fails, an existing file stays as it was.
pub(crate) fn write_whole<T>(
    sink: Sink<'_>,
    fill: impl FnOnce(&mut dyn Write) -> Result<T>,
) -> Result<T> {
    match sink {
        Sink::Stream(out) => buffered(out, fill),
        Sink::File(path) => replace(path, fill).map_err(|error| match error.kind() {
            ErrorKind::Io(_) => error.in_file(path.display()),
            _ => error,
        }),
    }
}

/// [`write_whole`] for STEP text, which is zipped if `format` or else the file's name says so.
pub(super) fn write_step<T>(
    sink: Sink<'_>,
    format: Option<Format>,
    fill: impl FnOnce(&mut dyn Write) -> Result<T>,
) -> Result<T> {
    if format.or_else(|| sink.named_format()) != Some(Format::IfcZip) {
        return write_whole(sink, fill);
    }
    let stem = sink
        .path()
        .and_then(Path::file_stem)
        .map_or("model".into(), |stem| stem.to_string_lossy());
    let entry = format!("{stem}.ifc");
    write_whole(sink, |out| archive::zip(&entry, out, fill))
}

fn buffered<T>(out: &mut dyn Write, fill: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, out);
    let result = fill(&mut out)?;
    out.flush().map_err(write_failed)?;
    Ok(result)
}

fn replace<T>(path: &Path, fill: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
    let existing = fs::metadata(path).ok();
    if let Some(existing) = &existing {
        // A device or a pipe cannot be replaced, only written to.
        if !existing.is_file() {
            let mut device = File::options()
                .write(true)
                .open(path)
                .map_err(write_failed)?;
            return buffered(&mut device, fill);
        }
        if existing.permissions().readonly() {
            let cause = io::ErrorKind::PermissionDenied.into();
            return Err(Error::io("replace a read-only file", &cause));
        }
    }
    // A link is followed, so that the file it names is replaced and the link stays.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let mut temporary = create_beside(&target)?;
    let result = buffered(temporary.as_file_mut(), fill)?;
    if let Some(existing) = existing {
        let file = temporary.as_file();
        file.set_permissions(existing.permissions())
            .map_err(write_failed)?;
    }
    temporary
        .persist(&target)
        .map_err(|cause| write_failed(cause.error))?;
    Ok(result)
}

/// A temporary file in the folder of `target`, since a rename cannot cross file systems.
fn create_beside(target: &Path) -> Result<NamedTempFile> {
    let folder = target
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    // `make_in` leaves the permissions to the umask, where `tempfile_in` would make them private.
    tempfile::Builder::new()
        .prefix(".chainage-")
        .make_in(folder, |path| File::create_new(path))
        .map_err(|cause| create_failed(folder, cause.kind()))
}

/// The system's own text would name the temporary file, which means nothing to the user.
fn create_failed(folder: &Path, kind: io::ErrorKind) -> Error {
    let cause = match kind {
        io::ErrorKind::NotFound => io::Error::new(kind, "there is no such folder"),
        _ => kind.into(),
    };
    Error::io(
        format_args!("create a file in {}", folder.display()),
        &cause,
    )
    .advise("check that the folder exists and that you may write to it")
}
