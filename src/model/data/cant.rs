//! The cant of a railway, which BIS has no place for.

use serde::{Deserialize, Serialize};

use super::defaults::is_default;
use super::global_id::GlobalId;
use super::identity::SegmentIdentity;
use crate::error::Result;
use crate::geometry::{Cant, Law, RailHeightSegment};

/// The distance between the centres of the rail heads on standard gauge, for a source that gives
/// none.
pub(crate) const USUAL_RAIL_HEAD_DISTANCE: f64 = 1.5;

/// The heights of the two rails above the profile.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[non_exhaustive]
pub struct CantAlignment {
    /// The id that the source gave. If it is nil, an export derives one.
    #[serde(default, skip_serializing_if = "GlobalId::is_nil")]
    pub global_id: GlobalId,
    /// The name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The distance between the centres of the rail heads: about 1.5 m on standard gauge.
    pub rail_head_distance: f64,
    /// The segments, in order of travel.
    pub segments: Vec<CantSegment>,
}

/// The kind of a [`CantSegment`]. The transitions follow the laws of their namesakes in plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum CantKind {
    /// No change.
    Constant,
    /// A straight ramp.
    Linear,
    /// Two parabolas.
    Helmert,
    /// A cubic.
    Bloss,
    /// Half a cosine wave.
    Cosine,
    /// A straight ramp less a whole sine wave.
    Sine,
    /// A polynomial of the seventh degree.
    VienneseBend,
}

/// One piece of a cant layout. A turn to the left raises the right rail.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[non_exhaustive]
pub struct CantSegment {
    /// How the heights pass from the start to the end.
    #[serde(rename = "type")]
    pub kind: CantKind,
    /// Where the segment starts, as a distance from the start of the horizontal layout.
    pub start_distance: f64,
    /// The length in plan.
    pub length: f64,
    /// The height of the left rail at the start.
    pub start_left: f64,
    /// The height of the left rail at the end, if it differs from that at the start.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub end_left: Option<f64>,
    /// The height of the right rail at the start.
    pub start_right: f64,
    /// The height of the right rail at the end, if it differs from that at the start.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub end_right: Option<f64>,
    /// The id, name and labels that the source gave the segment.
    #[serde(default, skip_serializing_if = "is_default")]
    pub identity: SegmentIdentity,
}

impl CantKind {
    pub(crate) const ALL: [Self; 7] = [
        Self::Constant,
        Self::Linear,
        Self::Helmert,
        Self::Bloss,
        Self::Cosine,
        Self::Sine,
        Self::VienneseBend,
    ];

    pub(crate) fn law(self) -> Law {
        match self {
            Self::Constant => Law::Constant,
            Self::Linear => Law::Linear,
            Self::Helmert => Law::Helmert,
            Self::Bloss => Law::Bloss,
            Self::Cosine => Law::Cosine,
            Self::Sine => Law::Sine,
            Self::VienneseBend => Law::Viennese,
        }
    }
}

impl CantAlignment {
    /// A cant layout of these segments.
    pub fn new(rail_head_distance: f64, segments: Vec<CantSegment>) -> Self {
        Self {
            global_id: GlobalId::default(),
            name: None,
            rail_head_distance,
            segments,
        }
    }

    /// The layout, ready to be evaluated.
    pub(crate) fn prepare(&self) -> Result<Cant> {
        let segments: Vec<_> = self.segments.iter().map(CantSegment::to_geometry).collect();
        Cant::new(&segments, self.rail_head_distance)
    }
}

impl CantSegment {
    /// A segment with each rail's heights as `[start, end]`. If neither height changes, the kind
    /// becomes [`CantKind::Constant`].
    pub fn new(
        kind: CantKind,
        start_distance: f64,
        length: f64,
        left: [f64; 2],
        right: [f64; 2],
    ) -> Self {
        let segment = Self {
            kind,
            start_distance,
            length,
            start_left: left[0],
            end_left: Some(left[1]),
            start_right: right[0],
            end_right: Some(right[1]),
            identity: SegmentIdentity::default(),
        };
        segment.plainest()
    }

    /// The left rail's heights at the start and the end.
    pub fn left(&self) -> [f64; 2] {
        [self.start_left, self.end_left.unwrap_or(self.start_left)]
    }

    /// The right rail's heights at the start and the end.
    pub fn right(&self) -> [f64; 2] {
        [self.start_right, self.end_right.unwrap_or(self.start_right)]
    }

    pub(crate) fn end_distance(&self) -> f64 {
        self.start_distance + self.length
    }

    /// The greatest difference between the rails' heights.
    pub(crate) fn greatest_cant(&self) -> f64 {
        self.left()
            .into_iter()
            .zip(self.right())
            .map(|(left, right)| (right - left).abs())
            .fold(0.0, f64::max)
    }

    /// The same shape, as the simplest kind of segment that has it.
    pub(crate) fn plainest(mut self) -> Self {
        let ramps = self.kind != CantKind::Constant;
        self.end_left = self.end_left.filter(|end| ramps && *end != self.start_left);
        self.end_right = self
            .end_right
            .filter(|end| ramps && *end != self.start_right);
        if self.end_left.is_none() && self.end_right.is_none() {
            self.kind = CantKind::Constant;
        }
        self
    }

    fn to_geometry(&self) -> RailHeightSegment {
        RailHeightSegment {
            start: self.start_distance,
            length: self.length,
            law: self.kind.law(),
            left: self.left(),
            right: self.right(),
        }
    }
}
