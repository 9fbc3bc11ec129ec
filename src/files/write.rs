//! The model to any format.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::format::Format;
use super::input::Input;
use super::original::Original;
use super::output::{Sink, to_file, write_whole};
use super::output_file::OutputFile;
use super::packaging::Packaging;
use super::read::ReadOptions;
use crate::code_page::CodePage;
use crate::error::{Error, ErrorCode, Hint, Result};
use crate::limits::MAX_REPEATED_PROPERTY_BYTES;
use crate::model::{MILLIMETRE, MapConversion, Model, Network, Unit, json};
use crate::report::Report;
use crate::step::Document;
use crate::{crs, dxf, geojson, ifc, itwin, landxml};

/// Writes a model in the format that the file's extension names.
///
/// The report tells what the format has no place for. A failure leaves an existing file as it was.
///
/// The file that the model came from is not replaced if it holds more than would be written. An IFC
/// file is then taken as [the base](WriteOptions::base), so that it keeps the rest.
///
/// # Errors
/// If the model is unsound, the extension is unknown, or the file cannot be written; also if the
/// file is the model's original and would lose content that cannot be kept.
pub fn write(model: &Model, path: impl AsRef<Path>) -> Result<Report> {
    WriteOptions::default().write(model, path)
}

/// How to write.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WriteOptions {
    /// The format to write, instead of the one that the file's extension names.
    pub format: Option<Format>,
    /// The unit of length of IFC, LandXML and DXF, instead of the model's or the map's.
    pub unit: Option<Unit>,
    /// How far, in metres, a curve may be off where a format has to approximate it. The default is
    /// 1 mm.
    pub tolerance: f64,
    /// The reference system of the coordinates for GeoJSON, such as `EPSG:25832`, instead of the
    /// model's.
    pub crs: Option<String>,
    /// Whether DXF, LandXML and GeoJSON have the coordinates of the model's map, in the map's unit.
    /// Without it DXF has the project's and GeoJSON has degrees, and LandXML has the map's only if
    /// the map has no scale. The other formats hold the conversion itself.
    pub map: bool,
    /// The step in metres between the labelled ticks of stations in DXF. The default is 100 m with
    /// a plain tick every 20, or in feet 100 ft with one every 50.
    pub station_step: Option<f64>,
    /// The IFC file that the model came from. The output is that file with the model's edits, and
    /// with nothing else changed.
    pub base: Option<PathBuf>,
    /// How the axes of the base's linear placements are meant. This has to be what the model was
    /// read with.
    pub axes: ifc::Axes,
    /// The time in the file's header, in seconds since 1970. The default is the environment
    /// variable `SOURCE_DATE_EPOCH`, or else the present time.
    pub time: Option<i64>,
    /// The code page of the base, which the output keeps.
    pub encoding: Option<CodePage>,
    /// Whether to replace the file that the model came from, even though it holds more than is
    /// written; and whether the model wins where both it and its base have changed one thing.
    pub force: bool,
    /// How the axes of linear placements are written. `Auto` is relative to the curve in a new
    /// file, and the base's own form in a merge.
    pub written_axes: ifc::Axes,
    /// Whether the model is known to be sound, as one is that has just been read.
    pub(crate) is_validated: bool,
    /// The base, if it is in memory and [`Self::base`] names none.
    pub(crate) open_base: Option<Arc<Input>>,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self {
            format: None,
            unit: None,
            tolerance: MILLIMETRE,
            crs: None,
            map: false,
            station_step: None,
            base: None,
            axes: ifc::Axes::default(),
            time: None,
            encoding: None,
            force: false,
            is_validated: false,
            open_base: None,
            written_axes: ifc::Axes::default(),
        }
    }
}

impl WriteOptions {
    /// Sets [`Self::format`].
    #[must_use]
    pub fn with_format(mut self, format: Format) -> Self {
        self.format = Some(format);
        self
    }

    /// Sets [`Self::unit`].
    #[must_use]
    pub fn with_unit(mut self, unit: Unit) -> Self {
        self.unit = Some(unit);
        self
    }

    /// Sets [`Self::tolerance`].
    #[must_use]
    pub fn with_tolerance(mut self, tolerance: f64) -> Self {
        self.tolerance = tolerance;
        self
    }

    /// Sets [`Self::crs`].
    #[must_use]
    pub fn with_crs(mut self, crs: impl Into<String>) -> Self {
        self.crs = Some(crs.into());
        self
    }

    /// Sets [`Self::map`].
    #[must_use]
    pub fn with_map(mut self, map: bool) -> Self {
        self.map = map;
        self
    }

    /// Sets [`Self::station_step`].
    ///
    /// ```
    /// use chainage::{Format, WriteOptions};
    ///
    /// let model = chainage::read("samples/railway.ifc")?.model;
    /// let options = WriteOptions::default().with_format(Format::Dxf).with_map(true);
    /// let mut drawing = Vec::new();
    /// options.with_station_step(25.0).write_to(&model, &mut drawing)?;
    /// assert!(String::from_utf8_lossy(&drawing).contains("12+425"));
    /// # Ok::<(), chainage::Error>(())
    /// ```
    #[must_use]
    pub fn with_station_step(mut self, station_step: f64) -> Self {
        self.station_step = Some(station_step);
        self
    }

