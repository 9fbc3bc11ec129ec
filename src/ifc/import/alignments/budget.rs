//! Limits on what a file may expand to.
//!
//! Many alignments can name one long curve, and a fit makes many segments of a few bytes. So the
//! segments are counted as they are made, against a limit that grows with the file.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::error::{Error, Result};
use crate::ifc::import::source::SourceFile;
use crate::limits::MAX_EXTRA_SEGMENTS;
use crate::model::Alignment;

/// The limit grows by one segment for this many bytes of the file.
const BYTES_PER_SEGMENT: usize = 8;

/// Counts the segments of all alignments, from any thread.
pub(super) struct SegmentBudget {
    most: usize,
    used: AtomicUsize,
    /// The segments of the curves that have been read only to be held against a layout.
    compared: AtomicUsize,
}

impl SegmentBudget {
    pub(super) fn new(source: &SourceFile<'_>) -> Self {
        Self {
            most: MAX_EXTRA_SEGMENTS + source.graph.document().bytes().len() / BYTES_PER_SEGMENT,
            used: AtomicUsize::new(0),
            compared: AtomicUsize::new(0),
        }
    }

    pub(super) fn spend(&self, alignment: &Alignment) {
        let in_plan = alignment
            .horizontal
            .as_ref()
            .map_or(0, |layout| layout.segments.len());
        let in_profiles: usize = alignment
            .verticals()
            .map(|layout| layout.segments.len())
            .sum();
        let in_cant = alignment
            .cant
            .as_ref()
            .map_or(0, |layout| layout.segments.len());
        self.used
            .fetch_add(in_plan + in_profiles + in_cant, Ordering::Relaxed);
    }

    /// Counts the segments of a curve that is read beside a layout. `None` once those pass the limit.
    pub(super) fn spend_on_comparing(&self, count: usize) -> Option<()> {
        let before = self.compared.fetch_add(count, Ordering::Relaxed);
        (before + count <= self.most).then_some(())
    }

    /// Fails once more has been spent than the limit.
    pub(super) fn check(&self) -> Result<()> {
        let spent = [&self.used, &self.compared].map(|count| count.load(Ordering::Relaxed));
        if spent.iter().all(|count| *count <= self.most) {
            return Ok(());
        }
        Err(Error::limit(format_args!(
            "the alignments have over {} segments, the limit for a file of this size",
            self.most
        )))
    }
}
