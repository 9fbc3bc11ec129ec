//! One `IfcLinearPlacement`, as far as it can be read without knowing what it is relative to.

use glam::{DAffine3, DMat3, DVec3};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::alignments::Drafts;
use super::basis::{self, Track};
use super::{Source, axes, curves, legacy};
use crate::error::{Hint, Result};
use crate::graph::Entity;
use crate::ifc::axes::Axes;
use crate::instance_id::InstanceId;
use crate::model::Basis;
use crate::report::Report;
use crate::warning::WarningCode;

/// A cached axis within this of a reading confirms it. Exporters differ on slope and roll by a few hundredths.
const SAME_AXIS: f64 = 0.05;

/// The attributes, in metres.
#[derive(Clone)]
pub(super) struct Record {
    pub(super) relative_to: Option<InstanceId>,
    pub(super) curve: InstanceId,
    /// In the file's unit.
    pub(super) along: f64,
    pub(super) is_parameter: bool,
    pub(super) offsets: DVec3,
    pub(super) axis: Option<DVec3>,
    pub(super) ref_direction: Option<DVec3>,
    /// The instance with the two directions.
    pub(super) axes: InstanceId,
    pub(super) cached: Option<(DAffine3, bool)>,
    pub(super) older: Option<Box<legacy::Older>>,
}

/// A place on an alignment.
#[derive(Clone, Copy, Debug)]
pub(super) struct OnLine {
    pub(super) draft: usize,
    pub(super) basis: Basis,
    pub(super) distance: f64,
    /// Offsets and axes in the curve's frame.
    pub(super) own: DAffine3,
}

pub(super) struct Linear {
    pub(super) relative_to: Option<InstanceId>,
    pub(super) on: OnLine,
    /// The curve's frame in the alignment's coordinates.
    pub(super) frame: DAffine3,
    pub(super) cached: Option<DVec3>,
    pub(super) is_plain: bool,
    /// The other reading of the axes, if there are any.
    pub(super) cartesian: Option<DMat3>,
    /// Whether the cached position shows that the axes are cartesian.
    pub(super) vote: Option<bool>,
    /// Set if its axes are those of an `IfcOrientationExpression`.
    pub(super) lateral: Option<legacy::Lateral>,
    /// The end of its span.
    pub(super) end: Option<Box<Linear>>,
}

fn read(source: &Source<'_>, number: InstanceId) -> Result<Record> {
    let placement = source.graph.get(number)?;
    if let Some(older) = legacy::placement(source, &placement)? {
        return Ok(older);
    }
    let relative = placement
        .follow("RelativePlacement")?
        .require("IfcAxis2PlacementLinear")?;
    let point = relative
        .follow("Location")?
        .require("IfcPointByDistanceExpression")?;
    let curve = point
        .reference("BasisCurve")
        .filter(|curve| source.exists(*curve));
    Ok(Record {
        relative_to: super::placements::relative_to(source, &placement)?,
        curve: curve.map_or_else(|| point.follow("BasisCurve").map(|curve| curve.id()), Ok)?,
        along: point.real("DistanceAlong")?,
        is_parameter: basis::is_parameter(point.value("DistanceAlong")),
        offsets: basis::offsets(source, &point)?,
        axis: axes::direction(&relative, "Axis")?,
        ref_direction: axes::direction(&relative, "RefDirection")?,
        axes: relative.id(),
        cached: cached_position(source, &placement),
        older: None,
    })
}

/// The cache, and whether it has axes. It is only evidence, so a flaw in it costs nothing.
pub(super) fn cached_position(
    source: &Source<'_>,
    placement: &Entity<'_>,
) -> Option<(DAffine3, bool)> {
    let cached = placement.optional_follow("CartesianPosition").ok()??;
    Some((
        axes::placement(&cached, source.units.length).ok()?,
        cached.reference("RefDirection").is_some(),
    ))
}

