//! Curves read for their own sake, beside any layouts, so that they can be checked.

use glam::DVec2;

use super::reading::{SegmentReading, parameter_differs_from_length};
use super::{cant, plan, plan_shape, profile};
use crate::error::Result;
use crate::graph::{Entity, Graph};
use crate::ifc::import::records::{CurveSegmentRecord, axis_placement};
use crate::ifc::import::source::SourceFile;
use crate::model::{CantAlignment, HorizontalAlignment, LayoutKind, Unit, VerticalAlignment};
use crate::report::Report;

/// Any change of lean serves, as the sway of a Viennese bend is divided by it and multiplied again.
const SOME_LEAN: f64 = 0.1;

/// Reads single curves of a file, and gives no warnings.
pub(crate) struct CurveReader<'g> {
    source: SourceFile<'g>,
}

/// Where one `IfcCurveSegment` ends and the next starts, in metres.
pub(crate) struct CurveJoint {
    pub(crate) gap: f64,
    /// At the end of the one and at the start of the other.
    pub(crate) tangents: [DVec2; 2],
    /// The length of the earlier segment.
    pub(crate) length: f64,
}

/// The last point of a segment, and the unit tangent there.
struct SegmentEnd {
    position: DVec2,
    tangent: DVec2,
}

impl<'g> CurveReader<'g> {
    pub(crate) fn new(graph: &'g Graph<'g>) -> Result<Self> {
        let source = SourceFile::new(graph, &mut Report::without_warnings())?;
        Ok(Self { source })
    }

    /// The file's unit of length.
    pub(crate) fn unit(&self) -> Unit {
        Unit::length(self.source.units.length)
    }

    pub(crate) fn plan(
        &self,
        curve: &Entity<'_>,
        cant: Option<&CantAlignment>,
    ) -> Result<HorizontalAlignment> {
        Ok(plan::plan(&self.source, curve, cant, &mut Report::without_warnings())?.horizontal)
    }

    pub(crate) fn profile(&self, curve: &Entity<'_>) -> Result<Option<VerticalAlignment>> {
        profile::profile(&self.source, curve, &mut Report::without_warnings())
    }

    pub(crate) fn cant(&self, curve: &Entity<'_>) -> Result<Option<CantAlignment>> {
        cant::cant(&self.source, curve, &mut Report::without_warnings())
    }

    /// The joint between two segments of a curve of that `kind`. The first is read as the standard
    /// has it, except that a parameter may be meant as a length.
    pub(crate) fn joint(
        &self,
        segment: &Entity<'_>,
        next: &Entity<'_>,
        kind: LayoutKind,
    ) -> Result<CurveJoint> {
        let units = &self.source.units;
        let segment = self.source.graph.get(segment.id())?;
        let segment = CurveSegmentRecord::read_alone(&self.source, segment)?;
        let next = axis_placement(&next.follow("Placement")?, units.length)?;
        let joint = |reading: SegmentReading| {
            let end = if kind == LayoutKind::Vertical && segment.span() > 0.0 {
                self.end_in_profile(&segment, reading)?
            } else {
                self.end_in_plan(&segment, reading)?
            };
            Ok(CurveJoint {
                gap: end.position.distance(next.translation.truncate()),
                tangents: [end.tangent, next.x_axis.truncate()],
                length: reading.stretch(&segment, units).length.abs(),
            })
        };
        let standard = joint(SegmentReading::STANDARD);
        if !parameter_differs_from_length(&segment, units) {
            return standard;
        }
        let as_length = joint(SegmentReading::AS_LENGTH);
        std::cmp::min_by(standard, as_length, |a, b| gap(a).total_cmp(&gap(b)))
    }

    fn end_in_profile(
        &self,
        segment: &CurveSegmentRecord,
        reading: SegmentReading,
    ) -> Result<SegmentEnd> {
        let shape = profile::shape(segment, reading, &self.source.units)?;
        let profile = VerticalAlignment::new(shape.segments).prepare()?;
        let distance = profile.range().1;
        let end = profile.at(distance);
        Ok(SegmentEnd {
            position: DVec2::new(distance, end.height),
            tangent: DVec2::new(1.0, end.gradient).normalize(),
        })
    }

    fn end_in_plan(
        &self,
        segment: &CurveSegmentRecord,
        reading: SegmentReading,
    ) -> Result<SegmentEnd> {
        let stretch = reading.stretch(segment, &self.source.units);
        if segment.span() > 0.0
            && let Some(last) = plan_shape::shape(segment, &stretch, SOME_LEAN)?
                .segments
                .last()
        {
            let end = last.to_plan(SOME_LEAN).end()?;
            return Ok(SegmentEnd {
                position: end.position,
                tangent: end.tangent,
            });
        }
        Ok(SegmentEnd {
            position: segment.start_point(),
            tangent: DVec2::from_angle(segment.start_direction()),
        })
    }
}

fn gap(joint: &Result<CurveJoint>) -> f64 {
    joint.as_ref().map_or(f64::INFINITY, |joint| joint.gap)
}
