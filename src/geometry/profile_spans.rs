//! Where each segment of a profile counts, since segments may overlap or come in any order.

use super::profile::{Profile, ProfilePoint};

/// The distances between which one segment of a profile counts.
#[derive(Clone, Copy)]
pub(crate) struct ProfileSpan<'a> {
    profile: &'a Profile,
    pub(crate) index: usize,
    pub(crate) from: f64,
    pub(crate) to: f64,
}

/// The spans of a profile, by rising distance. Ends of segments within `sliver` count as one.
pub(crate) fn profile_spans(profile: &Profile, sliver: f64) -> Vec<ProfileSpan<'_>> {
    let segments = profile.segments().iter();
    let ends = segments.flat_map(|segment| [segment.start, segment.start + segment.length]);
    let mut breaks: Vec<f64> = ends.collect();
    breaks.sort_by(f64::total_cmp);
    breaks.dedup_by(|later, earlier| *later - *earlier <= sliver);
    let mut spans: Vec<ProfileSpan<'_>> = Vec::new();
    for &[from, to] in breaks.array_windows() {
        let middle = from.midpoint(to);
        if !profile.covers(middle, 0.0) {
            continue;
        }
        let index = profile.segment_at(middle);
        match spans.last_mut() {
            Some(last) if last.index == index => last.to = to,
            _ => spans.push(ProfileSpan {
                profile,
                index,
                from,
                to,
            }),
        }
    }
    spans
}

impl ProfileSpan<'_> {
    /// The point of this span's segment at `distance`, even where another segment counts.
    pub(crate) fn at(&self, distance: f64) -> ProfilePoint {
        let start = self.profile.segments()[self.index].start;
        self.profile.at_segment(self.index, distance - start)
    }

    /// The gradients at the start and the end.
    pub(crate) fn gradients(&self) -> [f64; 2] {
        [self.from, self.to].map(|distance| self.at(distance).gradient)
    }
}
