//! Curves that are measured by chords, so that their length in stations is less than their arc.

use super::element::PlanElement;
use crate::error::Result;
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
    let radius = arc.start_radius.abs();
    let is_marked = element.xml.keyword("crvType").as_deref() == Some("chord");
    let is_by_chords = |length: &f64| {
        let is_usual = |chord: &f64| {
            let by_chords = arc.length * chord / (2.0 * radius * (chord / (2.0 * radius)).asin());
            (by_chords - length).abs() <= SAME_LENGTH && arc.length - length > 2.0 * SAME_LENGTH
        };
        // No chord is longer than the one from end to end.
        let long_chord = 2.0 * radius * (arc.length / (2.0 * radius)).sin();
        let is_possible = (long_chord - SAME_LENGTH..arc.length - MILLIMETRE).contains(length);
        (is_marked && is_possible) || USUAL_CHORDS.iter().any(is_usual)
    };
    let lengths = [element.length()?, element.stations_to_next()];
    Ok(lengths.into_iter().flatten().find(is_by_chords))
}
