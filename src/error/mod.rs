//! The one error type: a cause, a place and what to do about it.

mod code;
mod hint;

use std::fmt::{self, Display};
use std::io;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use miette::{
    Diagnostic, LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents,
};

pub(crate) use code::ErrorCode;
pub(crate) use hint::Hint;

use crate::instance_id::InstanceId;
use crate::text::shortened;

/// Characters in a message or a line of advice. Only a huge name or value from the input makes one
/// longer.
const LONGEST_MESSAGE: usize = 600;

/// Bytes of context on each side of a fault. A whole file can be one line, so an excerpt is cut to
/// fit a terminal.
const EXCERPT_REACH: usize = 60;

/// The bytes whose line ends are counted in one go.
const COUNTED_AT_ONCE: usize = 224;

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, where, and what to do about it. It is a [`miette::Diagnostic`].
///
/// `{}` prints the place and the message. `{:?}`, which `?` in `main` uses, adds the advice, and
/// `{:#?}` prints every field.
///
/// ```
/// let text = "ISO-10303-21;\nHEADER;\nENDSEC;\nDATA;\n#1=IFCWALL(";
/// let error = chainage::StepFile::from_reader(text.as_bytes(), "cut.ifc").unwrap_err();
/// assert_eq!((error.code(), error.file(), error.line()), ("syntax", Some("cut.ifc"), Some(5)));
/// ```
#[derive(Clone)]
pub struct Error(Box<ErrorDetails>);

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read or written.
    Io(io::ErrorKind),
    /// The input or the model is flawed.
    Invalid,
    /// The input is past one of the stated limits.
    Limit,
    /// The question has no answer, such as a station that the alignment does not have.
    Query,
}

#[derive(Clone, Debug)]
struct ErrorDetails {
    kind: ErrorKind,
    /// A finer code than that of the kind.
    code: Option<ErrorCode>,
    message: String,
    help: Option<String>,
    /// The hints whose words stand in the message or the advice.
    hints: Vec<Hint>,
    file: Option<String>,
    instance: Option<InstanceId>,
    excerpt: Option<Excerpt>,
    /// Nothing changes a cause, so a panic cannot leave it half changed.
    cause: Option<Arc<AssertUnwindSafe<io::Error>>>,
}

/// Part of one line of the input, with the fault marked.
#[derive(Clone, Debug)]
struct Excerpt {
    line: usize,
    text: String,
    mark: SourceSpan,
}

