//! An alignment from the tables of its layouts.
//!
//! The plan is read first, since its length bounds the station equations. Plan and equations make
//! the `stations` by which the rows of the profile and of the cant are placed. A plan or a profile
//! is given either as `segments`, much as IFC holds them, or as `intersections` of straights, into
//! whose corners curves are fitted.
//!
//! A table that was `printed` from an alignment says things twice, which shows the cell that has
//! been edited. The `_edits` files then `spread` the edit to the cells that repeat it, and move the
//! rest of the `chain` of segments along.

mod builder;
mod cant;
mod cant_edits;
mod cant_fields;
mod chain;
mod curve_size;
mod design_stations;
mod faults;
mod intersections;
mod layout_table;
mod plan_edits;
mod plan_fields;
mod plan_intersections;
mod plan_radii;
mod plan_segments;
mod printed;
mod profile_corners;
mod profile_edits;
mod profile_fields;
mod profile_intersections;
mod profile_segments;
mod segments;
mod spread;
mod stations;
mod sway;

pub use builder::Design;
pub(crate) use cant_fields::KINDS as CANT_KINDS;
pub(crate) use design_stations::FALLING;
pub(crate) use plan_radii::{KINDS as HORIZONTAL_KINDS, clothoid_parameter};
pub(crate) use profile_corners::{CurveProportions, gradient_between, join_profile_corners};
pub(crate) use profile_fields::KINDS as VERTICAL_KINDS;
