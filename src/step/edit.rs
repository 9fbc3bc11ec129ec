//! Changes laid over a document, and the writer that leaves all else as it was.

use std::collections::BTreeMap;
use std::io::{self, BufWriter, Write};
use std::ops::Range;

use super::split::starts_with_word;
use super::write::{write_instance, write_statement};
use super::{Document, Value};
use crate::instance_id::InstanceId;
use crate::text::Encoding;

/// Instances to replace, add or remove. The last edit of a number counts.
#[derive(Clone, Debug, Default)]
pub(crate) struct Edits {
    instances: BTreeMap<InstanceId, Edit>,
    schema: Option<String>,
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

impl Edits {
    /// Replaces the instance with this number, or adds one.
    pub(crate) fn set(
        &mut self,
        number: InstanceId,
        type_name: impl AsRef<str>,
        values: Vec<Value<'static>>,
    ) {
        self.instances.insert(
            number,
            Edit::Set {
                type_name: type_name.as_ref().to_ascii_uppercase(),
                values,
            },
        );
    }

    pub(crate) fn remove(&mut self, number: InstanceId) {
        self.instances.insert(number, Edit::Remove);
    }

    pub(crate) fn get(&self, number: InstanceId) -> Option<&Edit> {
        self.instances.get(&number)
    }

    /// In order of number.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (InstanceId, &Edit)> {
        self.instances.iter().map(|(&number, edit)| (number, edit))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.instances.is_empty() && self.schema.is_none()
    }

    /// Replaces the header's FILE_SCHEMA.
    pub(crate) fn set_schema(&mut self, label: &str) {
        self.schema = Some(label.into());
    }
}

/// A span of the file and the text that takes its place.
type Splice = (Range<usize>, Vec<u8>);

impl Document {
    /// Writes the file with `edits` applied. Every other byte stays, and so do its encoding and line ends.
    pub(crate) fn write_edited(&self, edits: &Edits, out: &mut impl Write) -> io::Result<()> {
        let mut splices = self.splices(edits);
        splices.sort_by_key(|(span, _)| (span.start, span.end));
        let mut out = BufWriter::new(out);
        let mut copied = 0;
        for (span, text) in splices {
            self.encode(&self.bytes()[copied..span.start.max(copied)], &mut out)?;
            self.encode(&text, &mut out)?;
            copied = span.end.max(copied);
        }
        self.encode(&self.bytes()[copied..], &mut out)?;
        out.flush()
    }

    fn splices(&self, edits: &Edits) -> Vec<Splice> {
        let line_end = self.line_end();
        let (mut splices, mut added) = (Vec::new(), Vec::new());
        for (number, edit) in edits.iter() {
            let span = self
                .find(number)
                .map(|slot| self.instance_span(self.index.place(slot).start()));
            match (edit, span) {
                (Edit::Set { type_name, values }, Some(span)) => {
                    let mut text = Vec::new();
                    write_instance(&mut text, number, type_name, values);
                    text.pop();
                    splices.push((span, text));
                }
                (Edit::Set { type_name, values }, None) => {
                    write_instance(&mut added, number, type_name, values);
                    added.pop();
                    added.extend_from_slice(line_end);
                }
                (Edit::Remove, span) => {
                    splices.extend(span.map(|span| (self.with_its_line(span), Vec::new())))
                }
            }
        }
        // A hidden duplicate must not come to light when the instance that hid it goes.
        for &(number, start) in &self.index.duplicates {
            if edits.get(number) == Some(&Edit::Remove) {
                splices.push((self.with_its_line(self.instance_span(start)), Vec::new()));
            }
        }
        if !added.is_empty() {
            splices.push(self.addition(added));
        }
        splices.extend(
            edits
                .schema
                .as_deref()
                .map(|label| self.schema_splice(label)),
        );
        splices
    }

    fn addition(&self, instances: Vec<u8>) -> Splice {
        let Some(end) = self.outline.data_end else {
            let at = self.outline.file_end.unwrap_or(self.bytes().len());
            let line_end = self.line_end();
            let text = match self.outline.data_openings.is_empty() {
                true => [b"DATA;", line_end, &instances, b"ENDSEC;", line_end].concat(),
                false => instances,
            };
            return (at..at, text);
        };
        let at = self.line_start(end).unwrap_or(end);
        (at..at, instances)
    }

    fn schema_splice(&self, label: &str) -> Splice {
        let mut text = Vec::new();
        write_statement(
            &mut text,
            "FILE_SCHEMA",
            &[Value::List(vec![Value::String(label.into())])],
        );
        text.pop();
        let mut entities = self.outline.header_entities.iter();
        match entities.rfind(|span| starts_with_word(&self.bytes()[span.start..], b"FILE_SCHEMA")) {
            Some(span) => (span.clone(), text),
            None => (
                self.outline.header_end..self.outline.header_end,
                [self.line_end(), &text].concat(),
            ),
        }
    }

    /// The start of the line, if only indentation stands between it and `offset`.
    fn line_start(&self, offset: usize) -> Option<usize> {
        let last = self.bytes()[..offset]
            .iter()
            .rposition(|byte| !is_indent(byte))?;
        matches!(self.bytes()[last], b'\n' | b'\r').then_some(last + 1)
    }

    /// Widens `span` to its whole line, if nothing else is on it.
    fn with_its_line(&self, span: Range<usize>) -> Range<usize> {
        let end = span.end
            + self.bytes()[span.end..]
                .iter()
                .take_while(|byte| is_indent(byte))
                .count();
        match (self.line_start(span.start), &self.bytes()[end..]) {
            (Some(start), [b'\r', b'\n', ..]) => start..end + 2,
            (Some(start), [b'\r' | b'\n', ..]) => start..end + 1,
            _ => span,
        }
    }

    /// The line end in use where the data starts, since a header is often pasted from elsewhere.
    fn line_end(&self) -> &'static [u8] {
        let data = &self.bytes()[self
            .outline
            .data_openings
            .first()
            .map_or(0, |span| span.end)..];
        match memchr::memchr2(b'\n', b'\r', data).map(|at| &data[at..]) {
            Some([b'\r', b'\n', ..]) => b"\r\n",
            Some([b'\r', ..]) => b"\r",
            _ => b"\n",
        }
    }

    fn encode(&self, text: &[u8], out: &mut impl Write) -> io::Result<()> {
        let Some(order) = self.utf16 else {
            return out.write_all(text);
        };
        let to_bytes = if order == Encoding::Utf16Be {
            u16::to_be_bytes
        } else {
            u16::to_le_bytes
        };
        String::from_utf8_lossy(text)
            .encode_utf16()
            .try_for_each(|unit| out.write_all(&to_bytes(unit)))
    }
}

fn is_indent(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t')
}
