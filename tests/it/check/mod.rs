//! `check` and its rules.

mod command;
mod findings;
mod planted;
mod rule_list;
mod sound_files;
mod support;
