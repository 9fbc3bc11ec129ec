//! The sections of a file, made out from the statements that are not instances.
//!
//! ```ebnf
//! exchange_file  = "ISO-10303-21" ";" header_section { data_section } "END-ISO-10303-21" ";" ;
//! header_section = "HEADER" ";" { header_entity } "ENDSEC" ";" ;
//! data_section   = data_opening { instance } "ENDSEC" ";" ;
//! ```

use std::ops::Range;

use super::index::{Index, Slot};
use super::lapse::{Lapse, Tally};
use super::split::{END_KEYWORD, starts_with_word};
use super::token::{self, gap};

#[derive(Debug, Default, PartialEq)]
pub(super) struct Outline {
    /// Whether the file has the opening keyword.
    pub has_start: bool,
    pub header_entities: Vec<Range<usize>>,
    /// Where a further header entity would go.
    pub header_end: usize,
    /// The statements that open data sections.
    pub data_openings: Vec<Range<usize>>,
    /// Where the last data section's ENDSEC starts.
    pub data_end: Option<usize>,
    /// Where the end keyword starts.
    pub file_end: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Statement {
    Start,
    Header,
    Entity,
    Data,
    EndSection,
    End,
    Empty,
    Stray,
}

#[derive(Clone, Copy, PartialEq)]
enum Within {
    Opening,
    Header,
    Data,
    Nothing,
}

impl Outline {
    pub fn new(
        bytes: &[u8],
        statements: &[Range<usize>],
        index: &Index,
        lapses: &mut Tally,
    ) -> Self {
        let mut outline = Self::default();
        let (mut within, mut has_header, mut instances_seen) = (Within::Opening, false, 0);
        for span in statements.iter().cloned() {
            let instances_before = index.count_before(span.start);
            if instances_before > instances_seen && within != Within::Data {
                let start = index.place(Slot::new(instances_seen)).start();
                lapses.add(Lapse::Sections, start..start + 1);
                within = Within::Data;
            }
            instances_seen = instances_before;
            let statement = classify(&bytes[span.clone()]);
            if !matches!(statement, Statement::Entity | Statement::Stray) {
                let mut keyword = bytes[span.clone()]
                    .iter()
                    .take_while(|&&b| b.is_ascii_alphanumeric() || b == b'-');
                if keyword.any(u8::is_ascii_lowercase) {
                    lapses.add(Lapse::LowerCase, span.clone());
                }
            }
            match (statement, within) {
                (Statement::Start, Within::Opening) if !outline.has_start => {
                    outline.has_start = true
                }
                (Statement::Header, Within::Opening) => {
                    (within, has_header, outline.header_end) = (Within::Header, true, span.end);
                }
                (Statement::Entity, Within::Opening | Within::Header) => {
                    (within, outline.header_end) = (Within::Header, span.end);
                    outline.header_entities.push(span);
                }
                (Statement::EndSection, Within::Header) => within = Within::Nothing,
                (Statement::EndSection, Within::Data) => {
                    (within, outline.data_end) = (Within::Nothing, Some(span.start))
                }
                (Statement::Data, _) => {
                    if within != Within::Nothing {
                        lapses.add(Lapse::Sections, span.clone());
                    }
                    (within, outline.data_end) = (Within::Data, None);
                    outline.data_openings.push(span);
                }
                (Statement::End, _) => {
                    outline.file_end = Some(span.start);
                    check_ending(bytes, span, within == Within::Nothing, lapses);
                }
                (Statement::EndSection, _) => lapses.add(Lapse::Sections, span),
                (Statement::Empty, _) => lapses.add(Lapse::EmptyStatement, span),
                _ => lapses.add(Lapse::StrayText, span),
            }
        }
        if !(outline.has_start && has_header) {
            let start = statements.first().map_or(0, |first| first.start);
            lapses.add(Lapse::NoHeader, start..start + 1);
        }
        if outline.file_end.is_none() {
            let text = bytes.trim_ascii_end();
            if text
                .strip_suffix(b";")
                .is_some_and(|text| text.ends_with(END_KEYWORD))
            {
                let last_instance = index
                    .numbers
                    .len()
                    .checked_sub(1)
                    .map(|at| index.place(Slot::new(at)).start());
                let start = last_instance
                    .max(statements.last().map(|span| span.start))
                    .unwrap_or(0);
                lapses.add(Lapse::Unclosed, start..start + 1);
            } else {
                lapses.add(Lapse::Truncated, text.len().saturating_sub(1)..text.len());
            }
        }
        outline
    }
}

fn check_ending(
    bytes: &[u8],
    keyword: Range<usize>,
    sections_are_closed: bool,
    lapses: &mut Tally,
) {
    let after = gap(&bytes[keyword.end..]);
    if !sections_are_closed || !after.starts_with(b";") {
        lapses.add(Lapse::Sections, keyword);
    }
    let after = gap(after.strip_prefix(b";").unwrap_or(after));
    // Old tools pad a file with NULs, or end it with Ctrl-Z.
    if let Some(at) = after
        .iter()
        .position(|byte| !matches!(byte, 0 | 0x1A) && !byte.is_ascii_whitespace())
    {
        lapses.add(
            Lapse::TrailingText,
            bytes.len() - after.len() + at..bytes.len(),
        );
    }
}

fn classify(text: &[u8]) -> Statement {
    let is_just = |word: &[u8]| starts_with_word(text, word) && gap(&text[word.len()..]) == b";";
    match token::keyword(text) {
        _ if text == b";" => Statement::Empty,
        _ if is_just(b"ISO-10303-21") => Statement::Start,
        _ if is_just(b"HEADER") => Statement::Header,
        _ if is_just(b"ENDSEC") => Statement::EndSection,
        _ if is_just(b"DATA") => Statement::Data,
        _ if starts_with_word(text, END_KEYWORD) => Statement::End,
        Ok((rest, name)) if gap(rest).starts_with(b"(") => match name.eq_ignore_ascii_case(b"DATA")
        {
            true => Statement::Data,
            false => Statement::Entity,
        },
        _ => Statement::Stray,
    }
}
