//! `Cant`: the applied cant at stations, with a ramp from each station to the next.
//!
//! LandXML gives one unsigned number for both rails. The side that it raises follows from the hand
//! of the curve, and the height of each rail from the `rotationPoint`.

use super::tolerance::{NO_LENGTH, ROUNDING};
use crate::error::Result;
use crate::geometry::Plan;
use crate::landxml::element::XmlElement;
use crate::landxml::track::{self, Pivot, STANDARD_GAUGE};
use crate::landxml::units::XmlUnits;
use crate::landxml::vocabulary;
use crate::model::{Alignment, CantAlignment, CantKind, CantSegment, MILLIMETRE, prepare_plan};
use crate::report::Report;
use crate::warning::WarningCode;

/// No track has half a metre of cant, and none is designed with under half a millimetre throughout.
const LARGEST_IN_METRES: f64 = 0.5;

/// What a `CantStation` says.
struct StatedCant<'a> {
    xml: &'a XmlElement<'a>,
    distance: f64,
    /// `appliedCant`, with the unit and the sign that the file gives it.
    applied: f64,
    hand: Option<f64>,
}

/// The layout, or `None` if it spans no length. `first_equation` is the distance of the first
/// station equation.
pub(super) fn read(
    cant: &XmlElement<'_>,
    alignment: &Alignment,
    first_equation: Option<f64>,
    units: XmlUnits,
    report: &mut Report,
) -> Result<Option<CantAlignment>> {
    let Some(horizontal) = &alignment.horizontal else {
        return Ok(None);
    };
    let plan = prepare_plan(horizontal, None)?;
    let start_station = alignment.start_station.unwrap_or(0.0);
    let mut stations = Vec::new();
    for xml in cant.all("CantStation") {
        stations.push(StatedCant::read(xml, start_station, units)?);
    }
    if let Some(equation) = first_equation {
        mend_distances(&mut stations, equation, start_station, &plan, report);
    }
    let pivot = pivot(cant)?;
    let unit = cant_unit(cant, &stations, units, report);
    let rails = rail_heights(&stations, &plan, pivot, unit);
    let segments = segments(&stations, &rails, report)?;
    if segments.is_empty() {
        report.leave_out("cant layouts of one station", 1);
        return Ok(None);
    }
    let rail_head_distance = track::rail_head_distance(gauge(cant, units, report)?);
    Ok(Some(CantAlignment {
        name: cant.string("name"),
        ..CantAlignment::new(rail_head_distance, segments)
    }))
}

impl<'a> StatedCant<'a> {
    fn read(xml: &'a XmlElement<'a>, start_station: f64, units: XmlUnits) -> Result<Self> {
        let required = |name| {
            xml.number(name)?
                .ok_or_else(|| xml.error(format_args!("the CantStation has no {name}")))
        };
        Ok(Self {
            xml,
            distance: required("station")? * units.length - start_station,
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

/// Past the first station equation, some files give plain distances for internal stations. Cant
/// changes at the joints of the plan, so the reading that puts most stations on joints is taken.
fn mend_distances(
    stations: &mut [StatedCant<'_>],
    equation: f64,
    start_station: f64,
    plan: &Plan,
    report: &mut Report,
) {
    let is_past = |station: &StatedCant<'_>| station.distance > equation + MILLIMETRE;
    let Some(first) = stations.iter().position(is_past) else {
        return;
    };
    let later = &mut stations[first..];
    let as_stations = count_on_joints(later, 0.0, plan);
    let as_distances = count_on_joints(later, start_station, plan);
    if as_distances > as_stations.max(later.len() / 2) {
        report.warn(WarningCode::CantStations, || {
            later[0].xml.error(
                "from here the cant's stations fit the plan only as distances, and are read so",
            )
        });
        for station in later {
            station.distance += start_station;
        }
    }
}

/// How many of the stations lie on a joint of the plan once they are moved on by `shift`.
fn count_on_joints(stations: &[StatedCant<'_>], shift: f64, plan: &Plan) -> usize {
    let distances = stations.iter().map(|station| station.distance + shift);
    distances.filter(|at| is_on_joint(plan, *at)).count()
}

fn is_on_joint(plan: &Plan, distance: f64) -> bool {
    let segment = plan.segment_at(distance);
    [segment, segment + 1]
        .into_iter()
        .any(|joint| (plan.start_distance(joint) - distance).abs() <= ROUNDING)
}

fn pivot(cant: &XmlElement<'_>) -> Result<Pivot> {
    let Some(name) = cant.keyword("rotationPoint") else {
        return Ok(Pivot::InsideRail);
    };
    Pivot::named(&name).ok_or_else(|| {
        let known = Pivot::ALL.map(Pivot::name).join(", ");
        cant.error(format_args!(
            "rotationPoint '{name:.40}' is none of {known}"
        ))
    })
}

/// The unit of `appliedCant`. Some Finnish exports give metres where the schema has millimetres,
/// which the size of the numbers shows.
fn cant_unit(
    cant: &XmlElement<'_>,
    stations: &[StatedCant<'_>],
    units: XmlUnits,
    report: &mut Report,
) -> f64 {
    let sizes = stations.iter().map(|station| station.applied.abs());
    let largest = sizes.fold(0.0, f64::max);
    if units.is_metric() && largest > 0.0 && largest < LARGEST_IN_METRES {
        report.warn(WarningCode::CantUnit, || {
            cant.error(format_args!(
                "appliedCant is {largest} at most, so it is read in metres, not millimetres"
            ))
        });
        return 1.0;
    }
    units.cant()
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
            let kind = ramp_kind(from.xml, report);
            let [left, right] = [0, 1].map(|rail| [first[rail], last[rail]]);
            segments.push(CantSegment::new(kind, from.distance, length, left, right));
        }
    }
    Ok(segments)
}

/// The kind of ramp that starts at a `CantStation`.
fn ramp_kind(station: &XmlElement<'_>, report: &mut Report) -> CantKind {
    let name = station.attribute("transitionType").unwrap_or("clothoid");
    if let Some(known) = vocabulary::transition(name) {
        return known.cant;
    }
    if !name.eq_ignore_ascii_case("linear") {
        report.warn(WarningCode::CantType, || {
            station.error(format_args!(
                "transitionType '{name:.40}' is read as linear"
            ))
        });
    }
    CantKind::Linear
}

/// The gauge in metres.
fn gauge(cant: &XmlElement<'_>, units: XmlUnits, report: &mut Report) -> Result<f64> {
    if let Some(gauge) = cant.number("gauge")?.and_then(|value| units.gauge(value)) {
        return Ok(gauge);
    }
    report.warn(WarningCode::Gauge, || {
        cant.error("the Cant has no usable gauge, so standard gauge is taken")
    });
    Ok(STANDARD_GAUGE)
}
