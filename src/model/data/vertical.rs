//! The layout in profile.

use serde::{Deserialize, Serialize};

use super::defaults::is_default;
use super::finite::check_finite;
use super::global_id::GlobalId;
use super::identity::SegmentIdentity;
use crate::error::{Error, Result};
use crate::geometry::{Profile, ProfileSegment, ProfileShape};

/// Heights over the distance in plan. It may cover part of the plan, or overrun it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[non_exhaustive]
pub struct VerticalAlignment {
    /// The id that the source gave. If it is nil, an export derives one.
    #[serde(default, skip_serializing_if = "GlobalId::is_nil")]
    pub global_id: GlobalId,
    /// The name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// What the profile shows, if not a design.
    #[serde(default, skip_serializing_if = "is_default")]
    pub role: ProfileRole,
    /// The segments, in order of travel.
    pub segments: Vec<VerticalSegment>,
}

/// What a [`VerticalAlignment`] shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum ProfileRole {
    /// A proposed design, or a profile of which the source says nothing.
    #[default]
    Design,
    /// A section through the ground or another surface.
    Ground,
    /// The road or track as it stands.
    Existing,
    /// A road or track that is out of use.
    Abandoned,
    /// A road or track that is gone.
    Destroyed,
}

impl ProfileRole {
    pub(crate) const ALL: [Self; 5] = [
        Self::Design,
        Self::Ground,
        Self::Existing,
        Self::Abandoned,
        Self::Destroyed,
    ];

    /// The word for people, which is also the one in files.
    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::Design => "design",
            Self::Ground => "ground",
            Self::Existing => "existing",
            Self::Abandoned => "abandoned",
            Self::Destroyed => "destroyed",
        }
    }

    /// The inverse of [`Self::label`], in any case.
    pub(crate) fn from_label(label: &str) -> Option<Self> {
        let mut roles = Self::ALL.into_iter();
        roles.find(|role| role.label().eq_ignore_ascii_case(label.trim()))
    }
}

/// The kind of a [`VerticalSegment`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum VerticalKind {
    /// A straight.
    ConstantGradient,
    /// Gradient linear in distance.
    ParabolicArc,
    /// A circle.
    CircularArc,
    /// Curvature linear in the sloped length.
    Clothoid,
}

/// One piece of a profile. Its radius follows from its length and gradients.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[non_exhaustive]
pub struct VerticalSegment {
    /// How the gradient passes from the start to the end.
    #[serde(rename = "type")]
    pub kind: VerticalKind,
    /// Where the segment starts, as a distance from the start of the horizontal layout.
    pub start_distance: f64,
    /// The length in plan.
    pub length: f64,
    /// The height at the start.
    pub start_height: f64,
    /// Rise over run at the start.
    pub start_gradient: f64,
    /// Rise over run at the end, if it differs from that at the start.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub end_gradient: Option<f64>,
    /// The curvature at a clothoid's start, positive in a sag. With none, the curvature follows
    /// from the neighbouring segments.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub start_curvature: Option<f64>,
    /// The id, name and labels that the source gave the segment.
    #[serde(default, skip_serializing_if = "is_default")]
    pub identity: SegmentIdentity,
}

impl VerticalKind {
    #[cfg(test)]
    pub(crate) const ALL: [Self; 4] = [
        Self::ConstantGradient,
        Self::ParabolicArc,
        Self::CircularArc,
        Self::Clothoid,
    ];

    /// The name for people.
    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::ConstantGradient => "gradient",
            Self::ParabolicArc => "parabola",
            Self::CircularArc => "circle",
            Self::Clothoid => "clothoid",
        }
    }
}

impl VerticalAlignment {
    /// A profile of these segments.
    pub fn new(segments: Vec<VerticalSegment>) -> Self {
        Self {
            segments,
            ..Self::default()
        }
    }

