//! Tests through the public API and the binary. They are one program, which links faster than many.

#![cfg(feature = "cli")]
#![allow(
    clippy::unwrap_used,
    clippy::expect_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

mod check;
mod check_rules;
mod common;
mod generate;
mod geojson;
mod import;
mod itwin;
mod landxml;
mod legacy;
mod limits;
mod locate;
mod manual;
mod merge;
mod model_file;
mod odd_files;
mod output;
mod place;
mod real_files;
mod round_trip;
mod sheets;
mod slips;
mod step_text;
mod upgrade;
mod view;
