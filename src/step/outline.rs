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

/// Where the sections of a file lie, as byte offsets.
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

/// The part of the file that the statements so far have led into.
#[derive(Clone, Copy, PartialEq)]
enum Within {
    Opening,
    Header,
    Data,
    Nothing,
}

impl Outline {
    /// Follows `statements` from section to section, and tallies whatever is out of place.
    pub fn new(
        bytes: &[u8],
        statements: &[Range<usize>],
        index: &Index,
        lapses: &mut Tally,
    ) -> Self {
        let mut reader = OutlineReader {
            bytes,
            lapses,
            outline: Self::default(),
            within: Within::Opening,
            has_header: false,
            instances_seen: 0,
        };
        for span in statements {
            reader.pass_instances(index, span.start);
            reader.take(span.clone());
        }
        let OutlineReader {
            outline,
            has_header,
            ..
        } = reader;
        if !(outline.has_start && has_header) {
            let start = statements.first().map_or(0, |first| first.start);
            lapses.add(Lapse::NoHeader, start..start + 1);
        }
        if outline.file_end.is_none() {
            explain_missing_end(bytes, statements, index, lapses);
        }
        outline
    }
}

/// An outline in the making.
struct OutlineReader<'a> {
    bytes: &'a [u8],
    lapses: &'a mut Tally,
    outline: Outline,
    within: Within,
    has_header: bool,
    instances_seen: usize,
}

impl OutlineReader<'_> {
    /// Passes the instances before `offset`. Outside a data section they imply one.
    fn pass_instances(&mut self, index: &Index, offset: usize) {
        let instances_before = index.count_before(offset);
        if instances_before > self.instances_seen && self.within != Within::Data {
            let start = index.entry(Slot::new(self.instances_seen)).start();
            self.lapses.add(Lapse::Sections, start..start + 1);
            self.within = Within::Data;
        }
        self.instances_seen = instances_before;
    }

    /// Takes one statement that is not an instance.
    fn take(&mut self, span: Range<usize>) {
        let text = &self.bytes[span.clone()];
        let statement = classify(text);
        if !matches!(statement, Statement::Entity | Statement::Stray)
            && has_lower_case_keyword(text)
        {
            self.lapses.add(Lapse::LowerCase, span.clone());
        }
        let outline = &mut self.outline;
        match (statement, self.within) {
            (Statement::Start, Within::Opening) if !outline.has_start => outline.has_start = true,
            (Statement::Header, Within::Opening) => {
                self.within = Within::Header;
                self.has_header = true;
                outline.header_end = span.end;
            }
            (Statement::Entity, Within::Opening | Within::Header) => {
                self.within = Within::Header;
                outline.header_end = span.end;
                outline.header_entities.push(span);
            }
            (Statement::EndSection, Within::Header) => self.within = Within::Nothing,
            (Statement::EndSection, Within::Data) => {
                self.within = Within::Nothing;
                outline.data_end = Some(span.start);
            }
            (Statement::Data, within) => {
                if within != Within::Nothing {
                    self.lapses.add(Lapse::Sections, span.clone());
                }
                self.within = Within::Data;
                outline.data_end = None;
                outline.data_openings.push(span);
            }
            (Statement::End, within) => {
                outline.file_end = Some(span.start);
                check_ending(self.bytes, span, within, self.lapses);
            }
            (Statement::EndSection, _) => self.lapses.add(Lapse::Sections, span),
            (Statement::Empty, _) => self.lapses.add(Lapse::EmptyStatement, span),
            _ => self.lapses.add(Lapse::StrayText, span),
        }
    }
}

fn has_lower_case_keyword(statement: &[u8]) -> bool {
    statement
        .iter()
        .take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'-')
        .any(u8::is_ascii_lowercase)
}

/// A file whose end keyword was not found is cut short, unless the keyword does stand at its end.
/// Then the last statement has swallowed the keyword, in a string or comment that never closes.
fn explain_missing_end(
    bytes: &[u8],
    statements: &[Range<usize>],
    index: &Index,
    lapses: &mut Tally,
) {
    let text = bytes.trim_ascii_end();
    if !text
        .strip_suffix(b";")
        .is_some_and(|text| text.ends_with(END_KEYWORD))
    {
        return lapses.add(Lapse::Truncated, text.len().saturating_sub(1)..text.len());
    }
    let last_slot = index.numbers.len().checked_sub(1).map(Slot::new);
    let last_instance = last_slot.map(|slot| index.entry(slot).start());
    let last_other = statements.last().map(|span| span.start);
    let start = last_instance.max(last_other).unwrap_or(0);
    lapses.add(Lapse::Unclosed, start..start + 1);
}

fn check_ending(bytes: &[u8], keyword: Range<usize>, within: Within, lapses: &mut Tally) {
    let after = gap(&bytes[keyword.end..]);
    if within != Within::Nothing || !after.starts_with(b";") {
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
