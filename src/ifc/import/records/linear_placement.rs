//! Reads every `IfcLinearPlacement`.
//!
//! A placement leads through an `IfcAxis2PlacementLinear` to its point, and the point names the
//! curve. The forms that hold their distance themselves are left to [`older`].

use rayon::prelude::*;

use super::older;
use super::placement::{AxesRecord, CachedPosition, LinearPlacementRecord, relative_to};
use super::point::PointRecord;
use super::reader::Records;
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::threads::Spread;

/// Fewer placements than this are parsed sooner than they are handed to another thread.
const MIN_PER_THREAD: usize = 256;

/// The linear placements of a file, in file order.
pub(crate) struct LinearPlacementRecords {
    pub ids: Vec<InstanceId>,
    /// One for each of `ids`.
    pub records: Vec<Result<LinearPlacementRecord>>,
}

pub(crate) fn linear_placements(records: &Records<'_>) -> LinearPlacementRecords {
    let ids = records.source.graph.instances_of("IfcLinearPlacement");
    let in_parallel = ids.par_iter().spread(MIN_PER_THREAD);
    LinearPlacementRecords {
        records: in_parallel
            .map(|&id| linear_placement(records, id))
            .collect(),
        ids,
    }
}

fn linear_placement(records: &Records<'_>, id: InstanceId) -> Result<LinearPlacementRecord> {
    let source = &records.source;
    let placement = source.graph.get(id)?;
    if older::holds_distance(&placement) {
        return older::linear_placement(source, &records.cants, &placement);
    }
    let axes = placement
        .follow("RelativePlacement")?
        .require("IfcAxis2PlacementLinear")?;
    let point = axes
        .follow("Location")?
        .require("IfcPointByDistanceExpression")?;
    Ok(LinearPlacementRecord {
        relative_to: relative_to(source, &placement)?,
        curve: basis_curve(source, &point)?,
        point: PointRecord::read(source, &point)?,
        axes: AxesRecord::read(&axes)?,
        cached: CachedPosition::read(source, &placement),
        span: None,
        is_inclined: false,
        is_verbatim: true,
    })
}

/// Thousands of points name one long curve, so the curve is followed only to word an error.
fn basis_curve(source: &SourceFile<'_>, point: &Entity<'_>) -> Result<InstanceId> {
    match point.reference("BasisCurve") {
        Some(curve) if source.exists(curve) => Ok(curve),
        _ => Ok(point.follow("BasisCurve")?.id()),
    }
}

/// The curve that the point of a linear placement names, whatever else is wrong with it.
pub(crate) fn basis_curve_of(source: &SourceFile<'_>, placement: InstanceId) -> Option<InstanceId> {
    let axes = source
        .graph
        .get(placement)
        .ok()?
        .follow("RelativePlacement")
        .ok()?;
    axes.follow("Location").ok()?.reference("BasisCurve")
}
