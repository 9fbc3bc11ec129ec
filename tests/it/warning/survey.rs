//! Workbooks and surveyed points.

pub const CASES: &[&str] = &[];
