//! Tests through the public API and the binary. They are one program, which links faster than many.

#![cfg(feature = "cli")]
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic, reason = "a test fails by panicking")]

mod check;
mod check_rules;
mod common;
mod geojson;
mod itwin;
mod landxml;
mod legacy;
mod locate;
mod place;
mod sheets;
mod upgrade;
mod generate;
mod import;
mod limits;
mod merge;
mod model_file;
mod output;
mod real_files;
mod round_trip;
mod step_text;
mod view;
