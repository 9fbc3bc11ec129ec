//! Stations that referents have kept from before the stations were changed.
//!
//! A marker that agrees with the count has no value of its own, and follows an edit of the start
//! station. Those of a version 1 model file have one, and so does a label that is rounded.

use super::data::{LocatedClass, LocatedElement};
use super::network::Network;
use super::prepared::Centreline;
use super::tolerance::MILLIMETRE;
use crate::error::Error;
use crate::warning::{WarningCode, Warnings};

/// A station that is rounded or cut to whole metres is off by no more than this.
const ROUNDING: f64 = 1.0;

/// Stations that differ by no more agree. They are sums of many rounded lengths.
const AGREEMENT: f64 = 10.0 * MILLIMETRE;

/// Warns if the first marker with a value breaks the stations though it is marked as no equation,
/// and looks like a plain marker: the next agrees with it, or it is a lone one from an IFC file.
pub(super) fn review_markers(
    network: &Network<'_>,
    line: &Centreline<'_>,
    warnings: &mut Warnings,
) {
    let mut valued = line.stationing.marks().filter_map(|mark| {
        let (referent, _) = network.located(mark.ahead.referent?)?;
        let LocatedClass::AlignmentStation(stated) = referent.class else {
            return None;
        };
        Some((referent, mark, stated.station?, stated.incoming_station))
    });
    let Some((referent, first, station, None)) = valued.next() else {
        return;
    };
    let is_marker = match valued.next() {
        Some((_, next, ahead, incoming)) => {
            (incoming.unwrap_or(ahead) - next.back).abs() <= AGREEMENT
        }
        None => {
            let is_post = |kind: &str| kind.ends_with("POINT");
            let kind = referent.ifc.predefined_type.as_deref();
            kind.is_some_and(|kind| !is_post(kind))
                && line.stationing.last_run().referent == first.ahead.referent
        }
    };
    let is_own = referent.along == line.alignment.global_id;
    if is_own && is_marker && station != 0.0 && (station - first.back).abs() > AGREEMENT {
        warnings.add(WarningCode::OldStations, || {
            Error::invalid(format_args!(
                "{} has the station {} where {} is reached, so it makes an equation of {}",
                referent.object(),
                line.station_text(station),
                line.station_text(first.back),
                line.length_text(station - first.back)
            ))
            .advise(
                "if the start station was changed, remove `station` from each marker so that it \
                 follows; if an equation is meant, give its incoming station",
            )
        });
    }
}

/// Warns of a plain referent whose `Pset_Stationing` has another station than its place has.
pub(super) fn review_label(
    element: &LocatedElement,
    line: &Centreline<'_>,
    distances: &[f64],
    warnings: &mut Warnings,
) {
    if element.class != LocatedClass::Referent {
        return;
    }
    let label = element.property_sets.get("Pset_Stationing", "Station");
    let label = label.and_then(|property| property.value.as_number());
    let (Some(label), Some(&distance)) = (label, distances.first()) else {
        return;
    };
    let is_measure = element.positions().any(|at| at.referent.is_some());
    // On an equation, a label may have the station back or the one ahead.
    let mut stations = [-ROUNDING, 0.0]
        .into_iter()
        .map(|step| line.station(distance + step));
    if is_measure || stations.any(|station| (station - label).abs() <= ROUNDING + MILLIMETRE) {
        return;
    }
    warnings.add(WarningCode::StationLabel, || {
        Error::invalid(format_args!(
            "{} is labelled {}, but lies at the station {}; the label sets no stations",
            element.object(),
            line.station_text(label),
            line.station_text(line.station(distance))
        ))
    });
}
