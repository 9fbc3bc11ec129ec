//! Reference systems: which grid a model is on, where on earth that is, and whether it can be so.
//!
//! `epsg` reads the tables in `grammar/epsg`. `naming` finds the `system` that a file or a user
//! means, by a code, by well-known text (`wkt`) or by a `proj_string`. A system is a `projection`,
//! which proj4rs or one of our `formulas` computes, on a `datum`, which has a shift to WGS 84 for
//! each region. A `georeference` joins a system to a map conversion, with the `units` of the two
//! settled, and says how a point stands to the system's `area`. `doubt` words that, with the likely
//! `cause`. Jobs that stay on the map go through `on_map`, and those that need degrees through
//! `reprojection`.

mod area;
mod cause;
mod comparison;
mod datum;
mod doubt;
mod epsg;
mod formulas;
mod georeference;
mod japan;
mod longitude;
mod misplaced_code;
mod naming;
mod on_map;
mod proj_string;
mod projection;
mod reprojection;
mod system;
mod units;
mod wkt;

pub(crate) use epsg::{CrsKind, EpsgEntry, epsg_entry};
pub(crate) use japan::japanese_zone_code;
pub(crate) use longitude::within_half_turn;
#[cfg(feature = "cli")]
pub(crate) use naming::system_in_words;
pub(crate) use naming::{same_system, system_unit};
pub(crate) use on_map::{
    OwnGrid, checked_for_lines, design_map, lies_in_area, map_for_output, misplacements, on_grid,
    warn_at_start, warn_of_place,
};
pub(crate) use reprojection::Reprojection;
