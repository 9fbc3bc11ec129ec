//! Any format to the model.
//!
//! The format's own reader makes a model and reports what it had to skip. The model is then
//! validated, and its unsound parts are skipped too. Only at the end does `keep_going` decide
//! whether anything skipped fails the job, so that a refusal can name every fault.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::format::Format;
use super::input::{DocumentParser, Input};
use crate::code_page::CodePage;
use crate::error::{Error, Result};
use crate::ifc::{self, Axes, PropertyScope};
use crate::instance_id::InstanceId;
use crate::model::baseline::SourceKind;
use crate::model::{Fault, GlobalId, Model, Network, json};
use crate::report::Report;
use crate::step::Document;
use crate::warning::WarningCode;
use crate::{itwin, landxml, text};

/// Excerpts are looked up for this many unsound parts, since each look-up searches the file.
const LOCATED_FAULTS: usize = 20;

/// Reads a file of any supported format, which is recognised by its content.
///
/// # Errors
/// If the file cannot be read, or an alignment or a located element would be lost or misplaced.
pub fn read(path: impl AsRef<Path>) -> Result<Reading> {
    ReadOptions::default().read(path)
}

/// How to read.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Whether to skip unsound alignments and elements, and list them in the report, instead of
    /// failing.
    pub keep_going: bool,
    /// How the axes of IFC's linear placements are meant.
    pub axes: Axes,
    /// Whether property sets may be left unread, which is faster when only geometry is wanted.
    pub skip_property_sets: bool,
    /// The code page of an IFC file whose text is neither escaped nor Unicode. The default is
    /// Windows-1252, with a warning.
    pub encoding: Option<CodePage>,
    /// Whether the model is only looked at, and so needs no baseline for a merge.
    pub(crate) is_for_queries: bool,
}

/// A sound model and the account of reading it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The model, which is sound: [`Model::network`] succeeds until it is edited.
    pub model: Model,
    /// Warnings, and what was skipped or left out.
    pub report: Report,
    /// What the file says of itself.
    pub source: Source,
    instances: FxHashMap<GlobalId, InstanceId>,
}

impl Reading {
    /// The instance of an IFC file that the model's object with this id was read from.
    ///
    /// The model's id is not the file's where that was missing, malformed or repeated. `None` for
    /// another format, and for an object that the file only implies.
    pub fn instance_of(&self, id: GlobalId) -> Option<InstanceId> {
        self.instances.get(&id).copied()
    }

    /// The id in the model of each instance that has been read as an object.
    pub(crate) fn ids_by_instance(&self) -> FxHashMap<InstanceId, GlobalId> {
        self.instances.iter().map(|(&id, &one)| (one, id)).collect()
    }

    /// Adds products of `document`, which was read, to the model's plain elements.
    pub(crate) fn add_products(
        &mut self,
        document: &Document,
        products: &[InstanceId],
    ) -> Result<()> {
        let (model, ids) = (&mut self.model, &mut self.instances);
        ifc::recording::add_unlocated_products(document, products, model, ids, &mut self.report)
    }
}

/// What a format's reader gives.
struct FileContents {
    model: Model,
    source: Source,
    /// The instance that each object of an IFC file came from.
    instances: FxHashMap<GlobalId, InstanceId>,
}

/// What a file says of itself.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Source {
    /// The format, as recognised by the content.
    pub format: Format,
    /// The edition of IFC or LandXML, such as `IFC4X3_RC4`.
    pub edition: Option<String>,
    /// The program that wrote the file.
    pub exporter: Option<String>,
    /// For IFC, the number of instances of each entity, the commonest first.
    pub entity_counts: Vec<(String, usize)>,
}

impl ReadOptions {
    /// Sets [`Self::keep_going`].
    #[must_use]
    pub fn with_keep_going(mut self, keep_going: bool) -> Self {
        self.keep_going = keep_going;
        self
    }

    /// Sets [`Self::axes`].
    #[must_use]
    pub fn with_axes(mut self, axes: Axes) -> Self {
        self.axes = axes;
        self
    }

    /// Sets [`Self::skip_property_sets`].
    #[must_use]
    pub fn with_skip_property_sets(mut self, skip_property_sets: bool) -> Self {
        self.skip_property_sets = skip_property_sets;
        self
    }

    /// Sets [`Self::encoding`].
    #[must_use]
    pub fn with_encoding(mut self, encoding: CodePage) -> Self {
        self.encoding = Some(encoding);
        self
    }

    /// Like [`read`], with these options.
    ///
    /// # Errors
    /// As [`read`].
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Reading> {
        self.read_input(Input::open(path.as_ref())?)
    }

    /// Like [`Self::read`], from memory or a stream. Messages call the input `name`.
    ///
    /// # Errors
    /// As [`read`].
    pub fn read_from(&self, reader: impl std::io::Read, name: &str) -> Result<Reading> {
        self.read_input(Input::from_reader(reader, name)?)
    }

    pub(crate) fn read_input(&self, input: Input) -> Result<Reading> {
        let input = input.in_code_page(self.encoding)?;
        let name = input.name.clone();
        let mut report = Report::default();
        input.packaging.leave_out(&mut report);
        let contents = self.read_format(input, &mut report);
        self.conclude(contents, &name, report)
    }

    /// Reads an IFC file that is indexed already. `report` has what opening the file said.
    pub(crate) fn read_document(
        &self,
        document: &Document,
        name: &str,
        format: Format,
        mut report: Report,
    ) -> Result<Reading> {
        let contents = self.read_ifc(document, format, &mut report);
        self.conclude(contents, name, report)
    }

