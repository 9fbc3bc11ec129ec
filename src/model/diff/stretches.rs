//! The stretches in which some measure of two lines is over the tolerance.
//!
//! Between the joints of both lines' layouts every measure is smooth, so a few samples there show
//! where it is too large. Bisection then finds the ends of each stretch, and a search its peak.

use super::beside::{LineProjection, PlacePair};
use super::deviation::joints;
use crate::model::tolerance::MILLIMETRE;

/// The steps between samples from one joint to the next.
const STEPS: usize = 16;

/// Samples keep this far from the joints. Two programs put a step in cant or a gap in plan a hair
/// apart, and between the two a sample would find all of it.
const JOINT_CLEARANCE: f64 = MILLIMETRE;

/// The ends and the peak of a stretch are found to this, so that their stations print right.
const SHARP: f64 = 1e-4;

/// More steps than narrowing any line to [`SHARP`] takes. They end a search among distances so
/// large that they are coarser than that.
const MAX_STEPS: usize = 64;

/// Stretches that are nearer to each other than this many metres are one, as where lines cross.
const ONE_STRETCH: f64 = 10.0;

/// The size of a difference at a place, or `None` if there is none to speak of.
pub(super) type Gauge<'g> = &'g dyn Fn(&PlacePair) -> Option<f64>;

/// A stretch in which a [`Gauge`] finds a difference.
#[derive(Clone, Copy)]
pub(super) struct FoundStretch {
    pub(super) from: PlacePair,
    pub(super) to: PlacePair,
    pub(super) peak: PlacePair,
    pub(super) size: f64,
}

/// The part of a line that another runs along, with the places beside it.
pub(super) struct SampledLine<'a> {
    projection: &'a LineProjection<'a>,
    ends: [PlacePair; 2],
    samples: Vec<PlacePair>,
}

impl<'a> SampledLine<'a> {
    /// Samples the own line of `projection` between two `ends`. `back` leads the other way.
    pub(super) fn new(
        projection: &'a LineProjection<'a>,
        back: &LineProjection<'_>,
        ends: [PlacePair; 2],
    ) -> Self {
        let [start, end] = ends;
        let first = if start.other <= end.other { start } else { end };
        let others = joints([projection.other], first.other, start.other.max(end.other));
        let others = back.trace(&others, first.flipped());
        let mut all = joints([projection.own], start.own, end.own);
        all.extend(
            others
                .iter()
                .map(|pair| pair.other.clamp(start.own, end.own)),
        );
        all.sort_by(f64::total_cmp);
        let mut distances: Vec<_> = all
            .windows(2)
            .flat_map(|two| between(two[0], two[1]))
            .collect();
        if distances.is_empty() {
            distances.push(start.own.midpoint(end.own));
        }
        Self {
            projection,
            ends,
            samples: projection.trace(&distances, start),
        }
    }

    /// The stretches in which `gauge` finds a difference, by rising distance.
    pub(super) fn stretches(&self, gauge: Gauge<'_>) -> Vec<FoundStretch> {
        let sizes: Vec<_> = self.samples.iter().map(gauge).collect();
        let mut found = Vec::new();
        let mut first = 0;
        for run in sizes.chunk_by(|a, b| a.is_some() == b.is_some()) {
            let sized = (first..).zip(run.iter().flatten().copied());
            // Of equal sizes, the first is the peak.
            let peak = sized.reduce(|best, next| if next.1 > best.1 { next } else { best });
            if let Some((peak, size)) = peak {
                found.push(self.stretch([first, first + run.len() - 1], peak, size, gauge));
            }
            first += run.len();
        }
        joined(found)
    }

