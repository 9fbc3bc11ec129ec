//! `Cant`: the applied cant at stations, with a ramp from each station to the next.
//!
//! LandXML gives one unsigned number for both rails. The side that it raises follows from the hand
//! of the curve, and the height of each rail from the `rotationPoint`.

use super::axis::StationAxis;
use super::source::XmlAlignment;
use super::tolerance::{NO_LENGTH, ROUNDING};
use crate::error::Result;
use crate::geometry::Plan;
use crate::landxml::element::XmlElement;
use crate::landxml::track::{self, Pivot, STANDARD_GAUGE};
use crate::landxml::units::XmlUnits;
use crate::landxml::vocabulary;
use crate::model::{
    Alignment, CantAlignment, CantKind, CantSegment, MILLIMETRE, UncountedLayout, prepare_plan,
};
use crate::report::Report;
use crate::warning::WarningCode;

/// No track has half a metre of cant, and none is designed with under half a millimetre throughout.
const LARGEST_IN_METRES: f64 = 0.5;

/// What a `CantStation` says.
struct StatedCant<'a> {
    xml: &'a XmlElement<'a>,
    /// The `station` at first, and the distance once the layout is placed.
    distance: f64,
    /// `appliedCant`, with the unit and the sign that the file gives it.
    applied: f64,
    hand: Option<f64>,
}

/// The layout, or `None` if it spans no length.
pub(super) fn read(
    cant: &XmlElement<'_>,
    alignment: &Alignment,
    source: &XmlAlignment<'_>,
    axis: &mut StationAxis<'_>,
    report: &mut Report,
) -> Result<Option<CantAlignment>> {
    let Some(horizontal) = &alignment.horizontal else {
        return Ok(None);
    };
    let plan = prepare_plan(horizontal, None)?;
    let mut stations = Vec::new();
    for xml in cant.all("CantStation") {
        stations.push(StatedCant::read(xml, source.units)?);
    }
    let measures = measures(cant, &stations, source, axis, report);
    for (station, measure) in stations.iter_mut().zip(measures) {
        station.distance = axis.measure.distance(measure);
    }
    let unit = cant_unit(cant, &stations, source, report);
    let pivot = pivot(cant, largest(&stations) * unit, source, report);
    let rails = rail_heights(&stations, &plan, pivot, unit);
    let segments = segments(&stations, &rails, source, report)?;
    if segments.is_empty() {
        report.leave_out("cant layouts of one station", 1);
        return Ok(None);
    }
    let rail_head_distance = track::rail_head_distance(gauge(cant, source, report)?);
    Ok(Some(CantAlignment {
        name: cant.string("name"),
        ..CantAlignment::new(rail_head_distance, segments)
    }))
}

impl<'a> StatedCant<'a> {
    fn read(xml: &'a XmlElement<'a>, units: XmlUnits) -> Result<Self> {
        let required = |name| {
            xml.number(name)?
                .ok_or_else(|| xml.error(format_args!("the CantStation has no {name}")))
        };
        Ok(Self {
            xml,
            distance: required("station")? * units.length,
            applied: required("appliedCant")?,
            hand: vocabulary::stated_hand(xml, "curvature")?,
        })
    }

    /// The stated hand, or else the plan's. A station is often where a curve meets a straight, so
    /// the stronger curvature of its two sides counts.
    fn hand(&self, plan: &Plan) -> f64 {
        self.hand.unwrap_or_else(|| {
            let before = plan.at(self.distance - ROUNDING).curvature;
            let after = plan.at(self.distance + ROUNDING).curvature;
            (before + after).signum()
        })
    }

    fn is_marked_adverse(&self) -> bool {
        matches!(self.xml.keyword("adverse").as_deref(), Some("true" | "1"))
    }
}

