//! The table of rules, and the functions that its rows name.
//!
//! A new rule is one function and one row in `table`. The function takes a `StatedFile` if the
//! rule is about instances, or an `EvaluatedModel` if it is about geometry, and adds what it finds
//! to its `Breaches`.

mod agreement;
mod along;
mod continuity;
mod curve_mismatch;
mod header;
mod joints;
mod linear_placement;
mod parent_curves;
mod place;
mod segments;
mod shapes;
mod structure;
mod table;

pub use table::rules;
