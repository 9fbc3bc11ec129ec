//! `IfcAlignment2DVertical`, whose segments give a radius where the model has an end gradient.

use glam::DVec2;

use super::segment_2d::{required_radius, transition_kind, transition_radii};
use crate::error::Result;
use crate::geometry::{Plan, solve_rising};
use crate::graph::Entity;
use crate::ifc::import::records::layout::{
    DrawnTransition, VerticalRecord, VerticalShape, segment_length, tags,
};
use crate::ifc::import::source::SourceFile;
use crate::model::{HorizontalKind, HorizontalSegment, VerticalKind, VerticalSegment};

/// A transition that ends this near its HorizontalLength, in metres, reaches it.
const REACHES: f64 = 1e-6;

/// A bound on a transition's length, as a multiple of that of its start tangent over the same run.
const LONGEST_ARC: f64 = 1.5;

pub(crate) fn vertical(source: &SourceFile<'_>, layout: Entity<'_>) -> Result<VerticalRecord> {
    let segments = layout
        .require("IfcAlignment2DVertical")?
        .follow_all("Segments")?;
    let shapes = segments
        .iter()
        .filter_map(|segment| shape(source, segment).transpose());
    Ok(VerticalRecord {
        shapes: shapes.collect(),
        ..VerticalRecord::default()
    })
}

/// `None` for a segment of no length.
fn shape(source: &SourceFile<'_>, entity: &Entity<'_>) -> Result<Option<VerticalShape>> {
    let run = segment_length(source, entity, "HorizontalLength")?;
    let gradient = entity.real("StartGradient")?;
    if run == 0.0 {
        return Ok(None);
    }
    let distance = source.length(entity, "StartDistAlong")?;
    let height = source.length(entity, "StartHeight")?;
    let segment = OlderVerticalSegment {
        source,
        entity,
        start: DVec2::new(distance, height),
        run,
        gradient,
    };
    segment.shape().map(Some)
}

/// The attributes that every kind of segment has.
struct OlderVerticalSegment<'a> {
    source: &'a SourceFile<'a>,
    entity: &'a Entity<'a>,
    /// The distance and the height.
    start: DVec2,
    /// The horizontal length.
    run: f64,
    /// At the start.
    gradient: f64,
}

impl OlderVerticalSegment<'_> {
    fn shape(&self) -> Result<VerticalShape> {
        let segment = match self.entity.type_name() {
            "IfcAlignment2DVerSegLine" => {
                self.ending_at(VerticalKind::ConstantGradient, self.gradient)
            }
            "IfcAlignment2DVerSegParabolicArc" => {
                let end_gradient = self.gradient + self.bend("ParabolaConstant")?;
                self.ending_at(VerticalKind::ParabolicArc, end_gradient)
            }
            "IfcAlignment2DVerSegCircularArc" => self.circular_arc()?,
            "IfcAlignment2DVerSegTransition" => return self.transition(),
            other => {
                return Err(self
                    .entity
                    .error(format_args!("an {other} is not read as a vertical segment")));
            }
        };
        Ok(VerticalShape::Segment(segment))
    }

    fn ending_at(&self, kind: VerticalKind, end_gradient: f64) -> VerticalSegment {
        // Adding 0 turns a −0 of the file into 0.
        let start = self.start + 0.0;
        VerticalSegment {
            identity: tags(self.entity),
            ..VerticalSegment::new(
                kind,
                start.x,
                self.run,
                start.y,
                [self.gradient, end_gradient],
            )
        }
    }

    /// The run over the radius in `attribute`. Convex is a crest, where the gradient falls.
    fn bend(&self, attribute: &str) -> Result<f64> {
        let radius = required_radius(self.source, self.entity, attribute, "IsConvex")?;
        Ok(if radius == 0.0 {
            0.0
        } else {
            -self.run / radius
        })
    }

    /// Over a circle, the sine of the slope changes by the run over the radius.
    fn circular_arc(&self) -> Result<VerticalSegment> {
        let end_sine = self.gradient.atan().sin() + self.bend("Radius")?;
        if end_sine.abs() < 1.0 {
            Ok(self.ending_at(VerticalKind::CircularArc, end_sine.asin().tan()))
        } else {
            Err(self
                .entity
                .error("the Radius is too small for the HorizontalLength"))
        }
    }

    /// A transition is one of those in plan, drawn in the plane of distance and height.
    /// Counter-clockwise is a sag.
    fn transition(&self) -> Result<VerticalShape> {
        let kind = transition_kind(self.entity)?;
        let radii = transition_radii(self.source, self.entity)?;
        let drawn = self.draw(kind, radii);
        let curve = Plan::new(&[drawn.to_plan(0.0)])
            .map_err(|error| self.source.locate(error, self.entity.id()))?;
        let end = curve.at(drawn.length);
        if (end.position.x - self.run).abs() > REACHES || end.tangent.x <= 0.0 {
            return Err(self
                .entity
                .error("the radii are too small for the HorizontalLength"));
        }
        let end_gradient = if radii == [0.0; 2] {
            self.gradient
        } else {
            end.tangent.y / end.tangent.x
        };
        Ok(match drawn.kind {
            HorizontalKind::Line | HorizontalKind::CircularArc => {
                VerticalShape::Segment(self.ending_at(VerticalKind::CircularArc, end_gradient))
            }
            HorizontalKind::Clothoid => {
                let clothoid = VerticalSegment {
                    kind: VerticalKind::Clothoid,
                    start_curvature: Some(drawn.curvatures()[0]),
                    ..self.ending_at(VerticalKind::Clothoid, end_gradient)
                };
                VerticalShape::Segment(clothoid.plainest())
            }
            _ => VerticalShape::Drawn(Box::new(DrawnTransition {
                id: self.entity.id(),
                curve,
                horizontal_length: self.run,
                start: self.start,
                identity: tags(self.entity),
            })),
        })
    }

    /// The transition from the origin whose length takes it as far as the run.
    fn draw(&self, kind: HorizontalKind, radii: [f64; 2]) -> HorizontalSegment {
        let of_length =
            |arc| HorizontalSegment::new(kind, [0.0; 2], self.gradient.atan(), arc, radii);
        let longest = LONGEST_ARC * self.run * self.gradient.hypot(1.0);
        of_length(solve_rising(
            |arc| reach(&of_length(arc)),
            self.run,
            self.run,
            longest,
        ))
    }
}

/// The x at which a segment ends.
fn reach(segment: &HorizontalSegment) -> f64 {
    segment
        .to_plan(0.0)
        .end()
        .map_or(f64::MAX, |end| end.position.x)
}
