//! Departures from the standard, and a tally of them that stays small.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::warning::WarningCode;

/// Cases of one kind whose place is kept. The rest are only counted.
pub(super) const PLACES_KEPT: usize = 100;

/// One kind of departure from ISO 10303-21.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Lapse {
    Truncated,
    Unclosed,
    NoHeader,
    Duplicate,
    StrayText,
    BrokenRecord,
    Utf16,
    ByteOrderMark,
    Windows1252,
    RawUtf8,
    ControlCharacter,
    BareBackslash,
    BadEscape,
    StrayApostrophe,
    LowerCase,
    RealSpelling,
    HugeInteger,
    BinarySpelling,
    InstanceZero,
    EmptyStatement,
    Sections,
    TrailingText,
    HeaderEntity,
    HeaderFields,
}

impl Lapse {
    /// The code of the rule by which `check` reports the lapse.
    pub fn rule(self) -> &'static str {
        match self {
            Self::Truncated => "truncated",
            Self::Unclosed => "unclosed",
            Self::NoHeader => "no-header",
            Self::Duplicate => "duplicate-number",
            Self::StrayText => "stray-text",
            Self::BrokenRecord => "broken-record",
            Self::Utf16 => "utf-16",
            Self::ByteOrderMark => "byte-order-mark",
            Self::Windows1252 => "windows-1252",
            Self::RawUtf8 => "raw-utf-8",
            Self::ControlCharacter => "control-character",
            Self::BareBackslash => "bare-backslash",
            Self::BadEscape => "bad-escape",
            Self::StrayApostrophe => "stray-apostrophe",
            Self::LowerCase => "lower-case",
            Self::RealSpelling => "real-spelling",
            Self::HugeInteger => "huge-integer",
            Self::BinarySpelling => "binary-spelling",
            Self::InstanceZero => "instance-zero",
            Self::EmptyStatement => "empty-statement",
            Self::Sections => "sections",
            Self::TrailingText => "trailing-text",
            Self::HeaderEntity => "header-entity",
            Self::HeaderFields => "header-fields",
        }
    }

    /// What is wrong, in words.
    pub fn message(self) -> &'static str {
        match self {
            Self::Truncated => "the file is truncated: it stops before END-ISO-10303-21",
            Self::Unclosed => "this statement runs on to the end of the file",
            Self::NoHeader => "the file does not start with `ISO-10303-21; HEADER;`",
            Self::Duplicate => "an instance number is used twice",
            Self::StrayText => "this text is neither an instance nor a section keyword",
            Self::BrokenRecord => "this record cannot be read",
            Self::Utf16 => "the file is UTF-16, where the standard asks for ASCII",
            Self::ByteOrderMark => "the file starts with a byte-order mark",
            Self::Windows1252 => "a string is neither ASCII nor UTF-8, and is read as Windows-1252",
            Self::RawUtf8 => "a string holds characters outside ASCII that are not escaped",
            Self::ControlCharacter => "a string holds a control character that is not escaped",
            Self::BareBackslash => "a backslash starts no escape, and is read as a backslash",
            Self::BadEscape => "an escape names no character, and is read as U+FFFD",
            Self::StrayApostrophe => {
                "an apostrophe is not doubled, and is read as part of its string"
            }
            Self::LowerCase => "lower case stands where the standard asks for upper case",
            Self::RealSpelling => "a real lacks its point, or a digit before it",
            Self::HugeInteger => "an integer does not fit 64 bits, and is read as a real",
            Self::BinarySpelling => "a binary value does not start with 0, 1, 2 or 3",
            Self::InstanceZero => "instance numbers start at 1, not 0",
            Self::EmptyStatement => "a semicolon ends nothing",
            Self::Sections => {
                "a DATA, ENDSEC or END-ISO-10303-21 statement is missing or misplaced"
            }
            Self::TrailingText => "text after END-ISO-10303-21 is ignored",
            Self::HeaderEntity => {
                "a header holds FILE_DESCRIPTION, FILE_NAME and FILE_SCHEMA, \
                 then only standard or `!` entities"
            }
            Self::HeaderFields => "a header entity has the wrong number or kind of fields",
        }
    }

    /// What to do about a lapse that stops the ordinary reader.
    pub fn refusal_advice(self) -> Option<&'static str> {
        match self {
            Self::Truncated => Some("copy, download or export the file again"),
            Self::Unclosed => Some("close its string or comment, and end it with a semicolon"),
            Self::NoHeader => Some("restore the header, or export the file again"),
            Self::Duplicate => Some("give one of the two instances a number of its own"),
            Self::StrayText => Some("remove the text, or put it in a /* comment */"),
            _ => None,
        }
    }

    /// The warning that an ordinary reader gives. There is none where the reading is certain.
    pub fn warning(self) -> Option<WarningCode> {
        match self {
            Self::Truncated => Some(WarningCode::Truncated),
            Self::Unclosed => Some(WarningCode::Unclosed),
            Self::NoHeader => Some(WarningCode::NoHeader),
            Self::Duplicate => Some(WarningCode::DuplicateNumber),
            Self::StrayText => Some(WarningCode::StrayText),
            Self::BrokenRecord => Some(WarningCode::BrokenRecord),
            Self::Windows1252 => Some(WarningCode::Windows1252),
            Self::BareBackslash => Some(WarningCode::BareBackslash),
            Self::BadEscape => Some(WarningCode::BadEscape),
            Self::StrayApostrophe => Some(WarningCode::StrayApostrophe),
            Self::HugeInteger => Some(WarningCode::HugeInteger),
            Self::Sections => Some(WarningCode::Sections),
            Self::TrailingText => Some(WarningCode::TrailingText),
            Self::Utf16
            | Self::ByteOrderMark
            | Self::RawUtf8
            | Self::ControlCharacter
            | Self::LowerCase
            | Self::RealSpelling
            | Self::BinarySpelling
            | Self::InstanceZero
            | Self::EmptyStatement
            | Self::HeaderEntity
            | Self::HeaderFields => None,
        }
    }
}

/// The cases of one kind of lapse.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct LapseCases {
    pub count: usize,
    /// The first few cases, as spans of the file.
    pub places: Vec<Range<usize>>,
}

/// The cases of every kind of lapse met so far.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Tally(BTreeMap<Lapse, LapseCases>);

impl Tally {
    #[cold]
    pub fn add(&mut self, lapse: Lapse, place: Range<usize>) {
        let cases = self.0.entry(lapse).or_default();
        cases.count += 1;
        if cases.places.len() < PLACES_KEPT {
            cases.places.push(place);
        }
    }

    pub fn merge(&mut self, later: Self) {
        for (lapse, more) in later.0 {
            let cases = self.0.entry(lapse).or_default();
            cases.count += more.count;
            cases.places.extend(more.places);
            cases.places.truncate(PLACES_KEPT);
        }
    }

    /// Each kind with its cases, the gravest kind first.
    pub fn iter(&self) -> impl Iterator<Item = (Lapse, &LapseCases)> {
        self.0.iter().map(|(&lapse, cases)| (lapse, cases))
    }
}

/// Where `part`, which is a slice of `whole`, lies within it.
pub(super) fn span_of(part: &[u8], whole: &[u8]) -> Range<usize> {
    let start = part
        .as_ptr()
        .addr()
        .saturating_sub(whole.as_ptr().addr())
        .min(whole.len());
    start..(start + part.len()).min(whole.len())
}
