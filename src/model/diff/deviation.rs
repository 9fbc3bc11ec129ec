//! How far two alignments lie apart.
//!
//! Between the joints of all their layouts, the separation of two alignments is smooth, so a few
//! samples in each such stretch find its largest value.

use super::outcome::Deviation;
use crate::model::data::Basis;
use crate::model::prepared::{Centreline, Curves};

/// The steps between samples in one stretch.
const STEPS: usize = 16;

/// Samples keep this far from the joints. At a joint with a gap, rounding alone could pick
/// different segments in the two models.
const JOINT_CLEARANCE: f64 = 1e-5;

/// A stretch this short lies between two roundings of one joint, and is not sampled.
const SAME_JOINT: f64 = 1e-4;

/// The largest separation at equal distances, over the length that both alignments have.
pub(super) fn deviation(old: &Centreline<'_>, new: &Centreline<'_>) -> Deviation {
    let mut worst = Deviation {
        global_id: old.alignment.global_id,
        alignment: old.alignment.object().label(),
        largest: 0.0,
        distance: 0.0,
    };
    for pair in joints([old, new], 0.0, old.length().min(new.length())).windows(2) {
        let length = pair[1] - pair[0];
        if length <= SAME_JOINT {
            continue;
        }
        let first = pair[0] + JOINT_CLEARANCE;
        let span = length - 2.0 * JOINT_CLEARANCE;
        for step in 0..=STEPS {
            let distance = first + span * step as f64 / STEPS as f64;
            let separation = separation(&old.curves, &new.curves, distance);
            if separation > worst.largest {
                worst.largest = separation;
                worst.distance = distance;
            }
        }
    }
    worst
}

/// `from`, `to`, and every start or end of a segment of `lines` between them, rising.
pub(super) fn joints<const N: usize>(lines: [&Centreline<'_>; N], from: f64, to: f64) -> Vec<f64> {
    let mut joints = vec![from, to];
    for Curves {
        plan,
        profile,
        cant,
        ..
    } in lines.map(|line| &line.curves)
    {
        joints.extend((0..plan.segments().len()).map(|index| plan.start_distance(index)));
        for segment in profile.iter().flat_map(|profile| profile.segments()) {
            joints.extend([segment.start, segment.start + segment.length]);
        }
        for segment in cant.iter().flat_map(|cant| cant.segments()) {
            joints.extend([segment.start, segment.start + segment.length]);
        }
    }
    joints.retain(|distance| (from..=to).contains(distance));
    joints.sort_by(f64::total_cmp);
    joints.dedup();
    joints
}

/// The larger of the separation of the centrelines and, if both have cant, of a rail's heights.
fn separation(old: &Curves, new: &Curves, distance: f64) -> f64 {
    let old_centre = old.frame(distance, Basis::Profile).translation;
    let new_centre = new.frame(distance, Basis::Profile).translation;
    let of_rails = match (&old.cant, &new.cant) {
        (Some(old), Some(new)) => {
            let (old, new) = (old.at(distance), new.at(distance));
            (old.left - new.left)
                .abs()
                .max((old.right - new.right).abs())
        }
        _ => 0.0,
    };
    old_centre.distance(new_centre).max(of_rails)
}
