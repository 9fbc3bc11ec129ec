//! `.ifczip`: a plain zip archive with one IFC file in it.

use std::io::{self, Cursor, Read, Write};

use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use super::Format;
use super::input::read_recognised;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{ALWAYS_UNZIPPED_BYTES, MAX_ZIP_RATIO};

pub(super) fn unzip(bytes: &[u8]) -> Result<(Vec<u8>, Format)> {
    let damaged = |cause: &dyn std::fmt::Display| {
        Error::invalid(format_args!(
            "the zip archive is damaged, cut short or locked: {cause}"
        ))
        .advise("download or zip it again")
    };
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|cause| damaged(&cause))?;
    let names: Vec<String> = archive
        .file_names()
        .map(|name| name.map(|name| name.to_string()).unwrap_or_default())
        .collect();
    let mut entry = archive
        .by_index(choose(&names)?)
        .map_err(|cause| damaged(&cause))?;
    // An entry cannot hold more than it declares; one byte more lets the checksum be tested.
    let size = entry.size();
    if size > ALWAYS_UNZIPPED_BYTES.max(bytes.len() as u64 * MAX_ZIP_RATIO) {
        let message = format!(
            "the zip archive unpacks to {} MiB, past the limit of {MAX_ZIP_RATIO} times its size",
            size >> 20
        );
        return Err(Error::limit(message).advise("if it is sound, unpack it first"));
    }
    match read_recognised(entry.by_ref().take(size.saturating_add(1)), size) {
        Ok((content, _)) if content.len() as u64 != size => {
            Err(damaged(&"an entry is not of its declared size"))
        }
        Ok((_, Format::IfcZip)) => {
            Err(Error::invalid("the zip archive holds another archive").advise("unpack it first"))
        }
        Err(error) if matches!(error.kind(), ErrorKind::Io(kind) if kind != io::ErrorKind::OutOfMemory) => {
            Err(damaged(&error))
        }
        other => other.map_err(|error| error.context("inside the zip archive")),
    }
}

/// The one IFC file, or else the only file.
fn choose(names: &[String]) -> Result<usize> {
    let is_clutter = |name: &str| {
        name.starts_with("__MACOSX")
            || name
                .rsplit(['/', '\\'])
                .next()
                .is_none_or(|n| n.is_empty() || n.starts_with('.'))
    };
    let files: Vec<usize> = (0..names.len())
        .filter(|&index| !is_clutter(&names[index]))
        .collect();
    let models: Vec<usize> = files
        .iter()
        .copied()
        .filter(|&index| names[index].to_lowercase().ends_with(".ifc"))
        .collect();
    match (&models[..], &files[..]) {
        ([only], _) | ([], [only]) => Ok(*only),
        ([], _) => Err(Error::invalid("the zip archive holds no .ifc file")),
        ([first, second, ..], _) => Err(Error::invalid(format_args!(
            "the zip archive holds {} .ifc files, among them '{:.80}' and '{:.80}'",
            models.len(),
            names[*first],
            names[*second]
        ))
        .advise("unpack the one that you want")),
    }
}

/// Zips what `fill` writes. The entry has a fixed date, so equal content gives equal bytes.
pub(super) fn zip<T>(
    entry: &str,
    out: &mut dyn Write,
    fill: impl FnOnce(&mut dyn Write) -> Result<T>,
) -> Result<T> {
    let failed = |cause: io::Error| Error::io("write the zip archive", &cause);
    let mut content = Vec::new();
    let result = fill(&mut content)?;
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    // Older tools cannot read the 64-bit form, so only a file that needs it gets it.
    let options = SimpleFileOptions::DEFAULT
        .compression_method(zip::CompressionMethod::Deflated)
        .large_file(content.len() >= 0xffff_0000);
    archive
        .start_file(entry, options)
        .map_err(|cause| failed(cause.into()))?;
    archive.write_all(&content).map_err(failed)?;
    out.write_all(
        archive
            .finish()
            .map_err(|cause| failed(cause.into()))?
            .get_ref(),
    )
    .map_err(failed)?;
    Ok(result)
}
