//! `Cant`: the applied cant at stations, with a ramp from each to the next.

use super::plan::{NO_LENGTH, ROUNDING, stated_hand};
use crate::error::Result;
use crate::geometry::Plan;
use crate::landxml::node::Node;
use crate::landxml::units::FileUnits;
use crate::landxml::vocabulary::{self, Pivot};
use crate::model::{Alignment, CantAlignment, CantKind, CantSegment, MILLIMETRE, prepare_plan};
use crate::report::Report;
use crate::warning::WarningCode;

/// No track has half a metre of cant, and none is designed with under half a millimetre throughout.
const LARGEST_IN_METRES: f64 = 0.5;

const STANDARD_GAUGE: f64 = 1.435;

struct Station<'a> {
    node: &'a Node<'a>,
    distance: f64,
    /// As the file has it.
    applied: f64,
    hand: Option<f64>,
}

/// `None` if it spans no length. `first_equation` is the distance of the first station equation.
pub(super) fn read(
    node: &Node<'_>,
    alignment: &Alignment,
    first_equation: Option<f64>,
    units: FileUnits,
    report: &mut Report,
) -> Result<Option<CantAlignment>> {
    let Some(horizontal) = &alignment.horizontal else {
        return Ok(None);
    };
    let (plan, start) = (
        prepare_plan(horizontal, None)?,
        alignment.start_station.unwrap_or(0.0),
    );
    let mut stations = Vec::new();
    for node in node.all("CantStation") {
        let needed = |name| {
            node.number(name)?
                .ok_or_else(|| node.error(format_args!("the CantStation has no {name}")))
        };
        let distance = needed("station")? * units.length - start;
        stations.push(Station {
            node,
            distance,
            applied: needed("appliedCant")?,
            hand: stated_hand(node, "curvature")?,
        });
    }
    first_equation
        .inspect(|equation| mend_distances(&mut stations, *equation, start, &plan, report));
    let rails = rails(node, &stations, &plan, units, report)?;
    let mut segments = Vec::new();
    for (pair, rails) in stations.windows(2).zip(rails.windows(2)) {
        let length = pair[1].distance - pair[0].distance;
        if length < -MILLIMETRE {
            return Err(pair[1].node.error("the cant's stations fall here").advise(
                "they have to rise, and to count from the alignment's staStart without equations",
            ));
        }
        if length > NO_LENGTH {
            let [left, right] = [0, 1].map(|rail| [rails[0][rail], rails[1][rail]]);
            segments.push(CantSegment::new(
                ramp(pair[0].node, report),
                pair[0].distance,
                length,
                left,
                right,
            ));
        }
    }
    if segments.is_empty() {
        report.leave_out("cant layouts of one station", 1);
        return Ok(None);
    }
    let gauge = node
        .number("gauge")?
        .and_then(|gauge| units.gauge(gauge))
        .unwrap_or_else(|| {
            report.warn(WarningCode::Gauge, || {
                node.error("the Cant has no usable gauge, so standard gauge is taken")
            });
            STANDARD_GAUGE
        });
    Ok(Some(CantAlignment {
        name: node.string("name"),
        ..CantAlignment::new(vocabulary::rail_head_distance(gauge), segments)
    }))
}

fn ramp(station: &Node<'_>, report: &mut Report) -> CantKind {
    let name = station.attribute("transitionType").unwrap_or("clothoid");
    let known = vocabulary::transition(name).map(|kinds| kinds.1);
    known
        .or(name
            .eq_ignore_ascii_case("linear")
            .then_some(CantKind::Linear))
        .unwrap_or_else(|| {
            report.warn(WarningCode::CantType, || {
                station.error(format_args!(
                    "transitionType '{name:.40}' is read as linear"
                ))
            });
            CantKind::Linear
        })
}

/// Past an equation some files give plain distances. Cant changes at the plan's joints, which tells the two apart.
fn mend_distances(
    stations: &mut [Station<'_>],
    equation: f64,
    start: f64,
    plan: &Plan,
    report: &mut Report,
) {
    let first = stations
        .iter()
        .position(|station| station.distance > equation + MILLIMETRE);
    let later = first.map_or(&mut [][..], |first| &mut stations[first..]);
    let is_joint = |distance: f64| {
        let index = plan.segment_at(distance);
        [index, index + 1]
            .iter()
            .any(|joint| (plan.start_distance(*joint) - distance).abs() <= ROUNDING)
    };
    let on_joints = |shift: f64| {
        later
            .iter()
            .filter(|station| is_joint(station.distance + shift))
            .count()
    };
    if on_joints(start) > on_joints(0.0).max(later.len() / 2) {
        report.warn(WarningCode::CantStations, || {
            later[0].node.error(
                "from here the cant's stations fit the plan only as distances, and are read so",
            )
        });
        later
            .iter_mut()
            .for_each(|station| station.distance += start);
    }
}

/// The heights of the left and right rails at each station.
fn rails(
    node: &Node<'_>,
    stations: &[Station<'_>],
    plan: &Plan,
    units: FileUnits,
    report: &mut Report,
) -> Result<Vec<[f64; 2]>> {
    let pivot = node
        .keyword("rotationPoint")
        .map_or(Ok(Pivot::ALL[0]), |name| {
            Pivot::named(&name).ok_or_else(|| {
                let known = Pivot::ALL.map(|pivot| pivot.name).join(", ");
                node.error(format_args!(
                    "rotationPoint '{name:.40}' is none of {known}"
                ))
            })
        })?;
    let largest = stations.iter().fold(0.0, |largest: f64, station| {
        largest.max(station.applied.abs())
    });
    let in_metres = units.is_metric() && largest > 0.0 && largest < LARGEST_IN_METRES;
    if in_metres {
        report.warn(WarningCode::CantUnit, || {
            node.error(format_args!(
                "appliedCant is {largest} at most, so it is read in metres, not millimetres"
            ))
        });
    }
    let unit = if in_metres { 1.0 } else { units.cant() };
    // The stronger curvature of the two sides, as a station is often where a curve meets a straight.
    let plan_hand =
        |d: f64| (plan.at(d - ROUNDING).curvature + plan.at(d + ROUNDING).curvature).signum();
    let hand = |station: &Station<'_>| station.hand.unwrap_or_else(|| plan_hand(station.distance));
    // Some exporters sign cant by its side. A minus means adverse only where such turns have a plus elsewhere.
    let has_plus =
        [1.0, -1.0].map(|side| stations.iter().any(|s| s.applied > 0.0 && hand(s) == side));
    let rails = |station: &Station<'_>| {
        let hand = hand(station);
        let is_adverse = matches!(
            station.node.keyword("adverse").as_deref(),
            Some("true" | "1")
        ) || (station.applied < 0.0 && has_plus[usize::from(hand < 0.0)]);
        pivot.rails(
            hand,
            station.applied.abs() * if is_adverse { -unit } else { unit },
        )
    };
    Ok(stations.iter().map(rails).collect())
}
