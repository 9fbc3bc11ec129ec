//! A file's bytes with an index into them.

use std::fmt::{self, Debug};
use std::mem;
use std::ops::Range;
use std::sync::OnceLock;

use super::buffer::Buffer;
use super::header::Header;
use super::index::{Index, Slot};
use super::lapse::{Lapse, Tally, span_of};
use super::outline::Outline;
use super::token::{self, Stop};
use super::value::{Builder, Value};
use super::{parser, split};
use crate::error::{Error, ErrorCode, Hint, Result, line_ends};
use crate::instance_id::InstanceId;
use crate::limits::MAX_FILE_BYTES;
use crate::text::{self, Encoding, UTF8_MARK};
use crate::warning::Warnings;

/// The line number is kept for every block of this size, so finding a line counts through one block
/// at most.
const LINE_BLOCK_BYTES: usize = 4096;

/// An exchange file whose instances are parsed when asked for.
pub(crate) struct Document {
    /// The file as it came, except that UTF-16 has become UTF-8.
    bytes: Buffer,
    /// The byte order, if the file came as UTF-16.
    pub(super) utf16: Option<Encoding>,
    pub(super) index: Index,
    pub(super) outline: Outline,
    /// The lapses of the file as a whole. Those within records show when they are parsed.
    pub(super) lapses: Tally,
    header: Header,
    first_line_of_block: OnceLock<Vec<usize>>,
}

impl Document {
    /// Indexes a file. It refuses one from which instances may be missing, and does not look into
    /// the records.
    pub(crate) fn parse(bytes: impl Into<Buffer>, warnings: &mut Warnings) -> Result<Self> {
        let bytes = bytes.into();
        let chunk_bytes = split::chunk_bytes(bytes.len());
        let (document, guesses) = Self::read(bytes, chunk_bytes)?;
        let refusal = document
            .lapses
            .iter()
            .find(|(lapse, _)| lapse.refusal_advice().is_some());
        if let Some((lapse, cases)) = refusal {
            return Err(document.describe(lapse, cases.places[0].clone()));
        }
        document.warn(&document.lapses, warnings);
        document.warn(&guesses, warnings);
        Ok(document)
    }

    /// Like [`Self::parse`], but only warns of truncation, a missing header, stray text and numbers
    /// used twice.
    pub(crate) fn parse_tolerant(
        bytes: impl Into<Buffer>,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let bytes = bytes.into();
        let chunk_bytes = split::chunk_bytes(bytes.len());
        let (document, guesses) = Self::read(bytes, chunk_bytes)?;
        document.warn(&document.lapses, warnings);
        document.warn(&guesses, warnings);
        Ok(document)
    }

    /// Indexes a file in chunks of `chunk_bytes`. The tally holds the flaws of its strings.
    pub(super) fn read(bytes: Buffer, chunk_bytes: usize) -> Result<(Self, Tally)> {
        if bytes.len() as u64 > MAX_FILE_BYTES {
            return Err(Error::limit(format_args!(
                "the file is larger than {} GiB",
                MAX_FILE_BYTES >> 30
            )));
        }
        let mut lapses = Tally::default();
        let utf16 = text::utf16_order(&bytes);
        let bytes = if utf16.is_some() {
            lapses.add(Lapse::Utf16, 0..0);
            utf16_as_utf8(&bytes)
        } else {
            if bytes.starts_with(UTF8_MARK) {
                lapses.add(Lapse::ByteOrderMark, 0..0);
            }
            bytes
        };
        let start = text_start(&bytes)?;
        let mut chunks = split::split(&bytes, start, chunk_bytes);
        let mut statements = Vec::new();
        let mut guesses = Tally::default();
        for chunk in &mut chunks {
            statements.append(&mut chunk.others);
            guesses.merge(mem::take(&mut chunk.lapses));
        }
        let index = Index::new(chunks)?;
        let outline = Outline::new(&bytes, &statements, &index, &mut lapses);
        if !outline.has_start && index.numbers.is_empty() {
            let error =
                Error::invalid("this is not a STEP file: it does not start with `ISO-10303-21;`")
                    .coded(ErrorCode::Unsupported);
            return Err(error.at(&bytes, start..start + 1));
        }
        for &(_, start) in &index.duplicates {
            lapses.add(Lapse::Duplicate, head_span(&bytes, start));
        }
        let header = Header::read(&bytes, &outline.header_entities, &mut lapses);
        Ok((
            Self {
                bytes,
                utf16,
                index,
                outline,
                lapses,
                header,
                first_line_of_block: OnceLock::new(),
            },
            guesses,
        ))
    }

    pub(crate) fn header(&self) -> &Header {
        &self.header
    }

