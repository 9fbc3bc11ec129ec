//! The edition of IFC that a file is checked by, and the label in the header that names it.

use super::breaches::BreachLog;
use super::code::RuleCode;
use crate::error::Error;
use crate::ifc;
use crate::schema::Edition;
use crate::step::Document;
use crate::warning::Warnings;

/// The edition that fits the document, if there is one. A label that names no such edition is a
/// breach.
pub(super) fn edition_to_check_by(document: &Document, log: &mut BreachLog) -> Option<Edition> {
    let mut warnings = Warnings::default();
    let edition = ifc::edition_of(document, &mut warnings);
    for warning in &warnings {
        log.of(RuleCode::SchemaLabel)
            .add(|| at_schema_label(document, warning.first().clone()));
    }
    if edition.is_none() {
        report_no_edition(document, log);
    }
    edition
}

fn report_no_edition(document: &Document, log: &mut BreachLog) {
    let label = ifc::schema_label(document);
    let code = if label.to_uppercase().starts_with("IFC2X") {
        RuleCode::UncheckedEdition
    } else {
        RuleCode::SchemaLabel
    };
    let error = Error::invalid(format_args!(
        "the schema '{label:.60}' is no edition from IFC2X3 on, so only references are checked"
    ));
    log.of(code).add(|| at_schema_label(document, error));
}

/// Points `error` at the header's FILE_SCHEMA.
pub(super) fn at_schema_label(document: &Document, error: Error) -> Error {
    const KEYWORD: &[u8] = b"FILE_SCHEMA";
    match memchr::memmem::find(document.bytes(), KEYWORD) {
        Some(at) => error.at(document.bytes(), at..at + KEYWORD.len()),
        None => error,
    }
}
