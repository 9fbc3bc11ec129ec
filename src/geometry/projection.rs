//! The nearest point of one short span of a plan, and the choice among the spans' answers.
//!
//! A line or an arc has a closed form. On a transition the separation may have several minima, so
//! the span is halved until each part provably has one, which Newton's method then finds.

use glam::{DAffine2, DVec2};

use super::pieces::PolynomialPiece;
use super::plan::Plan;
use super::plan_segment::PreparedSegment;
use super::plan_shape::PlanPoint;

/// Separations that differ by less than this, plus the rounding of the coordinates, are a tie.
const TIE: f64 = 1e-9;

/// Tied points this close along one plan are the same foot, seen from two spans.
const SAME_FOOT: f64 = 0.1;

/// Newton's method stops at a step this short. The error left is about its square times the
/// curvature.
const LAST_STEP: f64 = 1e-5;

/// Bisection alone narrows any span to rounding error in this many steps.
const MAX_STEPS: usize = 60;

/// Halving a span this often leaves a part that turns by under 1e-5 rad. If the separation is not
/// convex even there, the point is at its centre of curvature, and the separation is constant to
/// far below [`TIE`].
const MAX_DEPTH: u32 = 16;

/// Where a point lies, seen from the nearest point of the nearest plan.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Foot {
    /// The plan's index.
    pub(crate) plan: usize,
    /// From 0 to the plan's length.
    pub(crate) distance: f64,
    /// Outside a kink or beside a gap, this is the whole separation.
    pub(crate) offset_left: f64,
    /// How far the point is past the start (negative) or the end (positive) along the end tangent,
    /// or else 0.
    pub(crate) beyond: f64,
}

impl Foot {
    /// How far the point is from the plan.
    #[inline]
    pub(crate) fn separation(&self) -> f64 {
        self.offset_left.hypot(self.beyond)
    }
}

/// A plan with the map into its own coordinates.
#[derive(Clone, Debug)]
pub(super) struct PlacedPlan {
    pub(super) plan: Plan,
    pub(super) to_local: DAffine2,
}

/// A part of one segment. It lies in a box about its middle, which is given in common coordinates.
#[derive(Clone, Debug)]
pub(super) struct Span {
    plan: usize,
    segment: usize,
    /// The arc lengths of its ends within the segment.
    ends: (f64, f64),
    curvature_bounds: (f64, f64),
    middle: DVec2,
    tangent: DVec2,
    left: DVec2,
    /// Half the box's length and width.
    reach: DVec2,
}

impl Span {
    pub(super) fn new(
        index: usize,
        plan: &Plan,
        placement: &DAffine2,
        segment: usize,
        (a, b): (f64, f64),
    ) -> Self {
        let middle = plan.at_segment(segment, a.midpoint(b));
        let (low, high) = plan.curve(segment).curvature_bounds(a, b);
        let half = (b - a) / 2.0;
        Self {
            plan: index,
            segment,
            ends: (a, b),
            curvature_bounds: (low, high),
            middle: placement.transform_point2(middle.position),
            tangent: placement.transform_vector2(middle.tangent),
            left: placement.transform_vector2(middle.tangent.perp()),
            reach: DVec2::new(half, high.max(-low) * half * half / 2.0),
        }
    }

    /// The index of the span's plan.
    pub(super) fn plan(&self) -> usize {
        self.plan
    }

    /// The lowest and the highest corner of an upright box around the span.
    pub(super) fn corners(&self) -> (DVec2, DVec2) {
        let reach = self.tangent.abs() * self.reach.x + self.left.abs() * self.reach.y;
        (self.middle - reach, self.middle + reach)
    }

    /// `point` as (ahead, left) of the middle.
    #[inline]
    fn seen_from_middle(&self, point: DVec2) -> DVec2 {
        let way = point - self.middle;
        DVec2::new(way.dot(self.tangent), way.dot(self.left))
    }

    /// The arc length of the nearest point, if the span is a line or an arc. `seen` is the point,
    /// ahead and left of the middle.
    #[inline]
    fn nearest_on_arc(&self, curvature: f64, seen: DVec2, tie: f64) -> f64 {
        let (a, b) = self.ends;
        // The point as seen from the arc's centre, in radii.
        let (sine, cosine) = (curvature * seen.x, 1.0 - curvature * seen.y);
        let s = if sine.abs() < f64::EPSILON && cosine == 1.0 {
            // The span is straight, to rounding.
            a.midpoint(b) + seen.x
        } else if sine.abs().max(cosine.abs()) <= curvature.abs() * tie {
            // From the centre all of the arc is equally near, and the least distance counts.
            a
        } else {
            a.midpoint(b) + sine.atan2(cosine) / curvature
        };
        s.clamp(a, b)
    }

