//! The strict reader: it parses every value and reports all that the lenient one forgives.

use std::ops::Range;

use rayon::prelude::*;

use super::document::Document;
use super::index::Slot;
use super::lapse::{Lapse, Tally, span_of};
use super::parser::{self, Visitor};
use super::string;
use super::token::{Scalar, has_lower_case};
use super::value::{Builder, Value};
use crate::error::Error;
use crate::instance_id::InstanceId;
use crate::threads::Spread;

/// Input bytes in one thread's job.
const JOB_BYTES: usize = 1 << 20;

/// One breach of ISO 10303-21.
#[derive(Clone, Debug)]
pub(crate) struct SyntaxFault {
    /// The code of the rule that is broken, such as `bare-backslash`.
    pub code: &'static str,
    pub error: Error,
    /// How many later breaches of the same rule are not listed.
    pub unlisted: usize,
}

/// Every breach, in file order. Past a hundred of one kind, the last one listed counts the rest.
pub(crate) fn syntax_faults(document: &Document) -> Vec<SyntaxFault> {
    let mut faults = Vec::new();
    for (lapse, cases) in every_lapse(document).iter() {
        for (position, span) in cases.places.iter().enumerate() {
            let is_last = position + 1 == cases.places.len();
            let fault = SyntaxFault {
                code: lapse.rule(),
                error: document.describe(lapse, span.clone()),
                unlisted: if is_last {
                    cases.count - cases.places.len()
                } else {
                    0
                },
            };
            faults.push((span.start, fault));
        }
    }
    faults.sort_by_key(|&(offset, _)| offset);
    faults.into_iter().map(|(_, fault)| fault).collect()
}

/// The fields of the header's entity `name` as they are written, and the span of its text.
pub(crate) fn header_entity<'d>(
    document: &'d Document,
    name: &str,
) -> Option<(Vec<Value<'d>>, Range<usize>)> {
    document.outline.header_entities.iter().find_map(|span| {
        let mut fields = Builder::new();
        let (_, found) = parser::statement(&document.bytes()[span.clone()], &mut fields).ok()?;
        let is_wanted = found.eq_ignore_ascii_case(name.as_bytes());
        is_wanted.then(|| (fields.0, span.clone()))
    })
}

fn every_lapse(document: &Document) -> Tally {
    let mut lapses = inspect_sections(document);
    let jobs = document.index.runs(0..document.len(), JOB_BYTES);
    let inspect = |job| inspect_instances(document, job);
    let tallies: Vec<Tally> = jobs.into_par_iter().spread(1).map(inspect).collect();
    for tally in tallies {
        lapses.merge(tally);
    }
    lapses
}

/// The lapses of the file as a whole, and of the statements that are not instances.
fn inspect_sections(document: &Document) -> Tally {
    let bytes = document.bytes();
    let mut inspector = Inspector {
        bytes,
        lapses: document.lapses.clone(),
    };
    for span in &document.outline.header_entities {
        // A broken header entity was tallied when the header was read.
        let _ = parser::statement(&bytes[span.clone()], &mut inspector);
    }
    for span in &document.outline.data_openings {
        if parser::statement(&bytes[span.clone()], &mut inspector).is_err() {
            inspector.lapses.add(Lapse::BrokenRecord, span.clone());
        }
    }
    inspector.lapses
}

fn inspect_instances(document: &Document, slots: Range<usize>) -> Tally {
    let mut inspector = Inspector {
        bytes: document.bytes(),
        lapses: Tally::default(),
    };
    for text in slots.map(|slot| document.text(Slot::new(slot))) {
        if parser::instance(text, &mut inspector).is_err() {
            inspector.lapse(Lapse::BrokenRecord, text);
        }
    }
    inspector.lapses
}

/// A visitor that builds nothing, and judges the spelling of each token.
struct Inspector<'a> {
    bytes: &'a [u8],
    lapses: Tally,
}

impl<'a> Visitor<'a> for Inspector<'a> {
    type Outer = ();

    #[inline(always)]
    fn scalar(&mut self, scalar: Scalar<'a>) {
        match scalar {
            Scalar::String(content) if !string::is_plain(content) => {
                string::read(content, |_| {}, |lapse, part| self.lapse(lapse, part));
            }
            Scalar::Enum(name) => self.keyword(name),
            Scalar::Binary(digits) => {
                self.keyword(digits);
                if !matches!(digits, [b'0'..=b'3', ..]) {
                    self.lapse(Lapse::BinarySpelling, digits);
                }
            }
            _ => {}
        }
    }

    fn open_list(&mut self) {}

    fn close_list(&mut self, (): ()) {}

    #[inline]
    fn keyword(&mut self, name: &'a [u8]) {
        if has_lower_case(name) {
            self.lapse(Lapse::LowerCase, name);
        }
    }

    #[inline]
    fn instance_name(&mut self, id: InstanceId, spelling: &'a [u8]) {
        if id.number() == 0 {
            self.lapse(Lapse::InstanceZero, spelling);
        }
    }

    fn lapse(&mut self, lapse: Lapse, spelling: &'a [u8]) {
        self.lapses.add(lapse, span_of(spelling, self.bytes));
    }
}
