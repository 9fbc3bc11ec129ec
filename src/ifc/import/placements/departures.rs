//! Ways in which exporters depart from the standard's meaning of a point along a curve.
//!
//! Nothing in a file marks them but its cached positions. A cache that is merely out of date lies
//! anywhere, so one that another reading meets exactly is evidence for that reading. An exporter is
//! consistent: a reading is taken only if it explains most of the caches that the standard's
//! misses, and placements with no cache follow it only if no cache speaks against it.

use super::place::STALE;

/// A reading that comes this near a cache, in metres, is the one that the cache was worked out by.
const MEETS: f64 = 2e-3;

/// The placements on which each reading is tried. Those of one exporter are all alike.
const SAMPLE: usize = 64;

/// One meaning of a point that is not the standard's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Departure {
    /// A length is typed as a parameter.
    ParameterIsLength,
    /// The distance along a curve that is drawn in space is measured in plan.
    InPlan,
    /// The distance along a gradient curve follows the slope.
    AlongSlope,
    /// The vertical offset is plumb, and not square to the curve.
    PlumbOffset,
    /// The point names the curve in plan, but its height counts from the profile.
    OnProfile,
}

impl Departure {
    const ALL: [Self; 5] = [
        Self::ParameterIsLength,
        Self::InPlan,
        Self::AlongSlope,
        Self::PlumbOffset,
        Self::OnProfile,
    ];

    /// Completes "the file's cached positions show that".
    pub(super) fn in_words(self) -> &'static str {
        match self {
            Self::ParameterIsLength => "DistanceAlong is a length, though typed as a parameter",
            Self::InPlan => "DistanceAlong is measured in plan",
            Self::AlongSlope => "DistanceAlong is measured along the slope",
            Self::PlumbOffset => "OffsetVertical is plumb",
            Self::OnProfile => "heights count from the profile, though the curve is the plan",
        }
    }

    /// The departure that explains most of the placements that are `off` their caches. `miss` is
    /// how far a reading leaves one of them from its cache.
    pub(super) fn explaining(
        off: &[usize],
        miss: impl Fn(usize, Self) -> Option<f64>,
    ) -> Option<Self> {
        let sample = off.iter().step_by(off.len().div_ceil(SAMPLE).max(1));
        Self::ALL.into_iter().find(|&departure| {
            let met = sample
                .clone()
                .filter(|&&index| meets(miss(index, departure)));
            2 * met.count() > sample.len()
        })
    }
}

/// Whether a placement that misses its cache by so much was cached by the reading that it has.
pub(super) fn meets(miss: Option<f64>) -> bool {
    miss.is_some_and(|miss| miss <= MEETS)
}

/// Whether a placement that misses its cache by so much contradicts it.
pub(super) fn is_off(miss: Option<f64>) -> bool {
    miss.is_some_and(|miss| miss > STALE)
}
