//! A linear placement on its curve, as far as it goes without what it is relative to.

use glam::{DAffine3, DMat3, DVec3};
use rayon::prelude::*;

use super::departures::Departure;
use super::place::AlignmentPlace;
use crate::error::Result;
use crate::ifc::import::alignments::{
    AlignmentFoot, Alignments, BasisCurve, NamedCurve, length_from_start,
};
use crate::ifc::import::curves::BasisGeometry;
use crate::ifc::import::records::{
    AxesReading, AxesRecord, CachedPosition, DistanceMeasure, LinearPlacementRecord, PointRecord,
    rotation,
};
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::model::Basis;
use crate::threads::Spread;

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

impl CurvePlacement {
    pub(super) fn point(&self) -> DVec3 {
        self.frame.transform_point3(self.place.own.translation)
    }

    /// How far the placement is from its cached position, if that is more than the origin.
    pub(super) fn cache_miss(&self) -> Option<f64> {
        let cached = self.cached?.frame.translation;
        (cached != DVec3::ZERO).then(|| cached.distance(self.point()))
    }
}

/// Evaluates the records of linear placements, by the standard or by a departure from it.
#[derive(Clone, Copy)]
pub(super) struct PlacementReader<'a> {
    pub(super) source: &'a SourceFile<'a>,
    pub(super) alignments: &'a Alignments,
    pub(super) records: &'a [Result<LinearPlacementRecord>],
}

impl PlacementReader<'_> {
    pub(super) fn read_all(self, departure: Option<Departure>) -> Vec<Result<CurvePlacement>> {
        let indices = (0..self.records.len()).into_par_iter();
        let indices = indices.spread(MIN_PER_THREAD);
        indices.map(|index| self.read(index, departure)).collect()
    }

    pub(super) fn read(self, index: usize, departure: Option<Departure>) -> Result<CurvePlacement> {
        let record = self.records[index].as_ref().map_err(Clone::clone)?;
        let curve = self.alignments.basis_curve(record)?;
        let mut geometry = self.alignments.geometry(self.source, curve)?;
        if record.is_inclined {
            geometry.basis = Basis::Cant;
        } else if departure == Some(Departure::OnProfile) {
            geometry.basis = geometry.basis.max(Basis::Profile);
        }
        let on_curve = RecordOnCurve {
            reader: self,
            record,
            curve,
            named: self.alignments.named_curve(curve),
            geometry,
            departure,
        };
        let mut placement = on_curve.at(on_curve.distance(record.point)?)?;
        if let Some(span) = record.span {
            let distance = record.point.distance + span;
            let end = on_curve.distance_of_length(PointRecord {
                distance,
                ..record.point
            });
            placement.end = Some(Box::new(on_curve.at(end)?));
        }
        Ok(placement)
    }
}

/// One record, with the curve that it names.
struct RecordOnCurve<'a> {
    reader: PlacementReader<'a>,
    record: &'a LinearPlacementRecord,
    curve: &'a BasisCurve,
    named: &'a NamedCurve,
    /// What the curve's alignment has in the curve's place.
    geometry: BasisGeometry<'a>,
    departure: Option<Departure>,
}

impl RecordOnCurve<'_> {
    /// The distance of `point` in plan, from the start of its curve.
    fn distance(&self, point: PointRecord) -> Result<f64> {
        // A distance that counts like a station is a length, whatever its type.
        let parameter = point.parameter.filter(|_| {
            point.measure == DistanceMeasure::FromStart
                && self.departure != Some(Departure::ParameterIsLength)
        });
        let Some(parameter) = parameter else {
            return Ok(self.distance_of_length(point));
        };
        if let Some(size) = self.named.parameter_size() {
            return Ok(parameter * size);
        }
        let scale = self.reader.alignments.parameter_scale(self.record)?;
        Ok(if scale.covers(parameter) {
            scale.distance(parameter, self.reader.source.units.length)
        } else {
            self.distance_of_length(point)
        })
    }

    fn distance_of_length(&self, point: PointRecord) -> f64 {
        let draft = &self.reader.alignments.drafts[self.curve.alignment];
        let length = length_from_start(draft, &point, self.geometry);
        let is_along_slope = match self.departure {
            Some(Departure::InPlan) => false,
            Some(Departure::AlongSlope) => true,
            _ => self.named.is_along_slope(&point),
        };
        if is_along_slope {
            self.named.slope_in_plan(length, self.geometry)
        } else {
            length
        }
    }

    /// The placement, were it `distance` in plan along its curve.
    fn at(&self, distance: f64) -> Result<CurvePlacement> {
        let Self { record, named, .. } = *self;
        let source = self.reader.source;
        let foot = named.foot(distance, self.geometry);
        let mut own = self.offsets(&foot);
        let axes = ReadAxes::new(source, &record.axes, foot.frame.matrix3, own.matrix3)?;
        own.matrix3 = axes.by_curve;
        Ok(CurvePlacement {
            relative_to: record.relative_to,
            place: AlignmentPlace {
                alignment: self.curve.alignment,
                basis: self.geometry.basis,
                distance: foot.distance,
                own,
            },
            frame: foot.frame,
            is_plain: record.is_verbatim
                && named.is_plain()
                && foot.offset_frame.is_none()
                && record.point.parameter.is_none(),
            cached: record.cached,
            cartesian_axes: axes.cartesian,
            usual_reading: record.axes.usual_reading,
            end: None,
        })
    }

    /// The record's point with the axes of its curve, in the frame of the alignment.
    fn offsets(&self, foot: &AlignmentFoot) -> DAffine3 {
        let mut point = self.record.point;
        point.is_plumb |= self.departure == Some(Departure::PlumbOffset);
        match foot.offset_frame {
            Some(offset_frame) => {
                let offsets = point.offsets_in(foot.frame.matrix3 * offset_frame.matrix3);
                offset_frame * DAffine3::from_translation(offsets)
            }
            None => DAffine3::from_translation(point.offsets_in(foot.frame.matrix3)),
        }
    }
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
