//! Where to put the vertices of a polyline that follows the 3D curve.
//!
//! Every joint of the plan and the profile is a vertex. Between two joints the curve is smooth, so
//! a bound on its curvature tells how many equal chords are enough.

use glam::DVec3;

use super::limits::{ROUNDING_SLACK, check_numbers, check_tolerance};
use super::plan::Plan;
use super::profile::Profile;
use crate::error::{Error, Result};

/// The most vertices of one polyline. A 1,000 km line of 300 m radius takes 2 million at a
/// tolerance of 0.1 mm.
const MAX_VERTICES: usize = 5_000_000;

/// A stretch of this many chords or fewer has little to gain from uneven spacing.
const FEW_CHORDS: f64 = 8.0;

/// Rising distances from `from` to `to`, joints included, whose chords stay within `tolerance` of
/// the curve.
///
/// Where the curve itself jumps by over half the tolerance, there is a vertex on each side of the
/// jump.
pub(crate) fn stroke(
    plan: &Plan,
    profile: Option<&Profile>,
    from: f64,
    to: f64,
    tolerance: f64,
) -> Result<Vec<f64>> {
    check_tolerance(tolerance)?;
    check_numbers(&[("start", from), ("end", to)])
        .map_err(|error| error.context("the range to stroke"))?;
    if from > to {
        return Err(Error::invalid(format_args!(
            "the range to stroke runs backwards, from {from} m to {to} m"
        )));
    }
    let point = |distance: f64| {
        let height = profile.map_or(0.0, |profile| profile.at(distance).height);
        plan.at(distance).position.extend(height)
    };
    let mut vertices = vec![from];
    for pair in joints(plan, profile, from, to).windows(2) {
        let (a, b) = (pair[0], pair[1]);
        let stretch = SmoothStretch::around(plan, profile, a.midpoint(b));
        let jumps = [a, b].map(|joint| point(joint).distance(stretch.point(joint)));
        stretch.stroke(a, b, jumps, tolerance, &mut vertices)?;
    }
    vertices.dedup();
    Ok(vertices)
}

/// `from`, the joints after it and `to`. A joint of the profile gives way to another that differs
/// by rounding alone.
fn joints(plan: &Plan, profile: Option<&Profile>, from: f64, to: f64) -> Vec<f64> {
    let is_inside = |d: &f64| from < *d && *d < to;
    let horizontal =
        (plan.segment_at(from)..=plan.segment_at(to) + 1).map(|index| plan.start_distance(index));
    let mut joints: Vec<f64> = [from]
        .into_iter()
        .chain(horizontal.filter(is_inside))
        .chain([to])
        .collect();
    joints.dedup();
    let segments = profile.map_or(&[][..], Profile::segments);
    let mut vertical: Vec<f64> = segments
        .iter()
        .flat_map(|segment| [segment.start, segment.start + segment.length])
        .filter(is_inside)
        .collect();
    vertical.sort_by(f64::total_cmp);
    vertical.dedup_by(|later, earlier| *later - *earlier <= ROUNDING_SLACK);
    vertical.retain(|&d| {
        let next = joints.partition_point(|&joint| joint < d - ROUNDING_SLACK);
        joints
            .get(next)
            .is_none_or(|&joint| joint > d + ROUNDING_SLACK)
    });
    joints.append(&mut vertical);
    joints.sort_by(f64::total_cmp);
    joints
}

/// The segments that count between two joints, each as its layout and its index there.
struct SmoothStretch<'a> {
    plan: (&'a Plan, usize),
    profile: Option<(&'a Profile, usize)>,
}

impl<'a> SmoothStretch<'a> {
    fn around(plan: &'a Plan, profile: Option<&'a Profile>, distance: f64) -> Self {
        let profile = profile.map(|profile| (profile, profile.segment_at(distance)));
        Self {
            plan: (plan, plan.segment_at(distance)),
            profile,
        }
    }

    fn point(&self, distance: f64) -> DVec3 {
        let (plan, index) = self.plan;
        let height = self.profile.map_or(0.0, |(profile, index)| {
            profile
                .at_segment(index, distance - profile.segments()[index].start)
                .height
        });
        plan.at_segment(index, distance - plan.start_distance(index))
            .position
            .extend(height)
    }

    /// Appends the vertices after the joint `a`, up to the joint `b`. `jumps` are how far the
    /// points at those joints, which may belong to the neighbours, are from this stretch's own
    /// ends.
    ///
    /// A wide jump gets a vertex just inside the stretch. A narrow one uses up some tolerance.
    fn stroke(
        &self,
        a: f64,
        b: f64,
        jumps: [f64; 2],
        tolerance: f64,
        vertices: &mut Vec<f64>,
    ) -> Result<()> {
        let is_wide = |jump: f64| jump > tolerance / 2.0;
        let inset = (2.0 * ROUNDING_SLACK).min((b - a) / 3.0);
        let first = if is_wide(jumps[0]) { a + inset } else { a };
        let last = if is_wide(jumps[1]) { b - inset } else { b };
        let spent = jumps
            .into_iter()
            .filter(|&jump| !is_wide(jump))
            .fold(0.0, f64::max);
        if first > a {
            vertices.push(first);
        }
        self.divide(first, last, tolerance - spent, vertices)?;
        if last < b {
            vertices.push(b);
        }
        Ok(())
    }

    /// How many equal chords are enough from `a` to `b`: a chord over h strays at most h²/8 of the
    /// second derivative.
    fn chords(&self, a: f64, b: f64, tolerance: f64) -> f64 {
        let within = |start: f64, length: f64| {
            let is_on_segment = (0.0..=length).contains(&(a.midpoint(b) - start));
            is_on_segment.then(|| ((a - start).max(0.0), (b - start).min(length)))
        };
        let (plan, index) = self.plan;
        let curve = plan.curve(index);
        let across = within(plan.start_distance(index), curve.length())
            .map(|(a, b)| curve.greatest_curvature(a, b));
        let upward = self.profile.and_then(|(profile, index)| {
            let segment = &profile.segments()[index];
            within(segment.start, segment.length)
                .map(|(a, b)| profile.greatest_gradient_rate(index, a, b))
        });
        let bend = across.unwrap_or(0.0).hypot(upward.unwrap_or(0.0));
        ((b - a) * (bend / (8.0 * tolerance)).sqrt())
            .ceil()
            .max(1.0)
    }

    /// Appends the vertices after `a`, up to `b`. It halves while that saves a twentieth of the
    /// chords.
    fn divide(&self, a: f64, b: f64, tolerance: f64, vertices: &mut Vec<f64>) -> Result<()> {
        let mut pending = vec![(a, b, self.chords(a, b, tolerance))];
        while let Some((a, b, chords)) = pending.pop() {
            let middle = a.midpoint(b);
            if chords > FEW_CHORDS && a < middle && middle < b {
                let (first, second) = (
                    self.chords(a, middle, tolerance),
                    self.chords(middle, b, tolerance),
                );
                if first + second < 0.95 * chords {
                    pending.extend([(middle, b, second), (a, middle, first)]);
                    continue;
                }
            }
            if vertices.len() as f64 + chords > MAX_VERTICES as f64 {
                return Err(Error::limit(format_args!(
                    "the stroked line would have over {MAX_VERTICES} vertices"
                ))
                .advise("give a larger tolerance"));
            }
            vertices.extend(
                (1..chords as usize)
                    .map(|vertex| a + (b - a) * (vertex as f64 / chords))
                    .chain([b]),
            );
        }
        Ok(())
    }
}
