//! The model to LandXML 1.2.
//!
//! Each alignment is written twice. Its `plan`, `stations`, `profile` and `cant` are for other
//! programs, in map coordinates and approximated where LandXML lacks a shape. Its record (`exact`)
//! is for us, and has the alignment as the model does. For a map with a scale, `grid` first makes
//! a model that lies on it.

mod alignment;
mod cant;
mod context;
mod document;
mod exact;
mod grid;
mod header;
mod plan;
mod profile;
mod pvi;
mod stations;
mod tilted;

pub(crate) use document::{XmlOptions, write};
