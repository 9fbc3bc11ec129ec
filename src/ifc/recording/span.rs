//! The linear location that an extent amounts to.

use std::sync::Arc;

use glam::{DAffine3, DVec3};

use crate::error::{Error, Result};
use crate::ifc::export::lower::LinearLocation;
use crate::instance_id::InstanceId;
use crate::model::{
    Basis, Centreline, DistanceExpression, GlobalId, LocatedElement, Location, MILLIMETRE, Network,
    Orientation,
};
use crate::report::Report;
use crate::schema::Edition;
use crate::warning::WarningCode;

/// Shapes are measured to a centimetre, so a span whose ends are this near says the same.
const SAME_REACH: f64 = 10.0 * MILLIMETRE;

/// Offsets are whole micrometres, which rids them of the noise of map coordinates.
const STEPS_PER_METRE: f64 = 1e6;

/// How far a product's shape reaches along an alignment of its own file, in metres. Each pair is
/// the least and the greatest value.
#[derive(Clone, Copy)]
pub(crate) struct MeasuredShape {
    pub(crate) product: InstanceId,
    pub(crate) along: GlobalId,
    pub(crate) distances: [f64; 2],
    pub(crate) offsets_right: [f64; 2],
    pub(crate) heights: [f64; 2],
}

/// The two ends of a from-to location.
#[derive(Clone, Copy)]
pub(crate) struct ExtentSpan(pub(super) [LinearLocation; 2]);

impl MeasuredShape {
    /// The span to add to a product that the model has as `located`, if it has. `None` if the
    /// product needs none, or with a warning if it can have none.
    pub(crate) fn span_to_add(
        &self,
        network: &Network<'_>,
        located: Option<&LocatedElement>,
        report: &mut Report,
    ) -> Result<Option<ExtentSpan>> {
        let span = self.span(network, located)?;
        let Some(element) = located else {
            return Ok(span);
        };
        // A product with no shape is the point that its location gives already.
        if self.is_point() {
            return Ok(None);
        }
        if span.is_none() {
            report.warn(WarningCode::ExtentAlongAnother, || {
                let [own, other] = [element.along, self.along].map(|id| title_of(network, id));
                Error::invalid(format_args!(
                    "{} is located along {own}, so its extent along {other} is not made a location",
                    element.object()
                ))
            });
        }
        Ok(span.filter(|_| !self.is_stated_by(network, element)))
    }

    /// The span through the middle of the shape. All locations of an element have one alignment and
    /// one basis, so a product that is `located` along another plan can have none.
    pub(super) fn span(
        &self,
        network: &Network<'_>,
        located: Option<&LocatedElement>,
    ) -> Result<Option<ExtentSpan>> {
        let measured = centreline(network, self.along)?;
        let (line, basis) = match located {
            Some(element) => (centreline(network, element.along)?, element.basis),
            None => (measured, Basis::Profile),
        };
        let is_same_plan = Arc::ptr_eq(&line.curves.plan, &measured.curves.plan);
        let basis = line.curves.plainest(basis);
        let ends = self.distances.map(|at| self.end(line, basis, at));
        Ok(is_same_plan.then_some(ExtentSpan(ends)))
    }

    fn is_point(&self) -> bool {
        let ranges = [self.distances, self.offsets_right, self.heights];
        ranges.iter().all(|[least, greatest]| least == greatest)
    }

    fn is_stated_by(&self, network: &Network<'_>, element: &LocatedElement) -> bool {
        let [from, to] = self.distances;
        network.placements_of(element.global_id).any(|placement| {
            placement.to.is_some_and(|end| {
                let (a, b) = (placement.at.distance, end.distance);
                (a.min(b) - from).abs() <= SAME_REACH && (a.max(b) - to).abs() <= SAME_REACH
            })
        })
    }

    fn end(&self, line: &Centreline<'_>, basis: Basis, distance: f64) -> LinearLocation {
        let curves = &line.curves;
        let beside = DVec3::Y * -middle(self.offsets_right);
        let point = curves.frame(distance, Basis::Plan).transform_point3(beside);
        let point = point.with_z(self.height_at(line, distance));
        let mut offsets = (curves.frame(distance, basis).inverse()).transform_point3(point);
        // Up is square to the slope. A point makes up for that, so as to be exactly where it is.
        if !self.is_point() || distance <= 0.0 {
            offsets.x = 0.0;
        }
        let offsets = (offsets * STEPS_PER_METRE).round() / STEPS_PER_METRE + 0.0;
        location_at(line, basis, distance, offsets)
    }

    /// A long shape, such as a rail, is taken to rise and fall with the profile.
    fn height_at(&self, line: &Centreline<'_>, distance: f64) -> f64 {
        let profile = |at| line.curves.frame(at, Basis::Profile).translation.z;
        let rise = profile(distance) - middle(self.distances.map(profile));
        let [lowest, highest] = self.heights;
        (middle(self.heights) + rise).max(lowest).min(highest)
    }
}

impl ExtentSpan {
    pub(crate) fn along(&self) -> GlobalId {
        self.0[0].along
    }

    /// The span as the model has it, on an alignment whose distances begin at `start_value`.
    pub(crate) fn location(&self, start_value: f64) -> Location {
        let [from, to] = self.0.map(|end| {
            DistanceExpression::absolute(end.distance + start_value).with_offsets(end.offsets)
        });
        Location::FromTo(from, to)
    }
}

/// A place with the axes of the curve. The `offsets` are along, to the left and up.
pub(super) fn location_at(
    line: &Centreline<'_>,
    basis: Basis,
    distance: f64,
    offsets: DVec3,
) -> LinearLocation {
    LinearLocation {
        along: line.alignment.global_id,
        basis,
        distance,
        offsets,
        orientation: Orientation::default(),
        frame: line.curves.local_frame(distance, basis) * DAffine3::from_translation(offsets),
    }
}

pub(super) fn centreline<'n, 'm>(
    network: &'n Network<'m>,
    id: GlobalId,
) -> Result<&'n Centreline<'m>> {
    let missing = || Error::invalid(format_args!("the file has no sound alignment {id}"));
    network.centreline_of(id).ok_or_else(missing)
}

fn title_of(network: &Network<'_>, alignment: GlobalId) -> String {
    let line = network.centreline_of(alignment);
    format!(
        "'{:.80}'",
        line.map_or_else(|| alignment.to_string(), |line| network.key(line))
    )
}

fn middle([a, b]: [f64; 2]) -> f64 {
    a.midpoint(b)
}

/// `location` as a placement of `edition` can state it. Before IFC4X3_ADD2 no distance is negative,
/// so the way back from the start is an offset along the tangent.
pub(super) fn as_stated(
    line: &Centreline<'_>,
    location: &LinearLocation,
    edition: Edition,
) -> LinearLocation {
    if edition >= Edition::Add2 || location.distance >= 0.0 {
        return *location;
    }
    let offsets = location.offsets.with_x(location.distance);
    location_at(line, location.basis, 0.0, offsets)
}
