//! `Cant`. LandXML has the difference between the rails, and one point that the whole layout turns about.

use super::Context;
use crate::landxml::node::Node;
use crate::landxml::vocabulary::{self, Pivot};
use crate::model::{CantAlignment, CantKind, MILLIMETRE};
use crate::report::Report;
use crate::warning::WarningCode;

/// A curved ramp that another cuts short is written as this many straight ones: within 0.05 mm on 200 mm of cant.
const CUT_RAMP_STEPS: usize = 64;

/// Rails whose heights differ by less have the same height.
const SAME_HEIGHT: f64 = 1e-6;

#[derive(Clone, Copy)]
struct Station {
    distance: f64,
    rails: [f64; 2],
    /// The ramp that starts here.
    kind: CantKind,
}

pub(super) fn write(context: &Context<'_>, report: &mut Report) -> Option<Node<'static>> {
    let (layout, curves) = (context.line.alignment.cant.as_ref()?, &context.line.curves);
    let stations = stations(layout, curves.cant.as_ref()?);
    // The way that the track turns, and how far the outer rail is above the inner.
    let applied = |station: &Station| {
        let (lean, d) = (station.rails[1] - station.rails[0], station.distance);
        let curvature =
            curves.plan.at(d - MILLIMETRE).curvature + curves.plan.at(d + MILLIMETRE).curvature;
        // At the straight end of a transition, the cant says more than what is left of the curvature.
        let hand = if curvature.abs() > 1e-6 || lean == 0.0 {
            curvature.signum()
        } else {
            lean.signum()
        };
        (hand, lean * hand)
    };
    let misfit = |pivot: Pivot| {
        let off = |station| {
            (pivot.rails(applied(station).0, applied(station).1)[0] - station.rails[0]).abs()
        };
        stations.iter().map(off).fold(SAME_HEIGHT, f64::max)
    };
    let (pivot, off) = Pivot::ALL
        .map(|pivot| (pivot, misfit(pivot)))
        .into_iter()
        .min_by(|a, b| a.1.total_cmp(&b.1))?;
    if off > context.tolerance {
        context.warn(
            report,
            WarningCode::CantPivot,
            format_args!(
                "its cant turns about no one point; about the {}, both rails are up to {} too high or low",
                pivot.name,
                context.units.text(off)
            ),
        );
    }
    let element = |station: &Station| {
        let (hand, cant) = applied(station);
        // To the nanometre, which drops the noise of the change of unit.
        let cant_in_file = (cant.abs() / context.units.cant() * 1e6).round() / 1e6;
        let node = Node::new("CantStation").with("station", context.station(station.distance));
        let node = node
            .with("appliedCant", cant_in_file)
            .with("curvature", vocabulary::rotation(hand));
        let node = node.with_optional("transitionType", vocabulary::ramp_type(station.kind));
        node.with_optional("adverse", (cant < 0.0).then_some("true"))
    };
    let name = layout
        .name
        .clone()
        .unwrap_or_else(|| context.line.alignment.object().label());
    let gauge = vocabulary::gauge(layout.rail_head_distance) / context.units.length;
    let node = Node::new("Cant")
        .with("name", name)
        .with("gauge", gauge)
        .with("rotationPoint", pivot.name);
    Some(node.with_children(stations.iter().map(element)))
}

/// Over a gap the last heights hold, and a jump is two stations in one place.
fn stations(layout: &CantAlignment, cant: &crate::geometry::Cant) -> Vec<Station> {
    let mut order: Vec<_> = layout.segments.iter().enumerate().collect();
    order.sort_by(|a, b| a.1.start_distance.total_cmp(&b.1.start_distance));
    let mut stations: Vec<Station> = Vec::new();
    let mut push = |station: Station| {
        let repeats = |last: &mut Station| {
            let is_level =
                (0..2).all(|rail| (last.rails[rail] - station.rails[rail]).abs() <= SAME_HEIGHT);
            is_level && station.distance - last.distance <= MILLIMETRE
        };
        stations.pop_if(repeats);
        stations.push(station);
    };
    for (rank, &(index, segment)) in order.iter().enumerate() {
        let (start, next) = (
            segment.start_distance,
            order.get(rank + 1).map(|next| next.1.start_distance),
        );
        let end = next.map_or(segment.end_distance(), |next| {
            next.min(segment.end_distance())
        });
        let at = |distance: f64, kind| {
            let point = cant.at_segment(index, distance - start);
            Station {
                distance,
                rails: [point.left, point.right],
                kind,
            }
        };
        let is_curved = !matches!(segment.kind, CantKind::Constant | CantKind::Linear);
        if is_curved && end < segment.end_distance() - MILLIMETRE {
            let distance = |step| start + (end - start) * step as f64 / CUT_RAMP_STEPS as f64;
            (0..CUT_RAMP_STEPS).for_each(|step| push(at(distance(step), CantKind::Linear)));
        } else {
            push(at(start, segment.kind));
        }
        push(at(end, CantKind::Constant));
        next.inspect(|next| push(at(*next, CantKind::Constant)));
    }
    stations
}
