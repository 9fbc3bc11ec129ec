//! Reads a file or a stream into memory, within the limit on its size.
//!
//! The head is read and recognised first, so that a wrong or oversized file is refused before it
//! fills the memory.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::format::Format;
use super::recognise::{HEAD, format_of};
use crate::error::{Error, Result};
use crate::limits::MAX_FILE_BYTES;
use crate::step::Buffer;

/// The whole content of a file or a stream, and its format.
pub(super) struct Loaded {
    pub(super) bytes: Buffer,
    pub(super) format: Format,
}

pub(super) fn load_file(path: &Path) -> Result<Loaded> {
    let file = open_file(path)?;
    let metadata = file.metadata().map_err(read_failed)?;
    // A pipe or a device has no size, and can be read only once.
    if !metadata.is_file() {
        return load_stream(file, None);
    }
    let format = format_of(&read_head(&file, metadata.len())?)?;
    let bytes = Buffer::read(&file, MAX_FILE_BYTES).map_err(read_failed)?;
    Ok(Loaded { bytes, format })
}

/// The format of a regular file, from its head alone.
pub(super) fn format_of_file(path: &Path) -> Result<Format> {
    format_of(&read_head(open_file(path)?, 0)?)
}

/// With an `expected_size` in bytes, the memory is reserved at once.
pub(super) fn load_stream(reader: impl Read, expected_size: Option<u64>) -> Result<Loaded> {
    let size = expected_size.unwrap_or(0);
    let mut reader = reader.take(MAX_FILE_BYTES + 1);
    let mut bytes = read_head(&mut reader, size)?;
    let format = format_of(&bytes)?;
    let size = usize::try_from(size).map_err(|_| too_large())?;
    bytes
        .try_reserve_exact(size.saturating_sub(bytes.len()))
        .map_err(|_| read_failed(io::ErrorKind::OutOfMemory.into()))?;
    reader.read_to_end(&mut bytes).map_err(read_failed)?;
    if reader.limit() == 0 {
        return Err(too_large());
    }
    Ok(Loaded {
        bytes: bytes.into(),
        format,
    })
}

/// Opens a file to read. The systems' own words for a folder differ, and Windows's mislead.
fn open_file(path: &Path) -> Result<File> {
    if path.is_dir() {
        let cause = io::Error::new(io::ErrorKind::IsADirectory, "it is a folder");
        return Err(read_failed(cause).advise("name a file in it"));
    }
    File::open(path).map_err(read_failed)
}

/// The first bytes of a content of `size` bytes, unless that is past the limit.
fn read_head(reader: impl Read, size: u64) -> Result<Vec<u8>> {
    if size > MAX_FILE_BYTES {
        return Err(too_large());
    }
    let mut head = Vec::with_capacity(HEAD);
    reader
        .take(HEAD as u64)
        .read_to_end(&mut head)
        .map_err(read_failed)?;
    Ok(head)
}

fn read_failed(cause: io::Error) -> Error {
    Error::io("read the file", &cause)
}

fn too_large() -> Error {
    Error::limit(format_args!(
        "the content is larger than the limit of {} GiB",
        MAX_FILE_BYTES >> 30
    ))
}
