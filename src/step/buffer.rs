//! The bytes of a file in memory, and the quick way to get them there.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::ops::Deref;

/// A whole file. It is a copy, so the file may be replaced while this is in use.
#[derive(Debug)]
pub(crate) struct Buffer(Storage);

#[derive(Debug)]
enum Storage {
    Heap(Vec<u8>),
    /// Anonymous memory, of which the file fills the first so many bytes.
    #[cfg(target_os = "linux")]
    HugePages(memmap2::MmapMut, usize),
}

impl Buffer {
    /// Reads a regular file from its start, wherever its cursor is, but no more than `limit` bytes
    /// of it.
    pub(crate) fn read(mut file: &File, limit: u64) -> io::Result<Self> {
        let length = usize::try_from(file.metadata()?.len().min(limit))
            .map_err(|_| io::ErrorKind::OutOfMemory)?;
        #[cfg(target_os = "linux")]
        if length >= HUGE_PAGE_BYTES {
            return read_into_huge_pages(file, length);
        }
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(length)?;
        file.rewind()?;
        file.take(limit).read_to_end(&mut bytes)?;
        Ok(bytes.into())
    }
}

#[cfg(target_os = "linux")]
const HUGE_PAGE_BYTES: usize = 2 << 20;

/// A plain read of a large file spends most of its time on page faults, and takes longer than
/// indexing it.
#[cfg(target_os = "linux")]
fn read_into_huge_pages(file: &File, length: usize) -> io::Result<Buffer> {
    use std::os::unix::fs::FileExt;

    use rayon::prelude::*;

    use crate::threads::{self, Spread};

    threads::expect_bytes(length);
    let mut memory = memmap2::MmapMut::map_anon(length.next_multiple_of(HUGE_PAGE_BYTES))?;
    // A kernel that declines gives small pages, which are only slower.
    let _ = memory.advise(memmap2::Advice::HugePage);
    let pages = memory[..length].par_chunks_mut(HUGE_PAGE_BYTES).enumerate();
    pages
        .spread(1)
        .try_for_each(|(index, page)| file.read_exact_at(page, (index * HUGE_PAGE_BYTES) as u64))?;
    Ok(Buffer(Storage::HugePages(memory, length)))
}

impl From<Vec<u8>> for Buffer {
    fn from(bytes: Vec<u8>) -> Self {
        Self(Storage::Heap(bytes))
    }
}

impl Deref for Buffer {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match &self.0 {
            Storage::Heap(bytes) => bytes,
            #[cfg(target_os = "linux")]
            Storage::HugePages(memory, length) => &memory[..*length],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_and_large_files_are_read_up_to_the_limit() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("file");
        for length in [0, 100, 5_000_001] {
            let written = b"0123456789a".repeat(length / 11 + 1)[..length].to_vec();
            std::fs::write(&path, &written).unwrap();
            for limit in [length / 2, length + 1] {
                let read = Buffer::read(&File::open(&path).unwrap(), limit as u64).unwrap();
                assert!(*read == written[..limit.min(length)]);
            }
        }
    }
}
