//! Weighs what a file says twice of an alignment's shape.
//!
//! | file | its job |
//! | --- | --- |
//! | `recount` | Moves a profile or cant that counts in stations, and what is placed by it |
//! | `alike` | Sees that a curve in plan has its layout's own parameters |
//! | `rivals` | Measures how far a layout and its curve are apart |
//! | `verdict` | Finds which of the two the rest of the file bears out |
//! | `overrule` | Puts a curve that is borne out in the place of its layout |
//! | `dispute` | Joins those three for one layout, and words the warning |
//! | `steps` | Does all this to each alignment: the plan first, as the others lie along it |
//!
//! A sound file pays only for reading its curves, and for a few points of each segment of profile
//! and cant. Placements and referents are looked at once something differs.

mod alike;
mod along;
mod dispute;
mod kin;
mod overrule;
mod recount;
mod rivals;
mod steps;
mod verdict;

pub(super) use steps::weigh_all;
