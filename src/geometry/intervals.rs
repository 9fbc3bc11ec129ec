//! Finds the segment that counts at a distance, among segments with gaps, overlaps and disorder.

/// Where a layout's segments lie. Those of no length are left out, unless there is no other.
#[derive(Clone, Debug)]
pub(super) struct Intervals {
    /// Rising, and never empty.
    starts: Vec<f64>,
    entries: Vec<Entry>,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    segment: usize,
    end: f64,
    /// Of this segment and those that start before it, the one that ends last.
    furthest: usize,
    furthest_end: f64,
}

impl Intervals {
    /// Takes each segment's start and length. `None` if there are no segments.
    pub(super) fn new(segments: impl Iterator<Item = (f64, f64)>) -> Option<Self> {
        let mut spans: Vec<_> = segments.enumerate().map(|(i, (start, length))| (i, start, start + length)).collect();
        let first = *spans.first()?;
        spans.retain(|(_, start, end)| end > start);
        if spans.is_empty() {
            spans.push(first);
        }
        spans.sort_by(|a, b| a.1.total_cmp(&b.1));
        let (mut furthest, mut furthest_end) = (0, f64::NEG_INFINITY);
        let entries = spans.iter().map(|&(segment, _, end)| {
            if end >= furthest_end {
                (furthest, furthest_end) = (segment, end);
            }
            Entry { segment, end, furthest, furthest_end }
        });
        Some(Self { entries: entries.collect(), starts: spans.iter().map(|span| span.1).collect() })
    }

    /// The segment that started last before `distance`; past its end, the one that reaches furthest.
    #[inline]
    pub(super) fn find(&self, distance: f64) -> usize {
        let entry = &self.entries[self.starts.partition_point(|&start| start < distance).saturating_sub(1)];
        if distance > entry.end { entry.furthest } else { entry.segment }
    }

    pub(super) fn range(&self) -> (f64, f64) {
        (self.starts[0], self.entries[self.entries.len() - 1].furthest_end)
    }

    /// Whether some segment is within `slack` of `distance`.
    pub(super) fn covers(&self, distance: f64, slack: f64) -> bool {
        let started = self.starts.partition_point(|&start| start <= distance + slack);
        self.entries[..started].last().is_some_and(|entry| distance - slack <= entry.furthest_end)
    }

    /// The segments, by rising start.
    pub(super) fn order(&self) -> impl Iterator<Item = usize> {
        self.entries.iter().map(|entry| entry.segment)
    }
}
