//! Limits on what a file may expand to.
//!
//! Many alignments can name one long curve, and a fit makes many segments of a few bytes. So the
//! segments are counted as they are made, against a limit that grows with the file.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::error::{Error, Result};
use crate::ifc::import::source::SourceFile;
use crate::limits::MAX_EXTRA_SEGMENTS;
use crate::model::Alignment;

/// The limit grows by one segment for this many bytes of the file.
const BYTES_PER_SEGMENT: usize = 8;

/// A curve is also read to be held against a layout, or for what is placed along it. A sound file
/// reads no part this often.
const READINGS_PER_SEGMENT: usize = 8;

/// Counts the segments of all alignments, from any thread.
pub(super) struct SegmentBudget {
    most: usize,
    used: AtomicUsize,
    read: Arc<AtomicUsize>,
}

impl SegmentBudget {
    pub(super) fn new(source: &SourceFile<'_>) -> Self {
        Self {
            most: MAX_EXTRA_SEGMENTS + source.graph.document().bytes().len() / BYTES_PER_SEGMENT,
            used: AtomicUsize::new(0),
            read: source.curve_parts_read.clone(),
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

    /// Fails once more has been spent than the limit.
    pub(super) fn check(&self) -> Result<()> {
        let [used, read] = [&self.used, &*self.read].map(|count| count.load(Ordering::Relaxed));
        if used <= self.most && read / READINGS_PER_SEGMENT <= self.most {
            return Ok(());
        }
        Err(Error::limit(format_args!(
            "the alignments have over {} segments, the limit for a file of this size",
            self.most
        )))
    }
}
