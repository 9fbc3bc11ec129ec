//! Tests through the public API and the binary. They are one program, which links faster than many.
//! The folders mirror those of `src/`.

#![cfg(feature = "cli")]
#![allow(
    clippy::unwrap_used,
    clippy::expect_used,
    clippy::panic,
    reason = "a test fails by panicking"
)]

mod api;
mod architecture;
mod check;
mod cli;
mod crs;
mod dxf;
mod errors;
mod extents;
mod files;
mod geojson;
mod ifc;
mod instances;
mod itwin;
mod landxml;
mod limits;
mod manual;
mod model;
mod revise;
mod schema;
mod setting_out;
mod sheets;
mod support;
mod threads;
mod view;
mod warning;
