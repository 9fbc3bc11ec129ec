//! Well-known text: the first version as OGC and as Esri write it, and the second (ISO 19162).
//!
//! `tree` parses the brackets. `definition` reads the ellipsoid, the datum and the units from them,
//! and `method` turns the projection and its parameters into a proj string.

mod definition;
mod method;
mod tree;

pub(super) use definition::DefinedSystem;
pub(super) use tree::plain_name;
