//! Rewrites a whole file in canonical form, straight from the parser to the output.

use std::io::Write;
use std::ops::Range;

use rayon::prelude::*;

use super::document::Document;
use super::index::Slot;
use super::lapse::{Lapse, Tally, span_of};
use super::parser::{self, Visitor};
use super::string;
use super::token::{self, Scalar};
use super::write::{self, OPENING};
use crate::error::{Error, Result};
use crate::instance_id::InstanceId;
use crate::threads;
use crate::warning::Warnings;

/// Input bytes in one thread's job: small enough that its output stays in the cache.
const JOB_BYTES: usize = 256 << 10;

/// Jobs for each thread between two writes. Two such batches are in memory at once.
const JOBS_PER_THREAD: usize = 8;

/// Writes one statement a line, in ASCII, without comments. Order, numbers and values are kept.
pub(crate) fn write_canonical(
    document: &Document,
    out: &mut impl Write,
    warnings: &mut Warnings,
) -> Result<()> {
    let mut repairs = Tally::default();
    let mut emit = |piece: Rewriter| {
        repairs.merge(piece.repairs);
        out.write_all(&piece.out)
            .map_err(|cause| Error::io("write the output", &cause))
    };
    let mut sections = Rewriter::new(document, 0);
    sections.out.extend_from_slice(OPENING);
    for span in &document.outline.header_entities {
        sections.statement(span.clone())?;
    }
    let openings = &document.outline.data_openings;
    let mut first = 0;
    for section in 0..openings.len().max(1) {
        sections.out.extend_from_slice(b"ENDSEC;\n");
        match openings.get(section) {
            Some(span) => sections.statement(span.clone())?,
            None => sections.out.extend_from_slice(b"DATA;\n"),
        }
        emit(std::mem::replace(&mut sections, Rewriter::new(document, 0)))?;
        let end = openings.get(section + 1).map_or(document.len(), |next| {
            document.index.count_before(next.start)
        });
        rewrite_instances(document, first..end, &mut emit)?;
        first = end;
    }
    write::write_footer(&mut sections.out);
    emit(sections)?;
    document.warn_of(&repairs, |lapse| lapse == Lapse::HugeInteger, warnings);
    Ok(())
}

/// Rewrites the instances in parallel, and gives the pieces to `emit` in file order.
fn rewrite_instances<'a>(
    document: &'a Document,
    slots: Range<usize>,
    emit: &mut impl FnMut(Rewriter<'a>) -> Result<()>,
) -> Result<()> {
    let rewrite = |job: &Range<usize>| {
        let mut rewriter = Rewriter::new(document, JOB_BYTES + JOB_BYTES / 8);
        job.clone()
            .try_for_each(|slot| rewriter.instance(Slot::new(slot)))
            .map(|()| rewriter)
    };
    let jobs = document.index.runs(slots, JOB_BYTES);
    if jobs.len() <= 1 || !threads::are_available() {
        return jobs.iter().try_for_each(|job| emit(rewrite(job)?));
    }
    let mut ready: Vec<Result<Rewriter>> = Vec::new();
    // The empty batch at the end gives a last turn, in which the final pieces are written.
    for batch in jobs
        .chunks(JOBS_PER_THREAD * threads::count())
        .chain([&[][..]])
    {
        let mut next = Vec::new();
        // This thread writes one batch while the pool makes the next.
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| batch.par_iter().map(rewrite).collect_into_vec(&mut next));
            ready.drain(..).try_for_each(|piece| emit(piece?))
        })?;
        ready = next;
    }
    Ok(())
}

/// A visitor that writes each token again in its canonical spelling.
struct Rewriter<'a> {
    document: &'a Document,
    out: Vec<u8>,
    repairs: Tally,
}

impl<'a> Rewriter<'a> {
    fn new(document: &'a Document, capacity: usize) -> Self {
        Self {
            document,
            out: Vec::with_capacity(capacity),
            repairs: Tally::default(),
        }
    }

    fn instance(&mut self, slot: Slot) -> Result<()> {
        let text = self.document.text(slot);
        parser::instance(text, self).map_err(|failure| self.document.explain(failure, text))?;
        self.out.push(b'\n');
        Ok(())
    }

    fn statement(&mut self, span: Range<usize>) -> Result<()> {
        let text = &self.document.bytes()[span];
        parser::statement(text, self).map_err(|failure| self.document.explain(failure, text))?;
        self.out.push(b'\n');
        Ok(())
    }
}

impl<'a> Visitor<'a> for Rewriter<'a> {
    type Outer = ();

    #[inline(always)]
    fn scalar(&mut self, scalar: Scalar<'a>) {
        let out = &mut self.out;
        match scalar {
            Scalar::Unset => out.push(b'$'),
            Scalar::Derived => out.push(b'*'),
            Scalar::Integer(integer) => write::write_integer(out, integer),
            Scalar::Real(spelling) => write::write_real(out, token::real_value(spelling)),
            Scalar::String(content) if string::is_plain(content) => {
                out.push(b'\'');
                out.extend_from_slice(content);
                out.push(b'\'');
            }
            Scalar::String(content) => string::write(out, &string::decode(content, |_, _| {})),
            Scalar::Enum(name) => write::write_between(out, b'.', name),
            Scalar::Binary(digits) => write::write_between(out, b'"', digits),
            Scalar::Reference(number) => write::write_reference(out, number),
        }
    }

    fn open_list(&mut self) {}

    fn close_list(&mut self, (): ()) {}

    #[inline]
    fn keyword(&mut self, name: &'a [u8]) {
        write::write_upper(&mut self.out, name);
    }

    #[inline]
    fn punctuation(&mut self, mark: u8) {
        self.out.push(mark);
    }

    #[inline]
    fn instance_name(&mut self, id: InstanceId, _: &'a [u8]) {
        write::write_reference(&mut self.out, id);
    }

    fn lapse(&mut self, lapse: Lapse, spelling: &'a [u8]) {
        self.repairs
            .add(lapse, span_of(spelling, self.document.bytes()));
    }
}
