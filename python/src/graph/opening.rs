//! Files into memory and out again, and the names of their schemas.

use chainage::{ReadOptions, StepFile};
use pyo3::prelude::*;

use super::state::Shared;
use crate::errors::{Failure, Result};
use crate::files::{Source, Target, write_all};
use crate::{warnings, work};

/// The schema of a new file if none is named, as in IfcOpenShell.
const USUAL_SCHEMA: &str = "IFC4";

/// The major and minor version, the addendum and the corrigendum.
pub(super) type SchemaVersion = (u32, u32, u32, u32);

/// What stands before each number of a [`SchemaVersion`] in a schema's name.
const VERSION_MARKS: [&str; 4] = ["IFC", "X", "_ADD", "_TC"];

pub(super) fn open(py: Python<'_>, source: Source, options: ReadOptions) -> Result<Shared> {
    let step = source.run(py, move |source| {
        Ok(match source {
            Source::Path(path) => options.open(path)?,
            Source::Memory { bytes, name } => options.open_from(&bytes[..], name)?,
        })
    })?;
    warnings::emit(py, step.warnings())?;
    Ok(Shared::new(step))
}

/// An empty file, by the first of the three ways to name its schema that is given.
pub(super) fn empty(
    family: Option<&str>,
    identifier: Option<&str>,
    version: Option<SchemaVersion>,
) -> Result<Shared> {
    let name = match (identifier, version, family) {
        (Some(identifier), ..) => identifier.into(),
        (_, Some(version), _) => identifier_of(version),
        // A family means its newest edition.
        (.., Some(family)) if family.eq_ignore_ascii_case("IFC4X3") => "IFC4X3_ADD2".into(),
        (.., family) => family.unwrap_or(USUAL_SCHEMA).into(),
    };
    Ok(Shared::new(StepFile::new(&name)?))
}

/// The name of the file's schema: the standard's spelling for IFC, and otherwise the header's.
pub(super) fn schema_identifier(step: &StepFile) -> &str {
    let known = step.ifc_schema().map(|schema| schema.name());
    known.or(step.schema()).unwrap_or_default()
}

/// The schema's name without its addendum, corrigendum or draft.
pub(super) fn schema_family(step: &StepFile) -> &str {
    let identifier = schema_identifier(step);
    match (step.ifc_schema(), identifier.split_once('_')) {
        (Some(_), Some((family, _))) => family,
        _ => identifier,
    }
}

pub(super) fn schema_version(step: &StepFile) -> SchemaVersion {
    let identifier = step.ifc_schema().map_or("", |schema| schema.name());
    let number_after = |mark| identifier.split_once(mark)?.1.chars().next()?.to_digit(10);
    VERSION_MARKS
        .map(|mark| number_after(mark).unwrap_or(0))
        .into()
}

fn identifier_of(version: SchemaVersion) -> String {
    let parts = VERSION_MARKS.into_iter().zip(<[u32; 4]>::from(version));
    let stated = parts.filter(|&(mark, number)| number > 0 || mark == VERSION_MARKS[0]);
    stated
        .map(|(mark, number)| format!("{mark}{number}"))
        .collect()
}

pub(super) fn write(py: Python<'_>, shared: &Shared, target: Target) -> Result<()> {
    let report = match target {
        Target::Path(path) => {
            let step = shared.snapshot()?;
            // Even a small file may wait for a slow disk or a pipe.
            work::run(py, move || Ok(step.write(path)?))?
        }
        Target::Stream(stream) => {
            let (bytes, report) = to_bytes(py, shared)?;
            write_all(stream.bind(py), &bytes)?;
            report
        }
    };
    Ok(warnings::emit(py, report.warnings())?)
}

fn to_bytes(py: Python<'_>, shared: &Shared) -> Result<(Vec<u8>, chainage::Report)> {
    shared.run(py, |step| {
        let mut bytes = Vec::new();
        let report = step.write_to(&mut bytes)?;
        Ok((bytes, report))
    })
}

/// The file's text. One that is not UTF-8 is given in the canonical form, which is ASCII.
pub(super) fn to_text(py: Python<'_>, shared: &Shared) -> Result<String> {
    let (text, report) = shared.run(py, |step| {
        let mut bytes = Vec::new();
        let mut report = step.write_to(&mut bytes)?;
        if str::from_utf8(&bytes).is_err() {
            bytes.clear();
            report = step.write_canonical_to(&mut bytes)?;
        }
        Ok((
            String::from_utf8(bytes).map_err(Failure::bad_value)?,
            report,
        ))
    })?;
    warnings::emit(py, report.warnings())?;
    Ok(text)
}

/// Refuses a `format` or a wish for a zip that differs from what `target` is named as.
pub(super) fn check_format(target: &Target, format: Option<&str>, zipped: bool) -> Result<()> {
    let stated = format.map(|format| format.trim_start_matches('.').to_ascii_lowercase());
    let wants_zip = match stated.as_deref() {
        None if !zipped => return Ok(()),
        None | Some("ifczip") => true,
        Some("ifc") => zipped,
        Some(other) => {
            let message = format_args!("the format is '.ifc' or '.ifcZIP', not '.{other}'");
            return Err(Failure::bad_value(message));
        }
    };
    let extension = match target {
        Target::Path(path) => path.extension(),
        Target::Stream(_) => None,
    };
    if wants_zip == extension.is_some_and(|found| found.eq_ignore_ascii_case("ifczip")) {
        return Ok(());
    }
    Err(Failure::bad_value(
        "a file is zipped if its name ends in .ifczip, and only then",
    ))
}
