//! `.ifczip`: a plain zip archive with one IFC file in it, and perhaps textures or drawings.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Cursor, Read, Seek, Write};
use std::path::Path;
use std::sync::Arc;

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::format::Format;
use super::load::{Loaded, load_stream};
use crate::error::{Error, ErrorCode, ErrorKind, Result};
use crate::limits::{ALWAYS_UNZIPPED_BYTES, MAX_FILE_BYTES, MAX_ZIP_RATIO};
use crate::step::Buffer;

/// An entry of this many bytes needs the 64-bit form of zip. Older tools cannot read that form, so
/// no smaller entry gets it.
const ZIP64_BYTES: usize = 0xffff_0000;

/// An archive that holds more than its model, kept so that the rest can be copied as it is.
#[derive(Clone, Debug)]
pub(super) struct OtherEntries {
    archive: Arc<Buffer>,
    /// The position and the name of the model's entry.
    model_index: usize,
    model_name: String,
    count: usize,
}

impl OtherEntries {
    /// `None` if `archive` holds nothing but a model, or is not an archive of one model.
    pub(super) fn of(archive: Buffer) -> Option<Self> {
        let names = entry_names(&ZipArchive::new(Cursor::new(&*archive)).ok()?);
        let model_index = choose_entry(&names).ok()?;
        let files = names.iter().filter(|name| !name.ends_with('/')).count();
        (files > 1).then(|| Self {
            archive: Arc::new(archive),
            model_index,
            model_name: names[model_index].clone(),
            count: files - 1,
        })
    }

    /// Those of the file at `path`, if that is an archive.
    pub(super) fn of_file(path: &Path) -> Option<Self> {
        // Opening a pipe would wait for a writer.
        let file = File::open(Some(path).filter(|path| path.is_file())?).ok()?;
        // The directory alone shows that most archives need not be read.
        if ZipArchive::new(&file).ok()?.len() < 2 {
            return None;
        }
        Self::of(Buffer::read(&file, MAX_FILE_BYTES).ok()?)
    }

    pub(super) fn len(&self) -> usize {
        self.count
    }

    fn copy_to(&self, out: &mut ZipWriter<Cursor<Vec<u8>>>) -> io::Result<()> {
        let mut archive = ZipArchive::new(Cursor::new(&**self.archive))?;
        for index in (0..archive.len()).filter(|&index| index != self.model_index) {
            out.raw_copy_file(archive.by_index_raw(index)?)?;
        }
        Ok(())
    }
}

fn entry_names(archive: &ZipArchive<impl Read + Seek>) -> Vec<String> {
    archive
        .file_names()
        .map(|name| name.map(|name| name.to_string()).unwrap_or_default())
        .collect()
}

/// The content of the archive's one IFC file, or else of its only file.
pub(super) fn unzip(bytes: &[u8]) -> Result<Loaded> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let chosen = choose_entry(&entry_names(&archive))?;
    let entry = archive.by_index(chosen).map_err(damaged)?;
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
        let error =
            Error::invalid("the zip archive holds another archive").coded(ErrorCode::Unsupported);
        return Err(error.advise("unpack it first"));
    }
    Ok(content)
}

fn damaged(cause: impl Display) -> Error {
    Error::invalid(format_args!(
        "the zip archive is damaged, cut short or locked: {cause}"
    ))
    .coded(ErrorCode::Syntax)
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
        ([], _) => {
            Err(Error::invalid("the zip archive holds no .ifc file").coded(ErrorCode::Unsupported))
        }
        ([first, second, ..], _) => Err(Error::invalid(format_args!(
            "the zip archive holds {} .ifc files, among them '{:.80}' and '{:.80}'",
            models.len(),
            names[*first],
            names[*second]
        ))
        .coded(ErrorCode::Unsupported)
        .advise("unpack the one that you want")),
    }
}

/// Whether an entry is a folder, a hidden file, or one that macOS adds.
fn is_clutter(name: &str) -> bool {
    let file_name = name.rsplit(['/', '\\']).next().unwrap_or_default();
    name.starts_with("__MACOSX") || file_name.is_empty() || file_name.starts_with('.')
}

/// The name for the model's entry. Among other entries it keeps its name and folder, since the
/// model refers to them by relative paths.
pub(super) fn entry_name(output: Option<&Path>, others: Option<&OtherEntries>) -> String {
    if let Some(others) = others {
        return others.model_name.clone();
    }
    let stem = output.and_then(Path::file_stem);
    format!(
        "{}.ifc",
        stem.map_or("model".into(), |stem| stem.to_string_lossy())
    )
}

/// Writes an archive of `content` and `others`. The new entry has a fixed date, so equal content
/// gives equal bytes.
pub(super) fn zip(
    entry_name: &str,
    content: &[u8],
    others: Option<&OtherEntries>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let options = SimpleFileOptions::DEFAULT
        .compression_method(CompressionMethod::Deflated)
        .large_file(content.len() >= ZIP64_BYTES);
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file(entry_name, options)?;
    archive.write_all(content)?;
    if let Some(others) = others {
        others.copy_to(&mut archive)?;
    }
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