impl Error {
    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// A word for the cause, such as `syntax` or `out-of-range`, which stays the same from release
    /// to release. `docs/library.md` lists them.
    pub fn code(&self) -> &'static str {
        let of_kind = match self.0.kind {
            ErrorKind::Io(_) => ErrorCode::Io,
            ErrorKind::Invalid => ErrorCode::Unsound,
            ErrorKind::Limit => ErrorCode::Limit,
            ErrorKind::Query => ErrorCode::BadArgument,
        };
        self.0.code.unwrap_or(of_kind).as_str()
    }

    /// The cause in words, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do about the error.
    pub fn advice(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The path of the file at fault, or the name that a stream was given.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line of the input, from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.excerpt.as_ref().map(|excerpt| excerpt.line)
    }

    /// The number of the STEP instance at fault.
    pub fn instance(&self) -> Option<u64> {
        self.0.instance.map(InstanceId::number)
    }

    /// Whether the input may well be sound, and is only of a kind that is not read.
    pub(crate) fn is_unsupported(&self) -> bool {
        self.code() == ErrorCode::Unsupported.as_str()
    }

    pub(crate) fn instance_id(&self) -> Option<InstanceId> {
        self.0.instance
    }

    fn new(kind: ErrorKind, message: impl Display) -> Self {
        let message = one_line(&message.to_string());
        Self(Box::new(ErrorDetails {
            kind,
            code: None,
            message,
            help: None,
            hints: Vec::new(),
            file: None,
            instance: None,
            excerpt: None,
            cause: None,
        }))
    }

    #[cold]
    pub(crate) fn invalid(message: impl Display) -> Self {
        Self::new(ErrorKind::Invalid, message)
    }

    #[cold]
    pub(crate) fn limit(message: impl Display) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    #[cold]
    pub(crate) fn query(message: impl Display) -> Self {
        Self::new(ErrorKind::Query, message)
    }

    /// A failure to read or write. `action` completes "cannot …".
    #[cold]
    pub(crate) fn io(action: impl Display, cause: &io::Error) -> Self {
        let mut error = Self::new(
            ErrorKind::Io(cause.kind()),
            format_args!("cannot {action}: {cause}"),
        );
        error.0.cause = Some(Arc::new(AssertUnwindSafe(copy_of(cause))));
        error
    }

    /// Gives a flaw or a failed query a finer code, unless it has one already.
    pub(crate) fn coded(mut self, code: ErrorCode) -> Self {
        if matches!(self.0.kind, ErrorKind::Invalid | ErrorKind::Query) {
            self.0.code.get_or_insert(code);
        }
        self
    }

    /// Says what to do, in place of any earlier advice. Advice that names an option is a [`Hint`].
    pub(crate) fn advise(mut self, help: impl Display) -> Self {
        self.0.help = Some(
            help.to_string()
                .lines()
                .map(one_line)
                .collect::<Vec<_>>()
                .join("\n"),
        );
        self
    }

    /// Gives advice that names an option.
    pub(crate) fn hint(self, hint: Hint) -> Self {
        self.advise(&hint).quoting(hint)
    }

    /// Records that the words of `hint` are part of a longer message or advice.
    pub(crate) fn quoting(mut self, hint: Hint) -> Self {
        self.0.hints.push(hint);
        self
    }

    /// A copy whose hints are put in the words of `wording`.
    #[cfg(feature = "cli")]
    pub(crate) fn reworded(&self, wording: fn(&Hint) -> String) -> Self {
        let mut details = self.0.clone();
        for hint in std::mem::take(&mut details.hints) {
            let (old, new) = (hint.to_string(), wording(&hint));
            details.message = details.message.replace(&old, &new);
            details.help = details.help.map(|help| help.replace(&old, &new));
        }
        Self(details)
    }

    /// Puts what was being done in front of the message.
    pub(crate) fn context(mut self, subject: impl Display) -> Self {
        self.0.message = format!("{}: {}", one_line(&subject.to_string()), self.0.message);
        self
    }

    /// Names the file, unless one is named already.
    pub(crate) fn in_file(mut self, name: impl Display) -> Self {
        self.0
            .file
            .get_or_insert_with(|| printable(&name.to_string()));
        self
    }

    pub(crate) fn in_instance(mut self, id: InstanceId) -> Self {
        self.0.instance = Some(id);
        self
    }

    /// Marks `span` of `source`, counting the lines before it.
    pub(crate) fn at(self, source: &[u8], span: std::ops::Range<usize>) -> Self {
        let line = 1 + line_ends(source, 0..span.start.min(source.len()));
        self.at_line(source, span, line)
    }

    /// Like [`Self::at`], for a caller that knows the line.
    pub(crate) fn at_line(
        mut self,
        source: &[u8],
        span: std::ops::Range<usize>,
        line: usize,
    ) -> Self {
        let is_break = |byte: &u8| matches!(byte, b'\n' | b'\r');
        let start = span.start.min(source.len());
        let before = source[start.saturating_sub(EXCERPT_REACH)..start]
            .rsplit(is_break)
            .next()
            .unwrap_or_default();
        let rest = source[start..source.len().min(start + 2 * EXCERPT_REACH)]
            .split(is_break)
            .next()
            .unwrap_or_default();
        let (marked, after) = rest.split_at(span.len().min(rest.len()));
        let [before, marked, after] =
            [before, marked, after].map(|part| printable(&String::from_utf8_lossy(part)));
        let mark = (before.len(), marked.len()).into();
        self.0.excerpt = Some(Excerpt {
            line,
            text: before + &marked + &after,
            mark,
        });
        self
    }
}