    /// How a STEP file is indexed.
    pub(crate) fn parser(&self) -> DocumentParser {
        match self.keep_going {
            true => Document::parse_tolerant,
            false => Document::parse,
        }
    }

    /// Decides whether what was skipped fails the job, and records the model's baseline.
    fn conclude(
        &self,
        contents: Result<FileContents>,
        name: &str,
        mut report: Report,
    ) -> Result<Reading> {
        let FileContents {
            mut model,
            source,
            instances,
        } = contents.map_err(|error| error.in_file(name))?;
        report
            .verdict(self.keep_going)
            .map_err(|error| error.in_file(name))?;
        let is_told = report.warnings.contains(WarningCode::NoAlignments);
        if model.alignments.is_empty() && report.skipped.is_empty() && !is_told {
            report.warn(WarningCode::NoAlignments, || {
                Error::invalid("the file has no alignments")
            });
        }
        if let Some(kind) = self.source_kind(source.format, &report)
            && !self.is_for_queries
        {
            model.set_baseline(kind);
        }
        Ok(Reading {
            model,
            report: report.in_file(name),
            source,
            instances,
        })
    }

    /// What a model that was read so can hold. A model file says that itself.
    fn source_kind(&self, format: Format, report: &Report) -> Option<SourceKind> {
        Some(match format {
            Format::Ifc | Format::IfcZip if self.skip_property_sets => {
                SourceKind::IfcWithoutProperties
            }
            Format::Ifc | Format::IfcZip => SourceKind::Ifc,
            Format::LandXml => SourceKind::LandXml,
            Format::Itwin if report.skipped.is_empty() => SourceKind::Itwin,
            Format::Itwin => SourceKind::Excerpt,
            Format::Json | Format::GeoJson | Format::Dxf => return None,
        })
    }

    /// The sound part of the input's model.
    fn read_format(&self, input: Input, report: &mut Report) -> Result<FileContents> {
        let (model, source) = match input.format {
            Format::Ifc => {
                let format = input.stored_format();
                let document = input.into_document_by(self.parser(), &mut report.warnings)?;
                return self.read_ifc(&document, format, report);
            }
            Format::LandXml => read_landxml(&input.bytes, report)?,
            Format::Itwin => (read_itwin(&input.bytes, report)?, Source::of(Format::Itwin)),
            // An input is never a zip, and GeoJSON is refused when it is recognised.
            other => (read_model_file(&input.bytes, report)?, Source::of(other)),
        };
        Ok(FileContents {
            model,
            source,
            instances: FxHashMap::default(),
        })
    }

    fn read_ifc(
        &self,
        document: &Document,
        format: Format,
        report: &mut Report,
    ) -> Result<FileContents> {
        let source = Source {
            format,
            edition: document.header().schemas.first().cloned(),
            exporter: ifc::exporter(document),
            entity_counts: ifc::entity_counts(document),
        };
        let scope = if self.skip_property_sets {
            PropertyScope::GeometryOnly
        } else {
            PropertyScope::All
        };
        let (mut model, origins) = ifc::import(document, self.axes, scope, report)?;
        make_sound(&mut model, report, &|fault| origins.locate(document, fault))?;
        // The import has judged each unmarked equation already, with more of the file to go by.
        report.warnings.withdraw(WarningCode::OldStations);
        Ok(FileContents {
            model,
            source,
            instances: origins.objects,
        })
    }
}

impl Source {
    /// For a file that says nothing of itself.
    fn of(format: Format) -> Self {
        Self {
            format,
            edition: None,
            exporter: None,
            entity_counts: Vec::new(),
        }
    }
}

fn read_landxml(bytes: &[u8], report: &mut Report) -> Result<(Model, Source)> {
    let mut imported = landxml::read(bytes, report)?;
    make_sound(&mut imported.model, report, &|fault| fault.error)?;
    let source = Source {
        edition: imported.edition,
        exporter: imported.exporter,
        ..Source::of(Format::LandXml)
    };
    Ok((imported.model, source))
}

fn read_itwin(bytes: &[u8], report: &mut Report) -> Result<Model> {
    itwin::read(&text::decode(bytes).0, report, make_sound)
}

fn read_model_file(bytes: &[u8], report: &mut Report) -> Result<Model> {
    let text = text::decode(bytes).0;
    let mut model = json::read(&text)?;
    make_sound(&mut model, report, &|fault| locate_in_text(&text, fault))?;
    Ok(model)
}

/// Skips what is unsound, and adds the warnings that every format shares. `locate` points a fault
/// at its place in the file.
fn make_sound(
    model: &mut Model,
    report: &mut Report,
    locate: &dyn Fn(Fault) -> Error,
) -> Result<()> {
    let (mut network, faults) = Network::build(model)?;
    if !faults.is_empty() {
        for (position, fault) in model.remove_unsound()?.into_iter().enumerate() {
            report.skip(if position < LOCATED_FAULTS {
                locate(fault)
            } else {
                fault.error
            });
        }
        network = model.network()?;
    }
    report.warnings.merge(network.warnings());
    Ok(())
}

/// Points a fault at the last place where a model file declares its id, if there is one.
fn locate_in_text(text: &str, fault: Fault) -> Error {
    let id = fault.id.to_string();
    let is_declaration = |at: &usize| {
        text[..*at]
            .trim_end_matches(|c: char| !c.is_alphabetic())
            .ends_with("globalId")
    };
    let mentions = text.match_indices(&id).map(|(at, _)| at);
    match mentions.filter(is_declaration).last() {
        Some(at) => fault.error.at(text.as_bytes(), at..at + id.len()),
        None => fault.error,
    }
}
