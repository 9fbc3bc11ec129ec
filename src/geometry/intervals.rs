//! Finds the segment that counts at a distance, among segments with gaps, overlaps and disorder.

/// With this many buckets for each segment, a real layout has at most two or three starts in any.
const BUCKETS_PER_SEGMENT: usize = 2;

/// Where a layout's segments lie. Those of no length are left out, unless there is no other.
#[derive(Clone, Debug)]
pub(super) struct Intervals {
    starts: SortedStarts,
    ends: Vec<IntervalEnd>,
}

/// Rising distances, at least one. Equal buckets over their range narrow a binary search to a small
/// window, which has the same width everywhere so that the search has no branch to mispredict.
#[derive(Clone, Debug)]
struct SortedStarts {
    values: Vec<f64>,
    buckets_per_metre: f64,
    /// For each bucket, where a window that holds all its values begins.
    windows: Vec<usize>,
    window_width: usize,
}

/// What goes with one of the sorted starts: its segment, and where that ends.
#[derive(Clone, Copy, Debug)]
struct IntervalEnd {
    segment: usize,
    end: f64,
    /// The segment that ends last, among this one and those that start before it.
    furthest: usize,
    furthest_end: f64,
}

impl Intervals {
    /// Takes each segment's start and length. `None` if there are no segments.
    pub(super) fn new(segments: impl Iterator<Item = (f64, f64)>) -> Option<Self> {
        let mut spans: Vec<_> = segments
            .enumerate()
            .map(|(i, (start, length))| (i, start, start + length))
            .collect();
        let first = *spans.first()?;
        spans.retain(|(_, start, end)| end > start);
        if spans.is_empty() {
            spans.push(first);
        }
        spans.sort_by(|a, b| a.1.total_cmp(&b.1));
        let (mut furthest, mut furthest_end) = (0, f64::NEG_INFINITY);
        let ends = spans.iter().map(|&(segment, _, end)| {
            if end >= furthest_end {
                (furthest, furthest_end) = (segment, end);
            }
            IntervalEnd {
                segment,
                end,
                furthest,
                furthest_end,
            }
        });
        Some(Self {
            ends: ends.collect(),
            starts: SortedStarts::new(spans.iter().map(|span| span.1).collect()),
        })
    }

    /// The segment that started last before `distance`; past its end, the one that reaches
    /// furthest.
    #[inline(always)]
    pub(super) fn find(&self, distance: f64) -> usize {
        let entry = &self.ends[self.starts.count_below(distance).saturating_sub(1)];
        if distance > entry.end {
            entry.furthest
        } else {
            entry.segment
        }
    }

    /// The first and the last distance that a segment covers.
    pub(super) fn range(&self) -> (f64, f64) {
        (
            self.starts.values[0],
            self.ends[self.ends.len() - 1].furthest_end,
        )
    }

    /// Whether some segment is within `slack` of `distance`.
    pub(super) fn covers(&self, distance: f64, slack: f64) -> bool {
        let started = self.starts.count_below((distance + slack).next_up());
        self.ends[..started]
            .last()
            .is_some_and(|entry| distance - slack <= entry.furthest_end)
    }

    /// The segments, by rising start.
    pub(super) fn order(&self) -> impl Iterator<Item = usize> {
        self.ends.iter().map(|entry| entry.segment)
    }
}

impl SortedStarts {
    fn new(values: Vec<f64>) -> Self {
        let count = BUCKETS_PER_SEGMENT * values.len();
        let buckets_per_metre =
            (count as f64 / (values[values.len() - 1] - values[0]).abs()).min(f64::MAX);
        let mut starts = Self {
            values,
            buckets_per_metre,
            windows: vec![0; count],
            window_width: 0,
        };
        let mut sizes = vec![0; count];
        for &value in &starts.values {
            sizes[starts.bucket(value)] += 1;
        }
        starts.window_width = sizes.iter().copied().fold(0, usize::max);
        let mut before = 0;
        for (window, size) in starts.windows.iter_mut().zip(sizes) {
            *window = before.min(starts.values.len() - starts.window_width);
            before += size;
        }
        starts
    }

    /// The bucket of `distance`. It never falls as `distance` rises, whatever the rounding, so
    /// values in other buckets need no comparison.
    #[inline]
    fn bucket(&self, distance: f64) -> usize {
        (((distance - self.values[0]) * self.buckets_per_metre) as u32 as usize)
            .min(self.windows.len() - 1)
    }

    /// How many starts are less than `distance`.
    #[inline]
    fn count_below(&self, distance: f64) -> usize {
        let first = self.windows[self.bucket(distance)];
        first
            + self.values[first..first + self.window_width]
                .partition_point(|&value| value < distance)
    }
}