    /// The stretch from about the sample `first` to about `last`, whose largest sample is `peak`.
    fn stretch(
        &self,
        [first, last]: [usize; 2],
        peak: usize,
        size: f64,
        gauge: Gauge<'_>,
    ) -> FoundStretch {
        let samples = &self.samples;
        let (before, after) = (samples[..first].last(), samples.get(last + 1));
        let neighbours = [peak.saturating_sub(1), (peak + 1).min(samples.len() - 1)];
        let mut stretch = FoundStretch {
            from: before.map_or(self.ends[0], |out| self.edge(samples[first], *out, gauge)),
            to: after.map_or(self.ends[1], |out| self.edge(samples[last], *out, gauge)),
            peak: samples[peak],
            size,
        };
        self.climb(
            &mut stretch,
            neighbours.map(|index| samples[index].own),
            gauge,
        );
        // A peak at the first or last sample is at the end, which that only keeps clear of.
        for end in [stretch.from, stretch.to] {
            if (end.own - stretch.peak.own).abs() <= 2.0 * JOINT_CLEARANCE {
                stretch.peak.own = end.own;
            }
        }
        stretch
    }

    /// The last place with a difference, on the way from one that has it to one that has not.
    fn edge(&self, mut inside: PlacePair, mut outside: PlacePair, gauge: Gauge<'_>) -> PlacePair {
        for _ in 0..MAX_STEPS {
            if (inside.own - outside.own).abs() <= SHARP {
                break;
            }
            let middle = self
                .projection
                .near(inside.own.midpoint(outside.own), &inside);
            match gauge(&middle) {
                Some(_) => inside = middle,
                None => outside = middle,
            }
        }
        inside
    }

    /// Moves the peak to the highest place from `low` to `high`, by halving the longer side of it.
    fn climb(&self, stretch: &mut FoundStretch, [mut low, mut high]: [f64; 2], gauge: Gauge<'_>) {
        // Beside the joint that follows or precedes a sample, the search would find a step.
        let peak = stretch.peak.own;
        for bound in [&mut low, &mut high] {
            if (*bound - peak).abs() <= 4.0 * JOINT_CLEARANCE {
                *bound = peak;
            }
        }
        for _ in 0..MAX_STEPS {
            if high - low <= SHARP {
                break;
            }
            let peak = stretch.peak.own;
            let (far, near) = match high - peak > peak - low {
                true => (&mut high, &mut low),
                false => (&mut low, &mut high),
            };
            let trial = self.projection.near(peak.midpoint(*far), &stretch.peak);
            match gauge(&trial).filter(|size| *size > stretch.size) {
                Some(size) => (*near, stretch.peak, stretch.size) = (peak, trial, size),
                None => *far = trial.own,
            }
        }
    }
}

/// The distances of the samples between two joints.
fn between(from: f64, to: f64) -> impl Iterator<Item = f64> {
    let span = to - from - 2.0 * JOINT_CLEARANCE;
    let count = if span > 0.0 { STEPS + 1 } else { 0 };
    (0..count).map(move |step| from + JOINT_CLEARANCE + span * step as f64 / STEPS as f64)
}

impl FoundStretch {
    /// The stretch from the start of this one through `later`, with the higher of their peaks.
    pub(super) fn through(self, later: Self) -> Self {
        let higher = if later.size > self.size { later } else { self };
        Self {
            from: self.from,
            to: if later.to.own > self.to.own {
                later.to
            } else {
                self.to
            },
            ..higher
        }
    }

    /// The same stretch, seen from the other line.
    pub(super) fn flipped(self) -> Self {
        let [a, b] = [self.from, self.to].map(PlacePair::flipped);
        let (from, to) = if a.own <= b.own { (a, b) } else { (b, a) };
        let peak = self.peak.flipped();
        Self {
            from,
            to,
            peak,
            ..self
        }
    }
}

/// The stretches by rising distance, with those that overlap or nearly meet made one.
pub(super) fn joined(mut stretches: Vec<FoundStretch>) -> Vec<FoundStretch> {
    stretches.sort_by(|a, b| a.from.own.total_cmp(&b.from.own));
    stretches.dedup_by(|next, kept| {
        let is_one = next.from.own - kept.to.own < ONE_STRETCH;
        if is_one {
            *kept = kept.through(*next);
        }
        is_one
    });
    stretches
}
