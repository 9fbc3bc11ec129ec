//! Rows as an aligned table, CSV or JSON, streamed.
//!
//! A command fills each row with `Cell`s. The `writer` formats CSV and JSON in parallel, with every
//! digit. An `aligned` table is for reading, so it rounds, and holds rows back to find its widths.

mod aligned;
mod cell;
mod csv;
mod json;
mod writer;

pub(super) use cell::Cell;
pub(super) use writer::{TableStyle, TableWriter};
