//! `StaEquation`s.

use super::context::AlignmentOutput;
use crate::landxml::element::XmlElement;
use crate::model::{MILLIMETRE, StationRun};

/// An equation for each place where stations jump or turn round. A referent that only confirms the
/// stations gets none. `in_file` gives the distance in the file of a distance in the model.
pub(super) fn write(
    output: &AlignmentOutput<'_>,
    in_file: impl Fn(f64) -> f64,
) -> Vec<XmlElement<'static>> {
    let stationing = &output.line.stationing;
    let marks = stationing.marks().map(|mark| mark.ahead.distance);
    let mut distances = vec![0.0];
    distances.extend(marks.filter(|distance| *distance > 0.0));
    distances.dedup();
    let mut run = StationRun::first(output.start_station);
    let mut equations = Vec::new();
    for distance in distances {
        let ahead = StationRun {
            distance: in_file(distance),
            station: stationing.station(distance),
            decreasing: stationing.run_at(distance).decreasing,
            referent: None,
        };
        let back = run.station_at(ahead.distance);
        let jumps = (ahead.station - back).abs() > MILLIMETRE.min(output.tolerance);
        if jumps || ahead.decreasing != run.decreasing {
            equations.push(equation(output, back, ahead));
            run = ahead;
        }
    }
    equations
}

fn equation(output: &AlignmentOutput<'_>, back: f64, ahead: StationRun) -> XmlElement<'static> {
    XmlElement::new("StaEquation")
        .with("staInternal", output.station(ahead.distance))
        .with("staBack", output.length(back))
        .with("staAhead", output.length(ahead.station))
        .with_optional("staIncrement", ahead.decreasing.then_some("decreasing"))
}
