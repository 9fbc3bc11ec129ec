//! The layout in profile.

use serde::{Deserialize, Serialize};

use super::{GlobalId, SegmentIdentity, is_default};
use crate::error::{Error, Result};
use crate::geometry::{Profile, ProfileSegment, ProfileShape};

/// Heights over the distance in plan. It may cover part of the plan, or overrun it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[non_exhaustive]
pub struct VerticalAlignment {
    /// Nil if it has none of its own; an export then derives one.
    #[serde(default, skip_serializing_if = "GlobalId::is_nil")]
    pub global_id: GlobalId,
    /// The name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// In order of travel.
    pub segments: Vec<VerticalSegment>,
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
    /// How its gradient runs.
    #[serde(rename = "type")]
    pub kind: VerticalKind,
    /// Where it starts, from the start of the horizontal layout.
    pub start_distance: f64,
    /// Its length in plan.
    pub length: f64,
    /// The height at its start.
    pub start_height: f64,
    /// Rise over run at its start.
    pub start_gradient: f64,
    /// Rise over run at its end, if that is another.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub end_gradient: Option<f64>,
    /// The curvature at a clothoid's start, positive in a sag, where it does not follow from its neighbours.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub start_curvature: Option<f64>,
    /// What the source calls it.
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

    /// Adds a segment that leaves the last one with its height and gradient. A constant gradient has
    /// `end_gradient` throughout.
    ///
    /// # Errors
    /// If there is no segment to continue, or it cannot be evaluated.
    pub fn append(
        &mut self,
        kind: VerticalKind,
        length: f64,
        end_gradient: f64,
    ) -> Result<&mut Self> {
        let last = self
            .segments
            .last()
            .ok_or_else(|| Error::query("there is no segment to continue"))?;
        // A clothoid takes its curvature from its neighbours, so the one before counts too.
        let tail: Vec<_> = self
            .segments
            .iter()
            .rev()
            .take(2)
            .rev()
            .map(VerticalSegment::to_profile)
            .collect();
        let height = Profile::new(&tail)?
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

    pub(crate) fn prepare(&self) -> Result<Profile> {
        Profile::new(
            &self
                .segments
                .iter()
                .map(VerticalSegment::to_profile)
                .collect::<Vec<_>>(),
        )
    }
}

impl VerticalSegment {
    /// A segment with these gradients at its start and end. A curve between equal gradients is a constant gradient.
    pub fn new(
        kind: VerticalKind,
        start_distance: f64,
        length: f64,
        start_height: f64,
        gradients: [f64; 2],
    ) -> Self {
        let (start_gradient, end_gradient, identity) =
            (gradients[0], Some(gradients[1]), SegmentIdentity::default());
        Self {
            kind,
            start_distance,
            length,
            start_height,
            start_gradient,
            end_gradient,
            start_curvature: None,
            identity,
        }
        .plainest()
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

    /// The same shape under its plainest kind.
    pub(crate) fn plainest(mut self) -> Self {
        let bends = self.gradients()[1] != self.start_gradient
            || self.start_curvature.is_some_and(|k| k != 0.0);
        if self.kind == VerticalKind::ConstantGradient || !bends {
            (self.kind, self.end_gradient, self.start_curvature) =
                (VerticalKind::ConstantGradient, None, None);
        }
        self
    }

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
        let (start, length, height) = (self.start_distance, self.length, self.start_height);
        ProfileSegment {
            start,
            length,
            height,
            start_gradient,
            end_gradient,
            shape,
        }
    }

    pub(crate) fn from_profile(segment: &ProfileSegment) -> Self {
        let (kind, start_curvature) = match segment.shape {
            ProfileShape::Gradient => (VerticalKind::ConstantGradient, None),
            ProfileShape::Parabola => (VerticalKind::ParabolicArc, None),
            ProfileShape::Circle => (VerticalKind::CircularArc, None),
            ProfileShape::Clothoid { start_curvature } => (VerticalKind::Clothoid, start_curvature),
        };
        let gradients = [segment.start_gradient, segment.end_gradient];
        let plain = Self::new(
            kind,
            segment.start,
            segment.length,
            segment.height,
            gradients,
        );
        Self {
            kind,
            end_gradient: Some(gradients[1]),
            start_curvature,
            ..plain
        }
        .plainest()
    }
}
