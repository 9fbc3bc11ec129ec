//! Changes laid over a document, and the writer that leaves all else as it was.

use std::collections::BTreeMap;
use std::io::{self, BufWriter, Write};
use std::ops::Range;

use rayon::prelude::*;

use super::document::Document;
use super::header::Header;
use super::split::starts_with_word;
use super::value::Value;
use super::write::{write_instance, write_statement};
use crate::instance_id::InstanceId;
use crate::text::Encoding;
use crate::threads::Spread;

/// Fewer edits than this are not worth handing to another thread.
const EDITS_PER_TASK: usize = 1024;

/// Instances to replace, add or remove. The last edit of an id counts.
#[derive(Clone, Debug, Default)]
pub(crate) struct Edits {
    instances: BTreeMap<InstanceId, Edit>,
    /// Instances to replace or add whose statements are spelt already. None is in `instances`.
    statements: BTreeMap<InstanceId, Vec<u8>>,
    /// The header's entities to replace, by name, with their fields.
    header: BTreeMap<&'static str, Vec<Value<'static>>>,
}

/// What becomes of one instance.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Edit {
    Set {
        type_name: String,
        values: Vec<Value<'static>>,
    },
    Remove,
}

impl Edit {
    /// The text of the instance `id` up to its semicolon, unless it is removed.
    fn statement(&self, id: InstanceId) -> Option<Vec<u8>> {
        let Self::Set { type_name, values } = self else {
            return None;
        };
        let mut text = Vec::new();
        write_instance(&mut text, id, type_name, values);
        text.pop();
        Some(text)
    }
}

impl Edits {
    /// Replaces the instance with this id, or adds one.
    pub(crate) fn set(
        &mut self,
        id: InstanceId,
        type_name: impl AsRef<str>,
        values: Vec<Value<'static>>,
    ) {
        self.instances.insert(
            id,
            Edit::Set {
                type_name: type_name.as_ref().to_ascii_uppercase(),
                values,
            },
        );
    }

    /// Like [`Self::set`], with the text from the `#` to the semicolon.
    pub(crate) fn set_statement(&mut self, id: InstanceId, text: Vec<u8>) {
        self.statements.insert(id, text);
    }

    pub(crate) fn remove(&mut self, id: InstanceId) {
        self.instances.insert(id, Edit::Remove);
    }

    pub(crate) fn get(&self, id: InstanceId) -> Option<&Edit> {
        self.instances.get(&id)
    }

    /// The edits, in order of id.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (InstanceId, &Edit)> {
        self.instances.iter().map(|(&id, edit)| (id, edit))
    }

    /// Replaces the header's FILE_SCHEMA.
    pub(crate) fn set_schema(&mut self, label: &str) {
        let labels = Value::List(vec![Value::String(label.to_owned().into())]);
        self.set_header_entity("FILE_SCHEMA", vec![labels]);
    }

    /// Replaces those entities of the header in which `new` differs from `old`.
    pub(crate) fn set_header(&mut self, old: &Header, new: &Header) {
        let pairs = old
            .required_entities()
            .into_iter()
            .zip(new.required_entities());
        for (_, (name, fields)) in pairs.filter(|(old, new)| old != new) {
            self.set_header_entity(name, fields.into_iter().map(Value::into_owned).collect());
        }
    }

    /// Replaces an entity of the header, or adds it at the header's end.
    pub(crate) fn set_header_entity(&mut self, name: &'static str, fields: Vec<Value<'static>>) {
        self.header.insert(name, fields);
    }
}

/// A span of the file, and the text that takes its place.
struct Splice {
    span: Range<usize>,
    text: Vec<u8>,
}

impl Splice {
    fn insertion(offset: usize, text: Vec<u8>) -> Self {
        Self {
            span: offset..offset,
            text,
        }
    }

    /// Removes a statement, and its whole line if nothing else is on it.
    fn removal(bytes: &[u8], span: Range<usize>) -> Self {
        let end = span.end
            + bytes[span.end..]
                .iter()
                .take_while(|byte| is_indent(byte))
                .count();
        let span = match (line_start(bytes, span.start), &bytes[end..]) {
            (Some(start), [b'\r', b'\n', ..]) => start..end + 2,
            (Some(start), [b'\r' | b'\n', ..]) => start..end + 1,
            _ => span,
        };
        Self {
            span,
            text: Vec::new(),
        }
    }
}

