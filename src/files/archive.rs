//! `.ifczip`: a plain zip archive with one IFC file in it.

use std::fmt::Display;
use std::io::{self, Cursor, Read, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::format::Format;
use super::load::{Loaded, load_stream};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{ALWAYS_UNZIPPED_BYTES, MAX_ZIP_RATIO};

/// An entry of this many bytes needs the 64-bit form of zip. Older tools cannot read that form, so
/// no smaller entry gets it.
const ZIP64_BYTES: usize = 0xffff_0000;

/// The content of the archive's one IFC file, or else of its only file.
pub(super) fn unzip(bytes: &[u8]) -> Result<Loaded> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let names: Vec<String> = archive
        .file_names()
        .map(|name| name.map(|name| name.to_string()).unwrap_or_default())
        .collect();
    let entry = archive.by_index(choose_entry(&names)?).map_err(damaged)?;
    let size = entry.size();
    if size > ALWAYS_UNZIPPED_BYTES.max(bytes.len() as u64 * MAX_ZIP_RATIO) {
        let error = Error::limit(format_args!(
            "the zip archive unpacks to {} MiB, past the limit of {MAX_ZIP_RATIO} times its size",
            size >> 20
        ));
        return Err(error.advise("if it is sound, unpack it first"));
    }
    load_entry(entry, size)
}

/// Unpacks an entry that declares `size` bytes.
fn load_entry(entry: impl Read, size: u64) -> Result<Loaded> {
    // An entry cannot hold more than it declares. One byte more lets the checksum be tested.
    let bounded = entry.take(size.saturating_add(1));
    let content = load_stream(bounded, Some(size)).map_err(|error| match error.kind() {
        ErrorKind::Io(kind) if kind != io::ErrorKind::OutOfMemory => damaged(error),
        _ => error.context("inside the zip archive"),
    })?;
    if content.bytes.len() as u64 != size {
        return Err(damaged("an entry is not of its declared size"));
    }
    if content.format == Format::IfcZip {
        let error = Error::invalid("the zip archive holds another archive");
        return Err(error.advise("unpack it first"));
    }
    Ok(content)
}

fn damaged(cause: impl Display) -> Error {
    Error::invalid(format_args!(
        "the zip archive is damaged, cut short or locked: {cause}"
    ))
    .advise("download or zip it again")
}

/// The index of the one IFC file among `names`, or else of the only file.
fn choose_entry(names: &[String]) -> Result<usize> {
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

/// Whether an entry is a folder, a hidden file, or one that macOS adds.
fn is_clutter(name: &str) -> bool {
    let file_name = name.rsplit(['/', '\\']).next().unwrap_or_default();
    name.starts_with("__MACOSX") || file_name.is_empty() || file_name.starts_with('.')
}

/// Writes an archive to `out`, whose one entry holds what `fill` writes.
pub(super) fn zip<T>(
    entry_name: &str,
    out: &mut dyn Write,
    fill: impl FnOnce(&mut dyn Write) -> Result<T>,
) -> Result<T> {
    let mut content = Vec::new();
    let result = fill(&mut content)?;
    write_archive(entry_name, &content, out)
        .map_err(|cause| Error::io("write the zip archive", &cause))?;
    Ok(result)
}

/// The entry has a fixed date, so equal content gives equal bytes.
fn write_archive(entry_name: &str, content: &[u8], out: &mut dyn Write) -> io::Result<()> {
    let options = SimpleFileOptions::DEFAULT
        .compression_method(CompressionMethod::Deflated)
        .large_file(content.len() >= ZIP64_BYTES);
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file(entry_name, options)?;
    archive.write_all(content)?;
    out.write_all(archive.finish()?.get_ref())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen(names: &[&str]) -> Option<usize> {
        let names: Vec<String> = names.iter().map(ToString::to_string).collect();
        choose_entry(&names).ok()
    }

    #[test]
    fn the_one_ifc_file_or_the_only_file_is_chosen() {
        assert_eq!(chosen(&["__MACOSX/a.ifc", "notes.txt", "a.IFC"]), Some(2));
        assert_eq!(chosen(&["job/", "job/.DS_Store", "job/a.xml"]), Some(2));
        assert_eq!(chosen(&["a.ifc", "b.ifc"]), None);
        assert_eq!(chosen(&["a.xml", "b.xml"]), None);
    }
}
