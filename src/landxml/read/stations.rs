//! `StaEquation`s, as referents that set the stations.
//!
//! An equation is placed by its *internal* station, which is the start station plus the distance,
//! whatever earlier equations do.

use super::chord_stations::{self, StationBreak};
use super::plan::CoordGeom;
use super::restated;
use super::source::XmlAlignment;
use crate::error::Result;
use crate::landxml::element::XmlElement;
use crate::model::{
    AlignmentStation, DistanceExpression, GlobalId, LocatedClass, LocatedElement, Location,
    MILLIMETRE, StationRun, format_station,
};
use crate::report::Report;
use crate::warning::WarningCode;

/// What a `StaEquation` says, in metres.
struct StaEquation {
    back: Option<f64>,
    /// The stationing that starts at the equation.
    ahead: StationRun,
}

/// The stations of one alignment.
pub(super) struct ReadStations {
    /// The run of the start station and then those of the file's equations, by rising measure.
    pub(super) runs: Vec<StationRun>,
    /// One for each equation in the order of the file, then those that chords need.
    pub(super) referents: Vec<LocatedElement>,
}

/// The stations along `plan`, which is that of the alignment `along`.
pub(super) fn read(
    source: &XmlAlignment<'_>,
    plan: &CoordGeom<'_>,
    along: GlobalId,
    report: &mut Report,
) -> Result<ReadStations> {
    let start = StationRun::first(start_station(source, plan, report)?);
    let mut runs = vec![start];
    let mut breaks = Vec::new();
    for xml in source.xml.all("StaEquation") {
        let before = runs[runs.len() - 1];
        let equation = StaEquation::read(source, xml, start.station, before, report)?;
        runs.push(equation.ahead);
        breaks.push(StationBreak {
            ahead: equation.ahead,
            incoming: equation.incoming_station(before),
        });
    }
    runs[1..].sort_by(|a, b| a.distance.total_cmp(&b.distance));
    restated::compare_element_stations(source, plan, &runs, report);
    restated::compare_length(source, plan, &runs, report);
    let of_chords = chord_stations::settle(&mut breaks, start, &plan.measure);
    let mut names = source.xml.all("StaEquation").map(|xml| xml.string("desc"));
    let mut referents = Vec::new();
    for (number, at) in breaks.into_iter().chain(of_chords).enumerate() {
        let mut referent = referent(source, at, names.next().flatten(), along);
        referent.global_id = referent.global_id.derive(number);
        referents.push(referent);
    }
    Ok(ReadStations { runs, referents })
}

/// The `staStart` of the alignment, or else that of its first element, or else the `Station` of
/// its first `AlignPI`, or else 0.
fn start_station(
    source: &XmlAlignment<'_>,
    plan: &CoordGeom<'_>,
    report: &mut Report,
) -> Result<f64> {
    let first = plan.elements.first().map(|(xml, _)| *xml);
    for xml in [source.xml].into_iter().chain(first) {
        if let Some(start) = source.units.length_of(xml, "staStart")? {
            return Ok(start);
        }
    }
    if let Some(start) = plan.first_station {
        return Ok(start);
    }
    source.warn(report, WarningCode::NoStaStart, || {
        let message = "it has no staStart, so its stations count from 0";
        source.xml.error(message)
    });
    Ok(0.0)
}

fn referent(
    source: &XmlAlignment<'_>,
    at: StationBreak,
    name: Option<String>,
    along: GlobalId,
) -> LocatedElement {
    let class = LocatedClass::AlignmentStation(AlignmentStation {
        station: Some(at.ahead.station),
        incoming_station: at.incoming,
        decreasing: at.ahead.decreasing,
    });
    let unit = source.units.to_model().length;
    let name = name.unwrap_or_else(|| format_station(at.ahead.station, &unit));
    let location = Location::At(DistanceExpression::absolute(at.ahead.distance));
    LocatedElement::new(&name, class, along, location)
}

impl StaEquation {
    /// With no `staInternal`, the equation is where the stationing `before` reaches its `staBack`.
    fn read(
        source: &XmlAlignment<'_>,
        xml: &XmlElement<'_>,
        start_station: f64,
        before: StationRun,
        report: &mut Report,
    ) -> Result<Self> {
        let back = source.units.length_of(xml, "staBack")?;
        let Some(station) = source.units.length_of(xml, "staAhead")? else {
            return Err(xml.error("the StaEquation has no staAhead"));
        };
        let distance = match (source.units.length_of(xml, "staInternal")?, back) {
            (Some(internal), _) => internal - start_station,
            (None, Some(back)) => before.distance_at(back),
            (None, None) => {
                return Err(xml.error("the StaEquation has neither staInternal nor staBack"));
            }
        };
        let ahead = StationRun {
            distance,
            station,
            decreasing: is_decreasing(source, xml, report),
            referent: None,
        };
        Ok(Self { back, ahead })
    }

    /// The station that the stationing `before` ends with, if the referent is to state it.
    ///
    /// In IFC the incoming station is what marks an equation, so a jump past the start always gets
    /// one. InfraModel marks kilometre posts as equations that change nothing, with the length of
    /// the last kilometre as `staBack`. That is no station, and is dropped.
    fn incoming_station(&self, before: StationRun) -> Option<f64> {
        let reached = before.station_at(self.ahead.distance);
        let is_reached = |station: f64| (reached - station).abs() <= MILLIMETRE;
        let jumps = !is_reached(self.ahead.station);
        match self.back {
            Some(back) if jumps || is_reached(back) => Some(back),
            _ if jumps && self.ahead.distance > MILLIMETRE => Some(reached),
            _ => None,
        }
    }
}

fn is_decreasing(source: &XmlAlignment<'_>, xml: &XmlElement<'_>, report: &mut Report) -> bool {
    match xml.keyword("staIncrement").as_deref() {
        None | Some("increasing") => false,
        Some("decreasing") => true,
        Some(other) => {
            source.warn(report, WarningCode::StationIncrement, || {
                xml.error(format_args!(
                    "staIncrement '{other:.40}' is read as increasing"
                ))
            });
            false
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The incoming station of an equation 500 m along an alignment that starts at station 1000.
    fn incoming(back: Option<f64>, station: f64) -> Option<f64> {
        let ahead = StationRun {
            distance: 500.0,
            station,
            decreasing: false,
            referent: None,
        };
        StaEquation { back, ahead }.incoming_station(StationRun::first(1000.0))
    }

    #[test]
    fn a_jump_has_an_incoming_station_and_a_kilometre_post_has_none() {
        assert_eq!(incoming(None, 2000.0), Some(1500.0));
        assert_eq!(incoming(Some(1499.0), 2000.0), Some(1499.0));
        assert_eq!(incoming(Some(998.2), 1500.0), None);
    }
}
