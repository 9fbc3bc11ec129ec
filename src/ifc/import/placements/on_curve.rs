//! Linear placements on their curves, as far as they go without what they are relative to.

use glam::{DAffine3, DMat3, DVec3};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::place::AlignmentPlace;
use crate::error::Result;
use crate::ifc::import::alignments::{Alignments, BasisCurve};
use crate::ifc::import::curves::BasisGeometry;
use crate::ifc::import::records::{
    AxesReading, AxesRecord, CachedPosition, DistanceMeasure, LinearPlacementRecord,
    LinearPlacementRecords, PointRecord, rotation,
};
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::model::Basis;

/// Fewer placements than this are evaluated sooner than they are handed to another thread.
const MIN_PER_THREAD: usize = 256;

/// A linear placement, in the coordinates of its alignment.
pub(super) struct CurvePlacement {
    pub relative_to: Option<InstanceId>,
    /// Has the directions as relative to the curve, until another reading is chosen.
    pub place: AlignmentPlace,
    /// The frame of the alignment's curve at the place.
    pub frame: DAffine3,
    /// Whether the offsets and axes of `place` are just what the record says.
    pub is_plain: bool,
    pub cached: Option<CachedPosition>,
    /// The axes in the curve's frame if the directions are cartesian. Unset if there are none.
    pub cartesian_axes: Option<DMat3>,
    pub usual_reading: AxesReading,
    /// The end of the placement's span.
    pub end: Option<Box<CurvePlacement>>,
}

/// The linear placements of a file, in file order.
pub(super) struct CurvePlacements {
    ids: Vec<InstanceId>,
    /// One for each of `ids`.
    placements: Vec<Result<CurvePlacement>>,
    positions: FxHashMap<InstanceId, usize>,
}

impl CurvePlacements {
    pub(super) fn evaluate(
        source: &SourceFile<'_>,
        linear: LinearPlacementRecords,
        alignments: &Alignments,
    ) -> Self {
        let in_parallel = linear.records.into_par_iter().with_min_len(MIN_PER_THREAD);
        Self {
            placements: in_parallel
                .map(|record| on_curve(source, alignments, &record?))
                .collect(),
            positions: linear.ids.iter().copied().zip(0..).collect(),
            ids: linear.ids,
        }
    }

    pub(super) fn ids(&self) -> &[InstanceId] {
        &self.ids
    }

    pub(super) fn into_ids(self) -> Vec<InstanceId> {
        self.ids
    }

    /// `None` for a placement that is not linear.
    pub(super) fn get(&self, id: InstanceId) -> Option<&Result<CurvePlacement>> {
        self.placements.get(*self.positions.get(&id)?)
    }

    /// The placements that could be evaluated.
    pub(super) fn sound(&self) -> impl Iterator<Item = (InstanceId, &CurvePlacement)> {
        let all = self.ids.iter().zip(&self.placements);
        all.filter_map(|(id, placement)| Some((*id, placement.as_ref().ok()?)))
    }

    pub(super) fn sound_mut(&mut self) -> impl Iterator<Item = (InstanceId, &mut CurvePlacement)> {
        let all = self.ids.iter().zip(&mut self.placements);
        all.filter_map(|(id, placement)| Some((*id, placement.as_mut().ok()?)))
    }
}

fn on_curve(
    source: &SourceFile<'_>,
    alignments: &Alignments,
    record: &LinearPlacementRecord,
) -> Result<CurvePlacement> {
    let curve = alignments.basis_curve(record)?;
    let point = with_parameter_resolved(source, alignments, record)?;
    let mut geometry = alignments.geometry(source, curve)?;
    if record.is_inclined {
        geometry.basis = Basis::Cant;
    }
    let at = |point: PointRecord| {
        let distance = alignments.drafts[curve.alignment].distance_in_plan(&point, geometry);
        at_distance(source, record, curve, geometry, distance)
    };
    let mut placement = at(point)?;
    if let Some(span) = record.span {
        let distance = point.distance + span;
        placement.end = Some(Box::new(at(PointRecord { distance, ..point })?));
    }
    Ok(placement)
}

/// The placement's point, with the distance that its parameter stands for if it has one.
fn with_parameter_resolved(
    source: &SourceFile<'_>,
    alignments: &Alignments,
    record: &LinearPlacementRecord,
) -> Result<PointRecord> {
    let mut point = record.point;
    if let Some(parameter) = point.parameter {
        let scale = alignments.parameter_scale(record)?;
        // A distance that counts like a station is a length, whatever its type.
        if point.measure == DistanceMeasure::FromStart {
            point.distance = scale.distance(parameter, source.units.length);
        }
    }
    Ok(point)
}

fn at_distance(
    source: &SourceFile<'_>,
    record: &LinearPlacementRecord,
    curve: &BasisCurve,
    geometry: BasisGeometry<'_>,
    distance: f64,
) -> Result<CurvePlacement> {
    let frame = geometry.alignment_frame(distance);
    let offset_frame = geometry.offset_frame(distance);
    let offsets = if record.point.is_plumb {
        let curve_frame = frame * offset_frame.unwrap_or(DAffine3::IDENTITY);
        record.point.offsets_in(curve_frame.matrix3)
    } else {
        record.point.offsets
    };
    let mut own = DAffine3::from_translation(offsets);
    if let Some(offset_frame) = offset_frame {
        own = offset_frame * own;
    }
    let axes = ReadAxes::new(source, &record.axes, frame.matrix3, own.matrix3)?;
    own.matrix3 = axes.by_curve;
    Ok(CurvePlacement {
        relative_to: record.relative_to,
        place: AlignmentPlace {
            alignment: curve.alignment,
            basis: geometry.basis,
            distance,
            own,
        },
        frame,
        is_plain: record.is_verbatim && offset_frame.is_none() && record.point.parameter.is_none(),
        cached: record.cached,
        cartesian_axes: axes.cartesian,
        usual_reading: record.axes.usual_reading,
        end: None,
    })
}

/// A placement's axes in the frame of the alignment's curve, by each reading of its directions.
struct ReadAxes {
    by_curve: DMat3,
    cartesian: Option<DMat3>,
}

impl ReadAxes {
    /// `frame` is that of the alignment's curve, and `unturned` the axes in it with no directions.
    fn new(
        source: &SourceFile<'_>,
        axes: &AxesRecord,
        frame: DMat3,
        unturned: DMat3,
    ) -> Result<Self> {
        if axes.axis.is_none() && axes.ref_direction.is_none() {
            return Ok(Self {
                by_curve: unturned,
                cartesian: None,
            });
        }
        let holder = source.graph.get(axes.holder)?;
        let turned = |[axis, ref_direction]: [Option<DVec3>; 2]| {
            rotation(&holder, axis.unwrap_or(DVec3::Z), ref_direction).map(|turn| unturned * turn)
        };
        let given = [axes.axis, axes.ref_direction];
        let to_curve = (frame * unturned).transpose();
        Ok(Self {
            by_curve: turned(given)?,
            cartesian: turned(given.map(|vector| Some(to_curve * vector?))).ok(),
        })
    }
}
