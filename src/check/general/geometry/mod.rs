//! Rules for points, curves, faces and shells.
//!
//! Each instance is parsed once, into a table that the next level reads: `points`, then the loops
//! and faces of `shells`. Coordinates stay in the file's unit, as the `precision` is.

mod boundary;
mod crossing;
mod curves;
mod edges;
mod face_sets;
mod points;
mod precision;
mod profiles;
mod run;
mod shells;

pub(super) use run::check;
