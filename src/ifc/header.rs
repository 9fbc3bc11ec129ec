//! What a file says of itself: its edition, its exporter and the entities that it uses.

use crate::error::Error;
use crate::schema::Edition;
use crate::step::Document;
use crate::warning::{WarningCode, Warnings};

/// The first schema that the header names, or nothing.
pub(crate) fn schema_label(document: &Document) -> &str {
    document.header().schemas.first().map_or("", String::as_str)
}

/// The edition to read a document by, or `None` for a STEP file of any other schema.
///
/// Some exporters write alignments under the label of an edition that has none, or one of their
/// own. The entities then decide, with a warning.
pub(crate) fn edition_of(document: &Document, warnings: &mut Warnings) -> Option<Edition> {
    let label = schema_label(document);
    let has = |entity: &str| document.type_names().any(|name| name == entity);
    let stated = Edition::from_label(label);
    let outgrows_label = !stated.is_some_and(Edition::has_alignments)
        && (has("IFCALIGNMENT") || has("IFCLINEARPLACEMENT"));
    let edition = match stated {
        _ if outgrows_label && has("IFCALIGNMENTCURVE") => Edition::Ifc4x1,
        _ if outgrows_label => Edition::Add2,
        Some(edition) => edition,
        None if label.to_uppercase().starts_with("IFC4") => Edition::Add2,
        None => return None,
    };
    if stated != Some(edition) {
        let read_as = edition.label();
        warnings.add(WarningCode::SchemaLabel, || {
            Error::invalid(format_args!(
                "the schema '{label:.40}' is unknown or does not fit the content; \
                 it is read as {read_as}"
            ))
        });
    }
    Some(edition)
}

/// The program that wrote a document.
pub(crate) fn exporter(document: &Document) -> Option<String> {
    let header = document.header();
    let mut names = vec![header.originating_system.trim(), header.preprocessor.trim()];
    names.retain(|name| !name.is_empty());
    names.dedup();
    (!names.is_empty()).then(|| names.join("; "))
}

/// The number of instances of each entity, the commonest first.
pub(crate) fn entity_counts(document: &Document) -> Vec<(String, usize)> {
    let edition = Edition::from_label(schema_label(document));
    let schema = edition.unwrap_or(Edition::Add2).schema();
    let spelt = |name: &str| {
        schema
            .entity(name)
            .map_or(name, |known| known.name())
            .to_owned()
    };
    let mut counts: Vec<_> = document
        .type_counts()
        .into_iter()
        .map(|(name, count)| (spelt(name), count))
        .collect();
    counts.sort_by(|a, b| b.1.cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
    counts
}
