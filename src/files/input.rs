//! The bytes of one input, unzipped and recognised.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::format::HEAD;
use super::{Format, archive};
use crate::error::{Error, Result};
use crate::limits::MAX_FILE_BYTES;
use crate::step::{Buffer, Document};
use crate::warning::Warnings;

/// A whole input in memory.
pub(crate) struct Input {
    /// What messages call it.
    pub(crate) name: String,
    pub(crate) bytes: Buffer,
    /// The format of `bytes`, so never a zip.
    pub(crate) format: Format,
    pub(crate) was_zipped: bool,
}

impl Input {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let load = || {
            let file = open_file(path)?;
            let metadata = file.metadata().map_err(failed)?;
            if !metadata.is_file() {
                return read_recognised(file, 0).map(|(bytes, format)| (bytes.into(), format));
            }
            let (_, format) = read_head(&file, metadata.len())?;
            Ok((Buffer::read(&file, MAX_FILE_BYTES).map_err(failed)?, format))
        };
        Self::unpack(load(), &path.display().to_string())
    }

    pub(crate) fn from_reader(reader: impl Read, name: &str) -> Result<Self> {
        Self::unpack(
            read_recognised(reader, 0).map(|(bytes, format)| (bytes.into(), format)),
            name,
        )
    }

    fn unpack(loaded: Result<(Buffer, Format)>, name: &str) -> Result<Self> {
        let unpacked = loaded.and_then(|(bytes, format)| match format {
            Format::IfcZip => {
                archive::unzip(&bytes).map(|(bytes, format)| (bytes.into(), format, true))
            }
            _ => Ok((bytes, format, false)),
        });
        let (bytes, format, was_zipped) = unpacked.map_err(|error| error.in_file(name))?;
        Ok(Self {
            name: name.into(),
            bytes,
            format,
            was_zipped,
        })
    }

    /// A copy, for a job that reads its input twice: standard input can be read only once.
    #[cfg(feature = "cli")]
    pub(crate) fn duplicate(&self) -> Self {
        Self {
            name: self.name.clone(),
            bytes: self.bytes.to_vec().into(),
            ..*self
        }
    }

    /// The input as a STEP document, for a job that takes no other format.
    pub(crate) fn into_document(self, warnings: &mut Warnings) -> Result<Document> {
        let parsed = match self.format {
            Format::Ifc => Document::parse(self.bytes, warnings),
            other => Err(Error::invalid(format_args!(
                "the format is {other}, but only IFC or other STEP will do"
            ))),
        };
        parsed.map_err(|error| error.in_file(&self.name))
    }
}

/// Opens a file to read. The systems' own words for a folder differ, and Windows's mislead.
fn open_file(path: &Path) -> Result<File> {
    if path.is_dir() {
        let error = failed(io::Error::new(
            io::ErrorKind::IsADirectory,
            "it is a folder",
        ));
        return Err(error.advise("name a file in it"));
    }
    File::open(path).map_err(failed)
}

fn failed(cause: io::Error) -> Error {
    Error::io("read the file", &cause)
}

fn too_large() -> Error {
    Error::limit(format_args!(
        "the content is larger than the limit of {} GiB",
        MAX_FILE_BYTES >> 30
    ))
}

/// The head is read first, so that a wrong or oversized file is refused before it fills the memory.
fn read_head(reader: impl Read, size: u64) -> Result<(Vec<u8>, Format)> {
    if size > MAX_FILE_BYTES {
        return Err(too_large());
    }
    let mut head = Vec::with_capacity(HEAD);
    reader
        .take(HEAD as u64)
        .read_to_end(&mut head)
        .map_err(failed)?;
    Format::of_content(&head).map(|format| (head, format))
}

/// `size` is the expected number of bytes, or 0.
pub(super) fn read_recognised(reader: impl Read, size: u64) -> Result<(Vec<u8>, Format)> {
    let mut reader = reader.take(MAX_FILE_BYTES + 1);
    let (mut bytes, format) = read_head(&mut reader, size)?;
    let rest = usize::try_from(size)
        .map_err(|_| too_large())?
        .saturating_sub(bytes.len());
    bytes
        .try_reserve_exact(rest)
        .map_err(|_| failed(io::ErrorKind::OutOfMemory.into()))?;
    reader.read_to_end(&mut bytes).map_err(failed)?;
    if reader.limit() == 0 {
        Err(too_large())
    } else {
        Ok((bytes, format))
    }
}