    /// Adds a segment that leaves the last one with its height and gradient. A constant gradient
    /// has `end_gradient` throughout.
    ///
    /// # Errors
    /// If there is no segment to continue, the last one cannot be evaluated, or a number is not
    /// finite.
    pub fn append(
        &mut self,
        kind: VerticalKind,
        length: f64,
        end_gradient: f64,
    ) -> Result<&mut Self> {
        check_finite("the length", length)?;
        check_finite("the gradient", end_gradient)?;
        let last = self
            .segments
            .last()
            .ok_or_else(|| Error::query("there is no segment to continue"))?;
        // A clothoid takes its curvature from its neighbours, so the one before counts too.
        let tail = &self.segments[self.segments.len().saturating_sub(2)..];
        let height = prepare_segments(tail)?
            .at_segment(tail.len() - 1, last.length)
            .height;
        let start_gradient = if kind == VerticalKind::ConstantGradient {
            end_gradient
        } else {
            last.gradients()[1]
        };
        let next = VerticalSegment::new(
            kind,
            last.end_distance(),
            length,
            height,
            [start_gradient, end_gradient],
        );
        self.segments.push(next);
        Ok(self)
    }

    /// The layout, ready to be evaluated.
    pub(crate) fn prepare(&self) -> Result<Profile> {
        prepare_segments(&self.segments)
    }
}

fn prepare_segments(segments: &[VerticalSegment]) -> Result<Profile> {
    let segments: Vec<_> = segments.iter().map(VerticalSegment::to_profile).collect();
    Profile::new(&segments)
}

impl VerticalSegment {
    /// A segment with the gradients `[start, end]`. A curve between equal gradients becomes a
    /// constant gradient.
    pub fn new(
        kind: VerticalKind,
        start_distance: f64,
        length: f64,
        start_height: f64,
        gradients: [f64; 2],
    ) -> Self {
        let segment = Self {
            kind,
            start_distance,
            length,
            start_height,
            start_gradient: gradients[0],
            end_gradient: Some(gradients[1]),
            start_curvature: None,
            identity: SegmentIdentity::default(),
        };
        segment.plainest()
    }

    /// The gradients at the start and the end.
    pub fn gradients(&self) -> [f64; 2] {
        [
            self.start_gradient,
            self.end_gradient.unwrap_or(self.start_gradient),
        ]
    }

    pub(crate) fn end_distance(&self) -> f64 {
        self.start_distance + self.length
    }

    /// The radius of a parabola or a circle, positive in a sag.
    pub(crate) fn radius(&self) -> Option<f64> {
        let [start, end] = self.gradients();
        let change = match self.kind {
            VerticalKind::ParabolicArc => end - start,
            VerticalKind::CircularArc => end.atan().sin() - start.atan().sin(),
            _ => return None,
        };
        Some(self.length / change).filter(|radius| radius.is_finite())
    }

    /// The same shape, as the simplest kind of segment that has it.
    pub(crate) fn plainest(mut self) -> Self {
        let bends = self.gradients()[1] != self.start_gradient
            || self.start_curvature.is_some_and(|k| k != 0.0);
        if self.kind == VerticalKind::ConstantGradient || !bends {
            self.kind = VerticalKind::ConstantGradient;
            self.end_gradient = None;
            self.start_curvature = None;
        }
        self
    }

    /// The segment as `geometry` takes it.
    pub(crate) fn to_profile(&self) -> ProfileSegment {
        let shape = match self.kind {
            VerticalKind::ConstantGradient => ProfileShape::Gradient,
            VerticalKind::ParabolicArc => ProfileShape::Parabola,
            VerticalKind::CircularArc => ProfileShape::Circle,
            VerticalKind::Clothoid => ProfileShape::Clothoid {
                start_curvature: self.start_curvature,
            },
        };
        let [start_gradient, end_gradient] = self.gradients();
        ProfileSegment {
            start: self.start_distance,
            length: self.length,
            height: self.start_height,
            start_gradient,
            end_gradient,
            shape,
        }
    }

    /// The inverse of [`Self::to_profile`].
    pub(crate) fn from_profile(segment: &ProfileSegment) -> Self {
        let (kind, start_curvature) = match segment.shape {
            ProfileShape::Gradient => (VerticalKind::ConstantGradient, None),
            ProfileShape::Parabola => (VerticalKind::ParabolicArc, None),
            ProfileShape::Circle => (VerticalKind::CircularArc, None),
            ProfileShape::Clothoid { start_curvature } => (VerticalKind::Clothoid, start_curvature),
        };
        let stated = Self {
            kind,
            start_distance: segment.start,
            length: segment.length,
            start_height: segment.height,
            start_gradient: segment.start_gradient,
            end_gradient: Some(segment.end_gradient),
            start_curvature,
            identity: SegmentIdentity::default(),
        };
        stated.plainest()
    }
}
