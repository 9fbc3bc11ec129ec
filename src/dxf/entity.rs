//! What a drawing is made of, in its own coordinates and unit.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DVec2, DVec3};

use super::layers::DxfLayer;
use crate::error::Result;
use crate::model::GlobalId;

/// The width of a character as a share of the text's height. Few of Arial's are wider.
const CHARACTER_WIDTH: f64 = 0.9;

/// Takes the entities of a drawing, one at a time.
pub(super) type DxfSink<'s, 'm> = dyn FnMut(DxfEntity<'m>) -> Result<()> + 's;

pub(super) struct DxfEntity<'m> {
    pub(super) layer: DxfLayer<'m>,
    pub(super) shape: DxfShape,
    /// The located element that this shows.
    pub(super) element: Option<GlobalId>,
}

/// Whatever has no height lies at 0.
pub(super) enum DxfShape {
    Line([DVec2; 2]),
    Arc(DxfArc),
    /// The chords of a curve in plan: an `LWPOLYLINE`.
    Chords(Vec<DVec2>),
    /// A `POLYLINE` in 2D.
    Flat(Vec<DVec2>),
    /// A `POLYLINE` in 3D.
    Spatial(Vec<DVec3>),
    Point(DVec3),
    Label(DxfLabel),
}

/// An arc of less than a full circle, which runs counter-clockwise as all of DXF's do.
pub(super) struct DxfArc {
    pub(super) centre: DVec2,
    pub(super) radius: f64,
    /// The direction from the centre to the first point, in radians.
    pub(super) start: f64,
    pub(super) sweep: f64,
}

/// One line of text, which reaches out from a point and is never upside down.
pub(super) struct DxfLabel {
    pub(super) text: String,
    /// The middle of the text's nearer end.
    pub(super) anchor: DVec2,
    /// The unit vector towards its further end.
    pub(super) outward: DVec2,
    pub(super) height: f64,
}

impl<'m> DxfEntity<'m> {
    pub(super) fn new(layer: DxfLayer<'m>, shape: DxfShape) -> Self {
        Self {
            layer,
            shape,
            element: None,
        }
    }
}

impl DxfShape {
    /// Points whose bounding box is the shape's.
    pub(super) fn outline(&self) -> Vec<DVec3> {
        let flat = |points: &[DVec2]| points.iter().map(|point| point.extend(0.0)).collect();
        match self {
            Self::Line(ends) => flat(ends),
            Self::Arc(arc) => flat(&arc.outline()),
            Self::Chords(points) | Self::Flat(points) => flat(points),
            Self::Spatial(points) => points.clone(),
            Self::Point(point) => vec![*point],
            Self::Label(label) => flat(&label.corners()),
        }
    }

    /// A `POLYLINE` has a handle for itself, for each vertex and for its end.
    pub(super) fn handles(&self) -> usize {
        match self {
            Self::Flat(points) => points.len() + 2,
            Self::Spatial(points) => points.len() + 2,
            _ => 1,
        }
    }
}

impl DxfArc {
    /// The ends, and the points between them that lie due east, north, west or south of the centre.
    fn outline(&self) -> Vec<DVec2> {
        let compass = (0..4).map(|quarter| f64::from(quarter) * FRAC_PI_2);
        let passed = compass.filter(|angle| (angle - self.start).rem_euclid(TAU) < self.sweep);
        let angles = passed.chain([self.start, self.start + self.sweep]);
        angles
            .map(|angle| self.centre + DVec2::from_angle(angle) * self.radius)
            .collect()
    }
}

impl DxfLabel {
    /// Whether the text is read towards its anchor, as it has to be to stand upright.
    pub(super) fn ends_at_anchor(&self) -> bool {
        self.outward.x < 0.0
    }

    /// The direction in which the text is read.
    pub(super) fn direction(&self) -> DVec2 {
        if self.ends_at_anchor() {
            -self.outward
        } else {
            self.outward
        }
    }

    fn corners(&self) -> [DVec2; 4] {
        let width = self.text.chars().count() as f64 * CHARACTER_WIDTH * self.height;
        let (near, far) = (self.anchor, self.anchor + self.outward * width);
        let up = self.outward.perp() * self.height / 2.0;
        [near - up, near + up, far - up, far + up]
    }
}
