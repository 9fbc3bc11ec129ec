//! Markers, properties and elevations of placed products.

pub const CASES: &[&str] = &[];
