//! Where output goes: a stream, or a file that appears whole or not at all.

use std::io::{BufWriter, Write};
use std::path::Path;

use super::format::Format;
use super::output_file::{OutputFile, write_failed};
use crate::error::{Error, Result};

/// Large enough that a 100 MB file takes few system calls.
const BUFFER_BYTES: usize = 1 << 17;

/// Where output goes. Whoever makes a sink of a file commits that file after the job.
pub(crate) enum Sink<'a, 'p> {
    File(&'a mut OutputFile<'p>),
    Stream(&'a mut dyn Write),
}

impl<'p> Sink<'_, 'p> {
    pub(super) fn path(&self) -> Option<&'p Path> {
        match self {
            Self::File(file) => Some(file.path()),
            Self::Stream(_) => None,
        }
    }

    /// The format that the file's name asks for.
    pub(super) fn named_format(&self) -> Option<Format> {
        Format::of_path(self.path()?)
    }

    /// Refuses a name such as `out.json`, for a job that writes only STEP.
    pub(crate) fn expect_step(&self) -> Result<()> {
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

/// Runs `job` with the file at `path` as its sink. If it fails, an existing file stays as it was.
pub(crate) fn to_file<T>(path: &Path, job: impl FnOnce(Sink<'_, '_>) -> Result<T>) -> Result<T> {
    let mut file = OutputFile::new(path);
    let result = job(Sink::File(&mut file))?;
    file.commit()?;
    Ok(result)
}

/// Has `fill` write all of the output to the sink.
pub(crate) fn write_whole<T>(
    sink: Sink<'_, '_>,
    fill: impl FnOnce(&mut dyn Write) -> Result<T>,
) -> Result<T> {
    match sink {
        Sink::Stream(out) => buffered(out, fill),
        Sink::File(file) => file.fill(|out| buffered(out, fill)),
    }
}

fn buffered<T>(out: &mut dyn Write, fill: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, out);
    let result = fill(&mut out)?;
    out.flush().map_err(write_failed)?;
    Ok(result)
}