/// Every linear placement, and whether the file's axes were taken as cartesian.
pub(super) fn read_all(
    source: &Source<'_>,
    numbers: &[InstanceId],
    drafts: &mut Drafts,
    axes: Axes,
    report: &mut Report,
) -> (Vec<Result<Linear>>, bool) {
    let records: Vec<Result<Record>> = numbers
        .par_iter()
        .with_min_len(256)
        .map(|&number| read(source, number))
        .collect();
    let mut tracks: FxHashMap<InstanceId, Result<Track>> = FxHashMap::default();
    let mut scales: FxHashMap<InstanceId, Result<curves::ParameterScale>> = FxHashMap::default();
    for record in records.iter().flatten() {
        let track = tracks
            .entry(record.curve)
            .or_insert_with(|| drafts.resolve(source, record.curve, report));
        if let (true, Ok(track)) = (record.is_parameter, track) {
            scales
                .entry(record.curve)
                .or_insert_with(|| curves::parameter_scale(source, &source.graph.get(track.plan)?));
        }
    }
    let drafts = &*drafts;
    let evaluate_one = |record: Result<Record>| {
        let record = record?;
        let distance = match scales.get(&record.curve).filter(|_| record.is_parameter) {
            Some(scale) => scale
                .as_ref()
                .map_err(Clone::clone)?
                .distance(record.along, source.units.length),
            None => record.along * source.units.length,
        };
        let track = tracks[&record.curve].as_ref().map_err(Clone::clone)?;
        match &record.older {
            Some(older) => legacy::evaluate(source, drafts, track, distance, (&record, older)),
            None => evaluate(source, drafts, track, distance, &record),
        }
    };
    let mut all: Vec<Result<Linear>> = records
        .into_par_iter()
        .with_min_len(256)
        .map(evaluate_one)
        .collect();
    legacy::turn_all(source, numbers, &mut all, axes, report);
    let votes = |wanted: bool| {
        all.iter()
            .flatten()
            .filter(|linear| linear.vote == Some(wanted))
            .count()
    };
    let file_is_cartesian =
        axes == Axes::Cartesian || (axes == Axes::Auto && votes(true) > votes(false));
    for (linear, &number) in all
        .iter_mut()
        .zip(numbers)
        .filter_map(|(linear, number)| Some((linear.as_mut().ok()?, number)))
    {
        let Some(cartesian) = linear.cartesian else {
            continue;
        };
        if linear
            .vote
            .filter(|_| axes == Axes::Auto)
            .unwrap_or(file_is_cartesian)
        {
            (linear.on.own.matrix3, linear.is_plain) = (cartesian, false);
            if axes == Axes::Auto {
                report.warn(WarningCode::CartesianAxes, || {
                    let error = source.error_at(
                        number,
                        "the file's cached positions show that Axis and RefDirection are cartesian, \
                         so they are read so",
                    );
                    error.hint(Hint::ForceCurveAxes)
                });
            }
        } else if axes == Axes::Auto && votes_are_lacking(linear, cartesian) {
            report.warn(WarningCode::DoubtfulAxes, || {
                let error = source.error_at(
                    number,
                    "RefDirection is read relative to the curve, \
                     but it is the curve's own cartesian direction",
                );
                error.hint(Hint::TryCartesianAxes)
            });
        }
    }
    (all, file_is_cartesian)
}

/// Whether nothing confirms the curve-relative reading, while the cartesian one would lie just along the curve.
fn votes_are_lacking(linear: &Linear, cartesian: DMat3) -> bool {
    let lies_along = |rotation: DMat3| rotation.x_axis.y.abs() < 1e-3;
    linear.vote.is_none() && lies_along(cartesian) && !lies_along(linear.on.own.matrix3)
}

pub(super) fn evaluate(
    source: &Source<'_>,
    drafts: &Drafts,
    track: &Track,
    distance: f64,
    record: &Record,
) -> Result<Linear> {
    let curves = drafts.curves_of(source, track.draft, record.curve)?;
    let frame = curves.local_frame(distance, track.basis);
    let mut own = DAffine3::from_translation(record.offsets);
    if !track.offsets.is_empty() {
        own = curves::offset_frame(curves, track, distance) * own;
    }
    let (mut cartesian, mut vote) = (None, None);
    if record.axis.is_some() || record.ref_direction.is_some() {
        let (entity, unturned) = (source.graph.get(record.axes)?, own.matrix3);
        let to_curve = (frame.matrix3 * unturned).transpose();
        let [axis, ref_direction] =
            [record.axis, record.ref_direction].map(|given| given.map(|vector| to_curve * vector));
        cartesian = axes::rotation(&entity, axis.unwrap_or(DVec3::Z), ref_direction)
            .ok()
            .map(|turn| unturned * turn);
        own.matrix3 = unturned
            * axes::rotation(
                &entity,
                record.axis.unwrap_or(DVec3::Z),
                record.ref_direction,
            )?;
        if let (Some((cached, true)), Some(cartesian)) = (record.cached, cartesian) {
            let off = |turn: DMat3| {
                (frame.matrix3 * turn - cached.matrix3)
                    .to_cols_array()
                    .into_iter()
                    .fold(0.0, |most, cell| cell.abs().max(most))
            };
            let (by_curve, by_cartesian) = (off(own.matrix3), off(cartesian));
            let is_clear =
                by_curve.min(by_cartesian) < SAME_AXIS && (by_curve - by_cartesian).abs() > 1e-9;
            vote = is_clear.then_some(by_cartesian < by_curve);
        }
    }
    Ok(Linear {
        relative_to: record.relative_to,
        on: OnLine {
            draft: track.draft,
            basis: track.basis,
            distance,
            own,
        },
        frame,
        cached: record.cached.map(|(cached, _)| cached.translation),
        is_plain: track.offsets.is_empty() && !record.is_parameter,
        cartesian,
        vote,
        lateral: None,
        end: None,
    })
}
