//! Output that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::{Format, archive};
use crate::error::{Error, ErrorKind, Result};

const BUFFER: usize = 1 << 17;

/// Where output goes.
pub(crate) enum Sink<'a> {
    File(&'a Path),
    Stream(&'a mut dyn Write),
}

impl Sink<'_> {
    pub(crate) fn path(&self) -> Option<&Path> {
        if let Self::File(path) = self {
            Some(path)
        } else {
            None
        }
    }

    /// Refuses a name such as `out.json`, for a job that writes only STEP.
    pub(super) fn expect_step(&self) -> Result<()> {
        match self.path().and_then(Format::of_path) {
            None | Some(Format::Ifc | Format::IfcZip) => Ok(()),
            Some(other) => Err(Error::query(format_args!(
                "the output is named as {other}, but it would be IFC"
            ))
            .advise(
                "end its name in .ifc or .ifczip; `chainage convert` writes the other formats",
            )),
        }
    }
}

fn failed(cause: io::Error) -> Error {
    Error::io("write the output", &cause)
}

/// Has `fill` write a temporary file beside the target, and renames that only if all went well.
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
pub(crate) fn write_step<T>(
    sink: Sink<'_>,
    format: Option<Format>,
    fill: impl FnOnce(&mut dyn Write) -> Result<T>,
) -> Result<T> {
    if format.or_else(|| Format::of_path(sink.path()?)) != Some(Format::IfcZip) {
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
    let mut out = BufWriter::with_capacity(BUFFER, out);
    let result = fill(&mut out)?;
    out.flush().map_err(failed)?;
    Ok(result)
}

fn replace<T>(path: &Path, fill: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
    let existing = fs::metadata(path).ok();
    match &existing {
        // A device or a pipe cannot be replaced, only written to.
        Some(other) if !other.is_file() => {
            return buffered(
                &mut File::options().write(true).open(path).map_err(failed)?,
                fill,
            );
        }
        Some(file) if file.permissions().readonly() => {
            return Err(Error::io(
                "replace a read-only file",
                &io::ErrorKind::PermissionDenied.into(),
            ));
        }
        _ => {}
    }
    // Follows a link, so that the file it names is replaced and the link stays.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let folder = target
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let create = |path: &Path| File::create_new(path);
    let mut temporary = tempfile::Builder::new()
        .prefix(".chainage-")
        .make_in(folder, create)
        .map_err(|cause| {
            // The cause's own text names the temporary file, which means nothing to the user.
            let cause = match cause.kind() {
                io::ErrorKind::NotFound => io::Error::new(cause.kind(), "there is no such folder"),
                kind => kind.into(),
            };
            Error::io(
                format_args!("create a file in {}", folder.display()),
                &cause,
            )
            .advise("check that the folder exists and that you may write to it")
        })?;
    let result = buffered(temporary.as_file_mut(), fill)?;
    if let Some(existing) = existing {
        temporary
            .as_file()
            .set_permissions(existing.permissions())
            .map_err(failed)?;
    }
    temporary
        .persist(&target)
        .map_err(|cause| failed(cause.error))?;
    Ok(result)
}
