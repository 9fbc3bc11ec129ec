//! The codes by which a program tells errors apart.

/// What [`Error::code`](crate::Error::code) gives. A released word never changes.
///
/// A new code needs a row in `docs/library.md` and a case in `tests/it/errors`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ErrorCode {
    Io,
    Limit,
    /// The input is of a format, an edition or a version that the job does not take.
    Unsupported,
    /// The text or the archive cannot be parsed.
    Syntax,
    /// The default for a flawed input or model.
    Unsound,
    /// A file refers to an instance that it does not have.
    DanglingReference,
    /// A table's header, row or cell cannot be used.
    BadTable,
    /// The default for a question with no answer.
    BadArgument,
    /// No alignment, instance, post or the like has the name or number.
    NotFound,
    /// The schema has no entity, attribute or type of the name.
    Undeclared,
    /// Several things fit, and the job needs one.
    Ambiguous,
    /// A distance, a station or an index lies outside what there is.
    OutOfRange,
    /// An edit of an instance is not allowed by the schema.
    AgainstSchema,
    /// The reference system is missing or cannot be used.
    ReferenceSystem,
    /// The output would replace a file that holds more.
    WouldLose,
    /// The model was not made from the base.
    WrongBase,
    /// The model and its base have both changed one thing.
    Conflict,
    /// The base cannot take the model's edits.
    CannotMerge,
}

impl ErrorCode {
    pub(super) fn as_str(self) -> &'static str {
        match self {
            Self::Io => "io",
            Self::Limit => "limit",
            Self::Unsupported => "unsupported",
            Self::Syntax => "syntax",
            Self::Unsound => "unsound",
            Self::DanglingReference => "dangling-reference",
            Self::BadTable => "bad-table",
            Self::BadArgument => "bad-argument",
            Self::NotFound => "not-found",
            Self::Undeclared => "undeclared",
            Self::Ambiguous => "ambiguous",
            Self::OutOfRange => "out-of-range",
            Self::AgainstSchema => "against-schema",
            Self::ReferenceSystem => "reference-system",
            Self::WouldLose => "would-lose",
            Self::WrongBase => "wrong-base",
            Self::Conflict => "conflict",
            Self::CannotMerge => "cannot-merge",
        }
    }
}
