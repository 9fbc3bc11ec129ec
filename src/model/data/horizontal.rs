//! The layout in plan.

use serde::{Deserialize, Serialize};

use super::defaults::is_default;
use super::finite::check_finite;
use super::global_id::GlobalId;
use super::identity::SegmentIdentity;
use crate::error::{Error, Result};
use crate::geometry::{Law, PlanSegment, PlanShape, viennese_sway};

/// An alignment seen from above.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[non_exhaustive]
pub struct HorizontalAlignment {
    /// The id that the source gave. If it is nil, an export derives one.
    #[serde(default, skip_serializing_if = "GlobalId::is_nil")]
    pub global_id: GlobalId,
    /// The name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The segments, in order of travel. Each starts at its own point, so there can be gaps.
    pub segments: Vec<HorizontalSegment>,
}

/// The kind of a [`HorizontalSegment`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum HorizontalKind {
    /// A straight.
    Line,
    /// Constant curvature.
    CircularArc,
    /// Curvature linear in distance.
    Clothoid,
    /// A stretch of the cubic parabola y = c·x³.
    Cubic,
    /// Curvature in two parabolas; also called biquadratic or Schramm.
    Helmert,
    /// Curvature cubic in distance.
    Bloss,
    /// Curvature in half a cosine wave.
    Cosine,
    /// Curvature linear less a whole sine wave; also called Klein.
    Sine,
    /// Curvature of the seventh degree, with a sway that depends on cant.
    VienneseBend,
}

/// One piece of a layout in plan. A radius is positive to the left, and 0 is straight.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[non_exhaustive]
pub struct HorizontalSegment {
    /// How the curvature passes from the start to the end.
    #[serde(rename = "type")]
    pub kind: HorizontalKind,
    /// The x and y of the first point.
    pub start_point: [f64; 2],
    /// The direction at the start, in radians counter-clockwise from the x axis.
    pub start_direction: f64,
    /// The length along the curve.
    pub length: f64,
    /// The radius at the start.
    #[serde(default, skip_serializing_if = "is_default")]
    pub start_radius: f64,
    /// The radius at the end, if it differs from that at the start.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub end_radius: Option<f64>,
    /// The height of a vehicle's centre of gravity, which shapes a Viennese bend.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gravity_center_line_height: Option<f64>,
    /// The c of a cubic's y = c·x³. With none, c is the change of curvature divided by six times
    /// the length.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cubic_coefficient: Option<f64>,
    /// The id, name and labels that the source gave the segment.
    #[serde(default, skip_serializing_if = "is_default")]
    pub identity: SegmentIdentity,
}

/// Turns a radius into a curvature, or a curvature into a radius. In both, 0 is straight.
pub(crate) fn reciprocal(value: f64) -> f64 {
    if value == 0.0 { 0.0 } else { 1.0 / value }
}

impl HorizontalKind {
    pub(crate) const ALL: [Self; 9] = {
        use HorizontalKind::*;
        [
            Line,
            CircularArc,
            Clothoid,
            Cubic,
            Helmert,
            Bloss,
            Cosine,
            Sine,
            VienneseBend,
        ]
    };

    /// The law that the curvature follows. A cubic has none: it is not defined by its curvature.
    pub(crate) fn law(self) -> Option<Law> {
        Some(match self {
            Self::Line | Self::CircularArc => Law::Constant,
            Self::Clothoid => Law::Linear,
            Self::Helmert => Law::Helmert,
            Self::Bloss => Law::Bloss,
            Self::Cosine => Law::Cosine,
            Self::Sine => Law::Sine,
            Self::VienneseBend => Law::Viennese,
            Self::Cubic => return None,
        })
    }

    /// The inverse of [`Self::law`]. For the constant law it is the arc.
    fn following(law: Option<Law>) -> Self {
        Self::ALL
            .into_iter()
            .find(|kind| *kind != Self::Line && kind.law() == law)
            .unwrap_or(Self::Cubic)
    }

    /// The name for people.
    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::Line => "line",
            Self::CircularArc => "arc",
            Self::Clothoid => "clothoid",
            Self::Cubic => "cubic",
            Self::Helmert => "Helmert",
            Self::Bloss => "Bloss",
            Self::Cosine => "cosine",
            Self::Sine => "sine",
            Self::VienneseBend => "Viennese bend",
        }
    }
}

impl HorizontalAlignment {
    /// A layout of these segments.
    pub fn new(segments: Vec<HorizontalSegment>) -> Self {
        Self {
            segments,
            ..Self::default()
        }
    }

    /// The sum of the segments' lengths: BIS's `LengthValue`.
    pub fn length(&self) -> f64 {
        self.segments
            .iter()
            .fold(0.0, |sum, segment| sum + segment.length)
    }