    /// A lower bound on the square of the separation from `point`.
    #[inline]
    pub(super) fn clearance_squared(&self, point: DVec2) -> f64 {
        (self.seen_from_middle(point).abs() - self.reach)
            .max(DVec2::ZERO)
            .length_squared()
    }
}

/// The search for one point's foot.
pub(super) struct Search<'a> {
    plans: &'a [PlacedPlan],
    point: DVec2,
    /// [`TIE`], plus the rounding of the point's coordinates.
    tie: f64,
    /// The least separation so far. That of `best` is within a tie of it.
    least: f64,
    best: Option<Candidate>,
}

/// A point of a plan that may be the foot.
#[derive(Clone, Copy)]
struct Candidate {
    plan: usize,
    segment: usize,
    distance: f64,
    separation: f64,
    relative: RelativePosition,
}

/// The point as seen from the arc length `s` of a segment.
#[derive(Clone, Copy)]
struct RelativePosition {
    s: f64,
    ahead: f64,
    left: f64,
    curvature: f64,
}

/// One segment and the point, which is counted from the segment's start.
struct SegmentQuery<'a> {
    span: &'a Span,
    curve: &'a PreparedSegment,
    pieces: &'a [PolynomialPiece],
    point: DVec2,
}

impl<'a> Search<'a> {
    pub(super) fn new(plans: &'a [PlacedPlan], point: DVec2) -> Self {
        let tie = TIE + 2.0 * f64::EPSILON * point.abs().max_element();
        Self {
            plans,
            point,
            tie,
            least: f64::INFINITY,
            best: None,
        }
    }

    /// Nothing further away than this can change the answer.
    #[inline]
    pub(super) fn horizon(&self) -> f64 {
        self.least + self.tie
    }

    /// Finds the nearest point of `span`, and keeps it if it is the best so far.
    pub(super) fn visit(&mut self, span: &Span) {
        let PlacedPlan { plan, to_local } = &self.plans[span.plan];
        let curve = plan.curve(span.segment);
        let point = to_local.transform_point2(self.point) - curve.start();
        let query = SegmentQuery {
            span,
            curve,
            pieces: plan.pieces(),
            point,
        };
        let seen = span.seen_from_middle(self.point);
        let Some(curvature) = curve.constant_curvature() else {
            return self.search_transition(&query, span.ends, span.curvature_bounds, seen, 0);
        };
        let s = span.nearest_on_arc(curvature, seen, self.tie);
        self.offer(span, query.seen_from(s));
    }

    /// Searches the part from `a` to `b`, whose curvature is from `low` to `high`. `seen` is the
    /// point, ahead and left of the part's middle.
    ///
    /// Half the squared separation has the second derivative 1 − curvature·left. Where that is
    /// positive throughout, there is one minimum; where it is negative, an end is nearest;
    /// elsewhere the part is halved.
    fn search_transition(
        &mut self,
        query: &SegmentQuery,
        (a, b): (f64, f64),
        (low, high): (f64, f64),
        seen: DVec2,
        depth: u32,
    ) {
        let (middle, half) = (a.midpoint(b), (b - a) / 2.0);
        let turn = high.max(-low) * half;
        // As the tangent turns along the part, the point's offset changes by at most this.
        let drift = turn * (seen.x.abs() + half + seen.y.abs() * turn / 2.0);
        let (least_left, most_left) = (seen.y - drift, seen.y + drift);
        let products = [
            low * least_left,
            low * most_left,
            high * least_left,
            high * most_left,
        ];
        let least_convexity = 1.0 - products.into_iter().fold(f64::NEG_INFINITY, f64::max);
        if least_convexity > 0.0 {
            let guess = middle + seen.x / (1.0 - low.midpoint(high) * seen.y);
            return self.offer(query.span, query.descend(a, b, guess));
        }
        let ends = [query.seen_from(a), query.seen_from(b)];
        for end in ends {
            self.offer(query.span, end);
        }
        let most_convexity = 1.0 - products.into_iter().fold(f64::INFINITY, f64::min);
        let nearer_end = ends[0].separation().min(ends[1].separation());
        // No point of the part is nearer than this.
        let clearance = (nearer_end * nearer_end - most_convexity.max(0.0) * half * half)
            .max(0.0)
            .sqrt();
        if clearance > self.horizon()
            || nearer_end - clearance <= self.tie / 4.0
            || depth == MAX_DEPTH
        {
            return;
        }
        for (a, b) in [(a, middle), (middle, b)] {
            let RelativePosition { ahead, left, .. } = query.seen_from(a.midpoint(b));
            self.search_transition(
                query,
                (a, b),
                query.curve.curvature_bounds(a, b),
                DVec2::new(ahead, left),
                depth + 1,
            );
        }
    }