    /// Sets [`Self::base`].
    #[must_use]
    pub fn with_base(mut self, base: impl Into<PathBuf>) -> Self {
        self.base = Some(base.into());
        self
    }

    /// Sets [`Self::axes`].
    #[must_use]
    pub fn with_axes(mut self, axes: ifc::Axes) -> Self {
        self.axes = axes;
        self
    }

    /// Sets [`Self::time`].
    #[must_use]
    pub fn with_time(mut self, time: i64) -> Self {
        self.time = Some(time);
        self
    }

    /// Sets [`Self::encoding`].
    #[must_use]
    pub fn with_encoding(mut self, encoding: CodePage) -> Self {
        self.encoding = Some(encoding);
        self
    }

    /// Sets [`Self::force`].
    #[must_use]
    pub fn with_force(mut self, force: bool) -> Self {
        self.force = force;
        self
    }

    /// Sets [`Self::written_axes`].
    #[must_use]
    pub fn with_written_axes(mut self, written_axes: ifc::Axes) -> Self {
        self.written_axes = written_axes;
        self
    }

    /// Like [`write()`], with these options.
    ///
    /// # Errors
    /// As [`write()`]; also if the model does not belong to the base.
    pub fn write(&self, model: &Model, path: impl AsRef<Path>) -> Result<Report> {
        to_file(path.as_ref(), |sink| self.write_sink(model, sink))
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

    /// The way to the base's bytes, on disk or in memory, if there is a base.
    pub(crate) fn base_opener(&self) -> Option<Box<dyn Fn() -> Result<Input> + '_>> {
        match (&self.base, &self.open_base) {
            (Some(path), _) => Some(Box::new(|| Input::open(path)?.in_code_page(self.encoding))),
            (None, Some(input)) => Some(Box::new(|| Ok(input.duplicate()))),
            (None, None) => None,
        }
    }

    pub(crate) fn write_sink(&self, model: &Model, sink: Sink<'_, '_>) -> Result<Report> {
        let unit = self.unit.as_ref().map_or(Ok(()), Unit::check_length);
        unit.map_err(|error| error.coded(ErrorCode::BadArgument))?;
        match (self.base_opener(), sink) {
            (Some(open), sink) => self.write_onto(model, open()?, sink),
            (None, Sink::File(file)) if !self.force => self.write_sparing_original(model, file),
            (None, sink) => self.write_from_scratch(model, sink),
        }
    }

    /// Writes from scratch, unless that would destroy part of the model's own original.
    fn write_sparing_original(&self, model: &Model, file: &mut OutputFile<'_>) -> Result<Report> {
        let format = self.format_for(Some(file.path()))?;
        let report = self.write_from_scratch(model, Sink::File(file))?;
        match Original::at_risk(file, model, format, &self.reading()) {
            None => Ok(report),
            Some(original) if original.can_be_base && self.unit.is_none() => {
                let base = Input::open(file.path())?;
                self.write_onto(model, base, Sink::File(file))
                    .map_err(|cause| original.refusal_as_base(cause))
            }
            Some(original) => Err(original.refusal()),
        }
    }

    /// Refuses to write another base over `input`, the file that `model` was read from, if that
    /// holds more than the model does.
    #[cfg(feature = "cli")]
    pub(crate) fn spare_input(&self, model: &Model, input: &Path) -> Result<()> {
        if self.force {
            return Ok(());
        }
        let format = self.format_for(Some(input))?;
        match Original::at(input, model, format, &self.reading()) {
            Some(original) => Err(original.refusal()),
            None => Ok(()),
        }
    }

    /// How the model's original is read.
    fn reading(&self) -> ReadOptions {
        ReadOptions {
            axes: self.axes,
            encoding: self.encoding,
            ..ReadOptions::default()
        }
    }

    fn write_from_scratch(&self, model: &Model, sink: Sink<'_, '_>) -> Result<Report> {
        let format = self.format_for(sink.path())?;
        if format == Format::Json && self.is_validated {
            return write_model_file(model, sink);
        }
        let network = model.network()?;
        let unit = self.unit.as_ref().unwrap_or(&model.units.length);
        let mut report = Report::default();
        match format {
            Format::Ifc | Format::IfcZip => {
                let options = ifc::ExportOptions {
                    unit,
                    time_stamp: &ifc::time_stamp(self.time)?,
                    axes: self.written_axes,
                };
                Packaging::default().write(sink, Some(format), &mut report, |out, report| {
                    options.export(&network, out, report)
                })?;
            }
            Format::Itwin => write_whole(sink, |out| {
                refuse_repeated_sets(model)?;
                itwin::write(&network, self.tolerance, out, &mut report)
            })?,
            Format::LandXml => self.write_landxml(&network, sink, &mut report)?,
            Format::Dxf => self.write_dxf(&network, sink, &mut report)?,
            Format::GeoJson => write_whole(sink, |out| {
                refuse_repeated_sets(model)?;
                let crs = self.crs.as_deref();
                if self.map {
                    geojson::write_on_map(&network, crs, self.tolerance, out, &mut report)
                } else {
                    geojson::write(&network, crs, self.tolerance, out, &mut report)
                }
            })?,
            Format::Json => return write_model_file(model, sink),
        }
        Ok(report)
    }

