//! `check` and its rules.

mod command;
mod express;
mod findings;
mod general;
mod planted;
mod rule_list;
mod sound_files;
mod support;
