//! `check` and its rules.

mod command;
pub mod rules;
