//! The shapes of products as vertices, edges and triangles, in metres, with no solid kernel.
//!
//! [`ShapeReader`] picks a product's representations (`choice`) and follows their mapped items
//! (`mapping`). All other items of one representation become one [`Mesh`]:
//!
//! | items | read by |
//! | --- | --- |
//! | Booleans, sets and points, and the choice among all below | `items` |
//! | face sets | `face_sets`, over the lean `lists` |
//! | B-reps and surface models | `topology` |
//! | extrusions, revolutions, primitives and bounded surfaces | `solids` |
//! | disks and profiles along a directrix | `sweeps` |
//! | sectioned solids and surfaces | `sectioned` |
//!
//! Curves (`curve_items`) and profiles (`profiles`) stay exact, as lists of smooth pieces, until a
//! solid is made of them. Each solid is then a `loft`: a profile that is set in a row of frames,
//! the `rings`. `effort` spaces both the profile's points and the rings, and holds the limits.

mod cache;
mod choice;
mod curve;
mod curve_items;
mod directrix;
mod effort;
mod face_sets;
mod fault;
mod guides;
mod items;
mod job;
mod lists;
mod loft;
mod mapping;
mod matching;
mod mesh;
mod operator;
mod piece;
mod polygon;
mod profiles;
mod reader;
mod rings;
mod sectioned;
mod solids;
mod spline;
mod standard_profiles;
mod sweeps;
mod topology;
mod trimming;

pub(crate) use mesh::Mesh;
pub(crate) use reader::{ProductShape, ShapeReader};
pub(crate) use spline::ShapeSpline;