/// Writes `document` with `edits` applied. Every other byte stays, as do encoding and line ends.
pub(crate) fn write_edited(
    document: &Document,
    edits: &Edits,
    out: &mut impl Write,
) -> io::Result<()> {
    let mut splices = splices(document, edits);
    splices.sort_by_key(|splice| (splice.span.start, splice.span.end));
    let bytes = document.bytes();
    let mut out = BufWriter::new(out);
    let mut copied = 0;
    for Splice { span, text } in splices {
        encode(
            &bytes[copied..span.start.max(copied)],
            document.utf16,
            &mut out,
        )?;
        encode(&text, document.utf16, &mut out)?;
        copied = span.end.max(copied);
    }
    encode(&bytes[copied..], document.utf16, &mut out)?;
    out.flush()
}

fn splices(document: &Document, edits: &Edits) -> Vec<Splice> {
    let line_end = line_end(document);
    let mut splices = Vec::new();
    let mut added = Vec::new();
    let spelt = edits
        .statements
        .iter()
        .map(|(&id, text)| (id, Some(text.clone())));
    let unspelt = Vec::from_iter(edits.iter())
        .into_par_iter()
        .spread(EDITS_PER_TASK);
    let statements: Vec<_> = unspelt.map(|(id, edit)| (id, edit.statement(id))).collect();
    for (id, text) in statements.into_iter().chain(spelt) {
        let span = document
            .find(id)
            .map(|slot| document.instance_span(document.index.entry(slot).start()));
        match (text, span) {
            (Some(text), Some(span)) => splices.push(Splice { span, text }),
            (Some(text), None) => {
                added.extend_from_slice(&text);
                added.extend_from_slice(line_end);
            }
            (None, Some(span)) => splices.push(Splice::removal(document.bytes(), span)),
            (None, None) => {}
        }
    }
    // A hidden duplicate must not come to light when the instance that hid it goes.
    for &(id, start) in &document.index.duplicates {
        if edits.get(id) == Some(&Edit::Remove) {
            splices.push(Splice::removal(
                document.bytes(),
                document.instance_span(start),
            ));
        }
    }
    if !added.is_empty() {
        splices.push(addition(document, added));
    }
    // The order of the names is the one that the standard gives the three entities.
    for (name, fields) in &edits.header {
        splices.push(header_entity(document, name, fields));
    }
    splices
}

/// Puts new instances at the end of the last data section, which is made if the file has none.
fn addition(document: &Document, instances: Vec<u8>) -> Splice {
    let (bytes, outline) = (document.bytes(), &document.outline);
    if let Some(end) = outline.data_end {
        return Splice::insertion(line_start(bytes, end).unwrap_or(end), instances);
    }
    let file_end = outline.file_end.unwrap_or(bytes.len());
    if !outline.data_openings.is_empty() {
        return Splice::insertion(file_end, instances);
    }
    let line_end = line_end(document);
    Splice::insertion(
        file_end,
        [b"DATA;", line_end, &instances, b"ENDSEC;", line_end].concat(),
    )
}

/// Replaces an entity of the header, or adds one.
fn header_entity(document: &Document, name: &str, fields: &[Value<'_>]) -> Splice {
    let mut text = Vec::new();
    write_statement(&mut text, name, fields);
    text.pop();
    let mut entities = document.outline.header_entities.iter();
    match entities.rfind(|span| starts_with_word(&document.bytes()[span.start..], name.as_bytes()))
    {
        Some(span) => Splice {
            span: span.clone(),
            text,
        },
        None => Splice::insertion(
            document.outline.header_end,
            [line_end(document), &text].concat(),
        ),
    }
}

/// The start of the line, if only indentation stands between it and `offset`.
fn line_start(bytes: &[u8], offset: usize) -> Option<usize> {
    let last = bytes[..offset].iter().rposition(|byte| !is_indent(byte))?;
    matches!(bytes[last], b'\n' | b'\r').then_some(last + 1)
}

/// The line end in use where the data starts, since a header is often pasted from elsewhere.
fn line_end(document: &Document) -> &'static [u8] {
    let data_start = document
        .outline
        .data_openings
        .first()
        .map_or(0, |span| span.end);
    let data = &document.bytes()[data_start..];
    match memchr::memchr2(b'\n', b'\r', data).map(|at| &data[at..]) {
        Some([b'\r', b'\n', ..]) => b"\r\n",
        Some([b'\r', ..]) => b"\r",
        _ => b"\n",
    }
}

/// Writes `text` as it is, or as UTF-16 in the byte order that the file came in.
fn encode(text: &[u8], utf16: Option<Encoding>, out: &mut impl Write) -> io::Result<()> {
    let to_bytes = match utf16 {
        None => return out.write_all(text),
        Some(Encoding::Utf16Be) => u16::to_be_bytes,
        Some(_) => u16::to_le_bytes,
    };
    String::from_utf8_lossy(text)
        .encode_utf16()
        .try_for_each(|unit| out.write_all(&to_bytes(unit)))
}

fn is_indent(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t')
}
