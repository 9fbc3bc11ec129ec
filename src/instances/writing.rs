//! The text of an edited file: the source's bytes, with the overlay spliced in.

use std::io::Write;
use std::sync::Arc;

use super::source::SourceDocument;
use super::store::InstanceStore;
use crate::error::{Error, Result};
use crate::step::{Document, Edits, Slot, write_edited, write_instance};
use crate::warning::Warnings;

/// One instance's text, from its `#` to its semicolon.
pub(super) fn statement(store: &InstanceStore, slot: Slot) -> Result<Vec<u8>> {
    if store.is_created(slot) {
        let mut text = Vec::new();
        write_instance(
            &mut text,
            store.id(slot),
            store.entity_name(slot),
            &store.values(slot)?,
        );
        text.pop();
        return Ok(text);
    }
    let record = store.source.record(slot);
    match store.overlay().values.contains_key(&slot) {
        true => record.with_values(store.edited_values(slot)),
        false => Ok(record.statement().to_vec()),
    }
}

pub(super) fn write_text(store: &InstanceStore, mut out: impl Write) -> Result<()> {
    let document = store.source.document();
    let mut edits = Edits::default();
    edits.set_header(document.header(), &store.header);
    for &slot in &store.overlay().removed {
        edits.remove(store.id(slot));
    }
    for &slot in store.overlay().values.keys() {
        edits.set_statement(store.id(slot), statement(store, slot)?);
    }
    write_edited(document, &edits, &mut out).map_err(|cause| Error::io("write the output", &cause))
}

/// The file as it would be written, for a job that takes a whole document. With no edits, that is
/// the source itself.
pub(super) fn current_source(store: &InstanceStore) -> Result<Arc<SourceDocument>> {
    let source = &store.source;
    if store.overlay().is_empty() && store.header == *source.document().header() {
        return Ok(Arc::clone(source));
    }
    let mut text = Vec::with_capacity(source.document().bytes().len());
    write_text(store, &mut text)?;
    Ok(Arc::new(SourceDocument::new(
        successor(store, text)?,
        source.edition(),
    )))
}

/// Indexes `text`, a later version of the store's file. It will not reuse the store's numbers.
pub(super) fn successor(store: &InstanceStore, text: Vec<u8>) -> Result<Document> {
    // Opening has judged the lapses already.
    let mut document = Document::parse_tolerant(text, &mut Warnings::default())?;
    document.reserve_ids(store.max_id());
    Ok(document)
}
