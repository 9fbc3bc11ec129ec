//! A model to any format, to its page, or to a pickle.

use chainage::{Format, Model, Page, PlaceOptions, Placed, ReadOptions, Sheet, WriteOptions};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};

use super::handle::{Handle, as_key_error};
use super::keywords::{AXES, Keywords};
use super::reading::Input;
use super::report;
use crate::errors::Result;
use crate::files::{Source, Target, write_all};
use crate::work;

pub(super) fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(write, module)?)?;
    module.add_function(wrap_pyfunction!(dump, module)?)?;
    module.add_function(wrap_pyfunction!(page, module)?)
}

/// How a model is to be written, with a base that may be yet to be opened.
pub(super) struct Output {
    options: WriteOptions,
    base: Option<Input>,
}

impl Output {
    /// The base, and how it is read.
    pub(super) fn new(keywords: &Keywords<'_>) -> Result<Self> {
        let mut options = WriteOptions::default();
        options.axes = keywords.choice("base_axes", AXES)?.unwrap_or_default();
        options.encoding = keywords.parsed("base_encoding")?;
        let base = keywords.object("base")?.map(|base| base.extract());
        Ok(Self {
            options,
            base: base.transpose()?,
        })
    }

    pub(super) fn place(
        self,
        options: &PlaceOptions,
        model: &mut Model,
        sheet: Sheet<'_>,
    ) -> Result<Placed> {
        Ok(options.place_with_base(model, sheet, &self.with_base_opened()?)?)
    }

    fn with_base_opened(self) -> chainage::Result<WriteOptions> {
        Ok(match self.base {
            None => self.options,
            Some(Input::Unread(Source::Path(path))) => self.options.with_base(path),
            Some(Input::Open(file)) => self.options.with_open_base(&file)?,
            Some(Input::Unread(Source::Memory { bytes, name })) => {
                let mut reading = ReadOptions::default();
                reading.encoding = self.options.encoding;
                let file = reading.open_from(&bytes[..], &name)?;
                self.options.with_open_base(&file)?
            }
        })
    }
}

#[pyfunction]
fn write<'py>(
    py: Python<'py>,
    handle: &Handle,
    target: Target,
    keywords: Keywords<'py>,
) -> Result<Bound<'py, PyDict>> {
    let (shared, mut output) = (handle.whole(py)?, Output::new(&keywords)?);
    let options = &mut output.options;
    options.format = keywords.parsed("format")?;
    options.unit = keywords.parsed("unit")?;
    options.tolerance = keywords.number("tolerance")?.unwrap_or(options.tolerance);
    options.crs = keywords.text("crs")?;
    options.map = keywords.flag("map")?;
    options.station_step = keywords.number("every")?;
    options.written_axes = keywords.choice("written_axes", AXES)?.unwrap_or_default();
    options.time = keywords.get("time", "a whole number of seconds")?;
    options.force = keywords.flag("force")?;
    let report = match target {
        Target::Path(path) => work::run(py, move || {
            Ok(output.with_base_opened()?.write(shared.model(), path)?)
        })?,
        Target::Stream(stream) => {
            options.format.get_or_insert(Format::Ifc);
            let (bytes, report) = work::run(py, move || {
                let (options, mut bytes) = (output.with_base_opened()?, Vec::new());
                let report = options.write_to(shared.model(), &mut bytes)?;
                Ok((bytes, report))
            })?;
            write_all(stream.bind(py), &bytes)?;
            report
        }
    };
    report::fields(py, &report)
}

/// The model file, which holds all of a model and what it was when it was read.
#[pyfunction]
fn dump<'py>(py: Python<'py>, handle: &Handle) -> Result<Bound<'py, PyBytes>> {
    let shared = handle.whole(py)?;
    let bytes = work::run(py, move || {
        let (options, mut bytes) = (
            WriteOptions::default().with_format(Format::Json),
            Vec::new(),
        );
        options.write_to(shared.model(), &mut bytes)?;
        Ok(bytes)
    })?;
    Ok(PyBytes::new(py, &bytes))
}

#[pyfunction]
fn page(
    py: Python<'_>,
    handle: &Handle,
    alignment: Option<String>,
    file_name: Option<String>,
) -> Result<String> {
    let (shared, report) = (handle.whole(py)?, handle.report.clone());
    work::run(py, move || {
        let mut page = Page::new(shared.model()).report(&report);
        if let Some(key) = &alignment {
            page = page.alignment(key);
        }
        if let Some(name) = &file_name {
            page = page.file_name(name);
        }
        page.to_html().map_err(as_key_error)
    })
}