    /// Takes a point of `span` as the best so far, if it is nearer or wins a tie.
    fn offer(&mut self, span: &Span, relative: RelativePosition) {
        let separation = relative.separation();
        if separation > self.horizon() {
            return;
        }
        self.least = self.least.min(separation);
        let distance = self.plans[span.plan].plan.start_distance(span.segment) + relative.s;
        let new = Candidate {
            plan: span.plan,
            segment: span.segment,
            distance,
            separation,
            relative,
        };
        if self
            .best
            .is_none_or(|best| best.separation > self.horizon() || new.wins_tie(&best, self.tie))
        {
            self.best = Some(new);
        }
    }

    /// The best point as a foot. If the point is not square to it, it lies beyond an end of the
    /// plan, or outside a kink or gap.
    pub(super) fn finish(self) -> Option<Foot> {
        let Candidate {
            plan: index,
            segment,
            distance,
            separation,
            relative,
        } = self.best?;
        let foot = Foot {
            plan: index,
            distance,
            offset_left: relative.left,
            beyond: 0.0,
        };
        if relative.ahead.abs() <= self.tie {
            return Some(foot);
        }
        let PlacedPlan { plan, to_local } = &self.plans[index];
        let end_towards_point = if relative.ahead < 0.0 {
            0.0
        } else {
            plan.length()
        };
        if distance == end_towards_point {
            return Some(Foot {
                beyond: relative.ahead,
                ..foot
            });
        }
        // Outside a kink of over a right angle, one tangent alone can give the wrong side.
        let own = plan.at_segment(segment, relative.s);
        let other = plan.at(if relative.ahead < 0.0 {
            distance
        } else {
            distance.next_up()
        });
        let side = (own.tangent + other.tangent)
            .perp_dot(to_local.transform_point2(self.point) - own.position);
        Some(Foot {
            offset_left: separation.copysign(side),
            ..foot
        })
    }
}

impl Candidate {
    /// Whether this goes before `other`, which is equally near.
    fn wins_tie(&self, other: &Self, tie: f64) -> bool {
        let (slant, other_slant) = (self.relative.ahead.abs(), other.relative.ahead.abs());
        let is_same_foot =
            self.plan == other.plan && (self.distance - other.distance).abs() < SAME_FOOT;
        // The separation is too flat near a foot to tell it from the end of the neighbouring span.
        // The angle tells.
        if is_same_foot && (slant - other_slant).abs() > tie {
            return slant < other_slant;
        }
        (self.plan, self.distance) < (other.plan, other.distance)
    }
}

impl RelativePosition {
    #[inline]
    fn separation(&self) -> f64 {
        DVec2::new(self.ahead, self.left).length()
    }
}

impl SegmentQuery<'_> {
    #[inline]
    fn seen_from(&self, s: f64) -> RelativePosition {
        let PlanPoint {
            position,
            tangent,
            curvature,
        } = self.curve.relative_at(self.pieces, s);
        let way = self.point - position;
        RelativePosition {
            s,
            ahead: tangent.dot(way),
            left: tangent.perp_dot(way),
            curvature,
        }
    }

    /// The nearest point from `a` to `b`, where the squared separation is convex: Newton's method
    /// within a bracket.
    fn descend(&self, a: f64, b: f64, guess: f64) -> RelativePosition {
        let (mut behind, mut before) = (f64::NEG_INFINITY, f64::INFINITY);
        let mut relative = self.seen_from(guess.clamp(a, b));
        for _ in 0..MAX_STEPS {
            let convexity = (1.0 - relative.curvature * relative.left).max(f64::EPSILON);
            let next = (relative.s + relative.ahead / convexity).clamp(a, b);
            let step = next - relative.s;
            if step.abs() <= LAST_STEP * convexity.min(1.0) {
                return RelativePosition {
                    s: next,
                    ahead: relative.ahead - step * convexity,
                    ..relative
                };
            }
            if step > 0.0 {
                behind = relative.s
            } else {
                before = relative.s
            }
            relative = self.seen_from(if behind < next && next < before {
                next
            } else {
                behind.midpoint(before)
            });
        }
        relative
    }
}
