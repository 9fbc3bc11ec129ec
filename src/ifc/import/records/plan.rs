//! A curve in plan: one simple curve, a composite of them, or a composite of curve segments.

use super::curve_segment::{CurveSegmentRecord, curve_segments};
use super::edges::{Edge, edges, has_heights};
use super::older;
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::model::HorizontalSegment;

/// What a curve in plan is made of.
pub(crate) enum PlanRecord<'s> {
    /// Curves that stand where they are drawn. Each is read when its turn comes.
    Simple(Box<dyn Iterator<Item = Result<SimpleCurve>> + 's>),
    /// Stretches of parent curves, each moved to its placement.
    Segments(Vec<CurveSegmentRecord>),
}

impl<'s> PlanRecord<'s> {
    pub(crate) fn read(source: &'s SourceFile<'_>, curve: &Entity<'s>) -> Result<Self> {
        if !curve.is_a("IfcCompositeCurve") {
            let only = SimpleCurve::read(source, curve);
            return Ok(Self::Simple(Box::new(std::iter::once(only))));
        }
        let mut segments = curve.references("Segments");
        if !segments.all(|segment| source.is_a(segment, "IfcCompositeCurveSegment")) {
            return curve_segments(source, curve).map(Self::Segments);
        }
        let segments = curve.follow_all("Segments")?.into_iter();
        let parents = segments.map(move |segment| SimpleCurve::of_segment(source, &segment));
        Ok(Self::Simple(Box::new(parents)))
    }
}

/// A curve that has no segments with placements, in the direction of travel.
pub(crate) enum SimpleCurve {
    /// The curve's parameter grows by 1 over each edge.
    Edges {
        id: InstanceId,
        edges: Vec<Edge>,
        has_heights: bool,
    },
    /// The curve's parameter is its length, in the file's unit.
    Segment(HorizontalSegment),
}

impl SimpleCurve {
    fn read(source: &SourceFile<'_>, curve: &Entity<'_>) -> Result<Self> {
        if curve.is_a("IfcCurveSegment2D") {
            return older::segment_2d(source, curve).map(Self::Segment);
        }
        Ok(Self::Edges {
            id: curve.id(),
            edges: edges(source, curve)?,
            has_heights: has_heights(curve),
        })
    }

    /// The parent curve of an `IfcCompositeCurveSegment`, in the segment's sense.
    fn of_segment(source: &SourceFile<'_>, segment: &Entity<'_>) -> Result<Self> {
        let curve = segment.follow("ParentCurve")?;
        if segment.boolean("SameSense") != Some(false) {
            return Self::read(source, &curve);
        }
        let mut edges = edges(source, &curve)?;
        edges.reverse();
        for edge in &mut edges {
            edge.points_mut().reverse();
        }
        Ok(Self::Edges {
            id: curve.id(),
            edges,
            has_heights: has_heights(&curve),
        })
    }
}
