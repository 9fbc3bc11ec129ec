//! Any STEP file, indexed but not interpreted.

use std::io::{Read, Write};
use std::path::Path;

use super::input::Input;
use super::output::{Sink, to_file};
use super::packaging::Packaging;
use crate::error::Result;
use crate::ifc;
use crate::report::Report;
use crate::step::{Document, write_canonical};
use crate::warning::Warnings;

/// An ISO 10303-21 file of any schema, with an index of its instances.
///
/// No record is parsed until it is needed.
///
/// ```
/// let file = chainage::StepFile::open("samples/railway.ifc")?;
/// assert_eq!(file.schema(), Some("IFC4X3_ADD2"));
/// assert!(file.entity_counts().contains(&("IfcSignal".into(), 4)));
/// # Ok::<(), chainage::Error>(())
/// ```
#[derive(Debug)]
pub struct StepFile {
    name: String,
    document: Document,
    /// What indexing the file has warned of, which is reported when it is written.
    warnings: Warnings,
    packaging: Packaging,
}

impl StepFile {
    /// Reads and indexes a file, plain or zipped.
    ///
    /// # Errors
    /// If the file cannot be read, is no STEP file, is truncated, or uses an instance number twice.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::from_input(Input::open(path.as_ref())?)
    }

    /// Like [`Self::open`], from memory or a stream. Messages call the input `name`.
    ///
    /// # Errors
    /// As [`Self::open`].
    pub fn from_reader(reader: impl Read, name: &str) -> Result<Self> {
        Self::from_input(Input::from_reader(reader, name)?)
    }

    pub(crate) fn from_input(input: Input) -> Result<Self> {
        let name = input.name.clone();
        let mut warnings = Warnings::default();
        // The canonical form is ASCII, so it needs no code page.
        let packaging = Packaging {
            transcoding: None,
            ..input.packaging.clone()
        };
        let document = input.into_document(&mut warnings)?;
        Ok(Self {
            name,
            document,
            warnings,
            packaging,
        })
    }

    /// The first schema that the header names.
    pub fn schema(&self) -> Option<&str> {
        self.document.header().schemas.first().map(String::as_str)
    }

    /// How many instances the file has.
    pub fn instance_count(&self) -> usize {
        self.document.len()
    }

    /// The number of instances of each entity, the commonest first.
    pub fn entity_counts(&self) -> Vec<(String, usize)> {
        ifc::entity_counts(&self.document)
    }

    /// Writes the file in canonical form: one instance a line, ASCII, numbers and values kept,
    /// comments dropped.
    ///
    /// The report warns of what had to be guessed. A failure leaves an existing file as it was.
    ///
    /// # Errors
    /// If a record is broken, the extension names another format, or the file cannot be written.
    pub fn write_canonical(&self, path: impl AsRef<Path>) -> Result<Report> {
        to_file(path.as_ref(), |sink| self.write_sink(sink))
    }

    /// Like [`Self::write_canonical`], to memory or a stream.
    ///
    /// # Errors
    /// As [`Self::write_canonical`].
    pub fn write_canonical_to(&self, mut out: impl Write) -> Result<Report> {
        self.write_sink(Sink::Stream(&mut out))
    }

    pub(crate) fn write_sink(&self, sink: Sink<'_, '_>) -> Result<Report> {
        sink.expect_step()?;
        let mut report = Report::default();
        report.warnings = self.warnings.clone();
        self.packaging
            .write(sink, None, &mut report, |mut out, report| {
                write_canonical(&self.document, &mut out, &mut report.warnings)
            })
            .map_err(|error| error.in_file(&self.name))?;
        Ok(report.in_file(&self.name))
    }
}
