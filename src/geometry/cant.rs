//! The cant layout: the height of each rail above the profile at a distance in plan.

use super::intervals::Intervals;
use super::law::Law;
use super::limits::{NEGLIGIBLE_LENGTH, check_length, check_numbers, in_segment};
use crate::error::{Error, Result};

/// A stretch over which the heights of both rails follow one law.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct RailHeightSegment {
    /// The distance along the plan at which the segment starts.
    pub(crate) start: f64,
    pub(crate) length: f64,
    /// [`Law::Constant`] uses the start values alone.
    pub(crate) law: Law,
    /// The left rail's height at the start and at the end.
    pub(crate) left: [f64; 2],
    pub(crate) right: [f64; 2],
}

/// The heights of the left and right rails at one distance, and what they do to the track.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct CantPoint {
    pub(crate) left: f64,
    pub(crate) right: f64,
    /// How far the centre of the track rises.
    pub(crate) lift: f64,
    /// The sine of the angle by which the track leans to the left.
    pub(crate) lean: f64,
}

/// Segments that each lie at their own start distance. Where two overlap, the one that starts later
/// counts.
#[derive(Clone, Debug)]
pub(crate) struct Cant {
    segments: Vec<RailHeightSegment>,
    intervals: Intervals,
    rail_head_distance: f64,
}

impl Cant {
    pub(crate) fn new(segments: &[RailHeightSegment], rail_head_distance: f64) -> Result<Self> {
        if !(rail_head_distance > 0.0 && rail_head_distance.is_finite()) {
            return Err(Error::invalid(format_args!(
                "the rail head distance is {rail_head_distance}, not a positive length"
            ))
            .advise("on standard gauge it is about 1.5 m"));
        }
        let mut segments = segments.to_vec();
        for (index, segment) in segments.iter_mut().enumerate() {
            if segment.law == Law::Constant {
                segment.left[1] = segment.left[0];
                segment.right[1] = segment.right[0];
            }
            segment.check().map_err(in_segment("cant", index))?;
        }
        let intervals = Intervals::new(
            segments
                .iter()
                .map(|segment| (segment.start, segment.length)),
        )
        .ok_or_else(|| Error::invalid("the cant layout has no segments"))?;
        Ok(Self {
            segments,
            intervals,
            rail_head_distance,
        })
    }

    pub(crate) fn segments(&self) -> &[RailHeightSegment] {
        &self.segments
    }

    /// The first and the last distance that a segment covers.
    pub(crate) fn range(&self) -> (f64, f64) {
        self.intervals.range()
    }

    /// Whether some segment is within `slack` of `distance`.
    pub(crate) fn covers(&self, distance: f64, slack: f64) -> bool {
        self.intervals.covers(distance, slack)
    }

    /// The cant at `distance`. At a joint the earlier segment counts. In a gap and beyond an end,
    /// the end values hold.
    #[inline]
    pub(crate) fn at(&self, distance: f64) -> CantPoint {
        let index = self.intervals.find(distance);
        self.at_segment(index, distance - self.segments[index].start)
    }

    /// The cant at the distance `s` into segment `index`. Beyond its ends, its end values hold.
    #[inline]
    pub(crate) fn at_segment(&self, index: usize, s: f64) -> CantPoint {
        let RailHeightSegment {
            length,
            law,
            left,
            right,
            ..
        } = self.segments[index];
        let share = if length < NEGLIGIBLE_LENGTH {
            0.0
        } else {
            law.share((s / length).clamp(0.0, 1.0))
        };
        let [left, right] = [left, right].map(|[start, end]| start + (end - start) * share);
        let lean = ((right - left) / self.rail_head_distance).clamp(-1.0, 1.0);
        CantPoint {
            left,
            right,
            lift: (left + right) / 2.0,
            lean,
        }
    }
}

impl RailHeightSegment {
    fn check(&self) -> Result<()> {
        check_numbers(&[("start distance", self.start)])?;
        check_length(self.length)?;
        for (left, right) in self.left.into_iter().zip(self.right) {
            check_numbers(&[("left cant", left), ("right cant", right)])?;
        }
        Ok(())
    }
}
