//! `StaEquation`. An internal station is the start station plus the distance, whatever the equations do.

use super::about;
use crate::error::Result;
use crate::landxml::node::Node;
use crate::landxml::units::FileUnits;
use crate::model::{
    Alignment, AlignmentStation, DistanceExpression, LocatedClass, LocatedElement, Location,
    MILLIMETRE, format_station,
};
use crate::report::Report;
use crate::warning::WarningCode;

/// A referent for each equation, in the order of the file.
pub(super) fn read(
    node: &Node<'_>,
    alignment: &Alignment,
    units: FileUnits,
    report: &mut Report,
) -> Result<Vec<LocatedElement>> {
    let start = alignment.start_station.unwrap_or(0.0);
    // The distance, station and sense of the stationing in force.
    let (mut from, mut station, mut sense) = (0.0, start, 1.0);
    let mut referents = Vec::new();
    for (number, equation) in node.all("StaEquation").enumerate() {
        let [internal, back, ahead] =
            ["staInternal", "staBack", "staAhead"].map(|name| units.length_of(equation, name));
        let (back, ahead) = (
            back?,
            ahead?.ok_or_else(|| equation.error("the StaEquation has no staAhead"))?,
        );
        let distance = internal?
            .map(|internal| internal - start)
            .or(back.map(|back| from + sense * (back - station)));
        let distance = distance
            .ok_or_else(|| equation.error("the StaEquation has neither staInternal nor staBack"))?;
        let decreasing = match equation.keyword("staIncrement").as_deref() {
            None | Some("increasing") => false,
            Some("decreasing") => true,
            Some(other) => {
                report.warn(WarningCode::StationIncrement, || {
                    about(
                        node,
                        equation.error(format_args!(
                            "staIncrement '{other:.40}' is read as increasing"
                        )),
                    )
                });
                false
            }
        };
        // InfraModel marks kilometre posts as equations that change nothing, with the kilometre's length as staBack.
        let reached = station + sense * (distance - from);
        let is_reached = |value: f64| (reached - value).abs() <= MILLIMETRE;
        let stated = back.filter(|back| is_reached(*back) || !is_reached(ahead));
        // In IFC it is the incoming station that marks an equation, so a jump always gets one.
        let incoming_station =
            stated.or((!is_reached(ahead) && distance > MILLIMETRE).then_some(reached));
        let class = LocatedClass::AlignmentStation(AlignmentStation {
            station: Some(ahead),
            incoming_station,
            decreasing,
        });
        let name = equation
            .string("desc")
            .unwrap_or_else(|| format_station(ahead, &units.to_model().length));
        let location = Location::At(DistanceExpression::absolute(distance));
        let mut referent = LocatedElement::new(&name, class, alignment.global_id, location);
        referent.global_id = referent.global_id.derive(number);
        referents.push(referent);
        (from, station, sense) = (distance, ahead, if decreasing { -1.0 } else { 1.0 });
    }
    Ok(referents)
}
