//! Curves that are measured by chords, so that their length in stations is less than their arc.

use super::element::PlanElement;
use crate::error::Result;
use crate::landxml::read::tolerance::ROUNDING;
use crate::model::{HorizontalSegment, MILLIMETRE};

/// The chords that railways measure by: 100 ft, and 20 m in Brazil and on converted lines.
const USUAL_CHORDS: [f64; 2] = [30.48, 20.0];

/// A length within this of the one that a usual chord gives was worked out from that chord. Files
/// round it to a hundredth of a foot.
const SAME_LENGTH: f64 = 2.0 * MILLIMETRE;

/// The length in stations of the `Curve` whose points give `arc`, if it is measured by chords.
///
/// Some exporters write the arc as the `length` of such a curve, so that only the `staStart` of the
/// next element shows the chords. Others write the chords and leave out the `crvType`.
pub(super) fn measured_length(
    element: &PlanElement<'_>,
    arc: &HorizontalSegment,
) -> Result<Option<f64>> {
    let is_marked = element.xml.keyword("crvType").as_deref() == Some("chord");
    let is_by_chords = |&length: &f64| {
        let shortfall = arc.length - length;
        let is_usual = shortfall > MILLIMETRE && is_by_usual_chords(arc, length);
        // A shortfall that rounding can explain needs both signs, and a greater one either.
        if shortfall <= ROUNDING {
            return is_marked && is_usual;
        }
        is_usual || (is_marked && length >= long_chord(arc) - SAME_LENGTH)
    };
    let lengths = [element.length()?, element.stations_to_next()];
    Ok(lengths.into_iter().flatten().find(is_by_chords))
}

fn is_by_usual_chords(arc: &HorizontalSegment, length: f64) -> bool {
    let diameter = 2.0 * arc.start_radius.abs();
    USUAL_CHORDS.iter().any(|chord| {
        let arc_of_chord = diameter * (chord / diameter).asin();
        (arc.length * chord / arc_of_chord - length).abs() <= SAME_LENGTH
    })
}

/// The chord from end to end, which is the shortest that the arc can be measured.
fn long_chord(arc: &HorizontalSegment) -> f64 {
    let diameter = 2.0 * arc.start_radius.abs();
    diameter * (arc.length / diameter).sin().abs()
}