    /// How many instances there are.
    pub(crate) fn len(&self) -> usize {
        self.index.numbers.len()
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    #[inline]
    pub(crate) fn find(&self, id: InstanceId) -> Option<Slot> {
        self.index.find(id)
    }

    /// Every instance, in file order.
    pub(crate) fn slots(
        &self,
    ) -> impl DoubleEndedIterator<Item = Slot> + ExactSizeIterator + Clone + use<> {
        (0..self.len()).map(Slot::new)
    }

    #[inline]
    pub(crate) fn id(&self, slot: Slot) -> InstanceId {
        self.index.id(slot)
    }

    /// Has [`Self::max_id`] give at least `id`, so that an edit numbers its instances above that.
    pub(crate) fn reserve_ids(&mut self, id: InstanceId) {
        self.index.max_number = self.index.max_number.max(id.number());
    }

    /// The highest instance number, or 0.
    pub(crate) fn max_id(&self) -> InstanceId {
        InstanceId::new(self.index.max_number)
    }

    /// The numbers that a later instance uses again, once for each repeat. Only the first instance
    /// is indexed.
    #[cfg(test)]
    pub(crate) fn duplicates(&self) -> impl Iterator<Item = InstanceId> {
        self.index.duplicates.iter().map(|&(id, _)| id)
    }

    /// The instance's type name, in upper case.
    #[inline]
    pub(crate) fn type_name(&self, slot: Slot) -> &str {
        &self.index.type_names[self.type_index(slot)]
    }

    /// The position of the instance's type in [`Self::type_names`].
    #[inline]
    pub(crate) fn type_index(&self, slot: Slot) -> usize {
        self.index.entry(slot).type_index()
    }

    /// Each type name once, in the order met.
    pub(crate) fn type_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.index.type_names.iter().map(|name| &**name)
    }

    /// How many instances each type has, in the order met.
    pub(crate) fn type_counts(&self) -> Vec<(&str, usize)> {
        let mut counts: Vec<_> = self.type_names().map(|name| (name, 0)).collect();
        for slot in self.slots() {
            counts[self.type_index(slot)].1 += 1;
        }
        counts.retain(|&(_, count)| count > 0);
        counts
    }

    /// The instances of each type name, in file order.
    pub(crate) fn slots_by_type(&self) -> Vec<Vec<Slot>> {
        let mut by_type = vec![Vec::new(); self.type_names().len()];
        for slot in self.slots() {
            by_type[self.type_index(slot)].push(slot);
        }
        by_type
    }

