//! How finely curved parts are drawn, and how much work one representation may take.

use std::cell::Cell;

use glam::DVec3;

use crate::error::{Error, Result};
use crate::limits::{MAX_CHORDS, MAX_SHAPE_POINTS};

/// How far a chord may stray from its curve, in metres. A surface that is curved both ways strays
/// twice as far, which leaves most of the centimetre that a reach is given to.
const CHORD_TOLERANCE: f64 = 0.001;

/// Points this near, in metres, are one point that was written or worked out twice.
pub(super) const COINCIDENT: f64 = 1e-5;

/// A chord is held against its curve at these shares. Its middle alone would miss an S-bend.
const TESTED_SHARES: [f64; 3] = [0.25, 0.5, 0.75];

/// A chord's error falls with the square of its length only in the limit. With this many more
/// chords, those of a circle need no second division.
const SPARE_CHORDS: f64 = 1.05;

/// A chord of this share of its piece bridges a jump, and no division would bring it nearer.
const LEAST_SHARE: f64 = 1e-9;

pub(super) struct Effort {
    /// In the coordinates of the representation.
    tolerance: f64,
    points_left: Cell<usize>,
}

impl Effort {
    /// For a shape that is enlarged by `stretch` where it is used, in a file of `file_bytes`.
    pub(super) fn new(stretch: f64, file_bytes: usize) -> Self {
        Self {
            tolerance: CHORD_TOLERANCE / stretch,
            points_left: Cell::new(most_points(file_bytes)),
        }
    }

    /// Counts points before they are made.
    pub(super) fn spend(&self, points: usize) -> Result<()> {
        let left = self.points_left.get().checked_sub(points);
        self.points_left.set(left.ok_or_else(too_many_points)?);
        Ok(())
    }

    /// Rising shares from 0 to 1, between which each of the points `at` a share moves within the
    /// tolerance of a straight line. There are at least `least` chords.
    pub(super) fn divide<const N: usize>(
        &self,
        least: usize,
        at: impl Fn(f64) -> [DVec3; N],
    ) -> Result<Vec<f64>> {
        let (mut shares, mut pending) = (vec![0.0], vec![1.0]);
        let (mut start, mut start_points) = (0.0, at(0.0));
        let mut chords = least as f64;
        while let Some(&end) = pending.last() {
            if chords > 1.0 {
                check_chords((shares.len() + pending.len()) as f64 + chords)?;
                self.spend(chords as usize)?;
                let inner = (1..chords as usize).rev();
                pending.extend(inner.map(|index| between(start, end, index as f64 / chords)));
                chords = 1.0;
                continue;
            }
            let end_points = at(end);
            let errors = TESTED_SHARES
                .map(|share| straying(&start_points, &end_points, &at(between(start, end, share))));
            let error = errors.into_iter().fold(0.0, f64::max);
            if error > self.tolerance && end - start > LEAST_SHARE {
                chords = ((error / self.tolerance).sqrt() * SPARE_CHORDS).ceil();
            } else {
                shares.extend(pending.pop());
                (start, start_points) = (end, end_points);
            }
        }
        Ok(shares)
    }
}

/// The limit on points in a file of this size. A mesh numbers its vertices in 32 bits.
pub(super) fn most_points(file_bytes: usize) -> usize {
    (MAX_SHAPE_POINTS.saturating_add(file_bytes)).min(i32::MAX as usize)
}

pub(super) fn too_many_points() -> Error {
    Error::limit(format_args!(
        "the shape takes over {MAX_SHAPE_POINTS} points to draw"
    ))
}

fn check_chords(count: f64) -> Result<()> {
    if count > MAX_CHORDS as f64 {
        return Err(Error::limit(format_args!(
            "a curve of the shape takes over {MAX_CHORDS} chords to draw"
        )));
    }
    Ok(())
}

/// How far any of `points` is from its chord.
fn straying(starts: &[DVec3], ends: &[DVec3], points: &[DVec3]) -> f64 {
    let chords = starts.iter().zip(ends).zip(points);
    let misses = chords.map(|((&start, &end), &point)| {
        point.distance_squared(start.lerp(end, nearest_share(start, end, point)))
    });
    misses.fold(0.0, f64::max).sqrt()
}

/// The share of the way from `start` to `end` that is nearest to `point`.
pub(super) fn nearest_share(start: DVec3, end: DVec3, point: DVec3) -> f64 {
    let chord = end - start;
    let share = (point - start).dot(chord) / chord.length_squared();
    if share > 0.0 { share.min(1.0) } else { 0.0 }
}

/// The value at a share of the way from `from` to `to`.
pub(super) fn between(from: f64, to: f64, share: f64) -> f64 {
    from + (to - from) * share
}

/// The share of the way from `from` to `to` at which `value` lies, or 0 if there is no way.
pub(super) fn share_of(value: f64, from: f64, to: f64) -> f64 {
    if from == to {
        0.0
    } else {
        (value - from) / (to - from)
    }
}
