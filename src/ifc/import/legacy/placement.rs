//! The forms of `IfcLinearPlacement` that hold their distance themselves, and a referent's `RestartDistance`.

use glam::{DAffine3, DMat3, DVec3};

use super::Expression;
use super::orientation::weigh_cache;
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::alignments::Drafts;
use crate::ifc::import::basis::Track;
use crate::ifc::import::linear::{self, Linear, Record};
use crate::ifc::import::products::Product;
use crate::ifc::import::{Source, axes, curves, placements};
use crate::instance_id::InstanceId;
use crate::model::{AlignmentStation, Basis};

/// Placements that are each measured on from the next. Real files have one or two.
const MAX_RELATIVE_DEPTH: usize = 32;

/// What a placement of these forms has beyond today's.
#[derive(Clone)]
pub(in crate::ifc::import) struct Older {
    /// RC2 has a point instead, which means what it does today.
    expression: Option<Expression>,
    span: Option<f64>,
    is_inclined: bool,
}

fn curve_of<'g>(placement: &Entity<'g>) -> Result<Entity<'g>> {
    let has_own = placement
        .entity_type()
        .is_some_and(|known| known.position("PlacementMeasuredAlong").is_some());
    let curve = placement.follow(if has_own {
        "PlacementMeasuredAlong"
    } else {
        "PlacementRelTo"
    })?;
    if curve.is_a("IfcLinearAxisWithInclination") {
        curve.follow("Directrix")
    } else {
        curve.require("IfcCurve")
    }
}

fn relative_to(source: &Source<'_>, placement: &Entity<'_>) -> Result<Option<InstanceId>> {
    match placement.reference("PlacementRelTo") {
        Some(curve) if source.is_a(curve, "IfcCurve") => Ok(None),
        _ => placements::relative_to(source, placement),
    }
}

/// The placement, if it has one of these forms.
pub(in crate::ifc::import) fn placement(
    source: &Source<'_>,
    placement: &Entity<'_>,
) -> Result<Option<Record>> {
    if placement
        .entity_type()
        .is_none_or(|known| known.position("Distance").is_none())
    {
        return Ok(None);
    }
    let mut older = Older {
        expression: None,
        span: source.optional_length(placement, "Span")?,
        is_inclined: placement.reference("Inclinating").is_some(),
    };
    // RC1 and RC2 have as many attributes, so one may stand under the other's label.
    let turn = placement
        .optional_follow("Orientation")?
        .or(placement.optional_follow("RelativePlacement")?);
    let location = turn
        .as_ref()
        .map(|turn| turn.optional_follow("Location"))
        .transpose()?
        .flatten();
    let point = match location {
        Some(location) if location.is_a("IfcPointByDistanceExpression") => location,
        _ => placement.follow("Distance")?,
    };
    let mut record = Record {
        relative_to: relative_to(source, placement)?,
        curve: point
            .reference("BasisCurve")
            .map_or_else(|| curve_of(placement).map(|curve| curve.id()), Ok)?,
        along: point.real("DistanceAlong")?,
        is_parameter: crate::ifc::import::basis::is_parameter(point.value("DistanceAlong")),
        offsets: crate::ifc::import::basis::offsets(source, &point)?,
        axis: None,
        ref_direction: None,
        axes: turn.as_ref().unwrap_or(placement).id(),
        cached: linear::cached_position(source, placement),
        older: None,
    };
    if let Some(turn) = turn {
        (record.axis, record.ref_direction) = directions(&turn)?;
    }
    if point.is_a("IfcDistanceExpression") {
        let mut expression = Expression::read(&point, source.units.length)?;
        measure_from_start(source, placement, &mut record, &mut expression)?;
        older.expression = Some(expression);
    }
    if older.is_inclined && source.cants().of(record.curve) != placement.reference("Inclinating") {
        return Err(placement
            .error("the placement is inclined by another cant than its curve is read with"));
    }
    Ok(Some(Record {
        older: Some(Box::new(older)),
        ..record
    }))
}

