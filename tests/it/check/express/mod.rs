//! The schema's own rules.

mod editions;
mod findings;
mod notation;
mod scale;
mod table;
