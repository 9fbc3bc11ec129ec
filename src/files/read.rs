//! Any format to the model.

use std::path::Path;

use super::{Format, Input};
use crate::error::{Error, Result};
use crate::ifc::{self, Axes};
use crate::model::{Fault, Model, Network, json};
use crate::report::Report;
use crate::step::Document;
use crate::text;
use crate::warning::WarningCode;

/// Excerpts are looked up for this many skipped things. Each look-up searches the file.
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
    /// Skips unsound alignments and elements, and lists them in the report, instead of failing.
    pub keep_going: bool,
    /// How the axes of IFC's linear placements are meant.
    pub axes: Axes,
    /// Allows property sets to be left unread, which is faster when only geometry is wanted.
    pub skip_property_sets: bool,
}

/// A sound model and the account of reading it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The model.
    pub model: Model,
    /// Warnings, and what was skipped or left out.
    pub report: Report,
    /// What the file says of itself.
    pub source: Source,
}

/// What a file says of itself.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Source {
    /// The format.
    pub format: Format,
    /// The edition, such as `IFC4X3_RC4`.
    pub edition: Option<String>,
    /// The program that wrote it.
    pub exporter: Option<String>,
    /// For IFC, the number of instances of each entity, the commonest first.
    pub entity_counts: Vec<(String, usize)>,
}

impl ReadOptions {
    /// Like [`read`], with these options.
    ///
    /// # Errors
    /// As [`read`].
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Reading> {
        self.read_input(Input::open(path.as_ref())?)
    }

    /// Reads from memory or a stream. Messages call the input `name`.
    ///
    /// # Errors
    /// As [`read`].
    pub fn read_from(&self, reader: impl std::io::Read, name: &str) -> Result<Reading> {
        self.read_input(Input::from_reader(reader, name)?)
    }

    pub(crate) fn read_input(&self, input: Input) -> Result<Reading> {
        let name = input.name.clone();
        let reading = self.convert(input).map_err(|error| error.in_file(&name))?;
        Ok(Reading {
            report: reading.report.in_file(&name),
            ..reading
        })
    }

    fn convert(&self, input: Input) -> Result<Reading> {
        let mut report = Report::default();
        let mut source = Source {
            format: input.format,
            edition: None,
            exporter: None,
            entity_counts: Vec::new(),
        };
        let model = if input.format == Format::Ifc {
            let parse = if self.keep_going {
                Document::parse_tolerant
            } else {
                Document::parse
            };
            let document = parse(input.bytes, &mut report.warnings)?;
            source.format = if input.was_zipped {
                Format::IfcZip
            } else {
                Format::Ifc
            };
            source.edition = document.header().schemas.first().cloned();
            (source.exporter, source.entity_counts) =
                (ifc::exporter(&document), ifc::entity_counts(&document));
            let (mut model, origins) =
                ifc::import(&document, self.axes, !self.skip_property_sets, &mut report)?;
            make_sound(&mut model, &mut report, |fault| {
                origins.locate(&document, fault)
            })?;
            model
        } else if input.format == Format::Itwin {
            let finish = |model: &mut _, report: &mut _, locate: &dyn Fn(_) -> _| {
                make_sound(model, report, locate)
            };
            crate::itwin::read(&text::decode(&input.bytes).0, &mut report, finish)?
        } else if input.format == Format::LandXml {
            let mut imported = crate::landxml::read(&input.bytes, &mut report)?;
            (source.edition, source.exporter) = (imported.edition, imported.exporter);
            make_sound(&mut imported.model, &mut report, |fault| fault.error)?;
            imported.model
        } else {
            let text = text::decode(&input.bytes).0;
            let mut model = json::read(&text)?;
            make_sound(&mut model, &mut report, |fault| {
                locate_in_text(&text, fault)
            })?;
            model
        };
        report.verdict(self.keep_going)?;
        if model.alignments.is_empty() && report.skipped.is_empty() {
            report.warn(WarningCode::NoAlignments, || {
                Error::invalid("the file has no alignments")
            });
        }
        Ok(Reading {
            model,
            report,
            source,
        })
    }
}

/// Prunes what is unsound, and adds the warnings that every format shares.
fn make_sound(
    model: &mut Model,
    report: &mut Report,
    locate: impl Fn(Fault) -> Error,
) -> Result<()> {
    let (network, faults) = Network::build(model)?;
    if faults.is_empty() {
        report.warnings.merge(network.warnings());
        return Ok(());
    }
    for (number, fault) in model.remove_unsound()?.into_iter().enumerate() {
        report.skip(if number < LOCATED_FAULTS {
            locate(fault)
        } else {
            fault.error
        });
    }
    report.warnings.merge(model.network()?.warnings());
    Ok(())
}

/// Points at the place where the id is declared, if the text has it.
fn locate_in_text(text: &str, fault: Fault) -> Error {
    let id = fault.id.to_string();
    let declares = |at: &usize| {
        text[..*at]
            .trim_end_matches(|c: char| !c.is_alphabetic())
            .ends_with("globalId")
    };
    match text
        .match_indices(&id)
        .map(|(at, _)| at)
        .filter(declares)
        .last()
    {
        Some(at) => fault.error.at(text.as_bytes(), at..at + id.len()),
        None => fault.error,
    }
}