    /// The model's map, if its coordinates are asked for.
    fn chosen_map(
        &self,
        network: &Network<'_>,
        report: &mut Report,
    ) -> Result<Option<MapConversion>> {
        let map = self.map.then(|| crs::map_for_output(network, None, report));
        map.transpose()
    }

    fn write_landxml(
        &self,
        network: &Network<'_>,
        sink: Sink<'_, '_>,
        report: &mut Report,
    ) -> Result<()> {
        let map = self.chosen_map(network, report)?;
        let options = landxml::XmlOptions {
            unit: self.unit.as_ref(),
            map: map.as_ref(),
            tolerance: self.tolerance,
            time: &ifc::time_stamp(self.time)?,
        };
        write_whole(sink, |out| landxml::write(network, &options, out, report))
    }

    fn write_dxf(
        &self,
        network: &Network<'_>,
        sink: Sink<'_, '_>,
        report: &mut Report,
    ) -> Result<()> {
        let map = self.chosen_map(network, report)?;
        let options = dxf::DxfOptions {
            unit: self.unit.as_ref(),
            map: map.as_ref(),
            tolerance: self.tolerance,
            station_step: self.station_step,
        };
        write_whole(sink, |out| dxf::write(network, &options, out, report))
    }

    /// Writes `base` with the model's edits.
    pub(crate) fn write_onto(
        &self,
        model: &Model,
        base: Input,
        sink: Sink<'_, '_>,
    ) -> Result<Report> {
        let format = self.format.or(sink.named_format()).unwrap_or(Format::Ifc);
        self.expect_base_format(format)?;
        let is_in_place = base.is_replaced_by(&sink);
        if format != Format::IfcZip && is_in_place && !self.force {
            base.packaging.refuse_to_drop_entries()?;
        }
        let network = model.network()?;
        let base = base.in_code_page(self.encoding)?;
        let (name, packaging) = (base.name.clone(), base.packaging.clone());
        let mut report = Report::default();
        let base = base.into_document(&mut report.warnings)?;
        if let Some(path) = sink.path().filter(|_| !is_in_place && !self.force)
            && let Some(original) = Original::beside_base(path, model, &base, &self.reading())
        {
            return Err(original.refusal());
        }
        packaging
            .write(sink, Some(format), &mut report, |out, report| {
                self.merge(&base, &network, out, report)
            })
            .map_err(|error| error.in_file(&name))?;
        Ok(report)
    }

    /// The text of `base` with the model's edits. Messages call the base `name`.
    pub(crate) fn merged_text(
        &self,
        model: &Model,
        base: &Document,
        name: &str,
        report: &mut Report,
    ) -> Result<Vec<u8>> {
        self.expect_base_format(self.format.unwrap_or(Format::Ifc))?;
        let mut text = Vec::new();
        self.merge(base, &model.network()?, &mut text, report)
            .map_err(|error| error.in_file(name))?;
        Ok(text)
    }

    fn expect_base_format(&self, format: Format) -> Result<()> {
        if !format.is_ifc() || self.unit.is_some() {
            return Err(Error::query(
                "with a base, the output is IFC in the base's own units",
            ));
        }
        Ok(())
    }

    fn merge(
        &self,
        base: &Document,
        network: &Network<'_>,
        out: &mut dyn Write,
        report: &mut Report,
    ) -> Result<()> {
        let options = ifc::MergeOptions::new(self.axes, self.written_axes, self.force);
        ifc::merge(base, network, options, out, report)
            .map_err(|error| error.coded(ErrorCode::CannotMerge))
    }
}

fn write_model_file(model: &Model, sink: Sink<'_, '_>) -> Result<Report> {
    write_whole(sink, |out| {
        json::write_model(model, out).map_err(|cause| Error::io("write the model", &cause))
    })?;
    Ok(Report::default())
}

/// Refuses a model that a format with no shared property sets would blow up.
fn refuse_repeated_sets(model: &Model) -> Result<()> {
    match model.excessive_repeats() {
        Some(bytes) if bytes > MAX_REPEATED_PROPERTY_BYTES => Err(Error::limit(format_args!(
            "repeating shared property sets for each object would take {} MiB, past the limit of \
             {} MiB",
            bytes >> 20,
            MAX_REPEATED_PROPERTY_BYTES >> 20
        ))
        .advise("give such a set to the objects' type instead")),
        _ => Ok(()),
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
