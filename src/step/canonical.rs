//! Rewrites a whole file in canonical form, straight from the parser to the output.

use std::io::Write;
use std::ops::Range;

use rayon::prelude::*;

use super::lapse::{Lapse, Tally, span_of};
use super::parser::{self, Visitor};
use super::token::{self, Scalar};
use super::write::{self, OPENING};
use super::{Document, Slot, string};
use crate::error::{Error, Result};
use crate::instance_id::InstanceId;
use crate::warning::Warnings;

/// Input bytes in one thread's job: small enough that its output stays in the cache.
const JOB_BYTES: usize = 256 << 10;

/// Jobs for each thread between two writes. Two such batches are in memory at once.
const JOBS_PER_THREAD: usize = 8;

impl Document {
    /// Writes one statement a line, in ASCII, without comments. Order, numbers and values are kept.
    pub(crate) fn write_canonical(
        &self,
        out: &mut impl Write,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let mut repairs = Tally::default();
        let mut emit = |piece: Rewriter| {
            repairs.merge(piece.repairs);
            out.write_all(&piece.out)
                .map_err(|cause| Error::io("write the output", &cause))
        };
        let mut frame = Rewriter::new(self, 0);
        frame.out.extend_from_slice(OPENING);
        for span in &self.outline.header_entities {
            frame.statement(span.clone())?;
        }
        let openings = &self.outline.data_openings;
        let mut first = 0;
        for section in 0..openings.len().max(1) {
            frame.out.extend_from_slice(b"ENDSEC;\n");
            match openings.get(section) {
                Some(span) => frame.statement(span.clone())?,
                None => frame.out.extend_from_slice(b"DATA;\n"),
            }
            emit(std::mem::replace(&mut frame, Rewriter::new(self, 0)))?;
            let end = openings
                .get(section + 1)
                .map_or(self.len(), |next| self.index.count_before(next.start));
            self.rewrite_instances(first..end, &mut emit)?;
            first = end;
        }
        write::write_footer(&mut frame.out);
        emit(frame)?;
        self.warn_of(&repairs, |lapse| lapse == Lapse::HugeInteger, warnings);
        Ok(())
    }

    fn rewrite_instances<'a>(
        &'a self,
        slots: Range<usize>,
        emit: &mut impl FnMut(Rewriter<'a>) -> Result<()>,
    ) -> Result<()> {
        let rewrite = |job: &Range<usize>| {
            let mut rewriter = Rewriter::new(self, JOB_BYTES + JOB_BYTES / 8);
            job.clone()
                .try_for_each(|slot| rewriter.instance(Slot::new(slot)))
                .map(|()| rewriter)
        };
        let jobs = self.jobs(slots, JOB_BYTES);
        if jobs.len() <= 1 {
            return jobs.iter().try_for_each(|job| emit(rewrite(job)?));
        }
        let mut ready: Vec<Result<Rewriter>> = Vec::new();
        for batch in jobs
            .chunks(JOBS_PER_THREAD * rayon::current_num_threads())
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

    /// Cuts `slots` into runs of about `job_bytes` of the file.
    pub(super) fn jobs(&self, mut slots: Range<usize>, job_bytes: usize) -> Vec<Range<usize>> {
        let mut jobs = Vec::new();
        while !slots.is_empty() {
            let reach = self.index.place(Slot::new(slots.start)).start() + job_bytes;
            let end = self.index.count_before(reach).min(slots.end);
            jobs.push(slots.start..end);
            slots.start = end;
        }
        jobs
    }
}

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
    fn instance_name(&mut self, number: InstanceId, _: &'a [u8]) {
        write::write_reference(&mut self.out, number);
    }

    fn lapse(&mut self, lapse: Lapse, spelling: &'a [u8]) {
        self.repairs
            .add(lapse, span_of(spelling, self.document.bytes()));
    }
}
