//! Tests through the public API and the binary. They are one program, which links faster than many.
//! The folders mirror those of `src/`.

#![cfg(feature = "cli")]
#![allow(
    clippy::unwrap_used,
    clippy::expect_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

mod architecture;
mod check;
mod cli;
mod files;
mod geojson;
mod ifc;
mod itwin;
mod landxml;
mod limits;
mod manual;
mod model;
mod sheets;
mod support;
mod view;
mod warning;