/// An error with the system's number of `cause`, or else with its kind and words.
fn copy_of(cause: &io::Error) -> io::Error {
    match cause.raw_os_error() {
        Some(number) => io::Error::from_raw_os_error(number),
        None => io::Error::new(cause.kind(), cause.to_string()),
    }
}

fn one_line(text: &str) -> String {
    shortened(printable(text), LONGEST_MESSAGE)
}

/// Counts the LF, CRLF and lone CR line ends within `range` of `source`.
pub(crate) fn line_ends(source: &[u8], range: std::ops::Range<usize>) -> usize {
    let text = &source[range.clone()];
    // Each byte is paired with the next, and the very last, which has none, is counted apart. The
    // count of a chunk fits a byte, so the loop is vectorised.
    let next = source.get(range.start + 1..).unwrap_or_default();
    let mut count = usize::from(range.end == source.len() && matches!(text, [.., b'\n' | b'\r']));
    for (bytes, next) in text
        .chunks(COUNTED_AT_ONCE)
        .zip(next.chunks(COUNTED_AT_ONCE))
    {
        let ends = bytes
            .iter()
            .zip(next)
            .map(|(&byte, &next)| u8::from((byte == b'\n') | ((byte == b'\r') & (next != b'\n'))));
        count += usize::from(ends.fold(0, u8::wrapping_add));
    }
    count
}

/// `text` with a blank for each character that would steer a terminal.
pub(crate) fn printable(text: &str) -> String {
    text.replace(steers_terminal, " ")
}

/// Whether `c` is a control character, or one that changes the direction of writing.
pub(crate) fn steers_terminal(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = self.line().map(|line| format!("line {line}"));
        let instance = self.0.instance.map(|id| id.to_string());
        let place: Vec<String> = [self.0.file.clone(), line, instance]
            .into_iter()
            .flatten()
            .collect();
        if !place.is_empty() {
            write!(f, "{}: ", place.join(", "))?;
        }
        f.write_str(&self.0.message)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.alternate() {
            return fmt::Debug::fmt(&self.0, f);
        }
        write!(f, "{self}")?;
        self.advice()
            .map_or(Ok(()), |advice| write!(f, "\nhelp: {advice}"))
    }
}

impl std::error::Error for Error {
    /// The [`io::Error`] behind a failure to read or write.
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(&self.0.cause.as_deref()?.0)
    }
}

impl Diagnostic for Error {
    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        Some(Box::new(self.advice()?))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self.0.excerpt.as_ref()?)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let mark = self.0.excerpt.as_ref()?.mark;
        Some(Box::new(std::iter::once(LabeledSpan::underline(mark))))
    }
}

impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        _: &SourceSpan,
        _: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let whole = (0, self.text.len()).into();
        Ok(Box::new(MietteSpanContents::new(
            self.text.as_bytes(),
            whole,
            self.line.saturating_sub(1),
            0,
            1,
        )))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_line_end_counts_once() {
        let source = b"a\nb\r\nc\rd";
        let error = Error::invalid("bad")
            .at(source, 7..8)
            .in_instance(InstanceId::new(5))
            .in_file("x.ifc");
        assert_eq!(error.to_string(), "x.ifc, line 4, #5: bad");
    }

    #[test]
    fn line_ends_are_counted_in_any_range() {
        let mut random = fastrand::Rng::with_seed(1);
        let source: Vec<u8> = (0..700).map(|_| b"a\n\r"[random.usize(..3)]).collect();
        let ends_line = |&at: &usize| {
            source[at] == b'\n' || (source[at] == b'\r' && source.get(at + 1) != Some(&b'\n'))
        };
        for start in (0..=source.len()).step_by(7) {
            for end in (start..=source.len()).rev().step_by(11) {
                let expected = (start..end).filter(ends_line).count();
                assert_eq!(line_ends(&source, start..end), expected);
            }
        }
    }

    #[test]
    fn a_message_cannot_steer_the_terminal() {
        assert_eq!(Error::invalid("a\x1b[2Jb").to_string(), "a [2Jb");
    }
}
