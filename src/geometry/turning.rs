//! How much a plan turns between two distances, to the left and to the right together.
//!
//! The plan is cut into stretches, and each is taken to turn all along at its greatest curvature.
//! The sum is thus an upper bound, which is exact on lines, arcs and kinks.

use super::plan::Plan;

/// With this many stretches to a transition, a clothoid's turning is overstated by an eighth.
const STRETCHES_PER_TRANSITION: usize = 8;

/// A distance within this many metres of a joint is on it.
const ON_JOINT: f64 = 1e-7;

/// [`Turning::bend`] looks at no more stretches than this.
const MOST_STRETCHES: usize = 32;

/// The turning of one plan, summed from its start.
#[derive(Debug)]
pub(crate) struct Turning {
    /// By rising distance, and never empty.
    stretches: Vec<TurningStretch>,
}

#[derive(Clone, Copy, Debug)]
struct TurningStretch {
    from: f64,
    to: f64,
    /// The angle at which the stretch meets the one before.
    kink: f64,
    /// The sum at `from`, with the kink.
    turned: f64,
    least_curvature: f64,
    greatest_curvature: f64,
}

/// The sum of the turning at one place, in radians. The two values differ only on a kink.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Turned {
    before: f64,
    after: f64,
}

/// How far a part of a plan is from being one arc.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CurvatureSpread {
    pub(crate) least_curvature: f64,
    pub(crate) greatest_curvature: f64,
    /// The sum of the angles of its kinks.
    pub(crate) kinks: f64,
}

impl Turning {
    pub(crate) fn new(plan: &Plan) -> Self {
        let mut stretches: Vec<TurningStretch> = Vec::new();
        let mut arriving = None;
        for segment in plan.travelled() {
            let (curve, start) = (plan.curve(segment), plan.start_distance(segment));
            let leaving = plan.at_segment(segment, 0.0).tangent;
            let mut kink = arriving.map_or(0.0, |tangent| leaving.angle_to(tangent).abs());
            let count = match curve.constant_curvature() {
                Some(_) => 1,
                None => STRETCHES_PER_TRANSITION,
            };
            for index in 0..count {
                let [a, b] = [index, index + 1].map(|n| curve.length() * n as f64 / count as f64);
                let (least_curvature, greatest_curvature) = curve.curvature_bounds(a, b);
                let so_far = stretches.last().map_or(0.0, |last| last.at(last.to));
                stretches.push(TurningStretch {
                    from: start + a,
                    to: start + b,
                    kink,
                    turned: so_far + kink,
                    least_curvature,
                    greatest_curvature,
                });
                kink = 0.0;
            }
            arriving = Some(plan.at_segment(segment, curve.length()).tangent);
        }
        Self { stretches }
    }

    /// The sum at `distance`. Beyond an end, nothing is added.
    #[inline]
    pub(crate) fn at(&self, distance: f64) -> Turned {
        let stretch = &self.stretches[self.index_at(distance + ON_JOINT)];
        let after = stretch.at(distance);
        let is_on_joint = distance - stretch.from <= ON_JOINT;
        Turned {
            before: after - if is_on_joint { stretch.kink } else { 0.0 },
            after,
        }
    }

    /// The first and the last distance that the plan reaches from `place` before it has turned by
    /// more than `angle`.
    pub(crate) fn within(&self, place: Turned, angle: f64) -> [f64; 2] {
        [place.before - angle, place.after + angle].map(|sum| {
            let count = self.stretches[1..].partition_point(|next| next.turned <= sum);
            let stretch = &self.stretches[count];
            // A straight gives an infinite way, or NaN, which `min` passes over.
            let way = (sum - stretch.turned) / stretch.rate();
            (stretch.from + way).min(stretch.to).max(stretch.from)
        })
    }

    /// The bend from `from` to `to`, where the tangent goes on beyond an end. `None` if the plan
    /// has very many segments there.
    pub(crate) fn bend(&self, from: f64, to: f64) -> Option<CurvatureSpread> {
        let stretches = &self.stretches[self.index_at(from)..=self.index_at(to)];
        if stretches.len() > MOST_STRETCHES {
            return None;
        }
        let (first, last) = (stretches.first()?, stretches.last()?);
        let runs_out = from < first.from || to > last.to;
        let start = if runs_out { 0.0 } else { first.least_curvature };
        let each = || stretches.iter();
        Some(CurvatureSpread {
            least_curvature: each().fold(start, |least, it| least.min(it.least_curvature)),
            greatest_curvature: each().fold(start, |most, it| most.max(it.greatest_curvature)),
            kinks: each().skip(1).map(|it| it.kink).sum(),
        })
    }

    #[inline]
    fn index_at(&self, distance: f64) -> usize {
        self.stretches[1..].partition_point(|next| next.from <= distance)
    }
}

impl TurningStretch {
    #[inline]
    fn rate(&self) -> f64 {
        self.greatest_curvature
            .abs()
            .max(self.least_curvature.abs())
    }

    #[inline]
    fn at(&self, distance: f64) -> f64 {
        self.turned + self.rate() * (distance.min(self.to) - self.from).max(0.0)
    }
}

impl Turned {
    /// The turning between two places, without any kink on which one of them lies.
    #[inline]
    pub(crate) fn between(self, other: Self) -> f64 {
        let forwards = other.before - self.after;
        forwards.max(self.before - other.after).max(0.0)
    }

    /// The turning between two places, with any kink on which one of them lies.
    #[inline]
    pub(crate) fn across(self, other: Self) -> f64 {
        self.after.max(other.after) - self.before.min(other.before)
    }
}
