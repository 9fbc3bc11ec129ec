//! A curve in plan: one simple curve, a composite of them, or a composite of curve segments.

use glam::DAffine3;

use super::cartesian::axis_placement;
use super::curve_segment::{CurveSegmentRecord, ParentCurve, curve_segments};
use super::edges::{Edge, edges, has_heights};
use super::linear_axes::SegmentPlacer;
use super::older;
use super::trim::Trim;
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::model::HorizontalSegment;

/// What a curve in plan is made of.
pub(crate) enum PlanRecord {
    /// Curves that stand where they are drawn.
    Simple(Vec<SimpleCurve>),
    /// Stretches of parent curves, each moved to its placement.
    Segments(Vec<CurveSegmentRecord>),
}

impl PlanRecord {
    pub(crate) fn read(
        source: &SourceFile<'_>,
        curve: &Entity<'_>,
        placer: SegmentPlacer<'_>,
    ) -> Result<Self> {
        if has_curve_segments(source, curve) {
            return curve_segments(source, curve, placer).map(Self::Segments);
        }
        if !curve.is_a("IfcCompositeCurve") {
            return Ok(Self::Simple(vec![SimpleCurve::read(source, curve)?]));
        }
        let segments = curve.follow_each("Segments");
        let parents = segments.map(|segment| SimpleCurve::of_segment(source, &segment?));
        parents.collect::<Result<_>>().map(Self::Simple)
    }
}

/// Whether a curve is made of segments with placements, and not of curves that stand where they
/// are drawn.
pub(crate) fn has_curve_segments(source: &SourceFile<'_>, curve: &Entity<'_>) -> bool {
    let mut segments = curve.references("Segments");
    curve.is_a("IfcCompositeCurve")
        && !segments.all(|segment| source.is_a(segment, "IfcCompositeCurveSegment"))
}

/// An `IfcTrimmedCurve` on a spiral or a polynomial curve.
pub(crate) struct TrimmedSpiral {
    pub id: InstanceId,
    /// The Position of the basis curve.
    pub frame: DAffine3,
    pub basis: ParentCurve,
    /// In the order of travel.
    pub trims: [Trim; 2],
    pub has_heights: bool,
}

impl TrimmedSpiral {
    /// `None` for a curve of any other kind.
    fn read(source: &SourceFile<'_>, curve: &Entity<'_>) -> Result<Option<Self>> {
        if !curve.is_a("IfcTrimmedCurve") {
            return Ok(None);
        }
        let basis = curve.follow("BasisCurve")?;
        let kinds = ["IfcSpiral", "IfcClothoid", "IfcPolynomialCurve"];
        if !kinds.iter().any(|kind| basis.is_a(kind)) {
            return Ok(None);
        }
        source.count_curve_parts(1);
        Ok(Some(Self {
            id: curve.id(),
            frame: axis_placement(&basis.follow("Position")?, source.units.length)?,
            basis: ParentCurve::read(source, &basis)?,
            trims: Trim::both(source, curve)?,
            has_heights: has_heights(curve),
        }))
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
    /// The curve has the parameter of its basis.
    Spiral(Box<TrimmedSpiral>),
}

impl SimpleCurve {
    fn read(source: &SourceFile<'_>, curve: &Entity<'_>) -> Result<Self> {
        if curve.is_a("IfcCurveSegment2D") {
            return older::segment_2d(source, curve).map(Self::Segment);
        }
        if let Some(spiral) = TrimmedSpiral::read(source, curve)? {
            return Ok(Self::Spiral(Box::new(spiral)));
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
        if let Some(mut spiral) = TrimmedSpiral::read(source, &curve)? {
            spiral.trims.reverse();
            return Ok(Self::Spiral(Box::new(spiral)));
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
