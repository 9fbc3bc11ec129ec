//! Records extents in the file that was measured.

use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use super::along::{OtherAlignments, measured_shapes};
use super::properties::properties_of;
use crate::error::{Error, ErrorCode, Hint, Result};
use crate::extents::options::ExtentsOptions;
use crate::extents::row::Extents;
use crate::files::{Format, Input, Packaging, ReadOptions, Sink, WriteOptions, to_file};
use crate::ifc::recording::{MeasuredShape, RecordJob, check_set_name, has_spans};
use crate::report::Report;
use crate::step::{Document, Edits, write_edited};
use crate::warning::{WarningCode, Warnings};

/// How to record in an IFC file how far its products reach.
///
/// Each product gets two referents that position it, at the ends of its extent. No product moves,
/// and every other byte of the file stays. A second run changes only the records of the products
/// that have moved or gone since.
///
/// ```
/// # let folder = tempfile::tempdir().unwrap();
/// # let located = folder.path().join("located.ifc");
/// let options = chainage::RecordOptions::default().with_property_set("Extent");
/// let first = options.record("samples/halt.ifc", &located)?;
/// let second = options.record(&located, &located)?;
/// assert_eq!((second.added, second.updated, second.unchanged), (0, 0, first.added));
/// # Ok::<(), chainage::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RecordOptions {
    /// What to measure, and along what. An alignment of [another model](ExtentsOptions::along) is
    /// added to the file, unless the file has it already.
    pub extents: ExtentsOptions,
    /// Only the products that lie at least partly between these two distances, in metres.
    pub between: Option<[f64; 2]>,
    /// The name of a property set that gives each product its row. It must not start with `Pset`.
    pub property_set: Option<String>,
    /// Whether to write plain IFC over an archive, even though its other entries are lost.
    pub force: bool,
}

/// What has been measured and recorded.
#[derive(Debug)]
#[non_exhaustive]
pub struct Recording {
    /// The rows, with the account of reading and measuring.
    pub extents: Extents,
    /// The account of writing.
    pub report: Report,
    /// How many products had no record, and have one now.
    pub added: usize,
    /// How many products had a record that has been changed.
    pub updated: usize,
    /// How many products had a record that still holds.
    pub unchanged: usize,
    /// How many records have been removed, as their products have gone.
    pub removed: usize,
}

/// An IFC file that has been measured, and is kept so that it can be written.
pub(crate) struct MeasuredFile {
    /// The rows that are to be recorded.
    pub(crate) extents: Extents,
    document: Document,
    name: String,
    path: Option<PathBuf>,
    packaging: Packaging,
}

impl RecordOptions {
    /// Sets [`Self::extents`].
    #[must_use]
    pub fn with_extents(mut self, extents: ExtentsOptions) -> Self {
        self.extents = extents;
        self
    }

    /// Sets [`Self::between`].
    #[must_use]
    pub fn with_between(mut self, from: f64, to: f64) -> Self {
        self.between = Some([from, to]);
        self
    }

    /// Sets [`Self::property_set`].
    #[must_use]
    pub fn with_property_set(mut self, name: impl Into<String>) -> Self {
        self.property_set = Some(name.into());
        self
    }

    /// Sets [`Self::force`].
    #[must_use]
    pub fn with_force(mut self, force: bool) -> Self {
        self.force = force;
        self
    }

    /// Measures the IFC file `input`, and writes it with the records to `output`, which may be the
    /// same file.
    ///
    /// # Errors
    /// As [`ExtentsOptions::measure`]; also if the input is not IFC, if the property set cannot
    /// have its name, or if the edition is older than IFC4X3_RC4 and no set is asked for. An
    /// existing file is then left as it was.
    pub fn record(&self, input: impl AsRef<Path>, output: impl AsRef<Path>) -> Result<Recording> {
        let file = self.measure(Input::open(input.as_ref())?)?;
        to_file(output.as_ref(), |sink| self.write(file, sink))
    }

    /// Like [`Self::record`], from and to memory or a stream. Messages call the input `name`.
    ///
    /// # Errors
    /// As [`Self::record`].
    pub fn record_from(
        &self,
        input: impl Read,
        name: &str,
        mut output: impl Write,
    ) -> Result<Recording> {
        let file = self.measure(Input::from_reader(input, name)?)?;
        self.write(file, Sink::Stream(&mut output))
    }

