//! How far two versions of a layout lie apart.

use crate::geometry::Cant;
use crate::model::data::baseline::SourceKind;
use crate::model::data::{Basis, VerticalAlignment};
use crate::model::prepared::Curves;

/// How far, in metres, an unedited curve can be off after a trip through another program: the
/// millimetre to which we approximate it, and the rounding to three decimals.
pub(crate) const APPROXIMATED: f64 = 1.5e-3;

/// How far, in metres, an unedited curve can be off where a format has held each segment as it is.
pub(crate) const RESTATED: f64 = 1e-6;

/// The samples between two joints, where the difference of two curves is smooth.
const SAMPLES: usize = 8;

/// Joints this close, in metres, are two roundings of one. Between them a step would count as a
/// gap.
const SAME_JOINT: f64 = 0.01;

/// The furthest that two plans lie apart at equal distances, or that their lengths differ.
pub(crate) fn plan_gap(one: &Curves, other: &Curves) -> f64 {
    let joints = [one, other].into_iter().flat_map(|Curves { plan, .. }| {
        let starts = (0..plan.segments().len()).map(|index| plan.start_distance(index));
        starts.chain([plan.length()])
    });
    let gap = largest_between(joints, |distance| {
        let [a, b] = [one, other].map(|curves| curves.frame(distance, Basis::Plan).translation);
        (a - b).truncate().length()
    });
    gap.max((one.plan.length() - other.plan.length()).abs())
}

/// The furthest that the heights or the ends of two profiles lie apart.
pub(crate) fn profile_gap(one: &VerticalAlignment, other: &VerticalAlignment) -> f64 {
    let (Ok(one), Ok(other)) = (one.prepare(), other.prepare()) else {
        return f64::INFINITY;
    };
    let ((from, to), (other_from, other_to)) = (one.range(), other.range());
    let starts = one.segments().iter().chain(other.segments());
    let joints = starts.map(|segment| segment.start).chain([to]);
    let gap = largest_between(joints, |at| (one.at(at).height - other.at(at).height).abs());
    gap.max((from - other_from).abs())
        .max((to - other_to).abs())
}

/// The furthest that two cants lie apart. LandXML holds only the difference of the rails' heights.
pub(crate) fn cant_gap(one: &Cant, other: &Cant, kind: SourceKind) -> f64 {
    let starts = one.segments().iter().chain(other.segments());
    let joints = starts
        .map(|it| it.start)
        .chain([one.range().1, other.range().1]);
    largest_between(joints, |distance| {
        let (a, b) = (one.at(distance), other.at(distance));
        let (left, right) = (a.left - b.left, a.right - b.right);
        match kind {
            SourceKind::LandXml => (left - right).abs(),
            _ => left.abs().max(right.abs()),
        }
    })
}

/// The largest `gap` of a few samples between each two of the `joints`.
fn largest_between(joints: impl Iterator<Item = f64>, gap: impl Fn(f64) -> f64) -> f64 {
    let mut joints: Vec<f64> = joints.collect();
    joints.sort_by(f64::total_cmp);
    let stretches = joints
        .windows(2)
        .filter(|ends| ends[1] - ends[0] > 2.0 * SAME_JOINT);
    let samples = stretches.flat_map(|ends| {
        let (first, span) = (ends[0] + SAME_JOINT, ends[1] - ends[0] - 2.0 * SAME_JOINT);
        (0..=SAMPLES).map(move |step| first + span * step as f64 / SAMPLES as f64)
    });
    samples.map(gap).fold(0.0, f64::max)
}
