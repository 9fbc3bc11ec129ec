//! An alignment from the tables of its layouts.
//!
//! The plan is read first, since its length bounds the station equations. Plan and equations make
//! the `stations` by which the rows of the profile and of the cant are placed. A plan or a profile
//! is given either as `segments`, much as IFC holds them, or as `intersections` of straights, into
//! whose corners curves are fitted.

mod builder;
mod cant;
mod faults;
mod intersections;
mod layout_table;
mod plan_intersections;
mod plan_radii;
mod plan_segments;
mod profile_intersections;
mod profile_segments;
mod segments;
mod stations;

pub use builder::Design;
