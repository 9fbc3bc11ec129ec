//! `StaEquation`s, as referents that set the stations.
//!
//! An equation is placed by its *internal* station, which is the start station plus the distance,
//! whatever earlier equations do.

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

/// A referent on the alignment `along` for each equation, in the order of the file.
pub(super) fn read(
    source: &XmlAlignment<'_>,
    along: GlobalId,
    start_station: f64,
    report: &mut Report,
) -> Result<Vec<LocatedElement>> {
    let mut run = StationRun::first(start_station);
    let mut referents = Vec::new();
    for (number, xml) in source.xml.all("StaEquation").enumerate() {
        let equation = StaEquation::read(source, xml, start_station, run, report)?;
        let ahead = equation.ahead;
        let class = LocatedClass::AlignmentStation(AlignmentStation {
            station: Some(ahead.station),
            incoming_station: equation.incoming_station(run),
            decreasing: ahead.decreasing,
        });
        let name = xml
            .string("desc")
            .unwrap_or_else(|| format_station(ahead.station, &source.units.to_model().length));
        let location = Location::At(DistanceExpression::absolute(ahead.distance));
        let mut referent = LocatedElement::new(&name, class, along, location);
        referent.global_id = referent.global_id.derive(number);
        referents.push(referent);
        run = ahead;
    }
    Ok(referents)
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
