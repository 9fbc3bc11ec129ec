//! Curves read for their own sake, beside any layouts, so that they can be checked.

use glam::{DVec2, Vec3Swizzles};

use super::parent::{CurveSegment, Stretch};
use super::{plan, profile};
use crate::error::Result;
use crate::graph::{Entity, Graph};
use crate::ifc::import::{Source, axes};
use crate::model::{CantAlignment, HorizontalAlignment, Unit, VerticalAlignment};
use crate::report::Report;

/// Any change of lean serves, as the sway of a Viennese bend is divided by it and multiplied again.
const SOME_LEAN: f64 = 0.1;

pub(crate) struct CurveReader<'g>(Source<'g>);

/// Where one `IfcCurveSegment` ends and the next starts, in metres.
pub(crate) struct CurveJoint {
    pub(crate) gap: f64,
    /// At the end of the one and at the start of the other.
    pub(crate) tangents: [DVec2; 2],
    /// Of the earlier segment.
    pub(crate) length: f64,
}

impl<'g> CurveReader<'g> {
    pub(crate) fn new(graph: &'g Graph<'g>) -> Result<Self> {
        Source::new(graph, false, &mut Report::default()).map(Self)
    }

    /// The file's unit of length.
    pub(crate) fn unit(&self) -> Unit {
        Unit::length(self.0.units.length)
    }

    pub(crate) fn plan(
        &self,
        curve: &Entity<'_>,
        cant: Option<&CantAlignment>,
    ) -> Result<HorizontalAlignment> {
        Ok(super::plan(&self.0, curve, cant, &mut Report::default())?.horizontal)
    }

    pub(crate) fn profile(&self, curve: &Entity<'_>) -> Result<Option<VerticalAlignment>> {
        super::profile(&self.0, curve, &mut Report::default())
    }

    pub(crate) fn cant(&self, curve: &Entity<'_>) -> Result<Option<CantAlignment>> {
        super::cant(&self.0, curve, &mut Report::default())
    }

    /// The segment is read as the standard has it, except that a parameter value may be meant as a length.
    pub(crate) fn joint(
        &self,
        segment: &Entity<'_>,
        next: &Entity<'_>,
        in_profile: bool,
    ) -> Result<CurveJoint> {
        let segment = CurveSegment::read(&self.0, self.0.graph.get(segment.id())?)?;
        let next = axes::placement(&next.follow("Placement")?, self.0.units.length)?;
        let joint = |stretch: &Stretch| {
            let (end, tangent) = end_of(&segment, stretch, in_profile)?;
            let (gap, length) = (end.distance(next.translation.xy()), stretch.length.abs());
            Ok(CurveJoint {
                gap,
                tangents: [tangent, next.x_axis.xy()],
                length,
            })
        };
        let (standard, as_length) = (&segment.readings[0], &segment.readings[1]);
        if (standard.start, standard.length) == (as_length.start, as_length.length) {
            return joint(standard);
        }
        let gap =
            |joint: &Result<CurveJoint>| joint.as_ref().map_or(f64::INFINITY, |joint| joint.gap);
        std::cmp::min_by(joint(standard), joint(as_length), |a, b| {
            gap(a).total_cmp(&gap(b))
        })
    }
}

/// The last point, and the tangent there.
fn end_of(
    segment: &CurveSegment<'_>,
    stretch: &Stretch,
    in_profile: bool,
) -> Result<(DVec2, DVec2)> {
    if segment.span > 0.0 && in_profile {
        let profile =
            VerticalAlignment::new(profile::stretch(segment, stretch, false)?.0).prepare()?;
        let (distance, end) = (profile.range().1, profile.at(profile.range().1));
        return Ok((
            DVec2::new(distance, end.height),
            DVec2::new(1.0, end.gradient).normalize(),
        ));
    }
    let shaped = if segment.span > 0.0 {
        plan::shape(segment, stretch, SOME_LEAN)?.0
    } else {
        Vec::new()
    };
    let end = shaped
        .last()
        .map(|last| last.to_plan(SOME_LEAN).end())
        .transpose()?;
    Ok(end.map_or(
        (segment.start(), DVec2::from_angle(segment.direction())),
        |end| (end.position, end.tangent),
    ))
}
