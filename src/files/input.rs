//! The bytes of one input, unzipped, recognised and decoded.

use std::fmt::{self, Debug};
use std::io::Read;
use std::path::{Path, PathBuf};

use super::archive::{OtherEntries, unzip};
use super::format::Format;
use super::load::{Loaded, load_file, load_stream};
use super::output::Sink;
use super::output_file::is_same_file;
use super::packaging::Packaging;
use super::transcoding::Transcoding;
use crate::code_page::CodePage;
use crate::error::{Error, ErrorCode, Result};
use crate::step::{Buffer, Document};
use crate::warning::Warnings;

/// [`Document::parse`] or [`Document::parse_tolerant`].
pub(crate) type DocumentParser = fn(Buffer, &mut Warnings) -> Result<Document>;

/// A whole input in memory.
pub(crate) struct Input {
    /// What messages call the input.
    pub(crate) name: String,
    /// The file, unless the input is a stream.
    pub(crate) path: Option<PathBuf>,
    pub(crate) bytes: Buffer,
    /// The format of `bytes`, so never a zip.
    pub(crate) format: Format,
    was_zipped: bool,
    pub(crate) packaging: Packaging,
}

impl Input {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        let input = load_file(path).and_then(|loaded| Self::unpack(loaded, &name));
        Ok(Self {
            path: Some(path.into()),
            ..input.map_err(|error| error.in_file(name))?
        })
    }

    pub(crate) fn from_reader(reader: impl Read, name: &str) -> Result<Self> {
        let input = load_stream(reader, None).and_then(|loaded| Self::unpack(loaded, name));
        input.map_err(|error| error.in_file(name))
    }

    /// STEP text that stands for the file `name`, and is to be stored as that was.
    pub(crate) fn of_step(
        text: Vec<u8>,
        name: &str,
        path: Option<PathBuf>,
        packaging: Packaging,
    ) -> Self {
        Self {
            name: name.into(),
            path,
            bytes: text.into(),
            format: Format::Ifc,
            was_zipped: false,
            packaging,
        }
    }

    fn unpack(loaded: Loaded, name: &str) -> Result<Self> {
        let was_zipped = loaded.format == Format::IfcZip;
        let mut packaging = Packaging::default();
        let Loaded { bytes, format } = if was_zipped {
            let content = unzip(&loaded.bytes)?;
            packaging.other_entries = OtherEntries::of(loaded.bytes);
            content
        } else {
            loaded
        };
        Ok(Self {
            name: name.into(),
            path: None,
            bytes,
            format,
            was_zipped,
            packaging,
        })
    }

    /// Decodes a STEP file that is in `code_page`. The other formats say what they are in.
    pub(crate) fn in_code_page(mut self, code_page: Option<CodePage>) -> Result<Self> {
        let is_undecoded_step = self.format == Format::Ifc && self.packaging.transcoding.is_none();
        if let Some(code_page) = code_page
            && is_undecoded_step
            && !self.bytes.is_ascii()
            && code_page.applies_to(&self.bytes)
        {
            let (text, transcoding) = Transcoding::decode(&self.bytes, code_page)
                .map_err(|error| error.in_file(&self.name))?;
            self.bytes = text.into();
            self.packaging.transcoding = Some(transcoding);
        }
        Ok(self)
    }

    /// The format as it was stored, which may be a zip.
    pub(crate) fn stored_format(&self) -> Format {
        match self.format {
            Format::Ifc if self.was_zipped => Format::IfcZip,
            other => other,
        }
    }

    /// Whether `sink` is the file that this input was read from.
    pub(super) fn is_replaced_by(&self, sink: &Sink<'_, '_>) -> bool {
        matches!((&self.path, sink.path()), (Some(own), Some(output)) if is_same_file(own, output))
    }

    /// A copy, for a job that reads its input twice: standard input can be read only once.
    pub(crate) fn duplicate(&self) -> Self {
        Self {
            name: self.name.clone(),
            path: self.path.clone(),
            bytes: self.bytes.to_vec().into(),
            packaging: self.packaging.clone(),
            ..*self
        }
    }

    /// The input as a STEP document, for a job that takes no other format.
    pub(crate) fn into_document(self, warnings: &mut Warnings) -> Result<Document> {
        self.into_document_by(Document::parse, warnings)
    }

    /// Like [`Self::into_document`], with the strict or the tolerant parser.
    pub(crate) fn into_document_by(
        self,
        parse: DocumentParser,
        warnings: &mut Warnings,
    ) -> Result<Document> {
        let parsed = match self.format {
            Format::Ifc => parse(self.bytes, warnings),
            other => Err(Error::invalid(format_args!(
                "the format is {other}, but only IFC or other STEP will do"
            ))
            .coded(ErrorCode::Unsupported)),
        };
        parsed.map_err(|error| error.in_file(&self.name))
    }
}

impl Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input")
            .field("name", &self.name)
            .finish_non_exhaustive()
    }
}
