//! The forms of `IfcLinearPlacement` that hold their distance themselves, from IFC4X1 to RC2.

use glam::DVec3;

use super::cant_index::CantIndex;
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::records::cartesian::direction;
use crate::ifc::import::records::placement::{
    self, AxesReading, AxesRecord, CachedPosition, LinearPlacementRecord,
};
use crate::ifc::import::records::point::{PointRecord, station_measure};
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;

/// Placements that are each measured on from the next. Real files have one or two.
const MAX_RELATIVE_DEPTH: usize = 32;

/// Whether a linear placement has one of these forms.
pub(crate) fn holds_distance(placement: &Entity<'_>) -> bool {
    declares(placement, "Distance")
}

fn declares(entity: &Entity<'_>, attribute: &str) -> bool {
    entity
        .entity_type()
        .is_some_and(|known| known.position(attribute).is_some())
}

pub(crate) fn linear_placement(
    source: &SourceFile<'_>,
    cants: &CantIndex<'_>,
    placement: &Entity<'_>,
) -> Result<LinearPlacementRecord> {
    let span = source.optional_length(placement, "Span")?;
    // RC1's Orientation and RC2's RelativePlacement give records of the same length, so a
    // mislabelled file may have either.
    let orientation = placement
        .optional_follow("Orientation")?
        .or(placement.optional_follow("RelativePlacement")?);
    let point = point_of(placement, orientation.as_ref())?;
    let cant = placement.reference("Inclinating");
    let mut record = LinearPlacementRecord {
        relative_to: relative_to(source, placement)?,
        curve: match point.reference("BasisCurve") {
            Some(curve) => curve,
            None => curve_of(placement)?,
        },
        point: PointRecord::read(source, &point)?,
        cached: CachedPosition::read(source, placement),
        axes: axes_of(placement, orientation.as_ref())?,
        span,
        is_inclined: cant.is_some(),
        is_verbatim: false,
    };
    if point.is_a("IfcDistanceExpression") {
        record.axes.usual_reading = AxesReading::Cartesian;
        measure_from_start(source, placement, &mut record)?;
    }
    // Adding 0 turns a −0 of the file into 0.
    record.point.distance += 0.0;
    if record.is_inclined {
        if cants.first_of(record.curve) != cant {
            return Err(placement
                .error("the placement is inclined by another cant than its curve is read with"));
        }
        // What stands on canted track leans with it, and so do its offsets.
        record.point.is_plumb = false;
    }
    Ok(record)
}

/// RC2 has a point in its RelativePlacement as well as a Distance, and that point comes first.
fn point_of<'g>(placement: &Entity<'g>, orientation: Option<&Entity<'g>>) -> Result<Entity<'g>> {
    if let Some(orientation) = orientation
        && let Some(location) = orientation.optional_follow("Location")?
        && location.is_a("IfcPointByDistanceExpression")
    {
        return Ok(location);
    }
    placement.follow("Distance")
}

/// IFC4X1 names the curve in PlacementRelTo, and later editions in an attribute of its own.
fn curve_of(placement: &Entity<'_>) -> Result<InstanceId> {
    let curve = if declares(placement, "PlacementMeasuredAlong") {
        placement.follow("PlacementMeasuredAlong")?
    } else {
        placement.follow("PlacementRelTo")?
    };
    if curve.is_a("IfcLinearAxisWithInclination") {
        Ok(curve.follow("Directrix")?.id())
    } else {
        Ok(curve.require("IfcCurve")?.id())
    }
}

fn relative_to(source: &SourceFile<'_>, entity: &Entity<'_>) -> Result<Option<InstanceId>> {
    match entity.reference("PlacementRelTo") {
        Some(curve) if source.is_a(curve, "IfcCurve") => Ok(None),
        _ => placement::relative_to(source, entity),
    }
}

fn axes_of(placement: &Entity<'_>, orientation: Option<&Entity<'_>>) -> Result<AxesRecord> {
    match orientation {
        Some(expression) if expression.is_a("IfcOrientationExpression") => {
            axes_of_expression(expression)
        }
        Some(axes) => AxesRecord::read(axes),
        None => Ok(AxesRecord {
            holder: placement.id(),
            axis: None,
            ref_direction: None,
            usual_reading: AxesReading::Curve,
        }),
    }
}

/// An `IfcOrientationExpression` gives the y and the z axis, from which the x axis follows.
fn axes_of_expression(expression: &Entity<'_>) -> Result<AxesRecord> {
    let up = direction(expression, "VerticalAxisDirection")?.unwrap_or(DVec3::Z);
    let ahead = match direction(expression, "LateralAxisDirection")? {
        Some(lateral) => Some(lateral.cross(up).try_normalize().ok_or_else(|| {
            expression.error("LateralAxisDirection and VerticalAxisDirection are parallel")
        })?),
        None => None,
    };
    Ok(AxesRecord {
        holder: expression.id(),
        axis: Some(up),
        ref_direction: ahead,
        usual_reading: AxesReading::Curve,
    })
}

/// A placement that is relative to another linear one counts its distance on from there. This
/// adds up the distances, and leaves `record` relative to what the last of them is relative to.
fn measure_from_start(
    source: &SourceFile<'_>,
    placement: &Entity<'_>,
    record: &mut LinearPlacementRecord,
) -> Result<()> {
    for _ in 0..MAX_RELATIVE_DEPTH {
        let base = match record.relative_to {
            Some(base) if source.is_a(base, "IfcLinearPlacement") => source.graph.get(base)?,
            _ => return Ok(()),
        };
        let expression = base.follow("Distance")?;
        let before = PointRecord::read(source, &expression)?;
        if curve_of(&base)? != record.curve || station_measure(&expression) != record.point.measure
        {
            return Err(placement.error(format_args!(
                "the placement is relative to {}, which is measured otherwise",
                base.id()
            )));
        }
        record.point.distance += before.distance;
        record.relative_to = relative_to(source, &base)?;
    }
    Err(placement.error(format_args!(
        "the placement is in a cycle, or relative to over {MAX_RELATIVE_DEPTH} others"
    )))
}
