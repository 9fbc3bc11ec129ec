//! Stakes and curve tables.

pub const CASES: &[&str] = &[];
