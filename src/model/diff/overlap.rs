//! The part of each of two lines that the other runs along.
//!
//! Where one line goes on past the end of the other, it has been lengthened or shortened, and has
//! not moved. An end that has swung aside also leaves a little of each line past the other's end.
//! So an overhang counts only if it is longer than the lines are apart there.

use super::beside::{LineProjection, PlacePair};

/// How two lines lie along each other. Every pair is seen from the old line.
pub(super) struct LineOverlap {
    pub(super) is_reversed: bool,
    /// The lines' own ends: the old start with the new end that goes with it, then the other two.
    pub(super) ends: [PlacePair; 2],
    /// Where the common part starts and ends.
    pub(super) common: [PlacePair; 2],
}

impl LineOverlap {
    pub(super) fn new([forth, back]: &[LineProjection<'_>; 2], tolerance: f64) -> Self {
        let (old_length, new_length) = (forth.own.length(), forth.other.length());
        let shorter = if old_length <= new_length {
            forth
        } else {
            back
        };
        let is_reversed = shorter.probes().iter().map(|pair| pair.cosine).sum::<f64>() < 0.0;
        let [first, last] = if is_reversed {
            [new_length, 0.0]
        } else {
            [0.0, new_length]
        };
        let ends = [(0.0, first), (old_length, last)].map(|(own, other)| PlacePair {
            own,
            other,
            apart: 0.0,
            rise: 0.0,
            cosine: if is_reversed { -1.0 } else { 1.0 },
        });
        let [start, end] = ends.map(|end| common_end(forth, back, end, tolerance));
        // Lines that only follow one another have nothing in common, and are compared whole.
        let is_sound = start.own < end.own && (end.other - start.other) * ends[0].cosine > 0.0;
        Self {
            is_reversed,
            ends,
            common: if is_sound { [start, end] } else { ends },
        }
    }

    /// Where the common part starts and ends, seen from the new line and in its order.
    pub(super) fn common_from_new(&self) -> [PlacePair; 2] {
        let [start, end] = self.common.map(PlacePair::flipped);
        if self.is_reversed {
            [end, start]
        } else {
            [start, end]
        }
    }
}

/// Where the shorter line stops, near two `ends` that go together.
fn common_end(
    forth: &LineProjection<'_>,
    back: &LineProjection<'_>,
    ends: PlacePair,
    tolerance: f64,
) -> PlacePair {
    let if_lengthened = forth.at(ends.own, ends.other);
    let if_shortened = back.at(ends.other, ends.own).flipped();
    let overhang = |pair: &PlacePair| (pair.own - ends.own).abs() + (pair.other - ends.other).abs();
    [if_lengthened, if_shortened]
        .into_iter()
        .filter(|pair| overhang(pair) > pair.apart.max(tolerance))
        .min_by(|a, b| a.apart.total_cmp(&b.apart))
        .map_or(ends, |pair| PlacePair {
            cosine: ends.cosine,
            ..pair
        })
}
