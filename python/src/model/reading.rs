//! Any format to a model, and a whole file to the present edition of IFC.

use std::path::Path;
use std::sync::Arc;

use chainage::{ReadOptions, Reading, Report, StepFile, UpgradeOptions};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::handle::{Handle, as_key_error};
use super::keywords::{AXES, Keywords};
use super::report;
use super::revise::as_strs;
use crate::errors::{Failure, Result};
use crate::files::{Source, Target, write_all};
use crate::graph::File;
use crate::work;

/// The format, the edition and the exporter of a file.
pub(super) type SourceFacts = (String, Option<String>, Option<String>);

pub(super) fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(read, module)?)?;
    module.add_function(wrap_pyfunction!(upgrade, module)?)
}

/// A file to be read, or one that is open already.
pub(super) enum Input {
    Unread(Source),
    Open(Arc<StepFile>),
}

impl FromPyObject<'_, '_> for Input {
    type Error = Failure;

    fn extract(given: Borrowed<'_, '_, PyAny>) -> Result<Self> {
        Ok(match given.cast::<File>() {
            Ok(file) => Self::Open(file.get().snapshot()?),
            Err(_) => Self::Unread(given.extract()?),
        })
    }
}

impl Input {
    /// Runs the one of two forms of a job that suits the input.
    pub(super) fn by_path_or_bytes<T>(
        &self,
        of_path: impl FnOnce(&Path) -> chainage::Result<T>,
        of_bytes: impl FnOnce(&[u8], &str) -> chainage::Result<T>,
    ) -> chainage::Result<T> {
        match self {
            Self::Unread(Source::Path(path)) => of_path(path),
            Self::Unread(Source::Memory { bytes, name }) => of_bytes(bytes, name),
            Self::Open(file) => with_text(file, of_bytes),
        }
    }
}

/// Gives `job` the text of `file` with its edits, and its name.
pub(super) fn with_text<T>(
    file: &StepFile,
    job: impl FnOnce(&[u8], &str) -> chainage::Result<T>,
) -> chainage::Result<T> {
    let mut bytes = Vec::new();
    file.write_to(&mut bytes)?;
    job(&bytes, file.name())
}

pub(super) fn read_options(keywords: &Keywords<'_>) -> Result<ReadOptions> {
    let mut options = ReadOptions::default();
    options.keep_going = keywords.flag("keep_going")?;
    options.axes = keywords.choice("axes", AXES)?.unwrap_or_default();
    options.encoding = keywords.parsed("encoding")?;
    options.skip_property_sets = keywords.flag("skip_property_sets")?;
    Ok(options)
}

#[pyfunction]
fn read<'py>(
    py: Python<'py>,
    source: Input,
    keywords: Keywords<'py>,
) -> Result<(Handle, Bound<'py, PyDict>, SourceFacts)> {
    let options = read_options(&keywords)?;
    let keys = alignment_keys(&keywords)?;
    let (handle, facts) = match source {
        Input::Unread(source) => source.run(py, move |source| {
            prepared(read_source(source, &options, keys.as_deref()))
        })?,
        Input::Open(file) => work::run(py, move || {
            prepared(only(file.read_model(&options)?, keys.as_deref()))
        })?,
    };
    let report = report::fields(py, &handle.report)?;
    Ok((handle, report, facts))
}

pub(super) fn alignment_keys(keywords: &Keywords<'_>) -> Result<Option<Vec<String>>> {
    keywords.get("alignments", "names or GlobalIds")
}

fn read_source(
    source: &Source,
    options: &ReadOptions,
    keys: Option<&[String]>,
) -> chainage::Result<Reading> {
    match (source, keys) {
        (Source::Path(path), Some(keys)) => options.read_alignments(path, &as_strs(keys)),
        (Source::Path(path), None) => options.read(path),
        (Source::Memory { bytes, name }, _) => only(options.read_from(&bytes[..], name)?, keys),
    }
}

/// The reading with only the alignments `keys`, if any are given.
pub(super) fn only(mut reading: Reading, keys: Option<&[String]>) -> chainage::Result<Reading> {
    if let Some(keys) = keys {
        reading.model.keep_alignments(&as_strs(keys))?;
    }
    Ok(reading)
}

pub(super) fn prepared(reading: chainage::Result<Reading>) -> Result<(Handle, SourceFacts)> {
    let reading = reading.map_err(as_key_error)?;
    let source = reading.source;
    let facts = (source.format.to_string(), source.edition, source.exporter);
    Ok((Handle::new(reading.model, reading.report)?, facts))
}

#[pyfunction]
fn upgrade<'py>(
    py: Python<'py>,
    source: Source,
    target: Target,
    keywords: Keywords<'py>,
) -> Result<Bound<'py, PyDict>> {
    let mut options = UpgradeOptions::default();
    options.axes = keywords.choice("axes", AXES)?.unwrap_or_default();
    options.encoding = keywords.parsed("encoding")?;
    options.force = keywords.flag("force")?;
    let report = match (source, target) {
        (Source::Path(old), Target::Path(new)) => {
            work::run(py, move || Ok(options.upgrade(old, new)?))?
        }
        (source, Target::Path(new)) => work::run(py, move || {
            let (bytes, report) = upgraded(&source, &options)?;
            StepFile::from_reader(&bytes[..], "the upgraded file")?.write(new)?;
            Ok(report)
        })?,
        (source, Target::Stream(stream)) => {
            let (bytes, report) = source.run(py, move |source| upgraded(source, &options))?;
            write_all(stream.bind(py), &bytes)?;
            report
        }
    };
    report::fields(py, &report)
}

fn open_old(path: &Path, options: &UpgradeOptions) -> chainage::Result<StepFile> {
    let mut reading = ReadOptions::default();
    reading.encoding = options.encoding;
    reading.open(path)
}

fn upgraded(source: &Source, options: &UpgradeOptions) -> Result<(Vec<u8>, Report)> {
    let mut new = Vec::new();
    let report = match source {
        Source::Path(path) => {
            let file = open_old(path, options)?;
            with_text(&file, |old, name| options.upgrade_from(old, name, &mut new))?
        }
        Source::Memory { bytes, name } => options.upgrade_from(&bytes[..], name, &mut new)?,
    };
    Ok((new, report))
}
