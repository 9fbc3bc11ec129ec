//! One record's text, read and rewritten a parameter at a time.
//!
//! A parameter's position counts from 0. The parameters of a complex instance are its parts.

use std::ops::Range;

use memchr::memrchr;
use smallvec::SmallVec;

use super::document::Document;
use super::index::Slot;
use super::lapse::span_of;
use super::parser::{self, Visitor};
use super::split::{self, COMPLEX_INSTANCE};
use super::token::{self, Scalar, gap};
use super::value::{Builder, Value, decode};
use super::write::{write_part, write_value};
use crate::error::Result;
use crate::instance_id::InstanceId;

/// Where each parameter stands in the text of its record. Few entities have more than are inline.
pub(crate) type ParameterSpans = SmallVec<[Range<usize>; 16]>;

/// The text of one instance of a document.
#[derive(Clone, Copy)]
pub(crate) struct RecordText<'d> {
    document: &'d Document,
    slot: Slot,
    /// From the instance's `#` to that of the next.
    text: &'d [u8],
}

impl<'d> RecordText<'d> {
    #[inline]
    pub(crate) fn new(document: &'d Document, slot: Slot) -> Self {
        Self {
            document,
            slot,
            text: document.text(slot),
        }
    }

    /// The text from the `#` to the semicolon.
    pub(crate) fn statement(&self) -> &'d [u8] {
        let start = self.document.index.entry(self.slot).start();
        &self.document.bytes()[self.document.instance_span(start)]
    }

    /// Finds the parameters, and builds none.
    pub(crate) fn spans(&self) -> Result<ParameterSpans> {
        let mut finder = SpanFinder {
            text: self.text,
            depth: 0,
            spans: ParameterSpans::new(),
        };
        self.parse(&mut finder)?;
        Ok(finder.spans)
    }

    /// The parameter at `position`, which is unset if the record stops before that.
    pub(crate) fn value(&self, spans: &ParameterSpans, position: usize) -> Result<Value<'d>> {
        let Some(span) = spans.get(position) else {
            return Ok(Value::Unset);
        };
        // The end of a string is known by what follows it, so the text is not cut at the span's.
        let (text, mut builder) = (&self.text[span.start..], Builder(Vec::new()));
        let parsed = match self.is_complex() {
            true => parser::part(text, &mut builder),
            false => parser::parameter(text, 0, &mut builder),
        };
        parsed.map_err(|failure| self.document.explain(failure, self.text))?;
        Ok(builder.0.pop().unwrap_or(Value::Unset))
    }

    /// The first parameter, whatever follows it.
    pub(crate) fn first_value(&self) -> Option<Value<'d>> {
        let mut builder = Builder(Vec::new());
        parser::parameter(gap(&self.text[self.opening()?..]), 0, &mut builder).ok()?;
        builder.0.pop()
    }

    /// Calls `visit` with each value that holds no other, and the position of its parameter.
    #[inline]
    pub(crate) fn for_each_simple(&self, visit: impl FnMut(usize, Value<'d>)) -> Result<()> {
        self.parse(&mut SimpleValues {
            visit,
            depth: 0,
            position: 0,
        })
    }

    /// Calls `found` with each reference and the position of its parameter, even if the record is
    /// broken.
    pub(crate) fn for_each_reference(&self, mut found: impl FnMut(usize, InstanceId)) {
        let Some((_, _, mut rest)) = split::instance_head(self.text) else {
            return;
        };
        // A mesh has its references, if any, before its long lists of numbers.
        let unread = memrchr(b'#', rest).map_or(rest.len(), |last| rest.len() - last - 1);
        let separator = if self.is_complex() { b')' } else { b',' };
        let (mut depth, mut position) = (0_usize, 0);
        while let [byte, after @ ..] = rest
            && rest.len() > unread
        {
            rest = match byte {
                b'#' => token::instance_name(rest).map_or(after, |(rest, id)| {
                    found(position, id);
                    rest
                }),
                b'\'' => token::string(rest).map_or(&[], |(rest, _)| rest),
                b'/' if after.starts_with(b"*") => {
                    token::after_comment(&after[1..]).unwrap_or_default()
                }
                b';' => return,
                _ => after,
            };
            depth = (depth + usize::from(*byte == b'(')).saturating_sub(usize::from(*byte == b')'));
            position += usize::from(depth == 1 && *byte == separator);
        }
    }

    /// The statement with other values at some positions, which are in order. Every other byte
    /// stays, as do those of a parameter that has the value already.
    pub(crate) fn with_values<'v>(
        &self,
        values: impl Iterator<Item = (usize, Value<'v>)>,
    ) -> Result<Vec<u8>> {
        let (spans, text) = (self.spans()?, self.statement());
        let write = if self.is_complex() {
            write_part
        } else {
            write_value
        };
        let end = spans
            .last()
            .map(|last| last.end)
            .or_else(|| self.opening())
            .unwrap_or_default();
        let (mut out, mut copied, mut count) = (Vec::new(), 0, spans.len());
        for (position, value) in values {
            if value == self.value(&spans, position)? {
                continue;
            }
            let span = spans.get(position).cloned().unwrap_or(end..end);
            out.extend_from_slice(&text[copied..span.start]);
            // A record that stops short is filled up.
            for added in count..=position {
                out.extend(Some(b',').filter(|_| added > 0));
                out.extend(Some(b'$').filter(|_| added < position));
            }
            write(&mut out, &value);
            (copied, count) = (span.end, count.max(position + 1));
        }
        out.extend_from_slice(&text[copied..]);
        Ok(out)
    }

    /// The offset just after the first parenthesis.
    fn opening(&self) -> Option<usize> {
        let (_, _, body) = split::instance_head(self.text)?;
        Some(self.text.len() - gap(body).strip_prefix(b"(")?.len())
    }

    fn is_complex(&self) -> bool {
        self.document.type_name(self.slot) == COMPLEX_INSTANCE
    }

    #[inline]
    fn parse(&self, visitor: &mut impl Visitor<'d>) -> Result<()> {
        match parser::instance(self.text, visitor) {
            Ok(_) => Ok(()),
            Err(failure) => Err(self.document.explain(failure, self.text)),
        }
    }
}

/// A visitor that notes where each parameter stands.
struct SpanFinder<'d> {
    text: &'d [u8],
    /// How many lists are open.
    depth: usize,
    spans: ParameterSpans,
}

impl<'d> Visitor<'d> for SpanFinder<'d> {
    type Outer = ();

    fn scalar(&mut self, _: Scalar<'d>) {}

    fn open_list(&mut self) {
        self.depth += 1;
    }

    fn close_list(&mut self, (): ()) {
        self.depth -= 1;
    }

    #[inline]
    fn close_item(&mut self, spelling: &'d [u8]) {
        if self.depth == 0 {
            self.spans.push(span_of(spelling, self.text));
        }
    }
}

/// A visitor that decodes each simple value and hands it on, so that no list is built.
struct SimpleValues<F> {
    visit: F,
    /// How many lists are open.
    depth: usize,
    position: usize,
}

impl<'d, F: FnMut(usize, Value<'d>)> Visitor<'d> for SimpleValues<F> {
    type Outer = ();

    #[inline(always)]
    fn scalar(&mut self, scalar: Scalar<'d>) {
        decode(scalar, |value| (self.visit)(self.position, value));
    }

    fn open_list(&mut self) {
        self.depth += 1;
    }

    fn close_list(&mut self, (): ()) {
        self.depth -= 1;
    }

    #[inline(always)]
    fn close_item(&mut self, _: &'d [u8]) {
        self.position += usize::from(self.depth == 0);
    }
}