    /// The first half of the job. What cannot be written is refused before it is measured.
    pub(crate) fn measure(&self, input: Input) -> Result<MeasuredFile> {
        self.property_set
            .as_deref()
            .map_or(Ok(()), check_set_name)?;
        if self
            .between
            .is_some_and(|ends| ends.into_iter().any(f64::is_nan))
        {
            return Err(Error::query("a distance to record between is not a number"));
        }
        let read = &self.extents.read;
        let input = input.in_code_page(read.encoding)?;
        let (name, path) = (input.name.clone(), input.path.clone());
        let (format, packaging) = (input.stored_format(), input.packaging.clone());
        let mut opening = Report::default();
        let document = input.into_document_by(read.parser(), &mut opening.warnings)?;
        if !has_spans(&document) && self.property_set.is_none() {
            return Err(no_referents(&document)
                .hint(Hint::RecordSetAlone)
                .in_file(name));
        }
        let reading = read.read_document(&document, &name, format, opening)?;
        let mut extents = self
            .extents
            .measure_reading(reading, Some(&document), &name)?;
        if let Some([from, to]) = self.between {
            extents.rows.retain(|row| row.touches(from, to));
        }
        Ok(MeasuredFile {
            extents,
            document,
            name,
            path,
            packaging,
        })
    }

    /// The second half of the job.
    pub(crate) fn write(&self, file: MeasuredFile, sink: Sink<'_, '_>) -> Result<Recording> {
        sink.expect_step()?;
        let (extents, name) = (&file.extents, &file.name);
        if let Some(path) = file.path.as_deref().filter(|_| !self.force) {
            (file.packaging.spare_entries(path, &sink)).map_err(|error| error.in_file(name))?;
        }
        let mut report = Report::default();
        let (document, shapes) = self
            .with_alignments(file.document, extents, name, &mut report)
            .map_err(|error| error.in_file(name))?;
        let unit = &extents.reading.model.units.length;
        let properties = extents
            .rows
            .iter()
            .filter_map(|row| properties_of(row, unit));
        let job = RecordJob {
            shapes: &shapes,
            properties: &properties.collect::<Vec<_>>(),
            set_name: self.property_set.as_deref(),
            axes: self.extents.read.axes,
        };
        let (document, counts) =
            (job.run(document, &mut report)).map_err(|error| error.in_file(name))?;
        file.packaging
            .write(sink, None, &mut report, |mut out, _| {
                let written = write_edited(&document, &Edits::default(), &mut out);
                written.map_err(|cause| Error::io("write the output", &cause))
            })?;
        Ok(Recording {
            report: report.in_file(name),
            extents: file.extents,
            added: counts.added,
            updated: counts.updated,
            unchanged: counts.unchanged,
            removed: counts.removed,
        })
    }

    /// `document` with every alignment that `extents` lie along, and the shapes along those.
    fn with_alignments(
        &self,
        mut document: Document,
        extents: &Extents,
        name: &str,
        report: &mut Report,
    ) -> Result<(Document, Vec<MeasuredShape>)> {
        if !has_spans(&document) {
            report.warn(WarningCode::ExtentsAsProperties, || no_referents(&document));
            return Ok((document, Vec::new()));
        }
        let Some(other) = OtherAlignments::new(self.extents.along.as_ref(), extents)? else {
            let shapes = measured_shapes(&extents.rows, None, &extents.reading.model, report)?;
            return Ok((document, shapes));
        };
        // A merge needs all of the model. The first reading has told of its flaws.
        let read = ReadOptions {
            skip_property_sets: false,
            is_for_queries: false,
            ..self.extents.read.clone()
        };
        let mut model =
            (read.read_document(&document, name, Format::Ifc, Report::default())?).model;
        if other.add_to(&mut model, report)? {
            let options = WriteOptions::default().with_axes(read.axes);
            let text = options.merged_text(&model, &document, name, report)?;
            document = Document::parse_tolerant(text, &mut Warnings::default())?;
        }
        let shapes = measured_shapes(&extents.rows, Some(&other), &model, report)?;
        Ok((document, shapes))
    }
}

fn no_referents(document: &Document) -> Error {
    Error::invalid(format_args!(
        "the edition {:.40} cannot position a product between referents, so its products get no \
         linear location; `chainage upgrade` mends that from IFC4 on",
        crate::ifc::schema_label(document)
    ))
    .coded(ErrorCode::Unsupported)
}
