//! From where to where shapes reach along an alignment.

mod record;

pub use record::*;
