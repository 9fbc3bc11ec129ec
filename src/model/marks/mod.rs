//! The places along an alignment that are marked, by a stake on site or a tick in a drawing.
//!
//! `main_points` names the places where plan, profile or cant change. `places` adds the equations
//! and the round stations, and merges whatever coincides.

mod main_points;
mod places;

pub(crate) use places::{RoundStations, StakedPlace, merged_places, named_places};
