//! The bytes of one input, unzipped and recognised.

use std::io::Read;
use std::path::Path;

use super::archive::unzip;
use super::format::Format;
use super::load::{Loaded, load_file, load_stream};
use crate::error::{Error, Result};
use crate::step::{Buffer, Document};
use crate::warning::Warnings;

/// A whole input in memory.
pub(crate) struct Input {
    /// What messages call the input.
    pub(crate) name: String,
    pub(crate) bytes: Buffer,
    /// The format of `bytes`, so never a zip.
    pub(crate) format: Format,
    pub(crate) was_zipped: bool,
}

impl Input {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        let input = load_file(path).and_then(|loaded| Self::unpack(loaded, &name));
        input.map_err(|error| error.in_file(name))
    }

    pub(crate) fn from_reader(reader: impl Read, name: &str) -> Result<Self> {
        let input = load_stream(reader, None).and_then(|loaded| Self::unpack(loaded, name));
        input.map_err(|error| error.in_file(name))
    }

    fn unpack(loaded: Loaded, name: &str) -> Result<Self> {
        let was_zipped = loaded.format == Format::IfcZip;
        let Loaded { bytes, format } = if was_zipped {
            unzip(&loaded.bytes)?
        } else {
            loaded
        };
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
