//! The strict reader: it parses every value and reports all that the lenient one forgives.

use std::ops::Range;

use rayon::prelude::*;

use super::lapse::{Lapse, Tally, span_of};
use super::parser::{self, Visitor};
use super::token::{Scalar, has_lower_case};
use super::{Document, Slot, string};
use crate::error::Error;
use crate::instance_id::InstanceId;

/// Input bytes in one thread's job.
const JOB_BYTES: usize = 1 << 20;

/// One breach of ISO 10303-21.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    /// A short name for its kind, such as `bare-backslash`.
    pub code: &'static str,
    pub error: Error,
    /// How many more of its kind there are after it that are not listed.
    pub unlisted: usize,
}

impl Document {
    /// Every breach, in file order. Past a hundred of one kind, the last one listed counts the rest.
    pub(crate) fn syntax_faults(&self) -> Vec<Fault> {
        let mut inspector = Inspector {
            bytes: self.bytes(),
            lapses: self.lapses.clone(),
        };
        for span in &self.outline.header_entities {
            // A broken one was tallied when the header was read.
            let _ = parser::statement(&self.bytes()[span.clone()], &mut inspector);
        }
        for span in &self.outline.data_openings {
            if parser::statement(&self.bytes()[span.clone()], &mut inspector).is_err() {
                inspector.lapses.add(Lapse::BrokenRecord, span.clone());
            }
        }
        let mut lapses = inspector.lapses;
        let jobs = self.jobs(0..self.len(), JOB_BYTES);
        let tallies: Vec<Tally> = match jobs.len() {
            ..=1 => jobs.into_iter().map(|job| self.inspect(job)).collect(),
            _ => jobs.into_par_iter().map(|job| self.inspect(job)).collect(),
        };
        tallies.into_iter().for_each(|tally| lapses.merge(tally));

        let mut faults = Vec::new();
        for (lapse, cases) in lapses.iter() {
            for (position, span) in cases.places.iter().enumerate() {
                let error = self.describe(lapse, span.clone());
                let unlisted = if position + 1 == cases.places.len() {
                    cases.count - cases.places.len()
                } else {
                    0
                };
                faults.push((
                    span.start,
                    Fault {
                        code: lapse.describe().0,
                        error,
                        unlisted,
                    },
                ));
            }
        }
        faults.sort_by_key(|&(offset, _)| offset);
        faults.into_iter().map(|(_, fault)| fault).collect()
    }

    fn inspect(&self, slots: Range<usize>) -> Tally {
        let mut inspector = Inspector {
            bytes: self.bytes(),
            lapses: Tally::default(),
        };
        for text in slots.map(|slot| self.text(Slot::new(slot))) {
            if parser::instance(text, &mut inspector).is_err() {
                inspector.lapse(Lapse::BrokenRecord, text);
            }
        }
        inspector.lapses
    }
}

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
    fn instance_name(&mut self, number: InstanceId, spelling: &'a [u8]) {
        if number.number() == 0 {
            self.lapse(Lapse::InstanceZero, spelling);
        }
    }

    fn lapse(&mut self, lapse: Lapse, spelling: &'a [u8]) {
        self.lapses.add(lapse, span_of(spelling, self.bytes));
    }
}
