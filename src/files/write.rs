//! The model to any format.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::format::Format;
use super::input::Input;
use super::output::{Sink, write_step, write_whole};
use crate::error::{Error, Hint, Result};
use crate::model::{MILLIMETRE, Model, Unit, json};
use crate::report::Report;
use crate::{geojson, ifc, itwin, landxml};

/// Writes a model in the format that the file's extension names.
///
/// The report tells what the format has no place for. A failure leaves an existing file as it was.
///
/// # Errors
/// If the model is unsound, the extension is unknown, or the file cannot be written.
pub fn write(model: &Model, path: impl AsRef<Path>) -> Result<Report> {
    WriteOptions::default().write(model, path)
}

/// How to write.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WriteOptions {
    /// The format to write, instead of the one that the file's extension names.
    pub format: Option<Format>,
    /// The unit of length of IFC and LandXML, instead of the model's.
    pub unit: Option<Unit>,
    /// How far, in metres, a curve may be off where a format has to approximate it. The default is
    /// 1 mm.
    pub tolerance: f64,
    /// The reference system of the coordinates for GeoJSON, such as `EPSG:25832`, instead of the
    /// model's.
    pub crs: Option<String>,
    /// The IFC file that the model came from. The output is that file with the model's edits, and
    /// with nothing else changed.
    pub base: Option<PathBuf>,
    /// How the axes of the base's linear placements are meant. This has to be what the model was
    /// read with.
    pub axes: ifc::Axes,
    /// The time in the file's header, in seconds since 1970. The default is the environment
    /// variable `SOURCE_DATE_EPOCH`, or else the present time.
    pub time: Option<i64>,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self {
            format: None,
            unit: None,
            tolerance: MILLIMETRE,
            crs: None,
            base: None,
            axes: ifc::Axes::default(),
            time: None,
        }
    }
}

impl WriteOptions {
    /// Like [`write()`], with these options.
    ///
    /// # Errors
    /// As [`write()`]; also if the model does not belong to the base.
    pub fn write(&self, model: &Model, path: impl AsRef<Path>) -> Result<Report> {
        self.write_sink(model, Sink::File(path.as_ref()))
    }

    /// Writes to memory or a stream, in [`Self::format`], or as IFC if there is a base.
    ///
    /// # Errors
    /// As [`Self::write`], or if neither a format nor a base is set.
    pub fn write_to(&self, model: &Model, mut out: impl Write) -> Result<Report> {
        self.write_sink(model, Sink::Stream(&mut out))
    }

    /// The format of the options, or else the one that the output's name asks for.
    pub(crate) fn format_for(&self, path: Option<&Path>) -> Result<Format> {
        self.format
            .or_else(|| Format::of_path(path?))
            .ok_or_else(|| unknown_format(path))
    }

    pub(crate) fn write_sink(&self, model: &Model, sink: Sink<'_>) -> Result<Report> {
        match &self.base {
            Some(base) => self.write_onto(model, Input::open(base)?, sink),
            None => self.write_from_scratch(model, sink),
        }
    }

    fn write_from_scratch(&self, model: &Model, sink: Sink<'_>) -> Result<Report> {
        let format = self.format_for(sink.path())?;
        let network = model.network()?;
        let unit = self.unit.as_ref().unwrap_or(&model.units.length);
        let mut report = Report::default();
        match format {
            Format::Ifc | Format::IfcZip => {
                let time = self.time_stamp()?;
                write_step(sink, Some(format), |out| {
                    ifc::export(&network, unit, &time, out, &mut report)
                })?;
            }
            Format::Itwin => write_whole(sink, |out| {
                itwin::write(&network, self.tolerance, out, &mut report)
            })?,
            Format::LandXml => {
                let time = self.time_stamp()?;
                write_whole(sink, |out| {
                    landxml::write(&network, unit, self.tolerance, &time, out, &mut report)
                })?;
            }
            Format::GeoJson => write_whole(sink, |out| {
                let crs = self.crs.as_deref();
                geojson::write(&network, crs, self.tolerance, out, &mut report)
            })?,
            Format::Json => write_whole(sink, |out| {
                json::write_model(model, out).map_err(|cause| Error::io("write the model", &cause))
            })?,
        }
        Ok(report)
    }

    /// Writes `base` with the model's edits.
    pub(crate) fn write_onto(&self, model: &Model, base: Input, sink: Sink<'_>) -> Result<Report> {
        let format = self.format.or(sink.named_format()).unwrap_or(Format::Ifc);
        if !format.is_ifc() || self.unit.is_some() {
            return Err(Error::query(
                "with a base, the output is IFC in the base's own units",
            ));
        }
        let network = model.network()?;
        let name = base.name.clone();
        let mut report = Report::default();
        let base = base.into_document(&mut report.warnings)?;
        write_step(sink, Some(format), |out| {
            ifc::merge(&base, &network, self.axes, out, &mut report)
        })
        .map_err(|error| error.in_file(&name))?;
        Ok(report)
    }

    /// The time for a header, as ISO 8601 in UTC, such as `2026-01-31T12:00:00`.
    fn time_stamp(&self) -> Result<String> {
        let seconds = self.time.or_else(default_time);
        let Some(Ok(time)) = seconds.map(jiff::Timestamp::from_second) else {
            return Err(Error::query(
                "the time or SOURCE_DATE_EPOCH is not a number of seconds since 1970",
            ));
        };
        Ok(time.to_string().trim_end_matches('Z').into())
    }
}

/// Seconds since 1970. `None` if `SOURCE_DATE_EPOCH` is set to anything but a whole number.
fn default_time() -> Option<i64> {
    match std::env::var("SOURCE_DATE_EPOCH") {
        Ok(text) if !text.is_empty() => text.trim().parse().ok(),
        _ => Some(jiff::Timestamp::now().as_second()),
    }
}

/// The error for an output whose name, if it has one, asks for no format.
fn unknown_format(path: Option<&Path>) -> Error {
    let Some(path) = path.filter(|path| *path != Path::new("-")) else {
        let error = Error::query("the output has no name to tell its format by");
        return error.hint(Hint::StateFormat);
    };
    let error = Error::query(format_args!(
        "the format of '{}' is not known",
        path.display()
    ));
    let extension = path.extension().unwrap_or_default();
    match extension.to_string_lossy().to_lowercase().as_str() {
        "csv" => error.hint(Hint::PrintTable),
        "html" => error.advise("`chainage view` writes a page"),
        _ => error.hint(Hint::NameOutput),
    }
}
