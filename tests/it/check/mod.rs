//! `check` and its rules.

mod command;
mod degenerate;
mod express;
mod findings;
mod general;
mod header;
mod pipelines;
mod planted;
mod rule_list;
mod sound_files;
mod support;
