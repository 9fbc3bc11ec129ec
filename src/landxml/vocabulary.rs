//! LandXML's words for transitions and for the way that a track is canted.

use crate::model::{CantKind, HorizontalKind};

/// The values of `spiType` and `transitionType`. The first of a kind is the one written. Every law is symmetric, so
/// the `rev` forms differ only in the order of their radii.
const TRANSITIONS: [(&str, HorizontalKind, CantKind); 16] = [
    ("clothoid", HorizontalKind::Clothoid, CantKind::Linear),
    ("bloss", HorizontalKind::Bloss, CantKind::Bloss),
    ("cosine", HorizontalKind::Cosine, CantKind::Cosine),
    ("sinusoid", HorizontalKind::Sine, CantKind::Sine),
    ("biquadratic", HorizontalKind::Helmert, CantKind::Helmert),
    ("cubicParabola", HorizontalKind::Cubic, CantKind::Linear),
    (
        "weinerBogen",
        HorizontalKind::VienneseBend,
        CantKind::VienneseBend,
    ),
    (
        "biquadraticParabola",
        HorizontalKind::Helmert,
        CantKind::Helmert,
    ),
    ("cubic", HorizontalKind::Cubic, CantKind::Linear),
    ("japaneseCubic", HorizontalKind::Cubic, CantKind::Linear),
    ("sineHalfWave", HorizontalKind::Cosine, CantKind::Cosine),
    ("revBiquadratic", HorizontalKind::Helmert, CantKind::Helmert),
    ("revBloss", HorizontalKind::Bloss, CantKind::Bloss),
    ("revCosine", HorizontalKind::Cosine, CantKind::Cosine),
    ("revSinusoid", HorizontalKind::Sine, CantKind::Sine),
    (
        "wienerBogen",
        HorizontalKind::VienneseBend,
        CantKind::VienneseBend,
    ),
];

pub(super) fn transition(name: &str) -> Option<(HorizontalKind, CantKind)> {
    TRANSITIONS
        .iter()
        .find(|known| known.0.eq_ignore_ascii_case(name.trim()))
        .map(|known| (known.1, known.2))
}

pub(super) fn spiral_type(kind: HorizontalKind) -> Option<&'static str> {
    TRANSITIONS
        .iter()
        .find(|known| known.1 == kind)
        .map(|known| known.0)
}

pub(super) fn ramp_type(kind: CantKind) -> Option<&'static str> {
    TRANSITIONS
        .iter()
        .find(|known| known.2 == kind)
        .map(|known| known.0)
}

/// `hand` is 1 for a turn to the left and −1 for one to the right.
pub(super) fn rotation(hand: f64) -> &'static str {
    if hand < 0.0 { "cw" } else { "ccw" }
}

/// The inverse of [`rotation`].
pub(super) fn hand(keyword: &str) -> Option<f64> {
    [1.0, -1.0]
        .into_iter()
        .find(|hand| rotation(*hand) == keyword)
}

/// The point that stays at the profile's height as the track is canted.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pivot {
    pub(super) name: &'static str,
    /// Where it lies, from 0 at the left rail to 1 at the right: in a turn to the left, and in one to the right.
    shares: [f64; 2],
}

impl Pivot {
    /// The usual one comes first.
    pub(super) const ALL: [Self; 5] = [
        Self {
            name: "insideRail",
            shares: [0.0, 1.0],
        },
        Self {
            name: "center",
            shares: [0.5, 0.5],
        },
        Self {
            name: "outsideRail",
            shares: [1.0, 0.0],
        },
        Self {
            name: "leftRail",
            shares: [0.0, 0.0],
        },
        Self {
            name: "rightRail",
            shares: [1.0, 1.0],
        },
    ];

    /// Takes `centre`, `centerline`, `inside rail` and `lowRail` too.
    pub(super) fn named(keyword: &str) -> Option<Self> {
        let stem = if keyword.starts_with("low") {
            "in"
        } else if keyword.starts_with("high") {
            "ou"
        } else {
            keyword
        };
        Self::ALL
            .into_iter()
            .find(|pivot| stem.starts_with(&pivot.name[..2]))
    }

    /// The heights of the left and right rails, where the outer one is `cant` above the inner.
    pub(super) fn rails(self, hand: f64, cant: f64) -> [f64; 2] {
        let share = self.shares[usize::from(hand < 0.0)];
        [-share, 1.0 - share].map(|part| part * hand * cant + 0.0)
    }
}

/// What the rail-head distance exceeds the gauge by: 1.435 m goes with 1.500 m.
const RAIL_HEAD: f64 = 0.065;

/// A gauge of 1.5 m exists nowhere: it is the rail-head distance of standard gauge under the wrong name.
pub(super) fn rail_head_distance(gauge: f64) -> f64 {
    if (1.49..=1.515).contains(&gauge) {
        gauge
    } else {
        to_micrometres(gauge + RAIL_HEAD)
    }
}

/// The inverse of [`rail_head_distance`]. Some exporters give the standard gauge as the rail-head distance.
pub(super) fn gauge(rail_head_distance: f64) -> f64 {
    match rail_head_distance {
        ..=1.44 if rail_head_distance >= 1.43 => rail_head_distance,
        1.49..=1.515 => 1.435,
        _ => to_micrometres((rail_head_distance - RAIL_HEAD).max(rail_head_distance / 2.0)),
    }
}

fn to_micrometres(length: f64) -> f64 {
    (length * 1e6).round() / 1e6
}
