//! The model to any format.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::{Format, Input, Sink, write_step, write_whole};
use crate::error::{Error, Hint, Result};
use crate::ifc;
use crate::model::{Model, Unit, json};
use crate::report::Report;

/// Writes a model in the format that the file's extension names. A failure leaves an existing file as it was.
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
    /// The format, whatever the extension says.
    pub format: Option<Format>,
    /// The unit of length of IFC and LandXML, instead of the model's.
    pub unit: Option<Unit>,
    /// How far, in metres, a curve may be off where a format has to approximate it. The default is 1 mm.
    pub tolerance: f64,
    /// The reference system of the coordinates for GeoJSON, such as `EPSG:25832`, instead of the model's.
    pub crs: Option<String>,
    /// The IFC file that the model came from. The output is that file with the model's edits and nothing else changed.
    pub base: Option<PathBuf>,
    /// How the axes of the base's linear placements are meant. It has to be what the model was read with.
    pub axes: ifc::Axes,
    /// The time in the file's header, in seconds since 1970. The default is `SOURCE_DATE_EPOCH`, or now.
    pub time: Option<i64>,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self {
            format: None,
            unit: None,
            tolerance: 1e-3,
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

    /// Writes to memory or a stream, in the format that the options name, or with a base as IFC.
    ///
    /// # Errors
    /// As [`Self::write`].
    pub fn write_to(&self, model: &Model, mut out: impl Write) -> Result<Report> {
        self.write_sink(model, Sink::Stream(&mut out))
    }

    pub(crate) fn format_for(&self, path: Option<&Path>) -> Result<Format> {
        self.format
            .or_else(|| Format::of_path(path?))
            .ok_or_else(|| {
                let Some(path) = path.filter(|path| *path != Path::new("-")) else {
                    let error = Error::query("the output has no name to tell its format by");
                    return error.hint(Hint::StateFormat);
                };
                let error = Error::query(format_args!(
                    "the format of '{}' is not known",
                    path.display()
                ));
                let extension = path
                    .extension()
                    .map(|end| end.to_string_lossy().to_lowercase());
                match extension.as_deref() {
                    Some("csv") => error.hint(Hint::PrintTable),
                    Some("html") => error.advise("`chainage view` writes a page"),
                    _ => error.hint(Hint::NameOutput),
                }
            })
    }

    pub(crate) fn write_sink(&self, model: &Model, sink: Sink<'_>) -> Result<Report> {
        if let Some(base) = &self.base {
            return self.write_onto(model, Input::open(base)?, sink);
        }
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
                crate::itwin::write(&network, self.tolerance, out, &mut report)
            })?,
            Format::LandXml => {
                let time = self.time_stamp()?;
                write_whole(sink, |out| {
                    crate::landxml::write(&network, unit, self.tolerance, &time, out, &mut report)
                })?;
            }
            Format::GeoJson => write_whole(sink, |out| {
                crate::geojson::write(
                    &network,
                    self.crs.as_deref(),
                    self.tolerance,
                    out,
                    &mut report,
                )
            })?,
            Format::Json => write_whole(sink, |out| {
                json::write_model(model, out).map_err(|cause| Error::io("write the model", &cause))
            })?,
        }
        Ok(report)
    }

    /// Writes `base` with the model's edits.
    pub(crate) fn write_onto(&self, model: &Model, base: Input, sink: Sink<'_>) -> Result<Report> {
        let format = self
            .format
            .or_else(|| Format::of_path(sink.path()?))
            .unwrap_or(Format::Ifc);
        if !matches!(format, Format::Ifc | Format::IfcZip) || self.unit.is_some() {
            return Err(Error::query(
                "with a base, the output is IFC in the base's own units",
            ));
        }
        let (network, name, mut report) = (model.network()?, base.name.clone(), Report::default());
        let base = base.into_document(&mut report.warnings)?;
        let merged = write_step(sink, Some(format), |out| {
            ifc::merge(&base, &network, self.axes, out, &mut report)
        });
        merged
            .map_err(|error| error.in_file(&name))
            .map(|()| report)
    }

    /// ISO 8601 in UTC, such as `2026-01-31T12:00:00`.
    fn time_stamp(&self) -> Result<String> {
        let from_environment = std::env::var("SOURCE_DATE_EPOCH")
            .ok()
            .filter(|text| !text.is_empty());
        let seconds = match (self.time, from_environment) {
            (Some(seconds), _) => Some(seconds),
            (None, Some(text)) => text.trim().parse().ok(),
            (None, None) => Some(jiff::Timestamp::now().as_second()),
        };
        let time = seconds.and_then(|seconds| jiff::Timestamp::from_second(seconds).ok());
        let time = time.ok_or_else(|| {
            Error::query("the time or SOURCE_DATE_EPOCH is not a number of seconds since 1970")
        })?;
        Ok(time.to_string().trim_end_matches('Z').into())
    }
}
