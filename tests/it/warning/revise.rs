//! Revising an alignment.

pub const CASES: &[&str] = &[];
