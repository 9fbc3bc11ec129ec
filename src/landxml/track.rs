//! Between LandXML's view of a track and the model's.
//!
//! LandXML has the gauge, the difference in height between the rails, and a point that the track
//! turns about. The model has the distance between the rail heads, and the height of each rail.

use std::ops::RangeInclusive;

pub(super) const STANDARD_GAUGE: f64 = 1.435;

/// What the rail-head distance exceeds the gauge by: 1.435 m goes with 1.500 m.
const RAIL_HEAD: f64 = 0.065;

/// Standard gauge, as files round it.
const STANDARD_GAUGES: RangeInclusive<f64> = 1.43..=1.44;

/// The rail-head distances that railways use with standard gauge. A gauge in this range is taken
/// for such a distance under the wrong name.
const STANDARD_RAIL_HEAD_DISTANCES: RangeInclusive<f64> = 1.49..=1.515;

/// A `rotationPoint`: the point that stays at the profile's height as the track is canted.
#[derive(Clone, Copy, Debug)]
pub(super) enum Pivot {
    InsideRail,
    Centre,
    OutsideRail,
    LeftRail,
    RightRail,
}

impl Pivot {
    /// The usual one comes first.
    pub(super) const ALL: [Self; 5] = [
        Self::InsideRail,
        Self::Centre,
        Self::OutsideRail,
        Self::LeftRail,
        Self::RightRail,
    ];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::InsideRail => "insideRail",
            Self::Centre => "center",
            Self::OutsideRail => "outsideRail",
            Self::LeftRail => "leftRail",
            Self::RightRail => "rightRail",
        }
    }

    /// The pivot that a keyword in lower case names. Its first word decides, since exporters also
    /// write `centre`, `centerline`, `inside rail` and `lowRail`.
    pub(super) fn named(keyword: &str) -> Option<Self> {
        const WORDS: [(&str, Pivot); 10] = [
            ("inside", Pivot::InsideRail),
            ("inner", Pivot::InsideRail),
            ("low", Pivot::InsideRail),
            ("center", Pivot::Centre),
            ("centre", Pivot::Centre),
            ("outside", Pivot::OutsideRail),
            ("outer", Pivot::OutsideRail),
            ("high", Pivot::OutsideRail),
            ("left", Pivot::LeftRail),
            ("right", Pivot::RightRail),
        ];
        let (_, pivot) = WORDS.iter().find(|(word, _)| keyword.starts_with(word))?;
        Some(*pivot)
    }

    /// The heights of the left and right rails in a turn of this hand, where the outer rail is
    /// `cant` above the inner.
    pub(super) fn rails(self, hand: f64, cant: f64) -> [f64; 2] {
        // Places across the track go from 0 at the left rail to 1 at the right.
        let inside = if hand < 0.0 { 1.0 } else { 0.0 };
        let pivot: f64 = match self {
            Self::InsideRail => inside,
            Self::Centre => 0.5,
            Self::OutsideRail => 1.0 - inside,
            Self::LeftRail => 0.0,
            Self::RightRail => 1.0,
        };
        // Adding 0 turns −0 into 0.
        [-pivot, 1.0 - pivot].map(|lever| lever * hand * cant + 0.0)
    }
}

/// The rail-head distance of a gauge. Some exporters give that distance under the name of gauge.
pub(super) fn rail_head_distance(gauge: f64) -> f64 {
    if STANDARD_RAIL_HEAD_DISTANCES.contains(&gauge) {
        gauge
    } else {
        to_micrometres(gauge + RAIL_HEAD)
    }
}

/// The inverse of [`rail_head_distance`]. Some exporters give standard gauge as that distance.
pub(super) fn gauge(rail_head_distance: f64) -> f64 {
    if STANDARD_GAUGES.contains(&rail_head_distance) {
        rail_head_distance
    } else if STANDARD_RAIL_HEAD_DISTANCES.contains(&rail_head_distance) {
        STANDARD_GAUGE
    } else {
        to_micrometres((rail_head_distance - RAIL_HEAD).max(rail_head_distance / 2.0))
    }
}

fn to_micrometres(length: f64) -> f64 {
    (length * 1e6).round() / 1e6
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pivot_puts_the_outer_rail_above_the_inner() {
        for pivot in Pivot::ALL {
            let [left, right] = pivot.rails(1.0, 0.125);
            assert_eq!(right - left, 0.125, "{pivot:?}");
            let [left, right] = pivot.rails(-1.0, 0.125);
            assert_eq!(left - right, 0.125, "{pivot:?}");
        }
    }

    #[test]
    fn a_gauge_comes_back_from_its_rail_head_distance() {
        for stated in [1.0, 1.067, 1.435, 1.524, 1.668] {
            assert_eq!(gauge(rail_head_distance(stated)), stated);
        }
    }
}