    /// Adds a segment that leaves the last one with its direction and radius. A line starts
    /// straight, and an arc has `end_radius` throughout.
    ///
    /// # Errors
    /// If there is no segment to continue, the last one cannot be evaluated, or a number is not
    /// finite. The radius of a straight is 0.
    pub fn append(
        &mut self,
        kind: HorizontalKind,
        length: f64,
        end_radius: f64,
    ) -> Result<&mut Self> {
        check_finite("the length", length)?;
        check_finite("the radius", end_radius)?;
        let last = self
            .segments
            .last()
            .ok_or_else(|| Error::query("there is no segment to continue"))?;
        let end = last.to_plan(0.0).end()?;
        let start_radius = if kind.law() == Some(Law::Constant) {
            end_radius
        } else {
            last.radii()[1]
        };
        let next = HorizontalSegment::new(
            kind,
            end.position.into(),
            end.direction(),
            length,
            [start_radius, end_radius],
        );
        self.segments.push(next);
        Ok(self)
    }
}

impl HorizontalSegment {
    /// A segment with the radii `[start, end]`. The kind becomes the simplest that has this shape:
    /// a transition between equal radii is an arc, and an arc of radius 0 a line.
    pub fn new(
        kind: HorizontalKind,
        start_point: [f64; 2],
        start_direction: f64,
        length: f64,
        radii: [f64; 2],
    ) -> Self {
        let segment = Self {
            kind,
            start_point,
            start_direction,
            length,
            start_radius: radii[0],
            end_radius: Some(radii[1]),
            gravity_center_line_height: None,
            cubic_coefficient: None,
            identity: SegmentIdentity::default(),
        };
        segment.plainest()
    }

    /// The radii at the start and the end.
    pub fn radii(&self) -> [f64; 2] {
        [
            self.start_radius,
            self.end_radius.unwrap_or(self.start_radius),
        ]
    }

    pub(crate) fn curvatures(&self) -> [f64; 2] {
        self.radii().map(reciprocal)
    }

    /// The same shape, as the simplest kind of segment that has it.
    pub(crate) fn plainest(mut self) -> Self {
        let [start, end] = match self.kind {
            HorizontalKind::Line => [0.0; 2],
            HorizontalKind::CircularArc => [self.start_radius; 2],
            _ => self.radii(),
        };
        let sways =
            self.kind == HorizontalKind::VienneseBend && self.gravity_center_line_height.is_some();
        if start == end && !sways {
            self.kind = if start == 0.0 {
                HorizontalKind::Line
            } else {
                HorizontalKind::CircularArc
            };
            self.cubic_coefficient = None;
        }
        // Adding 0.0 turns −0.0 into 0.0.
        self.start_radius = start + 0.0;
        self.end_radius = (start != end).then_some(end + 0.0);
        self
    }

    /// The segment as `geometry` takes it. `lean_change` is the change over the segment of the
    /// cant's lean, which only a Viennese bend heeds.
    pub(crate) fn to_plan(&self, lean_change: f64) -> PlanSegment {
        let [start, end] = self.curvatures();
        let length = self.length;
        let shape = match self.kind.law() {
            None if start != end && length > 0.0 => PlanShape::Cubic {
                coefficient: self
                    .cubic_coefficient
                    .unwrap_or((end - start) / (6.0 * length)),
                from: start * length / (end - start),
            },
            Some(Law::Viennese) if length > 0.0 => {
                let gravity_height = self.gravity_center_line_height.unwrap_or(0.0);
                let sway = viennese_sway(gravity_height, lean_change, length);
                PlanShape::Curvature {
                    law: Law::Viennese,
                    start,
                    end,
                    sway,
                }
            }
            law => PlanShape::Curvature {
                law: law.unwrap_or(Law::Constant),
                start,
                end,
                sway: 0.0,
            },
        };
        PlanSegment {
            start: self.start_point.into(),
            direction: self.start_direction,
            length,
            shape,
        }
    }

    /// The inverse of [`Self::to_plan`], less the sway.
    pub(crate) fn from_plan(segment: &PlanSegment) -> Self {
        let (law, curvatures) = match segment.shape {
            PlanShape::Curvature {
                law: Law::Constant,
                start,
                ..
            } => (Some(Law::Constant), [start; 2]),
            PlanShape::Curvature {
                law, start, end, ..
            } => (Some(law), [start, end]),
            PlanShape::Cubic { coefficient, from } => (
                None,
                [from, from + segment.length].map(|s| 6.0 * coefficient * s),
            ),
        };
        let kind = HorizontalKind::following(law);
        Self::new(
            kind,
            segment.start.into(),
            segment.direction,
            segment.length,
            curvatures.map(reciprocal),
        )
    }
}
