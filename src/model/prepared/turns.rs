//! The limit on how much all transitions of a model may turn.
//!
//! The time and memory that a transition takes to prepare grow with its turning. Each segment has
//! a limit of its own, but a small file could still hold thousands of segments just under it.

use std::f64::consts::TAU;

use crate::error::{Error, Result};
use crate::limits::MAX_TRANSITION_TURNS;
use crate::model::data::{Alignment, HorizontalKind, HorizontalSegment};

/// The share of a full turn that a transition may make without counting. Real ones make less.
const FREE_TURNS: f64 = 0.25;

/// A segment that turns more is refused by itself, so it counts as no more than this.
const MAX_SEGMENT_TURNS: f64 = 100.0;

/// The most that a Viennese bend sways, in radians, for each unit of gravity height over length.
const MAX_SWAY: f64 = 16.0;

/// A bound on the full turns that the transitions in plan make, past [`FREE_TURNS`] each.
pub(crate) fn excess_turns(alignment: &Alignment) -> f64 {
    alignment
        .horizontal
        .iter()
        .flat_map(|horizontal| &horizontal.segments)
        .filter(|segment| {
            !matches!(
                segment.kind,
                HorizontalKind::Line | HorizontalKind::CircularArc
            )
        })
        .map(greatest_turns)
        .filter(|turns| *turns > FREE_TURNS)
        .map(|turns| turns.min(MAX_SEGMENT_TURNS) - FREE_TURNS)
        .sum()
}

/// A bound on the full turns of one transition.
fn greatest_turns(segment: &HorizontalSegment) -> f64 {
    let length = segment.length;
    let [start, end] = segment.curvatures();
    let gravity_height = match segment.kind {
        HorizontalKind::VienneseBend => segment.gravity_center_line_height.unwrap_or(0.0),
        _ => 0.0,
    };
    let by_radii = start.abs().max(end.abs()) * length;
    let by_cubic = 6.0 * segment.cubic_coefficient.unwrap_or(0.0).abs() * length * length;
    let by_sway = MAX_SWAY * gravity_height.abs() / length;
    (by_radii + by_cubic + by_sway) / TAU
}

/// Holds `turns`, a sum of [`excess_turns`], to the limit.
pub(crate) fn check_total_turns(turns: f64) -> Result<()> {
    if turns <= MAX_TRANSITION_TURNS {
        return Ok(());
    }
    Err(Error::limit(format_args!(
        "the transitions of all alignments together make over {MAX_TRANSITION_TURNS} full turns, \
         which is the limit"
    ))
    .advise("check the radii, the lengths and their unit"))
}