/// The measure of each station.
fn measures(
    cant: &XmlElement<'_>,
    stations: &[StatedCant<'_>],
    source: &XmlAlignment<'_>,
    axis: &mut StationAxis<'_>,
    report: &mut Report,
) -> Vec<f64> {
    let points = stations.iter().map(|it| [it.distance, it.applied]);
    let layout = UncountedLayout::of_cant_points(&points.collect::<Vec<_>>());
    let (judged, recount) = axis.measures(&layout);
    let mut mixed = layout.distances_from(axis.start_station);
    if let Some(first) = count_as_distances_past_equation(&mut mixed, axis)
        && count_on_joints(&mixed, 0.0, axis) > count_on_joints(&judged, 0.0, axis)
    {
        source.warn(report, WarningCode::CantStations, || {
            stations[first].xml.error(format_args!(
                "from here the cant's stations fit the plan only as distances; they are read so, \
                 which moves them by {}",
                source.units.text(axis.start_station.abs())
            ))
        });
        return mixed;
    }
    if let Some(recount) = recount {
        axis.warn_of(recount, cant, report);
    }
    judged
}

/// Some files give internal stations up to the first equation, and plain distances past it. Cant
/// changes at the joints of the plan, so if most of the later `measures` lie on joints only as
/// distances, they are made so. Returns the index of the first of them.
fn count_as_distances_past_equation(measures: &mut [f64], axis: &StationAxis<'_>) -> Option<usize> {
    let equation = axis.runs.get(1)?.distance;
    let first = measures.iter().position(|at| *at > equation + MILLIMETRE)?;
    let later = &mut measures[first..];
    let as_stations = count_on_joints(later, 0.0, axis);
    let as_distances = count_on_joints(later, axis.start_station, axis);
    if as_distances <= as_stations.max(later.len() / 2) {
        return None;
    }
    for measure in later {
        *measure += axis.start_station;
    }
    Some(first)
}

/// How many of the `measures` lie on a joint of the plan once they are moved on by `shift`.
fn count_on_joints(measures: &[f64], shift: f64, axis: &StationAxis<'_>) -> usize {
    let is_on_joint = |at: &&f64| axis.joints.has_joint_at(**at + shift);
    measures.iter().filter(is_on_joint).count()
}

/// The `rotationPoint`. `largest` is the greatest cant, in metres.
fn pivot(
    cant: &XmlElement<'_>,
    largest: f64,
    source: &XmlAlignment<'_>,
    report: &mut Report,
) -> Pivot {
    let usual = Pivot::InsideRail;
    let Some(name) = cant.keyword("rotationPoint") else {
        return usual;
    };
    Pivot::named(&name).unwrap_or_else(|| {
        source.warn(report, WarningCode::RotationPoint, || {
            let known = Pivot::ALL.map(Pivot::name).join(", ");
            cant.error(format_args!(
                "rotationPoint '{name:.40}' is none of {known}; the first is taken, so both rails \
                 may be up to {} too high",
                source.units.text(largest)
            ))
        });
        usual
    })
}

/// The greatest `appliedCant`, in the file's unit and without its sign.
fn largest(stations: &[StatedCant<'_>]) -> f64 {
    let sizes = stations.iter().map(|station| station.applied.abs());
    sizes.fold(0.0, f64::max)
}

/// The unit of `appliedCant`. Some Finnish exports give metres where the schema has millimetres,
/// which the size of the numbers shows.
fn cant_unit(
    cant: &XmlElement<'_>,
    stations: &[StatedCant<'_>],
    source: &XmlAlignment<'_>,
    report: &mut Report,
) -> f64 {
    let largest = largest(stations);
    if source.units.is_metric() && largest > 0.0 && largest < LARGEST_IN_METRES {
        source.warn(report, WarningCode::CantUnit, || {
            cant.error(format_args!(
                "appliedCant is {largest} at most, so it is read in metres, not millimetres"
            ))
        });
        return 1.0;
    }
    source.units.cant()
}

/// The heights of the left and right rails at each station.
///
/// Some exporters sign cant by the side that it raises. So a minus means adverse cant only if turns
/// of the same hand have a plus elsewhere.
fn rail_heights(
    stations: &[StatedCant<'_>],
    plan: &Plan,
    pivot: Pivot,
    unit: f64,
) -> Vec<[f64; 2]> {
    let positive = stations.iter().filter(|station| station.applied > 0.0);
    let left_has_plus = positive.clone().any(|station| station.hand(plan) == 1.0);
    let right_has_plus = positive.clone().any(|station| station.hand(plan) == -1.0);
    let mut rails = Vec::new();
    for station in stations {
        let hand = station.hand(plan);
        let minus_is_adverse = if hand < 0.0 {
            right_has_plus
        } else {
            left_has_plus
        };
        let is_adverse = station.is_marked_adverse() || (station.applied < 0.0 && minus_is_adverse);
        let signed_unit = if is_adverse { -unit } else { unit };
        rails.push(pivot.rails(hand, station.applied.abs() * signed_unit));
    }
    rails
}

/// A segment from each station to the next. Two stations in one place are a step.
fn segments(
    stations: &[StatedCant<'_>],
    rails: &[[f64; 2]],
    source: &XmlAlignment<'_>,
    report: &mut Report,
) -> Result<Vec<CantSegment>> {
    let mut segments = Vec::new();
    for ([from, to], &[first, last]) in stations.array_windows().zip(rails.array_windows()) {
        let length = to.distance - from.distance;
        if length < -MILLIMETRE {
            return Err(to.xml.error("the cant's stations fall here").advise(
                "they have to rise, and to count from the alignment's staStart without equations",
            ));
        }
        if length > NO_LENGTH {
            let kind = ramp_kind(from.xml, source, report);
            let [left, right] = [0, 1].map(|rail| [first[rail], last[rail]]);
            segments.push(CantSegment::new(kind, from.distance, length, left, right));
        }
    }
    Ok(segments)
}

/// The kind of ramp that starts at a `CantStation`.
fn ramp_kind(station: &XmlElement<'_>, source: &XmlAlignment<'_>, report: &mut Report) -> CantKind {
    let name = station.attribute("transitionType").unwrap_or("clothoid");
    if let Some(known) = vocabulary::transition(name) {
        return known.cant;
    }
    if !name.eq_ignore_ascii_case("linear") {
        source.warn(report, WarningCode::CantType, || {
            station.error(format_args!(
                "transitionType '{name:.40}' is read as linear"
            ))
        });
    }
    CantKind::Linear
}

/// The gauge in metres.
fn gauge(cant: &XmlElement<'_>, source: &XmlAlignment<'_>, report: &mut Report) -> Result<f64> {
    let units = source.units;
    if let Some(gauge) = cant.number("gauge")?.and_then(|value| units.gauge(value)) {
        return Ok(gauge);
    }
    source.warn(report, WarningCode::Gauge, || {
        cant.error("the Cant has no usable gauge, so standard gauge is taken")
    });
    Ok(STANDARD_GAUGE)
}