    /// Parses an instance.
    pub(crate) fn values(&self, slot: Slot) -> Result<Vec<Value<'_>>> {
        let (text, mut builder) = (self.text(slot), Builder::new());
        match parser::instance(text, &mut builder) {
            Ok(_) => Ok(builder.0),
            Err(failure) => Err(self.explain(failure, text)),
        }
    }

    /// Calls `found` with each id that an instance refers to, even if its record is broken.
    pub(crate) fn references(&self, slot: Slot, found: impl FnMut(InstanceId)) {
        if let Some((_, _, body)) = split::instance_head(self.text(slot)) {
            split::references(body, found);
        }
    }

    /// Gives `error` the instance's number, line and an excerpt.
    pub(crate) fn locate(&self, error: Error, slot: Slot) -> Error {
        self.mark(
            error,
            head_span(&self.bytes, self.index.entry(slot).start()),
        )
        .in_instance(self.id(slot))
    }

    /// The line on which an instance starts, from 1.
    pub(crate) fn line_of(&self, slot: Slot) -> usize {
        self.line(self.index.entry(slot).start())
    }

    /// [`Self::locate`] by id. The error stays as it is if there is no such instance.
    pub(crate) fn locate_id(&self, error: Error, id: InstanceId) -> Error {
        match self.find(id) {
            Some(slot) => self.locate(error, slot),
            None => error,
        }
    }

    /// The text from the start of an instance to the start of the next.
    #[inline]
    pub(crate) fn text(&self, slot: Slot) -> &[u8] {
        &self.bytes[self.index.entry(slot).start()
            ..self.index.next_start(slot).unwrap_or(self.bytes.len())]
    }

    /// The whole statement of the instance at `start`.
    pub(super) fn instance_span(&self, start: usize) -> Range<usize> {
        start
            ..split::statement_end(
                &self.bytes,
                head_span(&self.bytes, start).end,
                &mut Tally::default(),
            )
    }

    /// The error for a parser's failure on the statement `text`.
    pub(super) fn explain<'a>(&self, failure: nom::Err<Stop<'a>>, text: &'a [u8]) -> Error {
        let (error, culprit) = parser::explain(failure, text);
        let error = self.mark(error, span_of(culprit, &self.bytes));
        match token::instance_name(text) {
            Ok((_, id)) => error.in_instance(id),
            Err(_) => error,
        }
    }

    /// The error for one case of a lapse.
    pub(super) fn describe(&self, lapse: Lapse, span: Range<usize>) -> Error {
        let mut error = Error::invalid(lapse.message()).coded(ErrorCode::Syntax);
        match (lapse, token::instance_name(&self.bytes[span.start..])) {
            (Lapse::BrokenRecord, _) => {
                if let Some(cause) = self.parse_failure(&self.bytes[span.clone()]) {
                    return cause;
                }
            }
            (Lapse::Duplicate, Ok((_, id))) => error = self.describe_duplicate(id),
            _ => {
                if let Some(slot) = self.instance_around(span.start) {
                    error = error.in_instance(self.id(slot));
                }
            }
        }
        if let Some(advice) = lapse.refusal_advice() {
            error = error.advise(advice);
        }
        if lapse == Lapse::Windows1252 {
            error = error.hint(Hint::NameCodePage);
        }
        self.mark(error, span)
    }

    /// Why the instance or other statement `text` cannot be parsed.
    fn parse_failure(&self, text: &[u8]) -> Option<Error> {
        let failure = match token::instance_name(text) {
            Ok(_) => parser::instance(text, &mut Builder::new()).err(),
            Err(_) => parser::statement(text, &mut Builder::new()).err(),
        };
        Some(self.explain(failure?, text))
    }

    fn describe_duplicate(&self, id: InstanceId) -> Error {
        let line = self.find(id).map_or(1, |first| self.line_of(first));
        Error::invalid(format_args!(
            "the number {id} is used twice, first on line {line}"
        ))
        .coded(ErrorCode::Syntax)
        .in_instance(id)
    }

    /// The instance whose statement holds the byte at `offset`.
    fn instance_around(&self, offset: usize) -> Option<Slot> {
        let slot = Slot::new(self.index.count_before(offset + 1).checked_sub(1)?);
        let span = self.instance_span(self.index.entry(slot).start());
        span.contains(&offset).then_some(slot)
    }

    /// Warns of the lapses whose reading is a guess.
    fn warn(&self, lapses: &Tally, warnings: &mut Warnings) {
        self.warn_of(lapses, |_| true, warnings);
    }

    pub(super) fn warn_of(
        &self,
        lapses: &Tally,
        is_wanted: impl Fn(Lapse) -> bool,
        warnings: &mut Warnings,
    ) {
        for (lapse, cases) in lapses.iter().filter(|&(lapse, _)| is_wanted(lapse)) {
            let Some(code) = lapse.warning() else {
                continue;
            };
            for _ in 0..cases.count {
                warnings.add(code, || self.describe(lapse, cases.places[0].clone()));
            }
        }
    }

    fn mark(&self, error: Error, span: Range<usize>) -> Error {
        let line = self.line(span.start);
        error.at_line(&self.bytes, span, line)
    }

    fn line(&self, offset: usize) -> usize {
        let first_lines = self.first_line_of_block.get_or_init(|| {
            let mut lines = vec![1];
            for block in 0..self.bytes.len() / LINE_BLOCK_BYTES {
                let start = block * LINE_BLOCK_BYTES;
                lines.push(lines[block] + line_ends(&self.bytes, start..start + LINE_BLOCK_BYTES));
            }
            lines
        });
        let block = offset / LINE_BLOCK_BYTES;
        first_lines[block] + line_ends(&self.bytes, block * LINE_BLOCK_BYTES..offset)
    }
}

/// UTF-16 as UTF-8. A byte-order mark stays one, so that an edited file can be given it back.
fn utf16_as_utf8(bytes: &[u8]) -> Buffer {
    let mark = if matches!(bytes, [0xFE | 0xFF, ..]) {
        UTF8_MARK
    } else {
        &[]
    };
    [mark, text::decode(bytes).0.as_bytes()].concat().into()
}

/// Where the text starts, after any byte-order mark. A file with no text is refused.
fn text_start(bytes: &[u8]) -> Result<usize> {
    let text = bytes.strip_prefix(UTF8_MARK).unwrap_or(bytes);
    if text
        .iter()
        .all(|&byte| byte == 0 || byte.is_ascii_whitespace())
    {
        return Err(Error::invalid("the file is empty")
            .coded(ErrorCode::Syntax)
            .advise("copy, download or export the file again"));
    }
    Ok(bytes.len() - text.len())
}

/// The span of the id and type name of the instance at `start`.
fn head_span(bytes: &[u8], start: usize) -> Range<usize> {
    start
        ..split::instance_head(&bytes[start..])
            .map_or(start, |(_, _, body)| bytes.len() - body.len())
}

impl Debug for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Document")
            .field("header", &self.header)
            .field("instances", &self.len())
            .finish_non_exhaustive()
    }
}