/// The z and the x axis.
fn directions(turn: &Entity<'_>) -> Result<(Option<DVec3>, Option<DVec3>)> {
    if !turn.is_a("IfcOrientationExpression") {
        return Ok((
            axes::direction(turn, "Axis")?,
            axes::direction(turn, "RefDirection")?,
        ));
    }
    let up = axes::direction(turn, "VerticalAxisDirection")?.unwrap_or(DVec3::Z);
    let ahead = axes::direction(turn, "LateralAxisDirection")?.map(|lateral| {
        let parallel = || turn.error("LateralAxisDirection and VerticalAxisDirection are parallel");
        lateral.cross(up).try_normalize().ok_or_else(parallel)
    });
    Ok((Some(up), ahead.transpose()?))
}

/// A placement that is relative to another linear one counts its distance on from there.
fn measure_from_start(
    source: &Source<'_>,
    placement: &Entity<'_>,
    record: &mut Record,
    expression: &mut Expression,
) -> Result<()> {
    for _ in 0..MAX_RELATIVE_DEPTH {
        let Some(base) = record
            .relative_to
            .filter(|base| source.is_a(*base, "IfcLinearPlacement"))
        else {
            return Ok(());
        };
        let base = source.graph.get(base)?;
        let before = Expression::read(&base.follow("Distance")?, source.units.length)?;
        if curve_of(&base)?.id() != record.curve || before.is_in_plan != expression.is_in_plan {
            let other = base.id();
            return Err(placement.error(format_args!(
                "the placement is relative to {other}, which is measured otherwise"
            )));
        }
        (expression.along, record.relative_to) =
            (expression.along + before.along, relative_to(source, &base)?);
    }
    Err(placement.error(format_args!(
        "the placement is in a cycle, or relative to over {MAX_RELATIVE_DEPTH} others"
    )))
}

/// `distance` is what the record says, in metres.
pub(in crate::ifc::import) fn evaluate(
    source: &Source<'_>,
    drafts: &Drafts,
    track: &Track,
    distance: f64,
    (record, older): (&Record, &Older),
) -> Result<Linear> {
    let curves = drafts.curves_of(source, track.draft, record.curve)?;
    let inclined = older.is_inclined.then(|| Track {
        basis: Basis::Cant,
        ..track.clone()
    });
    let track = inclined.as_ref().unwrap_or(track);
    let at = |onward: f64| {
        let Some(mut expression) = older.expression else {
            return linear::evaluate(source, drafts, track, distance + onward, record);
        };
        expression.along += onward;
        let distance = drafts.distance_of(
            source,
            (track.draft, track.basis, record.curve),
            &expression,
        )?;
        let offset =
            (!track.offsets.is_empty()).then(|| curves::offset_frame(curves, track, distance));
        let frame: DMat3 = (curves.local_frame(distance, track.basis)
            * offset.unwrap_or(DAffine3::IDENTITY))
        .matrix3;
        // What stands on canted track leans with it, and so do its offsets.
        let offsets = if older.is_inclined {
            expression.offsets
        } else {
            expression.offsets_in(frame)
        };
        let mut linear = linear::evaluate(
            source,
            drafts,
            track,
            distance,
            &Record {
                offsets,
                ..record.clone()
            },
        )?;
        weigh_cache(&mut linear, record.cached);
        Ok(linear)
    };
    Ok(Linear {
        is_plain: false,
        end: older.span.map(at).transpose()?.map(Box::new),
        ..at(0.0)?
    })
}

/// The stationing of a referent that has it as an attribute.
pub(in crate::ifc::import) fn restart_station(
    source: &Source<'_>,
    product: &Product,
) -> Result<Option<AlignmentStation>> {
    if !product.is_referent {
        return Ok(None);
    }
    let station = source.optional_length(
        &source.graph.get(product.described.number)?,
        "RestartDistance",
    )?;
    Ok(station.map(|station| AlignmentStation {
        station: Some(station),
        ..AlignmentStation::default()
    }))
}
