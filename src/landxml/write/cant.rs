//! `Cant`.
//!
//! LandXML has only the difference between the rails, and one point that the whole layout turns
//! about. The point that reproduces the model's rails best is chosen.

use super::context::AlignmentOutput;
use crate::geometry::{Cant, Plan};
use crate::landxml::element::XmlElement;
use crate::landxml::track::{self, Pivot};
use crate::landxml::vocabulary;
use crate::model::{CantAlignment, CantKind, CantSegment, MILLIMETRE};
use crate::report::Report;
use crate::warning::WarningCode;

/// A curved ramp that the next segment cuts short is written as this many straight ramps, which
/// keeps within 0.05 mm on 200 mm of cant.
const CUT_RAMP_STEPS: usize = 64;

/// Rails whose heights differ by less have the same height.
const SAME_HEIGHT: f64 = 1e-6;

/// A curvature below this, a radius of 1,000 km, is what is left at the straight end of a
/// transition. The cant then says more about the hand of the curve than the plan does.
const STRAIGHT_CURVATURE: f64 = 1e-6;

/// A `CantStation`, in metres.
#[derive(Clone, Copy)]
struct CantStation {
    distance: f64,
    /// The heights of the left and the right rail.
    left: f64,
    right: f64,
    /// The ramp that starts here.
    kind: CantKind,
}

/// `None` for an alignment with no cant.
pub(super) fn write(
    output: &AlignmentOutput<'_>,
    report: &mut Report,
) -> Option<XmlElement<'static>> {
    let layout = output.line.alignment.cant.as_ref()?;
    let curves = &output.line.curves;
    let stations = stations(layout, curves.cant.as_ref()?);
    let (pivot, misfit) = Pivot::ALL
        .into_iter()
        .map(|pivot| (pivot, misfit(pivot, &stations, &curves.plan)))
        .min_by(|(_, a), (_, b)| a.total_cmp(b))?;
    if misfit > output.tolerance {
        output.warn(
            report,
            WarningCode::CantPivot,
            format_args!(
                "its cant turns about no one point; about the {}, \
                 both rails are up to {} too high or low",
                pivot.name(),
                output.units.text(misfit)
            ),
        );
    }
    let gauge = track::gauge(layout.rail_head_distance);
    let cant = XmlElement::new("Cant")
        .with("name", layout.name.as_ref().unwrap_or(&output.name))
        .with("gauge", output.length(gauge))
        .with("rotationPoint", pivot.name());
    Some(cant.with_children(stations.iter().map(|station| station.to_xml(output))))
}

/// How far the rails are from their heights at worst, if the track turns about `pivot`.
fn misfit(pivot: Pivot, stations: &[CantStation], plan: &Plan) -> f64 {
    let mut worst = SAME_HEIGHT;
    for station in stations {
        let hand = station.hand(plan);
        let [left, _] = pivot.rails(hand, station.applied_cant(hand));
        worst = worst.max((left - station.left).abs());
    }
    worst
}

impl CantStation {
    /// The way that the track turns here.
    fn hand(&self, plan: &Plan) -> f64 {
        let lean = self.right - self.left;
        let before = plan.at(self.distance - MILLIMETRE).curvature;
        let curvature = before + plan.at(self.distance + MILLIMETRE).curvature;
        if curvature.abs() > STRAIGHT_CURVATURE || lean == 0.0 {
            curvature.signum()
        } else {
            lean.signum()
        }
    }

    /// How far the outer rail is above the inner, in a turn of this hand.
    fn applied_cant(&self, hand: f64) -> f64 {
        (self.right - self.left) * hand
    }

    /// Whether this station says nothing new after `earlier`.
    fn repeats(&self, earlier: &Self) -> bool {
        (earlier.left - self.left).abs() <= SAME_HEIGHT
            && (earlier.right - self.right).abs() <= SAME_HEIGHT
            && self.distance - earlier.distance <= MILLIMETRE
    }

    fn to_xml(self, output: &AlignmentOutput<'_>) -> XmlElement<'static> {
        let hand = self.hand(&output.line.curves.plan);
        let cant = self.applied_cant(hand);
        // Six decimals drop the noise of the change of unit.
        let in_file = (cant.abs() / output.units.cant() * 1e6).round() / 1e6;
        XmlElement::new("CantStation")
            .with("station", output.station(self.distance))
            .with("appliedCant", in_file)
            .with("curvature", vocabulary::rotation(hand))
            .with_optional("transitionType", vocabulary::ramp_type(self.kind))
            .with_optional("adverse", (cant < 0.0).then_some("true"))
    }
}

/// The stations of a layout, by rising distance. A jump is two stations in one place.
fn stations(layout: &CantAlignment, cant: &Cant) -> Vec<CantStation> {
    let mut segments: Vec<_> = layout.segments.iter().enumerate().collect();
    segments.sort_by(|(_, a), (_, b)| a.start_distance.total_cmp(&b.start_distance));
    let mut stations: Vec<CantStation> = Vec::new();
    for (rank, &(index, segment)) in segments.iter().enumerate() {
        let next_start = segments.get(rank + 1).map(|(_, next)| next.start_distance);
        for (distance, kind) in ramp_starts(segment, next_start) {
            let point = cant.at_segment(index, distance - segment.start_distance);
            let station = CantStation {
                distance,
                left: point.left,
                right: point.right,
                kind,
            };
            stations.pop_if(|last| station.repeats(last));
            stations.push(station);
        }
    }
    stations
}

/// The distances at which one segment needs a station, each with the ramp that starts there. The
/// next segment cuts this one short if they overlap, and over a gap the last heights hold.
fn ramp_starts(segment: &CantSegment, next_start: Option<f64>) -> Vec<(f64, CantKind)> {
    let start = segment.start_distance;
    let own_end = segment.end_distance();
    let end = next_start.map_or(own_end, |next| next.min(own_end));
    let is_curved = !matches!(segment.kind, CantKind::Constant | CantKind::Linear);
    let mut starts = Vec::new();
    if is_curved && end < own_end - MILLIMETRE {
        for step in 0..CUT_RAMP_STEPS {
            let distance = start + (end - start) * step as f64 / CUT_RAMP_STEPS as f64;
            starts.push((distance, CantKind::Linear));
        }
    } else {
        starts.push((start, segment.kind));
    }
    starts.push((end, CantKind::Constant));
    starts.extend(next_start.map(|next| (next, CantKind::Constant)));
    starts
}
